#include "geometry/quadrature/polygon_quadrature.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"

namespace dealvem::internal
{
  std::optional<Point2>
  find_self_intersection(const CurvedPolygon &polygon)
  {
    if (!polygon.is_curved())
      return signed_area(polygon.vertices) > 0 ? find_self_intersection(polygon.vertices) :
                                                 polygon.vertices[0];
    const std::optional<Point2> point = PolygonPatches().reinit(polygon.relative());
    return point ? std::optional(polygon.vertices[0] + *point) : std::nullopt;
  }

  void
  check_curved_cells(const CellComplex<2> &cells, const unsigned int n_cells)
  {
    for (unsigned int cell = 0; cell < n_cells; ++cell)
      if (cells.has_shapes(cell))
        if (const auto point = find_self_intersection(curved_polygon_of(cells, cell)))
          fail("A curved face makes cell ",
               cells.ids[cell],
               " cross itself (self-intersection) at ",
               *point,
               ". Refine the mesh there, curve the opposite face too, or keep the chords.");
  }

  bool
  has_sound_chords(const CurvedPolygon &polygon)
  {
    return polygon.vertices.size() >= 3 &&
           signed_area(polygon.vertices) > 0.1 * measure_and_centroid(polygon).first &&
           !find_self_intersection(polygon.vertices);
  }

  Corners
  with_halved_curves(const Corners &cell)
  {
    const auto height_of = [](const Corner<2> &corner) {
      return corner.shape.curve != nullptr ? corner.shape.curve->height() : 0;
    };
    double highest = 0;
    for (const Corner<2> &corner : cell)
      highest = std::max(highest, height_of(corner));
    CellRecord<2> finer;
    finer.corners = cell;
    split_edges<2>(finer, [&](unsigned int, Corners &chain, const Corner<2> &end) {
      if (height_of(chain.back()) > 0.4 * highest)
        chain.push_back(halve_edge(chain.back(), end));
    });
    return finer.corners;
  }
} // namespace dealvem::internal
