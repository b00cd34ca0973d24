#ifndef dealvem_multigrid_precondition_saddle_point_h
#define dealvem_multigrid_precondition_saddle_point_h

#include <dealvem/multigrid/precondition_pmg.h>

namespace dealvem
{
  /// Settings of PreconditionSaddlePoint: the PMGOptions of the velocity, with other defaults.
  struct SaddlePointOptions : PMGOptions
  {
    /// Set the defaults: two coarse cycles, and rigid-body modes as the near null space, which suit
    /// both the symmetric gradient and the vector Laplacian.
    SaddlePointOptions()
    {
      near_null_space = NearNullSpace::rigid_body_modes;
      n_coarse_cycles = 2;
    }
  };

  /**
   * A preconditioner for Stokes flow, nearly incompressible elasticity and similar linearised
   * problems, with a VEMSystem of a velocity of degree p ≥ 2 and an FE_PolygonalDGP of lower
   * degree. Static condensation leaves one pressure per cell, which is divided by a
   * viscosity-dependent estimate of its Schur complement. The velocity then gets one cycle of
   * PreconditionPMG. The result is nonsymmetric, so use `SolverGMRES` with right preconditioning.
   *
   * refresh(), get_plan(), vmult(), Tvmult() and clear() work as in PreconditionPMG. In an enclosed
   * flow, each result has a pressure of mean zero.
   *
   * @see VEMSystem, CondensedSystem
   * @ingroup solvers
   */
  template <int dim>
  class PreconditionSaddlePoint : private PreconditionPMG<dim>
  {
  public:
    /// deal.II's name for the settings.
    using AdditionalData = SaddlePointOptions;

    /// Create an empty preconditioner. Call initialize() before using it.
    PreconditionSaddlePoint()
    {
      this->is_saddle_point = true;
    }

    /// Set up for a (block) @p matrix over all DoFs. Throws if the pair of elements is not stable.
    void
    initialize(const PolygonalDoFHandler<dim>          &dof_handler,
               const dealii::AffineConstraints<double> &constraints,
               const ConstMatrixView                   &matrix,
               const AdditionalData                    &data = {})
    {
      PreconditionPMG<dim>::initialize(dof_handler, constraints, matrix, data);
    }

    /// Set up for an assembled condensed @p system. Throws if the pair of elements is not stable.
    void
    initialize(const CondensedSystem<dim> &system, const AdditionalData &data = {})
    {
      PreconditionPMG<dim>::initialize(system, data);
    }

    using PreconditionPMG<dim>::refresh;
    using PreconditionPMG<dim>::get_plan;
    using PreconditionPMG<dim>::vmult;
    using PreconditionPMG<dim>::Tvmult;
    using PreconditionPMG<dim>::clear;

    /// Return whether the flow is enclosed, so that the pressure is fixed only up to a constant.
    bool
    has_floating_pressure() const;

    /// Remove the net boundary flux from @p rhs, and return it divided by the domain's volume. An
    /// enclosed flow has a solution only if that flux is zero, which interpolation spoils a little.
    /// For other flows, return 0. Throws for a CondensedSystem, which removes the flux by itself.
    double
    make_consistent(const VectorView &rhs) const;
  };
} // namespace dealvem

#endif
