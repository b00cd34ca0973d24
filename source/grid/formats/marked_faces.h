#ifndef dealvem_grid_formats_marked_faces_h
#define dealvem_grid_formats_marked_faces_h

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// A face with an id other than 0, a manifold id or a curve.
  struct MarkedFace
  {
    unsigned int               from, to;
    dealii::types::boundary_id id;
    FaceShape                  shape;
  };

  /// Of a whole mesh, each once: those on the boundary, then the inner ones.
  inline std::vector<MarkedFace>
  marked_faces(const CellList &cells)
  {
    std::vector<MarkedFace> faces;
    for (const bool on_boundary : {true, false})
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          if (on_boundary ==
              (cells.corner_boundary_ids[k] != dealii::numbers::internal_face_boundary_id))
            if (const MarkedFace face = {cells.corner_vertices[k],
                                         cells.corner_vertices[cells.next_corner(cell, k)],
                                         on_boundary ? cells.corner_boundary_ids[k] :
                                                       cells.interface_id(k),
                                         cells.shape(k)};
                (face.id != 0 || !face.shape.is_plain()) && (on_boundary || face.from < face.to))
              faces.push_back(face);
    return faces;
  }
} // namespace dealvem::internal

#endif
