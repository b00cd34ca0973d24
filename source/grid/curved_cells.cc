#include "base/hash.h"
#include "geometry/manifold_curves.h"
#include "geometry/polygon_quadrature.h"
#include "grid/cell_measures.h"
#include "grid/curved_cells.h"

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
  check_curved_cells(const CellList &cells, const unsigned int n_cells)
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

  Corner
  split_face(Corner &a, const Corner &b, const double s, const std::uint64_t tag)
  {
    const Arc arc      = Arc::leaving(a.point, a.shape.curve);
    Corner    middle   = a;
    middle.tag         = tag;
    middle.point       = arc.curve->at(arc.parameter(s));
    a.shape.curve      = arc.part(0, s).as_curve(a.point, middle.point);
    middle.shape.curve = arc.part(s, 1).as_curve(middle.point, b.point);
    return middle;
  }

  Corner
  halve_face(Corner &a, const Corner &b)
  {
    const std::uint64_t tag =
      with_depth(mix_bits(a.tag) + mix_bits(b.tag), std::max(depth_of(a.tag), depth_of(b.tag)) + 1);
    const CurvePointer curve = a.shape.curve;
    if (curve != nullptr && (curve->misfit == 0 || a.manifold == nullptr))
      return split_face(a, b, 0.5, tag);
    Corner middle = a;
    middle.tag    = tag;
    middle.point  = midpoint(a.point, b.point);
    // No polynomial follows this manifold to round-off, so it is asked again.
    if (curve != nullptr)
      {
        middle.point       = point_on(*a.manifold, curve->start, curve->end, 0.5);
        a.shape.curve      = curve_on(*a.manifold, a.point, middle.point);
        middle.shape.curve = curve_on(*a.manifold, middle.point, b.point);
      }
    return middle;
  }

  Corners
  with_halved_curves(const Corners &cell)
  {
    const auto height_of = [](const Corner &corner) {
      return corner.shape.curve != nullptr ? corner.shape.curve->height() : 0;
    };
    double highest = 0;
    for (const Corner &corner : cell)
      highest = std::max(highest, height_of(corner));
    Corners finer;
    for (unsigned int v = 0; v < cell.size(); ++v)
      {
        finer.push_back(cell[v]);
        if (height_of(cell[v]) > 0.4 * highest)
          {
            Corner middle = halve_face(finer.back(), cell[next_of(v, cell.size())]);
            finer.push_back(std::move(middle));
          }
      }
    return finer;
  }
} // namespace dealvem::internal
