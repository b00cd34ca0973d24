#ifndef dealvem_app_parameter_file_h
#define dealvem_app_parameter_file_h

#include <deal.II/base/parameter_handler.h>

namespace dealvem::app
{
  /// Set the @p parameters from a .prm or .json file. Of an entry that is set twice the last
  /// counts, with a warning.
  void
  read_parameter_file(const std::string        &path,
                      dealii::ParameterHandler &parameters,
                      std::vector<std::string> &warnings);
} // namespace dealvem::app

#endif
