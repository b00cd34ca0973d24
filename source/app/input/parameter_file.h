#ifndef dealvem_app_input_parameter_file_h
#define dealvem_app_input_parameter_file_h

#include <deal.II/base/parameter_handler.h>

namespace dealvem::app
{
  /// Reads a file that another includes like that one, in any encoding, and limits their number.
  class Parameters : public dealii::ParameterHandler
  {
  public:
    using ParameterHandler::parse_input;

    void
    parse_input(std::istream      &input,
                const std::string &filename,
                const std::string &last_line,
                bool               skip_undefined) override;

  private:
    unsigned int n_files = 0;
  };

  /// Set the @p parameters from a .prm or .json file. Of an entry that is set twice the last
  /// counts, with a warning.
  void
  read_parameter_file(const std::string        &path,
                      Parameters               &parameters,
                      std::vector<std::string> &warnings);
} // namespace dealvem::app

#endif
