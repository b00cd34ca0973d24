#ifndef dealvem_grid_cells_curved_solids_h
#define dealvem_grid_cells_curved_solids_h

#include "geometry/curved/curved_polyhedron.h"
#include "grid/cells/cell_record.h"

namespace dealvem::internal
{
  using EdgeCurves = std::function<SpaceCurvePointer(const Corner<3> &, const Corner<3> &)>;

  /// The face that is blended from the edges of a @p loop, in the order that a mesh gives it.
  CurvedFace
  blended_face(FaceLoop loop, const EdgeCurves &curve_between);

  /// Null if the @p face is plane up to round-off, and has straight edges.
  CurvedFacePointer
  unless_flat(CurvedFace face);

  /// For a @p loop whose corners lie on the @p whole face.
  CurvedFacePointer
  part_of_face(const CurvedFace &whole, const FaceLoop &loop);

  /// Of the edge between two corners of the @p face.
  SpaceCurvePointer
  curve_of_edge(const CurvedFace &face, const Point3 &a, const Point3 &b);

  enum class CrossingSearch : std::uint8_t
  {
    /// Any cell counts that is neither a prism nor star-shaped.
    quick,
    thorough
  };

  /// The first of the first @p n_cells cells that a curved face inverts or makes cross itself, and
  /// the place.
  std::optional<std::pair<unsigned int, Point3>>
  find_crossing_cell(const CellComplex<3> &cells,
                     unsigned int          n_cells,
                     CrossingSearch        search = CrossingSearch::thorough);

  /// Throws if there is such a cell.
  void
  check_curved_cells(const CellComplex<3> &cells, unsigned int n_cells);
} // namespace dealvem::internal

#endif
