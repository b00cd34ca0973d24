#ifndef dealvem_grid_formats_common_curved_face_rows_h
#define dealvem_grid_formats_common_curved_face_rows_h

#include "grid/repair/common/mesh_checks.h"

// The array own_arrays::curved_faces, which VTK has no cell type for. Each entry has its number of
// corners, its number of inner points, a manifold id or -1, and then the coordinates of both kinds
// of points. An edge has two corners, and its points at Curve::inner_parameters().

namespace dealvem::internal
{
  /// For the curved edges and faces of the @p data.
  std::vector<double>
  curved_face_rows(const PolygonalMeshData<3> &data);

  /// Give the @p data those whose corners it has. Others, which a filter has moved, get a warning.
  void
  add_curved_face_rows(const std::vector<double> &rows,
                       PolygonalMeshData<3>      &data,
                       MeshSource                &source);
} // namespace dealvem::internal

#endif
