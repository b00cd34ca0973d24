#ifndef dealvem_multigrid_precondition_saddle_point_h
#define dealvem_multigrid_precondition_saddle_point_h

#include <dealvem/multigrid/precondition_pmg.h>

namespace dealvem
{
  /// Settings of PreconditionSaddlePoint: those of the velocity's cycle, with other defaults.
  struct SaddlePointOptions : PMGOptions
  {
    /// Rigid-body modes serve both the symmetric gradient and the vector Laplacian. The pressure
    /// magnifies what the cycle leaves of smooth errors, so a second coarse cycle pays.
    SaddlePointOptions()
    {
      near_null_space = NearNullSpace::rigid_body_modes;
      n_coarse_cycles = 2;
    }
  };

  /**
   * For Stokes flow, nearly incompressible elasticity and their linearised relatives, with a
   * VEMSystem of a velocity of degree p ≥ 2 and an FE_PolygonalDGP of lower degree. After
   * condensation one pressure per cell is left. It is divided by an estimate of its Schur
   * complement, which follows the viscosity, and then the velocity gets one cycle of
   * PreconditionPMG. That is not symmetric, so use `SolverGMRES`, with the preconditioner on the
   * right.
   *
   * The other functions are those of PreconditionPMG. In an enclosed flow, each result has a
   * pressure of mean zero.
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

    /// An empty preconditioner.
    PreconditionSaddlePoint()
    {
      this->is_saddle_point = true;
    }

    /// For a @p matrix over all DoFs, which may be in blocks. Throws if the pair is not stable.
    void
    initialize(const PolygonalDoFHandler<dim>          &dof_handler,
               const dealii::AffineConstraints<double> &constraints,
               const ConstMatrixView                   &matrix,
               const AdditionalData                    &data = {})
    {
      PreconditionPMG<dim>::initialize(dof_handler, constraints, matrix, data);
    }

    /// The same for an assembled condensed system.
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

    /// Whether the flow is enclosed, and nothing fixes the pressure's constant.
    bool
    has_floating_pressure() const;

    /// If so, an assembled system has a solution only if its data have no net flux, which
    /// interpolation spoils a little. This takes that flux out of @p rhs, and returns it per
    /// volume. A CondensedSystem does so by itself.
    double
    make_consistent(const VectorView &rhs) const;
  };
} // namespace dealvem

#endif
