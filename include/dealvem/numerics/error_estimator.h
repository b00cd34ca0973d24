#ifndef dealvem_numerics_error_estimator_h
#define dealvem_numerics_error_estimator_h

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>
#include <dealvem/numerics/diffusion_equation.h>

/**
 * Where and how to refine. All functions are collective; results have one entry per cell.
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
   * The residual indicators for the energy error of a DiffusionEquation, or of a scalar @p form
   * with a diffusion and no loops of your own. With u = Π∇u_h and the mean diffusion κ they are:
   *
   * η² = (h/p)² ‖f + div(k∇u) - b·Π⁰∇u_h - c Π⁰u_h‖² / κ + Σ_faces w (h/p) ‖jump of k∇u·n‖² / κ + κ
   * S(u_h - u, u_h - u).
   *
   * The weight w is 1/2 on inner faces, 1 on Neumann and Robin faces, and 0 on Dirichlet and
   * periodic ones.
   */
  template <int dim>
  void
  estimate(const PolygonalDoFHandler<dim>    &dof_handler,
           const internal::FormArgument<dim> &form,
           const ConstVectorView             &solution,
           dealii::Vector<double>            &indicators);

  /**
   * The factor by which the orthonormal coefficients of Π⁰u_h shrink per degree, near the cell's
   * degree. It is small where the solution is smooth, and zero on cells of degree 1. Of a system,
   * the first field counts.
   */
  template <int dim>
  void
  coefficient_decay(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &solution,
                    dealii::Vector<double>         &decay);

  /**
   * On each flagged cell whose @p decay is below @p threshold, take the flag back and go to the
   * next element of the collection, if there is one. The other flagged cells are left to be cut.
   */
  template <int dim>
  void
  choose_p_over_h(const PolygonalDoFHandler<dim> &dof_handler,
                  const dealii::Vector<double>   &decay,
                  double                          threshold = 0.25);

  /// estimate() in single precision.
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

  /// coefficient_decay() in single precision.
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

  /// choose_p_over_h() in single precision.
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
