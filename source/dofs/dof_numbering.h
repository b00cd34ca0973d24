#ifndef dealvem_dofs_dof_numbering_h
#define dealvem_dofs_dof_numbering_h

#include <dealvem/dofs/internal/dof_storage.h>

namespace dealvem::internal
{
  /// The active FE indices for the present mesh; all zero if they were set for another.
  std::vector<unsigned int> &
  requested_fe_indices(DoFStorage &dofs);

  /// The first index of a rank that owns @p n DoFs. Throws if there are too many. Collective.
  DoFIndex
  first_of_rank(MPI_Comm comm, std::uint64_t n);

  /// From DoFStorage::ranks. Collective.
  void
  make_index_sets(DoFStorage &dofs, const std::vector<DoFIndex> &ghosts);

  /// For the public @p indices of the local DoFs, of which the first @p n_owned are owned. It has
  /// no directory.
  std::shared_ptr<Renumbering>
  make_renumbering(DoFIndex n_dofs, std::vector<DoFIndex> indices, unsigned int n_owned);

  /// Take the FE indices, and forget the old numbers. Collective.
  void
  start_numbering(DoFStorage &dofs, const DoFLayout &layout);

  /// See PolygonalDoFHandler::distribute_dofs(). The fields of a system have their DoFs already.
  template <int dim>
  void
  number_dofs(DoFStorageOf<dim> &dofs, VEMCollection<dim> elements);
} // namespace dealvem::internal

#endif
