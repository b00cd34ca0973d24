#ifndef dealvem_numerics_diffusion_equation_h
#define dealvem_numerics_diffusion_equation_h

#include <deal.II/base/function.h>
#include <deal.II/base/tensor_function.h>

#include <dealvem/grid/grid_tools.h>

#include <map>

namespace dealvem
{
  /// How the load (f, v) is made computable.
  enum class LoadRule
  {
    enhanced, ///< (f, Π⁰_p v).

    /// The paper's (Π⁰_{p-2} f, v); for p = 1, ∫ f times the boundary mean of v. Loses an order in
    /// L2 at p = 2.
    published
  };

  /**
   * -div(k ∇u) + b · ∇u + c u = f with its boundary conditions. Functions are scalar, are called
   * from several threads, and must outlive the calls that use them. Each may be a MaterialFunction.
   * A boundary id with no data has zero flux. On inner faces with a
   * PolygonalFaceAccessor::interface_id(), a Dirichlet value holds as on the boundary, and k ∂u/∂n
   * stands for the sum of both sides' fluxes, that is for a line source.
   * @code
   * const Functions::ConstantFunction<2> one(1), zero(0);
   * DiffusionEquation<2>                 equation;
   * equation.rhs          = &one;
   * equation.dirichlet[0] = &zero;
   * @endcode
   *
   * @see solve_diffusion(), VEMMatrixTools, VEMErrorEstimator
   * @ingroup equations
   */
  template <int dim>
  struct DiffusionEquation
  {
    /// k ∂u/∂n + a u = g.
    struct Robin
    {
      const dealii::Function<dim> *coefficient; ///< a, at least zero.
      const dealii::Function<dim> *value;       ///< g.
    };

    const dealii::Function<dim> *rhs       = nullptr; ///< f; zero if null.
    const dealii::Function<dim> *diffusion = nullptr; ///< k, positive; one if null.

    /// A symmetric positive definite k, in place of #diffusion.
    const dealii::TensorFunction<2, dim> *diffusion_tensor = nullptr;
    const dealii::Function<dim>          *reaction         = nullptr; ///< c; zero if null.

    std::map<dealii::types::boundary_id, const dealii::Function<dim> *>
      dirichlet; ///< u, by boundary id.
    std::map<dealii::types::boundary_id, const dealii::Function<dim> *>
                                                neumann;  ///< k ∂u/∂n, by boundary id.
    std::map<dealii::types::boundary_id, Robin> robin;    ///< By boundary id.
    std::vector<PeriodicBoundaries>             periodic; ///< Pairs of matching boundaries.

    LoadRule load = LoadRule::enhanced; ///< See LoadRule.

    /// b; zero if null. Cells on which it dominates the diffusion get streamline diffusion (SUPG).
    const dealii::TensorFunction<1, dim> *advection = nullptr;
  };
} // namespace dealvem

#endif
