#ifndef dealvem_grid_adapt_polyhedra_whole_faces_h
#define dealvem_grid_adapt_polyhedra_whole_faces_h

#include "grid/cells/cell_splitting.h"

namespace dealvem::internal
{
  /// Give a FaceShape::label to each face of an owned cell that with_whole_faces() could take for a
  /// part of another, and to the sides of walls. Collective.
  void
  label_faces(CellComplex<3> &mesh);

  /// The owned cells of a @p mesh in which some have just been joined from their children. Faces
  /// that refinement has split are whole again where they have the same cells on both sides, and so
  /// are edges. Collective.
  CellComplex<3>
  with_whole_faces(const CellComplex<3> &mesh, std::vector<std::uint8_t> is_joined);
} // namespace dealvem::internal

#endif
