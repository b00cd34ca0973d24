#ifndef dealvem_numerics_vector_tools_h
#define dealvem_numerics_vector_tools_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/numerics/vector_tools_common.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

/**
 * Working with discrete functions, like deal.II's `VectorTools`. Inside a cell a function stands
 * for its projection Π⁰_p, and its gradient for ∇Π∇. All functions are collective.
 * @code
 * const double mean = VEMVectorTools::compute_mean_value(dof_handler, solution);
 * const double peak = VEMVectorTools::point_value(dof_handler, solution, Point<2>(0.5, 0.5));
 * @endcode
 *
 * @see VEMDataOut, VEMSolutionTransfer
 * @ingroup numerics
 */
namespace dealvem::VEMVectorTools
{
  /// Set @p vector to the DoFs of @p function.
  template <int dim>
  void
  interpolate(const PolygonalDoFHandler<dim> &dof_handler,
              const dealii::Function<dim>    &function,
              const VectorView               &vector);

  /// Constrain the DoFs on the faces with the given boundary or interface id to @p function, unless
  /// they are constrained already.
  template <int dim>
  void
  interpolate_boundary_values(const PolygonalDoFHandler<dim>    &dof_handler,
                              dealii::types::boundary_id         boundary_id,
                              const dealii::Function<dim>       &function,
                              dealii::AffineConstraints<double> &constraints,
                              const dealii::ComponentMask       &mask = {});

  /**
   * The norm of @p exact minus @p solution on each owned cell, and zero on ghost cells. The @p norm
   * is `L2_norm`, `H1_seminorm` or `H1_norm`. Quadrature is refined where two rules disagree, as at
   * a singular corner.
   */
  template <int dim>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const dealii::Function<dim>    &exact,
                       dealii::Vector<double>         &cell_errors,
                       dealii::VectorTools::NormType   norm,
                       const dealii::ComponentMask    &mask = {});

  /// The root of the sum of squares of @p cell_errors over the owned cells of all ranks.
  template <int dim>
  double
  compute_global_error(const PolygonalTriangulation<dim> &mesh,
                       const dealii::Vector<double>      &cell_errors);

  /// integrate_difference() and compute_global_error() in one.
  template <int dim>
  double
  compute_error(const PolygonalDoFHandler<dim> &dof_handler,
                const ConstVectorView          &solution,
                const dealii::Function<dim>    &exact,
                dealii::VectorTools::NormType   norm,
                const dealii::ComponentMask    &mask = {});

  /// One component at each of the @p points, which are the same on all ranks and must lie in the
  /// mesh.
  template <int dim>
  std::vector<double>
  point_values(const PolygonalDoFHandler<dim>        &dof_handler,
               const ConstVectorView                 &solution,
               const std::vector<dealii::Point<dim>> &points,
               unsigned int                           component = 0);

  /// point_values() for one point. On an edge the value is the exact trace.
  template <int dim>
  double
  point_value(const PolygonalDoFHandler<dim> &dof_handler,
              const ConstVectorView          &solution,
              const dealii::Point<dim>       &point,
              const unsigned int              component = 0)
  {
    return point_values(dof_handler, solution, std::vector{point}, component)[0];
  }

  /// The mean of one component over the domain.
  template <int dim>
  double
  compute_mean_value(const PolygonalDoFHandler<dim> &dof_handler,
                     const ConstVectorView          &solution,
                     unsigned int                    component = 0);

  /// Add a constant to one component. Its DoFs are not all equal, so `vector.add(constant)` is
  /// wrong.
  template <int dim>
  void
  add_constant(const PolygonalDoFHandler<dim> &dof_handler,
               const VectorView               &solution,
               double                          constant,
               unsigned int                    component = 0);
} // namespace dealvem::VEMVectorTools

#endif
