#ifndef dealvem_app_input_boundary_lists_h
#define dealvem_app_input_boundary_lists_h

#include <dealvem/grid/polygonal_triangulation.h>

#include <functional>

namespace dealvem::app
{
  /// An item 'ID, ID: EXPR' of a list of conditions. Its ids are numbers or names; with none, it
  /// serves all others. An item of --periodic has two ids, and its direction as the expression.
  struct ListItem
  {
    std::vector<std::string> ids;
    std::string              expression;
  };

  /// The flags that list boundaries.
  constexpr std::array<const char *, 9> boundary_list_flags = {{"dirichlet",
                                                                "neumann",
                                                                "robin",
                                                                "robin-coefficient",
                                                                "traction",
                                                                "pressure",
                                                                "slip",
                                                                "periodic",
                                                                "wall"}};

  /// The items of each of those flags.
  using BoundaryLists = std::map<std::string, std::vector<ListItem>>;

  /// Each item of --wall and --slip is one id.
  std::vector<ListItem>
  parse_list(const std::string &flag, const std::string &text);

  /// The inverse of parse_list().
  std::string
  format_list(const std::string &flag, const std::vector<ListItem> &items);

  /// The lists of a parameter @p file, in which the @p flags replace what they give anew: the
  /// condition of a boundary, whatever its kind, or that of all others. `key_of(id)` is the same
  /// for two spellings of one boundary.
  BoundaryLists
  merge_lists(const BoundaryLists                                   &file,
              const BoundaryLists                                   &flags,
              const std::function<std::string(const std::string &)> &key_of);

  /// The id that a name or number in a @p flag stands for.
  template <int dim>
  dealii::types::boundary_id
  boundary_id_of(const std::string                 &word,
                 const std::string                 &flag,
                 const PolygonalTriangulation<dim> &mesh);
} // namespace dealvem::app

#endif
