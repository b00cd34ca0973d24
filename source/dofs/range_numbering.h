#ifndef dealvem_dofs_range_numbering_h
#define dealvem_dofs_range_numbering_h

#include <dealvem/dofs/internal/dof_storage.h>

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// Consecutive numbers for one range of each rank's DoFs, such as the skeleton or the vertices of
  /// a field.
  class RangeNumbering
  {
  public:
    RangeNumbering() = default;

    /// The range of a rank has @p count DoFs from its `first` on.
    template <typename OnRank>
    RangeNumbering(const MeshCore &mesh, const std::vector<OnRank> &ranks, DoFIndex OnRank::*count)
      : comm(mesh.communicator)
      , rank(mesh.rank)
      , starts{0}
    {
      for (const OnRank &of_rank : ranks)
        {
          first_dofs.push_back(of_rank.first);
          starts.push_back(starts.back() + of_rank.*count);
        }
    }

    /// `numbers::invalid_dof_index` for a DoF that is not among them.
    DoFIndex
    operator()(DoFIndex dof) const;

    /// The DoF that has this @p number.
    DoFIndex
    dof_of(DoFIndex number) const;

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
