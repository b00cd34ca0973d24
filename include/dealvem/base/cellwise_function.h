#ifndef dealvem_base_cellwise_function_h
#define dealvem_base_cellwise_function_h

#include <dealvem/base/material_function.h>

#include <memory>

namespace dealvem
{
  template <int dim>
  class PolygonalCellAccessor;

  /**
   * A function that each cell defines for itself. dealvem's forms and tools accept it wherever they
   * accept a `FunctionType`. On each cell and its faces, they evaluate the function that on_cell()
   * returns. MeshArrayFunction is one, and you can derive your own.
   *
   * @ingroup equations
   */
  template <int dim, typename FunctionType = dealii::Function<dim>>
  class CellwiseFunction : public internal::WithoutPointValues<dim, FunctionType>
  {
  public:
    /// Create a function with this many components. A tensor function ignores the number.
    explicit CellwiseFunction(const unsigned int n_components = 1)
      : internal::WithoutPointValues<dim, FunctionType>(n_components)
    {}

    /// Return the function on an owned or ghost @p cell. It is called from several threads at once.
    /// Return a `ConstantFunction` where you can, since that needs no quadrature.
    virtual std::shared_ptr<const FunctionType>
    on_cell(const PolygonalCellAccessor<dim> &cell) const = 0;
  };
} // namespace dealvem

#endif
