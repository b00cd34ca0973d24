#ifndef dealvem_grid_formats_vtk_convex_hull_h
#define dealvem_grid_formats_vtk_convex_hull_h

#include "geometry/face_frame.h"
#include "grid/formats/common/standard_solids.h"

namespace dealvem::internal
{
  /// The outward faces of the convex hull of some @p points, or none if that is flat or not found.
  /// Points that lie in one plane up to their @p rounding make one face, which lists only its
  /// corners.
  SolidFaces
  convex_hull_faces(const std::vector<Point3> &points, double rounding);
} // namespace dealvem::internal

#endif
