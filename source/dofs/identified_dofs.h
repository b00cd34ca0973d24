#ifndef dealvem_dofs_identified_dofs_h
#define dealvem_dofs_identified_dofs_h

#include <map>

#include "dofs/dof_access.h"

// Constraints x = y between DoFs that may lie on far ranks. Whatever the order of the calls, a
// value that one of the identified DoFs is given holds for all of them, on each rank.
namespace dealvem::internal
{
  using DoFPair = std::pair<DoFIndex, DoFIndex>;

  /// Make the DoFs of each pair equal, on top of what @p constraints holds. All ranks give all @p
  /// pairs.
  void
  identify_dofs(const DoFStorage                  &dofs,
                const std::vector<DoFPair>        &pairs,
                dealii::AffineConstraints<double> &constraints);

  /// Give DoFs, and those that identify_dofs() has tied them to, their @p values unless they are
  /// constrained otherwise. Each rank gives those that it knows. Collective.
  void
  fix_dofs(const DoFStorage                  &dofs,
           const std::map<DoFIndex, double>  &values,
           dealii::AffineConstraints<double> &constraints);
} // namespace dealvem::internal

#endif
