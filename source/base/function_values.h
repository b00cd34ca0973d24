#ifndef dealvem_base_function_values_h
#define dealvem_base_function_values_h

#include <deal.II/base/function.h>
#include <deal.II/base/tensor_function.h>
#include <deal.II/lac/vector.h>

#include <dealvem/base/cellwise_function.h>

#include <optional>

#include "base/errors.h"

namespace dealvem::internal
{
  template <int dim>
  constexpr int
  dimension_of(const dealii::Function<dim> * /*function*/)
  {
    return dim;
  }

  template <int rank, int dim>
  constexpr int
  dimension_of(const dealii::TensorFunction<rank, dim> * /*function*/)
  {
    return dim;
  }

  /// The function that holds on a material: @p function itself, unless it is a MaterialFunction.
  template <typename FunctionType>
  const FunctionType &
  on_material(const FunctionType &function, const dealii::types::material_id id)
  {
    using ByMaterial =
      MaterialFunction<dimension_of(static_cast<FunctionType *>(nullptr)), FunctionType>;
    return typeid(function) == typeid(ByMaterial) ?
             on_material(static_cast<const ByMaterial &>(function).on_material(id), id) :
             function;
  }

  /// The function that holds on a @p cell: @p function itself, unless it is a MaterialFunction or a
  /// CellwiseFunction.
  template <typename FunctionType, int dim>
  std::shared_ptr<const FunctionType>
  on_cell(const FunctionType &function, const PolygonalCellAccessor<dim> &cell)
  {
    const FunctionType &own     = on_material(function, cell.material_id());
    const auto         *by_cell = dynamic_cast<const CellwiseFunction<dim, FunctionType> *>(&own);
    return by_cell != nullptr ? by_cell->on_cell(cell) :
                                std::shared_ptr<const FunctionType>(std::shared_ptr<void>(), &own);
  }

  /// The value of one @p component of a `ConstantFunction`, or @p if_null.
  template <int dim>
  std::optional<double>
  constant_value(const dealii::Function<dim> *function,
                 const double                 if_null,
                 const unsigned int           component = 0)
  {
    if (function == nullptr)
      return if_null;
    if (typeid(*function) == typeid(dealii::Functions::ConstantFunction<dim>) ||
        typeid(*function) == typeid(dealii::Functions::ZeroFunction<dim>))
      if (const double value = function->value(dealii::Point<dim>(), component);
          std::isfinite(value))
        return value;
    return std::nullopt;
  }

  template <int dim>
  void
  require_finite(const double value, const char *what, const dealii::Point<dim> &point)
  {
    require(std::isfinite(value),
            "The ",
            what,
            " is ",
            std::isnan(value) ? "NaN" : "infinite",
            " at ",
            point,
            '.');
  }

  /// Evaluate one component, and refuse NaN and infinity with a message about @p what.
  template <int dim>
  void
  finite_values(const dealii::Function<dim>           &function,
                const char                            *what,
                const std::vector<dealii::Point<dim>> &points,
                std::vector<double>                   &values,
                const unsigned int                     component = 0)
  {
    values.resize(points.size());
    if (function.n_components == 1)
      function.value_list(points, values, component);
    else
      {
        // As in deal.II, such a function may have only vector_value(). Its value() is then zero, or
        // for a ComponentSelectFunction one.
        std::vector<dealii::Vector<double>> all(points.size(),
                                                dealii::Vector<double>(function.n_components));
        function.vector_value_list(points, all);
        for (unsigned int q = 0; q < points.size(); ++q)
          values[q] = all[q][component];
      }
    for (unsigned int q = 0; q < points.size(); ++q)
      require_finite(values[q], what, points[q]);
  }

  template <int dim>
  void
  require_components(const dealii::Function<dim> &function,
                     const char                  *what,
                     const unsigned int           n_components)
  {
    require(function.n_components == n_components,
            "The ",
            what,
            " has ",
            function.n_components,
            " components, but the element has ",
            n_components,
            '.');
  }
} // namespace dealvem::internal

#endif
