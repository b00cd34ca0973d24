#ifndef dealvem_lac_skeleton_fields_h
#define dealvem_lac_skeleton_fields_h

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Which part of a system's skeleton belongs to which field.
  class SkeletonFields
  {
  public:
    /// Collective.
    explicit SkeletonFields(const SkeletonSystem &system);

    /// The field of a global index of the skeleton, and its index in that field. For a continuous
    /// field, that is the native one.
    std::pair<unsigned int, DoFIndex>
    locate(DoFIndex number) const;

    /// Where each field starts among the owned indices, and the end.
    std::vector<unsigned int> starts;

  private:
    const DoFStorage &dofs;
    /// The same among the global indices, for one rank after the other.
    std::vector<DoFIndex> all_starts;
  };

  /// Throws unless velocity and pressure are a stable pair on the @p cell. The velocity is the
  /// first continuous field with a component for each direction.
  void
  require_stable_pair(const DoFStorage &dofs, unsigned int cell, unsigned int pressure_field);

  /// The same for each discontinuous field that has no term of its own in the cell's @p matrix.
  void
  check_multipliers(const DoFStorage &dofs, unsigned int cell, const Dense &matrix);
} // namespace dealvem::internal

#endif
