#ifndef dealvem_grid_internal_mesh_change_h
#define dealvem_grid_internal_mesh_change_h

#include <vector>

namespace dealvem::internal
{
  /// The state of a mesh, by which whoever keeps data on it sees that they are out of date.
  struct MeshRevision
  {
    /// Counts the changes after which the owned cells are others.
    unsigned int topology = 0;

    /// Counts the changes of any cell's shape, and so all changes.
    unsigned int geometry = 0;
    /// Counts the changes that have moved the domain.
    unsigned int placement = 0;
  };

  /// The last change of a mesh: which old cells became which new ones.
  struct MeshChange
  {
    enum class Kind
    {
      /// The new cells have nothing to do with the old ones.
      replacement,
      /// Each owned cell is itself still, with other vertices along its sides.
      reshaping,
      /// Each owned cell is itself still, in another place.
      motion,
      /// The #links say where each owned cell came from.
      adaptation
    };

    /// An owned cell overlaps a cell that some rank owned before.
    struct Link
    {
      unsigned int cell, old_rank, old_cell;
    };

    Kind              kind   = Kind::replacement;
    std::vector<Link> links  = {};
    MeshRevision      before = {};

    bool
    keeps_cells() const
    {
      return kind == Kind::reshaping || kind == Kind::motion;
    }

    MeshRevision
    after() const
    {
      return {before.topology + (keeps_cells() ? 0 : 1),
              before.geometry + 1,
              before.placement + (kind == Kind::motion ? 1 : 0)};
    }
  };
} // namespace dealvem::internal

#endif
