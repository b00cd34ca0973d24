#ifndef dealvem_dofs_identified_dofs_h
#define dealvem_dofs_identified_dofs_h

#include <map>

#include "dofs/dof_access.h"

// Constraints x = y between DoFs that may lie on far ranks. Whatever the order of the calls, a
// value that one of the identified DoFs is given holds for all of them, on each rank.
namespace dealvem::internal
{
  using DoFPair = std::pair<DoFIndex, DoFIndex>;

  /// The DoFs and weights of an equation Σ weight x = 0. The first is constrained if possible,
  /// or else a DoF that it follows.
  using DoFRelation = std::vector<std::pair<DoFIndex, double>>;

  /// Make the DoFs of each pair equal, and then satisfy the @p relations, on top of what @p
  /// constraints holds. All ranks give all of both. A relation in which no free DoF has the weight
  /// @p least_pivot counts as satisfied.
  void
  identify_dofs(const DoFStorage                  &dofs,
                const std::vector<DoFPair>        &pairs,
                const std::vector<DoFRelation>    &relations,
                dealii::AffineConstraints<double> &constraints,
                double                             least_pivot = 1e-6);

  /// Give DoFs, and those that identify_dofs() has tied them to, their @p values unless they are
  /// constrained otherwise. Each rank gives those that it knows. Collective.
  void
  fix_dofs(const DoFStorage                  &dofs,
           const std::map<DoFIndex, double>  &values,
           dealii::AffineConstraints<double> &constraints);
} // namespace dealvem::internal

#endif
