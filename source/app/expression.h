#ifndef dealvem_app_expression_h
#define dealvem_app_expression_h

#include <deal.II/base/function.h>
#include <deal.II/base/tensor_function.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include <memory>
#include <string>

namespace dealvem::app
{
  /// The pieces of @p text between semicolons, trimmed.
  std::vector<std::string>
  split_list(const std::string &text);

  /// The material ids on all ranks. Collective.
  std::vector<dealii::types::material_id>
  material_ids_of(const PolygonalTriangulation<2> &mesh);

  /// Makes functions of the expressions given for each @p flag, and keeps them alive. Where one
  /// uses material_id, it becomes a MaterialFunction.
  class Expressions
  {
  public:
    /// Collective.
    explicit Expressions(const PolygonalTriangulation<2> &mesh);

    /// A constant becomes a `ConstantFunction`.
    const dealii::Function<2> *
    scalar(const std::string &text, const std::string &flag);

    /// A function whose gradient() is 'ux; uy'.
    const dealii::Function<2> *
    gradient(const std::string &text, const std::string &flag);

    /// A tensor from 'xx; xy; yy' or 'xx; xy; yx; yy'.
    const dealii::TensorFunction<2, 2> *
    tensor(const std::string &text, const std::string &flag);

    std::vector<std::string> warnings;

  private:
    template <typename FunctionType, typename... Arguments>
    const FunctionType *
    keep(Arguments &&...arguments);

    /// One function from all @p parts, or one for each material if any of them has one.
    template <typename Base, typename Joined>
    const Base *
    join(const std::string &parts, const std::string &flag);

    MeshIdNames                              names;
    std::vector<dealii::types::material_id>  materials;
    std::vector<std::shared_ptr<const void>> kept;
  };
} // namespace dealvem::app

#endif
