#ifndef dealvem_numerics_diffusion_equation_h
#define dealvem_numerics_diffusion_equation_h

#include <dealvem/numerics/vem_form.h>

#include <map>

namespace dealvem
{
  /**
   * The equation -div(k ∇u) + b · ∇u + c u = f with its boundary conditions. The functions are
   * scalar, are called from several threads, and must outlive the calls that use them. Each may be
   * a MaterialFunction. A boundary id with no data has zero flux. An id may also be the
   * PolygonalFaceAccessor::interface_id() of interior faces. There a Dirichlet value acts as on the
   * boundary, and k ∂u/∂n means the sum of the fluxes of both sides, that is, a source on the
   * faces.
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
    /// The data of the Robin condition k ∂u/∂n + a u = g.
    struct Robin
    {
      const dealii::Function<dim> *coefficient; ///< The coefficient a ≥ 0.
      const dealii::Function<dim> *value;       ///< The right-hand side g.
    };

    const dealii::Function<dim> *rhs       = nullptr; ///< The right-hand side f. Null means 0.
    const dealii::Function<dim> *diffusion = nullptr; ///< The coefficient k > 0. Null means 1.

    /// A symmetric positive definite tensor k. Set either this or #diffusion, not both.
    const dealii::TensorFunction<2, dim> *diffusion_tensor = nullptr;
    const dealii::Function<dim>          *reaction = nullptr; ///< The coefficient c. Null means 0.

    std::map<dealii::types::boundary_id, const dealii::Function<dim> *>
      dirichlet; ///< The prescribed values of u, by boundary id.
    std::map<dealii::types::boundary_id, const dealii::Function<dim> *>
      neumann;                                         ///< The fluxes k ∂u/∂n, by boundary id.
    std::map<dealii::types::boundary_id, Robin> robin; ///< The Robin conditions, by boundary id.
    std::vector<PeriodicBoundaries>             periodic; ///< The pairs of periodic boundaries.

    LoadRule load = LoadRule::enhanced; ///< How the load (f, v) is computed.

    /// The velocity b. Null means 0. Where it dominates, streamline diffusion (SUPG) is added.
    const dealii::TensorFunction<1, dim> *advection = nullptr;

    /// Return the weak form, to which you may add terms. Throws if a boundary has two conditions.
    operator VEMForm<dim>() const;
  };
} // namespace dealvem

#endif
