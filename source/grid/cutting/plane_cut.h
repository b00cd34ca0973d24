#ifndef dealvem_grid_cutting_plane_cut_h
#define dealvem_grid_cutting_plane_cut_h

#include "grid/cutting/surface_splits.h"

namespace dealvem::internal
{
  struct CuttingPlane
  {
    double
    height_of(const Point3 &x) const
    {
      return (x - point) * normal;
    }

    /// -1, 0 or 1.
    std::int8_t
    side_of(const Point3 &x) const
    {
      const double height = height_of(x);
      return static_cast<std::int8_t>((height > tolerance) - (height < -tolerance));
    }

    Point3 point;
    /// Of length one.
    Vector3 normal;
    /// The cut passes through each vertex, and each middle of an edge, that is so near.
    double tolerance = 0;
  };

  struct CutPiece
  {
    /// Those below the plane come first. A solid that is not convex may have more than two.
    std::vector<SolidPiece> parts;
    /// For all other pieces at the same edges and faces.
    SurfaceSplits splits;
  };

  /// Whether the @p piece has vertices on both sides of the @p plane.
  bool
  is_crossed(const SolidPiece &piece, const CuttingPlane &plane);

  /// Nothing if the @p plane misses the @p piece, or if it also touches the surface without
  /// crossing it, where a part could be pinched.
  std::optional<CutPiece>
  cut_by_plane(SolidPiece piece, const CuttingPlane &plane);
} // namespace dealvem::internal

#endif
