#ifndef dealvem_grid_repair_solids_in_repair_h
#define dealvem_grid_repair_solids_in_repair_h

#include "grid/repair/face_lists.h"
#include "grid/repair/tolerances.h"

namespace dealvem::internal
{
  /// The lists with all that their repairs need and report.
  struct SolidsInRepair
  {
    SolidsInRepair(FaceLists                 faces,
                   std::vector<unsigned int> welded,
                   const MeshRepairOptions  &options,
                   MeshRepairs              &repairs);

    /// Vertices this near are the same.
    double
    weld_radius(const unsigned int vertex) const
    {
      return options.weld_tolerance * tolerances.thickness(vertex) +
             1e-15 * lists.vertices[vertex].norm();
    }

    /// What is this near and faces the @p vertex touches it.
    Reach<3>
    reach(const unsigned int vertex) const
    {
      return max(Reach<3>(weld_radius(vertex)),
                 options.close_gaps ? tolerances.hairline(vertex) :
                                      Reach<3>(1e-9 * tolerances.thickness(vertex)));
    }

    /// These count the vertices, and return whether there are any.
    bool
    weld(const std::vector<IndexPair> &pairs);
    bool
    insert(const EdgeInsertions &insertions);

    /// Weld the ends of the edges that are no longer than the weld_radius().
    bool
    collapse_short_edges();

    /// Weld the ends of a face's shortest edge, if the face crosses itself and rounding may have
    /// turned that edge round.
    bool
    untangle_faces();

    /// Weld the vertices of these @p faces that are as near.
    bool
    weld_near_vertices(const std::vector<CellFace> &faces);

    /// Remove the pairs of equal faces in a closed cell, as welding leaves of a tiny corner.
    bool
    remove_fins();

    /// Where a cell's face has a vertex on an edge that its next face lacks, insert it.
    bool
    close_cells();

    FaceLists lists;
    /// What each vertex of the first lists has become.
    std::vector<unsigned int> welded;
    TolerancesOf<3>           tolerances;
    const MeshRepairOptions  &options;
    MeshRepairs              &repairs;

  private:
    std::set<unsigned int> hanging_vertices;
  };
} // namespace dealvem::internal

#endif
