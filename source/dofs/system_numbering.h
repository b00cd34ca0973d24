#ifndef dealvem_dofs_system_numbering_h
#define dealvem_dofs_system_numbering_h

#include <dealvem/dofs/internal/dof_storage.h>

namespace dealvem::internal
{
  /// How many DoFs of a @p field stay on the skeleton of its system, on a rank with these numbers
  /// of DoFs and of cells.
  inline DoFIndex
  n_outer_dofs(const DoFStorage &field, const RankDoFs &counts, const unsigned int n_cells)
  {
    return field.layout.is_discontinuous() ? field.layout.n_dofs_of_nodes(n_cells) :
                                             counts.n_on_skeleton;
  }

  /// Number the DoFs of a system whose fields have theirs. Collective.
  void
  number_system(DoFStorage &dofs);

  /// Give the fields of a system its public numbers.
  void
  publish_to_fields(DoFStorage &dofs);
} // namespace dealvem::internal

#endif
