#ifndef dealvem_grid_formats_marked_faces_h
#define dealvem_grid_formats_marked_faces_h

#include "grid/cells/cell_builder.h"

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
  marked_faces(const CellComplex<2> &cells)
  {
    std::vector<MarkedFace> faces;
    for (const bool on_boundary : {true, false})
      for (unsigned int side = 0; side < cells.sides.size(); ++side)
        if (const MarkedFace face = {cells.vertex_of_side(side, 0),
                                     cells.vertex_of_side(side, 1),
                                     cells.face_ids[cells.face_index(side)],
                                     cells.shape(side)};
            on_boundary == cells.at_boundary(side) && (face.id != 0 || !face.shape.is_plain()) &&
            (on_boundary || face.from < face.to))
          faces.push_back(face);
    return faces;
  }
} // namespace dealvem::internal

#endif
