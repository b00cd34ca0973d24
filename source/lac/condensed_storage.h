#ifndef dealvem_lac_condensed_storage_h
#define dealvem_lac_condensed_storage_h

#include <dealvem/lac/condensed_system.h>

#include "lac/cell_assembly.h"
#include "lac/pressure_coupling.h"
#include "lac/wide_constraints.h"

namespace dealvem::internal
{
  struct CondensedStorage
  {
    template <int dim>
    static CondensedStorage &
    of(const CondensedSystem<dim> &system)
    {
      return *system.storage;
    }

    void
    assemble(const DenseCellWorker &worker, const LowRankWorker &low_rank = {});

    /// Throws unless the system is assembled.
    const SkeletonSystem &
    assembled() const;

    /// From #full_rhs to #rhs.
    void
    condense();

    /// Take a new right-hand side from the owned entries of a @p load to which no constraints were
    /// applied. These have no inhomogeneities. Collective.
    void
    set_unconstrained_load(const double *load);

    /// From the condensed unknowns to the DoFs of the skeleton. Valid until the next call.
    const DistributedVector &
    expand(const DistributedVector &x, WideConstraints::Offsets with_offsets) const;

    void
    multiply(DistributedVector &dst, const DistributedVector &src, Orientation orientation) const;

    /// Multiply the pressures of @p x by a @p power of their scales, which is 1 or -1.
    void
    scale_pressures(double *x, int power) const;

    /// Take the net flux of an enclosed flow out of #rhs. Throws if it is more than an error of
    /// discretisation.
    void
    balance_flux();

    /// The matrix of multiply(). Collective.
    DistributedMatrix
    sparse_matrix() const;

    /// If so, sources that do not balance are not refused: see balance_flux().
    bool may_hold_residuals = true;
    /// Takes a warning on all ranks. If it is empty, rank 0 prints those.
    std::function<void(const std::string &)> warn;

    /// For a saddle point. Its condensed unknowns are the pressures over their scales, so that a
    /// residual's norm weighs both equations alike in any units.
    std::unique_ptr<PressureCoupling> coupling;

    /// See balance_flux().
    double largest_flow = 0;

    NativeConstraints constraints;
    WideConstraints   wide;
    /// Whether #full_rhs has yet to make up for the inhomogeneities of the wide lines.
    WideConstraints::Offsets  offsets = WideConstraints::Offsets::none;
    mutable DistributedVector expanded;

    SkeletonSystem      skeleton;
    std::vector<double> full_rhs;
    DistributedVector   rhs;
    bool                is_assembled = false;
  };
} // namespace dealvem::internal

#endif
