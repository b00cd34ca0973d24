#ifndef dealvem_grid_face_surfaces_h
#define dealvem_grid_face_surfaces_h

#include "geometry/curved/face_sources.h"
#include "grid/cells/curved_solids.h"

namespace dealvem::internal
{
  // New surfaces for the faces of one rank. Only those of owned cells are right, since a face
  // depends on all others at its edges.

  /// Give each face that awaits one of the @p manifolds, or the flat one, its shape. Its edges
  /// follow it, and so do the faces around these.
  std::map<unsigned int, FaceShape>
  shapes_on_manifolds(const CellComplex<3> &mesh, const ManifoldsById<3> &manifolds);

  /// A warped face that was split into a fan has a vertex at the mean of its corners, which belongs
  /// on the manifold that the fan awaits. Returns the new places of such vertices.
  std::map<unsigned int, Point3>
  fan_centers_on_manifolds(const CellComplex<3> &mesh, const ManifoldsById<3> &manifolds);

  /// The @p moved cells are the @p old ones with their vertices mapped. Let each curved face follow
  /// the @p map, with all its edges. A bilinear face stays so.
  void
  map_surfaces(const CellComplex<3> &old, const PointMap &map, CellComplex<3> &moved);

  /// With straight edges. It is null if the corners lie in a plane.
  CurvedFacePointer
  chords_of(const CurvedFace &face);
} // namespace dealvem::internal

#endif
