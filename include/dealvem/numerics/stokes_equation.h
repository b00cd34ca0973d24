#ifndef dealvem_numerics_stokes_equation_h
#define dealvem_numerics_stokes_equation_h

#include <dealvem/numerics/vem_form.h>

#include <map>

namespace dealvem
{
  /// The viscous stress s(u) of a StokesEquation.
  enum class ViscousStress
  {
    symmetric_gradient, ///< 2μ ε(u), as in deal.II's step-22 and in elasticity.
    gradient            ///< μ ∇u. A free boundary is then the "do-nothing" outflow.
  };

  /**
   * The equations -div s(u) + ∇p = f and div u + κ p = 0, for a VEMSystem of a velocity and an
   * FE_PolygonalDGP. With κ = 0 this is Stokes flow. With the shear modulus for μ and κ = 1 / λ it
   * is linear elasticity, which does not lock.
   *
   * Vector data have `dim` components, or one more that is ignored. Functions are called from
   * several threads, and must outlive the calls that use them. Each may be a MaterialFunction. A
   * boundary id with no data is free of traction.
   * @code
   * const Functions::ConstantFunction<2> gravity(std::vector{0., -1.}), wall(0., 2);
   * StokesEquation<2> stokes;
   * stokes.rhs = &gravity;
   * stokes.dirichlet[0] = &wall;
   * @endcode
   *
   * @see solve(), VEMMatrixTools, PreconditionSaddlePoint
   * @ingroup equations
   */
  template <int dim>
  struct StokesEquation
  {
    const dealii::Function<dim> *rhs             = nullptr; ///< The force f. Null means 0.
    const dealii::Function<dim> *viscosity       = nullptr; ///< The viscosity μ > 0. Null means 1.
    const dealii::Function<dim> *compressibility = nullptr; ///< The factor κ ≥ 0. Null means 0.

    /// The prescribed values of u, by boundary id.
    std::map<dealii::types::boundary_id, const dealii::Function<dim> *> dirichlet;
    /// The tractions s(u) n - p n, by boundary id. On an interface, the sum over both sides.
    std::map<dealii::types::boundary_id, const dealii::Function<dim> *> traction;
    /// The pairs of periodic boundaries.
    std::vector<PeriodicBoundaries> periodic;

    /// The form of the viscous stress s(u).
    ViscousStress stress = ViscousStress::symmetric_gradient;

    /// Return the weak form, to which you may add terms. The second equation is multiplied by -1,
    /// so the matrix is symmetric.
    operator VEMForm<dim>() const;
  };
} // namespace dealvem

#endif
