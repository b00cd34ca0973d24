#ifndef dealvem_grid_repair_face_ids_h
#define dealvem_grid_repair_face_ids_h

#include "grid/repair/face_lists.h"
#include "grid/repair/mesh_checks.h"

namespace dealvem::internal
{
  /// Give the faces the ids that the @p data list for them, and warn of those that get lost. @p
  /// firsts has what each listed vertex has become.
  void
  assign_face_ids(const PolygonalMeshData<3>      &data,
                  const std::vector<unsigned int> &firsts,
                  const MeshRepairOptions         &options,
                  FaceLists                       &lists,
                  MeshRepairs                     &repairs);

  /// Warn of ids of the boundary that are on inner faces too.
  void
  warn_of_inner_ids(const std::vector<std::array<unsigned int, 2>> &face_cells,
                    const MeshSource                               &source,
                    WholeMeshOf<SolidList>                         &mesh);
} // namespace dealvem::internal

#endif
