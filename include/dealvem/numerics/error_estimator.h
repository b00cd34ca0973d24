#ifndef dealvem_numerics_error_estimator_h
#define dealvem_numerics_error_estimator_h

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>
#include <dealvem/numerics/diffusion_equation.h>

/**
 * Error indicators that tell where to refine, and whether in h or in p. All functions are
 * collective, and their results have one entry per cell.
 * @code
 * Vector<double> indicators;
 * VEMErrorEstimator::estimate(dof_handler, equation, solution, indicators);
 * PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.5);
 * @endcode
 *
 * @see PolygonalGridRefinement
 * @ingroup adaptivity
 */
namespace dealvem::VEMErrorEstimator
{
  /**
   * Set @p indicators to the residual estimate η of each cell's energy error. The @p form has a
   * diffusion or an elasticity, and no add_cell_term(). The element is a conforming scalar, or a
   * vector with perhaps a pressure. With u = Π∇u_h and the cell's mean diffusion κ:
   *
   * η² = (h/p)² ‖f + div(k∇u) - b·Π⁰∇u_h - c Π⁰u_h‖² / κ + Σ_faces w (h/p) ‖jump of k∇u·n‖² / κ + κ
   * S(u_h - u, u_h - u).
   *
   * The weight w is 1/2 on interior faces and between periodic neighbors, 1 on Neumann
   * faces, min(1, κ p / (a h)) on Robin faces with the coefficient a, and 0 on Dirichlet faces. For
   * a vector, the stress takes the place of k∇u, 2μ that of κ, and w is 0 in the directions that a
   * face holds. Near a point load, whose energy is infinite, η is scaled by the cell's distance
   * from it, relative to a tenth of the mesh's size.
   */
  template <int dim>
  void
  estimate(const PolygonalDoFHandler<dim>    &dof_handler,
           const internal::FormArgument<dim> &form,
           const ConstVectorView             &solution,
           dealii::Vector<double>            &indicators);

  /// Set @p decay to the factor by which the highest coefficients of Π⁰u_h in an orthonormal basis
  /// shrink from one degree to the next. The factor lies in [0, 1], is small where the solution is
  /// smooth, and is zero on cells of degree 1. For a VEMSystem, only the first field is used.
  template <int dim>
  void
  coefficient_decay(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &solution,
                    dealii::Vector<double>         &decay);

  /// Choose p-refinement where the solution is smooth. Each cell that is flagged for refinement and
  /// whose @p decay (from coefficient_decay()) is below @p threshold loses its flag and gets the
  /// next element of the collection, if there is one. All other cells keep their flags.
  template <int dim>
  void
  choose_p_over_h(const PolygonalDoFHandler<dim> &dof_handler,
                  const dealii::Vector<double>   &decay,
                  double                          threshold = 0.25);

  /// Compute the residual error indicators of estimate() into a vector of `float`.
  template <int dim>
  void
  estimate(const PolygonalDoFHandler<dim>    &dof_handler,
           const internal::FormArgument<dim> &form,
           const ConstVectorView             &solution,
           dealii::Vector<float>             &indicators)
  {
    dealii::Vector<double> precise;
    estimate(dof_handler, form, solution, precise);
    indicators = precise;
  }

  /// Compute the smoothness indicators of coefficient_decay() into a vector of `float`.
  template <int dim>
  void
  coefficient_decay(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &solution,
                    dealii::Vector<float>          &decay)
  {
    dealii::Vector<double> precise;
    coefficient_decay(dof_handler, solution, precise);
    decay = precise;
  }

  /// Choose p-refinement where the solution is smooth, from a @p decay vector of `float`.
  template <int dim>
  void
  choose_p_over_h(const PolygonalDoFHandler<dim> &dof_handler,
                  const dealii::Vector<float>    &decay,
                  const double                    threshold = 0.25)
  {
    choose_p_over_h(dof_handler, dealii::Vector<double>(decay), threshold);
  }
} // namespace dealvem::VEMErrorEstimator

#endif
