#ifndef dealvem_app_expressions_expression_h
#define dealvem_app_expressions_expression_h

#include <deal.II/base/function.h>
#include <deal.II/base/tensor_function.h>

#include <dealvem/grid/mesh_array_function.h>
#include <dealvem/grid/polygonal_triangulation.h>

#include <memory>
#include <string>

#include "app/expressions/formula.h"

namespace dealvem::app
{

  /// The pieces of @p text between semicolons, trimmed.
  std::vector<std::string>
  split_list(const std::string &text);

  /// The expressions of the @p n components of a value of this @p flag. A plain 0 stands for the
  /// zero vector.
  std::vector<std::string>
  texts_of_components(const std::string &text, const std::string &flag, unsigned int n);

  /// What an expression calls one @p component of an @p array: its name with _ for each other sign
  /// than letters and digits, and if it has several components, _0, _1 and so on.
  std::string
  variable_name(const MeshArray &array, unsigned int component);

  /// The material ids on all ranks. Collective.
  template <int dim>
  std::vector<dealii::types::material_id>
  material_ids_of(const PolygonalTriangulation<dim> &mesh);

  /// Makes functions of the expressions given for each @p flag, and keeps them alive. Where one
  /// uses material_id, it becomes a MaterialFunction, and where it uses an array of the mesh, a
  /// CellwiseFunction.
  template <int dim>
  class Expressions
  {
  public:
    /// Collective.
    explicit Expressions(const PolygonalTriangulation<dim> &mesh, NamedValues given_values = {});

    /// A constant becomes a `ConstantFunction`.
    const dealii::Function<dim> *
    scalar(const std::string &text, const std::string &flag);

    /// One function for each of @p n components, from '(a, b, c)' or a plain 0. If some @p
    /// may_be_free, a * gives null.
    std::vector<const dealii::Function<dim> *>
    components(const std::string &text,
               const std::string &flag,
               unsigned int       n,
               bool               may_be_free = false);

    /// A function with @p n_components, of which the first `dim` are those of a vector.
    const dealii::Function<dim> *
    padded_vector(const std::string &text, const std::string &flag, unsigned int n_components);

    /// A function whose gradient() is 'ux; uy', and in space 'ux; uy; uz'.
    const dealii::Function<dim> *
    gradient(const std::string &text, const std::string &flag);

    /// A vector from its components, in the same form.
    const dealii::TensorFunction<1, dim> *
    vector(const std::string &text, const std::string &flag);

    /// A tensor from the rows of its upper triangle, as 'xx; xy; yy', or from all its entries.
    const dealii::TensorFunction<2, dim> *
    tensor(const std::string &text, const std::string &flag);

    std::vector<std::string> warnings;
    /// The flags whose expressions have used the time.
    std::set<std::string> flags_with_time;
    /// The ids whose names an expression for --boundary-ids has used.
    std::set<dealii::types::boundary_id> named_boundaries;

  private:
    const Formula &
    parse(const std::string &text, const std::string &flag);

    /// Whether the cells with this @p material id are in the group with a name or number.
    bool
    is_in(dealii::types::material_id material, const std::string &word) const;

    /// The function on the cells of one @p material. The @p formula is that of the @p text.
    const dealii::Function<dim> *
    on_material_id(const Formula             &formula,
                   dealii::types::material_id material,
                   const std::string         &text,
                   const std::string         &flag);

    template <typename FunctionType, typename... Arguments>
    const FunctionType *
    keep(Arguments &&...arguments);

    /// One function from all @p parts, or one for each cell if any of them depends on the cell.
    template <typename Base, typename Joined>
    const Base *
    join(const std::vector<std::string> &parts, const std::string &flag);

    NamedValues                             named_values;
    MeshIdNames                             names;
    std::vector<dealii::types::material_id> materials;
    /// By their variable names.
    std::map<std::string, const MeshArrayFunction<dim> *> arrays;
    /// What the file has for the materials whose ids were negative.
    std::map<dealii::types::material_id, double> negative_ids;
    std::vector<std::shared_ptr<const void>>     kept;
  };
} // namespace dealvem::app

#endif
