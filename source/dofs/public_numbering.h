#ifndef dealvem_dofs_public_numbering_h
#define dealvem_dofs_public_numbering_h

#include "dofs/dof_access.h"

namespace dealvem::internal
{
  /// For DoFs of owned and ghost cells.
  inline void
  make_public(const DoFStorage &dofs, std::vector<DoFIndex> &indices)
  {
    if (dofs.renumbering)
      for (DoFIndex &index : indices)
        index = dofs.public_index(index);
  }

  /// For any DoFs. Collective.
  void
  make_native(const DoFStorage &dofs, const dealii::ArrayView<DoFIndex> &indices);

  /// Give the owned DoFs, in their native order, these public @p indices. Throws unless those of
  /// all ranks are a permutation. Collective.
  void
  set_public_indices(DoFStorage &dofs, const std::vector<DoFIndex> &indices);
} // namespace dealvem::internal

#endif
