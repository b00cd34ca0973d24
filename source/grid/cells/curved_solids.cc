#include "base/errors.h"
#include "geometry/curved/curved_solid_patches.h"
#include "geometry/curved/face_sources.h"
#include "grid/cells/cell_tables.h"
#include "grid/cells/curved_solids.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  CurvedFace
  blended_face(FaceLoop loop, const EdgeCurves &curve_between)
  {
    bring_into_order(loop);
    Loop                           corners;
    std::vector<SpaceCurvePointer> curves;
    for (unsigned int k = 0; k < loop.size(); ++k)
      {
        corners.push_back(loop[k].point);
        curves.push_back(curve_between ? curve_between(loop[k], loop[next_of(k, loop.size())]) :
                                         nullptr);
      }
    return {std::move(corners), std::move(curves)};
  }

  CurvedFacePointer
  unless_flat(CurvedFace face)
  {
    if (!face.has_curves() && face.sag <= 1e-11 * face.diameter + 1e-13 * face.corners[0].norm())
      return nullptr;
    return std::make_shared<const CurvedFace>(std::move(face));
  }

  CurvedFacePointer
  part_of_face(const CurvedFace &whole, const FaceLoop &loop)
  {
    CurvedFace part = blended_face(loop, [&](const Corner<3> &a, const Corner<3> &b) {
      return curve_within(whole, a.point, b.point);
    });
    follow_whole(part, whole);
    return unless_flat(std::move(part));
  }

  SpaceCurvePointer
  curve_of_edge(const CurvedFace &face, const Point3 &a, const Point3 &b)
  {
    for (const SpaceCurvePointer &curve : face.curves)
      if (curve != nullptr &&
          ((curve->start == a && curve->end == b) || (curve->start == b && curve->end == a)))
        return curve;
    return nullptr;
  }

  namespace
  {
    std::optional<Point3>
    find_crossing(const Polyhedron &cell, const CrossingSearch search)
    {
      thread_local PolyhedronShape  shape;
      thread_local CurvedPolyhedron curved;
      curved.reinit(cell, shape);
      for (const CurvedPolyhedron::Face &face : curved.faces)
        if (face.surface->patches().empty())
          return face.surface->frame.origin +
                 face.surface->frame.lifted(face.surface->frame.centroid);
      if (!(shape.volume > 0))
        return mean_of(cell.vertices);
      // Positive Jacobians settle nearly all cells, at a small part of the cost.
      const LineRule samples = {{0.02, 0.3, 0.7, 0.98}, {1, 1, 1, 1}};
      if (!CurvedSolidPatches(cell, curved, shape, nullptr).covering(samples).empty())
        return std::nullopt;
      if (const auto bend = PlateBend::of(curved, shape, cell);
          bend != nullptr &&
          !CurvedSolidPatches(cell, curved, shape, bend).covering(samples).empty())
        return std::nullopt;
      if (search == CrossingSearch::quick)
        return mean_of(cell.vertices);
      const std::optional<Point3> place = curved.find_crossing(2 * shape.volume / shape.surface);
      return place ? std::optional(cell.vertices[0] + *place) : std::nullopt;
    }

  } // namespace

  std::optional<std::pair<unsigned int, Point3>>
  find_crossing_cell(const CellComplex<3> &cells,
                     const unsigned int    n_cells,
                     const CrossingSearch  search)
  {
    std::vector<std::optional<Point3>> places(cells.face_shapes.empty() ? 0 : n_cells);
    parallel_loop(places.size(), Polyhedron(), [&](const unsigned int cell, Polyhedron &solid) {
      get_polyhedron(cells, cell, solid);
      if (solid.is_curved())
        places[cell] = find_crossing(solid, search);
    });
    for (unsigned int cell = 0; cell < places.size(); ++cell)
      if (places[cell])
        return std::pair(cell, *places[cell]);
    return std::nullopt;
  }

  void
  check_curved_cells(const CellComplex<3> &cells, const unsigned int n_cells)
  {
    if (const auto fault = find_crossing_cell(cells, n_cells))
      fail("A curved face makes cell ",
           cells.ids[fault->first],
           " inverted, or cross itself (self-intersection), at ",
           fault->second,
           ". Refine the mesh there, curve the opposite face too, or keep the chords.");
  }
} // namespace dealvem::internal
