#ifndef dealvem_grid_adapt_polyhedra_solid_sizes_h
#define dealvem_grid_adapt_polyhedra_solid_sizes_h

#include "geometry/curved/curved_polyhedron.h"
#include "grid/cells/cell_tables.h"

namespace dealvem::internal
{
  /// A direction is cut unless it is shorter than this share of the longest. No usual box has that
  /// ratio, so round-off does not decide.
  constexpr double least_share_to_cut = 0.293;

  /// What decides how a polyhedron is cut.
  struct SolidSizes
  {
    explicit SolidSizes(const Polyhedron &polyhedron);

    /// Whether it is a plate.
    bool
    is_thin() const
    {
      return extents[2] < 0.2 * extents[1];
    }

    /// The sides of a box with the same volume and the same two largest spreads, the longest first.
    std::array<double, 3> extents = {};
    /// Twice the volume over the surface.
    double thickness = 0;
    /// The largest of any face. Zero if all are flat.
    double sag = 0;
    /// Within this distance, a point lies in a plane as far as the digits of the vertices can tell.
    double precision = 0;
  };

  /// For each face of a @p mesh: whether it is the top or the bottom of a thin cell.
  std::vector<bool>
  find_wide_faces(const CellComplex<3> &mesh);

  /// Whether the face at a @p side is many times as wide as its @p cell is thick.
  bool
  is_wide_side(const CellComplex<3> &mesh, unsigned int side, double thickness);

  /// Twice the volume over the surface.
  double
  thickness_of(const CellComplex<3> &mesh, unsigned int cell);
} // namespace dealvem::internal

#endif
