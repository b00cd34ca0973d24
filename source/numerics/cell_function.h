#ifndef dealvem_numerics_cell_function_h
#define dealvem_numerics_cell_function_h

#include "dofs/dof_access.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  /// Gives one component of some function at some points.
  using PointEvaluator =
    std::function<void(const std::vector<Point2> &, unsigned int component, std::vector<double> &)>;

  /// A discrete function on one cell.
  class CellFunction
  {
  public:
    /// @p vector has the cell's ghost entries.
    void
    reinit(const DoFCell &cell, const DistributedVector &vector);

    /// The same without setting up #space.
    void
    read_dofs(const DoFCell &cell, const DistributedVector &vector);

    /// The coefficients that @p projector gives for one component.
    const std::vector<double> &
    project(const Dense &projector, unsigned int component);

    /// Π⁰ of the function, but its exact trace at points on the cell's boundary. Points are
    /// absolute.
    void
    evaluate(const std::vector<Point2> &points,
             unsigned int               component,
             std::vector<double>       &values);

    LocalSpace space;
    /// All components, in the cell's order.
    std::vector<double> dofs;

  private:
    std::vector<DoFIndex> indices;
    std::vector<double>   scalar_dofs, coefficients;
    FaceRule              face_rule;
    Dense                 basis;
  };

  /// values[q] = Σ_a coefficients[a] basis(a, q), over a < n.
  void
  sum_polynomial(const Dense         &basis,
                 const double        *coefficients,
                 unsigned int         n,
                 std::vector<double> &values);

  /**
   * Fill the owned entries of @p vector with the DoFs of a function, which @p evaluator_for makes
   * for each owned cell. Collective.
   */
  void
  interpolate_cells(
    const PolygonalDoFHandler<2>                                                  &dof_handler,
    const std::function<PointEvaluator(unsigned int cell, CellFunction &scratch)> &evaluator_for,
    const VectorView                                                              &vector);
} // namespace dealvem::internal

#endif
