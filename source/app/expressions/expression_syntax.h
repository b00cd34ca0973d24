#ifndef dealvem_app_expressions_expression_syntax_h
#define dealvem_app_expressions_expression_syntax_h

// Where the expressions of the program differ from muParser's, and advice on common slips.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dealvem::app
{
  /// The id that a name from the mesh file stands for.
  using NameLookup = std::function<std::optional<unsigned int>(const std::string &)>;

  /// The @p expression with ids for quoted names, ^ for **, and no blank before a bracket. It is
  /// padded with blanks, so that muParser's messages point to the user's text.
  std::string
  in_muparser_spelling(const std::string                                      &expression,
                       const std::function<unsigned int(const std::string &)> &id_of);

  /// Throws, with the right spelling, at what muParser would misread or refuse obscurely.
  void
  refuse_misreadings(std::string_view text);

  /// What to write where the operand @p token directly follows another, which ends @p before.
  std::string
  advice_on_missing_operator(std::string_view                                before,
                             const std::string                              &token,
                             const std::function<bool(const std::string &)> &is_function);

  /// The components of '(a, b, c)' or 'a, b, c', trimmed. Any other expression is one component.
  std::vector<std::string>
  split_vector(std::string_view text);

  /// A number or name that material_id is compared with by == or !=.
  struct ComparedMaterial
  {
    std::string word;
    /// In the expression, with its quotes.
    std::size_t start, length;
  };

  std::vector<ComparedMaterial>
  compared_materials(std::string_view expression);
} // namespace dealvem::app

#endif
