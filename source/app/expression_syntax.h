#ifndef dealvem_app_expression_syntax_h
#define dealvem_app_expression_syntax_h

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace dealvem::app
{
  /// An expression as muParser is to get it, in x, y, z and t, which is the material id plus a
  /// random number below 1.
  struct Translation
  {
    std::string  text;
    bool         uses_point = false, uses_material = false, uses_noise = false;
    unsigned int dim = 2;
  };

  using NameLookup = std::function<std::optional<unsigned int>(const std::string &)>;

  /// Throws, with the right spelling, at what muParser would misread or refuse obscurely.
  Translation
  translate_expression(const std::string &text, const NameLookup &id_of, unsigned int dim);

  /// The numbers and names that material_id is compared with by == or !=.
  std::vector<std::string>
  compared_materials(const std::string &text);
} // namespace dealvem::app

#endif
