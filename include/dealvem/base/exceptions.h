#ifndef dealvem_base_exceptions_h
#define dealvem_base_exceptions_h

#include <deal.II/base/exceptions.h>

#include <string>

/// Virtual elements on polygonal and polyhedral meshes for deal.II.
namespace dealvem
{
  /**
   * The exception that dealvem throws for bad input or misuse, in debug and release mode alike. A
   * collective function throws it on every rank, with the same message.
   *
   * @ingroup numerics
   */
  class ExcVEM : public dealii::ExceptionBase
  {
  public:
    /// Create an exception whose @p message says what went wrong and where.
    explicit ExcVEM(std::string message);

    /// Return only the message, in a form that can be shown to a user.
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
