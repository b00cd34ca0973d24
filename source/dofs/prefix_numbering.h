#ifndef dealvem_dofs_prefix_numbering_h
#define dealvem_dofs_prefix_numbering_h

#include <dealvem/dofs/internal/dof_storage.h>

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// Consecutive numbers for the first few DoFs of each rank: those on vertices, or on the
  /// skeleton.
  class PrefixNumbering
  {
  public:
    PrefixNumbering() = default;
    PrefixNumbering(const DoFStorage &dofs, DoFIndex RankDoFs::*count);

    /// `numbers::invalid_dof_index` for a DoF that is not among them.
    DoFIndex
    operator()(DoFIndex dof) const;

    /// This rank's numbers, and as ghosts the other ranks' among @p needed.
    std::shared_ptr<const Partitioner>
    make_partitioner(const std::vector<DoFIndex> &needed) const;

  private:
    MPI_Comm              comm = MPI_COMM_SELF;
    unsigned int          rank = 0;
    std::vector<DoFIndex> first_dofs, starts;
  };
} // namespace dealvem::internal

#endif
