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
   * -div s(u) + ∇p = f and div u + κ p = 0, for a VEMSystem of a velocity and an FE_PolygonalDGP.
   * With κ = 0 this is Stokes flow. With the shear modulus for μ and κ = 1 / λ it is linear
   * elasticity, which does not lock.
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
    const dealii::Function<dim> *rhs             = nullptr; ///< f; zero if null.
    const dealii::Function<dim> *viscosity       = nullptr; ///< μ, positive; one if null.
    const dealii::Function<dim> *compressibility = nullptr; ///< κ, at least zero; zero if null.

    /// u, by boundary id.
    std::map<dealii::types::boundary_id, const dealii::Function<dim> *> dirichlet;
    /// s(u) n - p n, by boundary id. On an interface, the sum over both sides.
    std::map<dealii::types::boundary_id, const dealii::Function<dim> *> traction;
    /// Pairs of matching boundaries.
    std::vector<PeriodicBoundaries> periodic;

    /// See ViscousStress.
    ViscousStress stress = ViscousStress::symmetric_gradient;

    /// The weak form, to which you may add terms. Its matrix is symmetric: the second equation has
    /// a minus sign.
    operator VEMForm<dim>() const;
  };
} // namespace dealvem

#endif
