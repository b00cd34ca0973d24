#ifndef dealvem_lac_condensed_storage_h
#define dealvem_lac_condensed_storage_h

#include <dealvem/lac/condensed_system.h>

#include "lac/cell_assembly.h"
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

    void
    multiply(DistributedVector &dst, const DistributedVector &src, Orientation orientation) const;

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
