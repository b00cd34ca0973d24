#ifndef dealvem_grid_repair_common_cells_in_repair_h
#define dealvem_grid_repair_common_cells_in_repair_h

#include "grid/repair/common/face_lists.h"
#include "grid/repair/common/mesh_checks.h"
#include "grid/repair/common/tolerances.h"

namespace dealvem::internal
{
  /// The cells on their way from a user's lists to a mesh, with all that their repairs need and
  /// report.
  template <int dim>
  class CellsInRepair
  {
  public:
    /// Exact copies of a vertex are welded at once, if the @p options allow that.
    CellsInRepair(const PolygonalMeshData<dim> &data,
                  const MeshSource             &source,
                  const MeshRepairOptions      &options,
                  MeshRepairs                  &repairs);

    /// Vertices this near are the same.
    double
    weld_radius(const unsigned int vertex) const
    {
      return options.weld_tolerance * tolerances.thickness(vertex) +
             1e-15 * lists.vertices[vertex].norm();
    }

    /// What is this near and faces the @p vertex touches it.
    Reach<dim>
    reach(const unsigned int vertex) const
    {
      return max(Reach<dim>(weld_radius(vertex)),
                 options.close_gaps ? tolerances.hairline(vertex) :
                                      Reach<dim>(1e-9 * tolerances.thickness(vertex)));
    }

    /// These count the vertices, and return whether there are any.
    bool
    weld(const std::vector<IndexPair> &pairs);
    bool
    insert(const EdgeInsertions &insertions);

    /// Weld the ends of the edges that are no longer than the weld_radius().
    bool
    collapse_short_edges();

    /// Weld the vertices of unmatched faces that are as near.
    bool
    weld_near_vertices();

    /// Those that no other cell has. Valid until the next rewrite().
    const std::vector<CellFace> &
    unmatched_faces();

    /// Take other faces over the same vertices, and measure the cells anew.
    void
    replace_lists(FaceLists<dim> fresh);

    /// See FaceLists::rewrite().
    void
    rewrite(const std::function<void(unsigned int, FaceLists<dim> &)> &replace);

    const PolygonalMeshData<dim> &data;
    const MeshSource             &source;
    const MeshRepairOptions      &options;
    MeshRepairs                  &repairs;

    /// What each vertex of the #data has become.
    std::vector<unsigned int> welded;
    FaceLists<dim>            lists;
    Tolerances<dim>           tolerances;
    /// See ListedFaces::marks_of_walls().
    std::vector<bool> marks_of_walls;

  private:
    std::optional<std::vector<CellFace>> unmatched;
    std::set<unsigned int>               hanging_vertices;
  };

  /**
   * The steps of the repair that search by geometry, which differ between polygons and polyhedra.
   * In this order:
   * - `weld_within_rounding()` joins the vertices that only the precision of a file has parted.
   * - `match_faces()` orients and checks each cell, and gives neighbors the same faces.
   * - `build_cells(marks)` returns the list of cells, and the FaceLists::face_ids of all its sides.
   * - `examine_boundary(mesh)` throws if cells overlap, and returns a warning for each gap.
   */
  template <int dim>
  class GeometricRepair;
} // namespace dealvem::internal

#endif
