#ifndef dealvem_numerics_diffusion_equation_h
#define dealvem_numerics_diffusion_equation_h

#include <dealvem/numerics/vem_form.h>

#include <map>

namespace dealvem
{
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
   * @see solve(), VEMMatrixTools, VEMErrorEstimator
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

    /// The weak form, to which you may add terms. Throws if a boundary has two conditions.
    operator VEMForm<dim>() const;
  };
} // namespace dealvem

#endif
