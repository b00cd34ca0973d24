#ifndef dealvem_lac_condensed_storage_h
#define dealvem_lac_condensed_storage_h

#include <dealvem/lac/condensed_system.h>

#include "lac/cell_assembly.h"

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

    SkeletonSystem      skeleton;
    std::vector<double> full_rhs;
    DistributedVector   rhs;
    bool                is_assembled = false;
  };
} // namespace dealvem::internal

#endif
