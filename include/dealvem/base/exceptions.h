#ifndef dealvem_base_exceptions_h
#define dealvem_base_exceptions_h

#include <deal.II/base/exceptions.h>

#include <string>

/// Virtual elements on polygon meshes for deal.II.
namespace dealvem
{
  /**
   * What dealvem throws for bad input or misuse, in debug and release mode alike. A collective
   * function throws it on every rank, with the same message.
   *
   * @ingroup numerics
   */
  class ExcVEM : public dealii::ExceptionBase
  {
  public:
    /// @p message names the cause and the place.
    explicit ExcVEM(std::string message);

    /// The message alone, fit to show to a user.
    const char *
    what() const noexcept override;

    /// Write the message to @p out.
    void
    print_info(std::ostream &out) const override;

  private:
    std::string message;
  };
} // namespace dealvem

#endif
