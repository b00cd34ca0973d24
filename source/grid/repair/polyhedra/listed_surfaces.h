#ifndef dealvem_grid_repair_polyhedra_listed_surfaces_h
#define dealvem_grid_repair_polyhedra_listed_surfaces_h

#include <unordered_map>

#include "grid/cells/curved_solids.h"
#include "grid/repair/common/listed_curves.h"

namespace dealvem::internal
{
  /// Gives the repaired faces the curved edges and the surfaces of the lists.
  class ListedSurfaces
  {
  public:
    /// Where the repair has cut faces, their edges stay straight, with a warning.
    explicit ListedSurfaces(const CellsInRepair<3> &listed);

    /// The tags of the @p cell are the indices of its vertices.
    void
    attach_to(CellRecord<3> &cell);

  private:
    void
    drop_curves_of_cut_faces();

    const CellsInRepair<3> &listed;
    ListedCurves<3>         edges;
    /// By the vertex_set_hash() of their welded vertices.
    std::unordered_map<std::uint64_t, const PolygonalMeshData<3>::CurvedFace *> faces;
    /// By their hash_of_face().
    std::unordered_map<std::uint64_t, FaceShape> shapes;
  };
} // namespace dealvem::internal

#endif
