#include "geometry/box_tree.h"
#include "geometry/curved/face_sources.h"
#include "grid/cells/solid_faces.h"
#include "grid/periodic/curved_sides.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// From all ranks.
    std::vector<CurvedFacePointer>
    surfaces_with_id(const CellComplex<3> &mesh, const dealii::types::boundary_id id)
    {
      Bytes         bytes;
      std::uint64_t n = 0;
      for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
        if (mesh.boundary_id(side) == id && mesh.shape(side).surface != nullptr)
          {
            pack_surface(bytes, mesh.shape(side).surface);
            ++n;
          }
      bytes = join_all_ranks(mesh.communicator, bytes);
      Unpacker                       in(bytes);
      std::vector<CurvedFacePointer> all(dealii::Utilities::MPI::sum(n, mesh.communicator));
      for (CurvedFacePointer &surface : all)
        surface = unpack_surface(in);
      return all;
    }

    /// From @p a to @p b, with the bulge of the image of a @p curve whose ends are near those.
    SpaceCurvePointer
    curve_like(const SpaceCurvePointer &curve,
               const PeriodicMap       &map,
               const Point3            &a,
               const Point3            &b)
    {
      if (curve == nullptr)
        return nullptr;
      const Point3 start = image_of(map, curve->start);
      if (lexicographically_less(b, a))
        return curve_like(curve, map, b, a);
      if (curve->start == a && curve->end == b)
        return curve;
      return SpaceCurve::of_degree(a, b, curve->degree(), [&](const double t) {
        return map.rotation * curve->bulge(start.distance(a) < start.distance(b) ? t : 1 - t);
      });
    }

    /// Add to a blended @p face what the image of a similar @p source has beyond its own blend.
    void
    take_heights(CurvedFace &face, const CurvedFace &source, const PeriodicMap &map)
    {
      if (source.heights.n_powers == 0)
        return;
      const CurvedFace blend = face, source_blend(source.corners, source.curves);
      face.follow([&](const unsigned int n) {
        Loop points;
        for (const Point2 &place : source.inner_places(n))
          {
            const Point3 plain = source.corners[0] + source_blend.at(place).point;
            points.push_back(lifted_to(blend, image_of(map, plain)) +
                             map.rotation *
                               (source.at(place).point - source_blend.at(place).point));
          }
        return points;
      });
    }
  } // namespace

  CurvedSides::CurvedSides(const CellComplex<3> &mesh,
                           const PeriodicSides  &sides,
                           const PeriodicMap    &map,
                           const SideOverlay    &overlay)
    : map(map)
    , moves(overlay.moves)
    , is_curved(on_any_rank(mesh.communicator, !mesh.face_shapes.empty()))
  {
    if (!is_curved)
      return;
    const bool is_cut = !overlay.points_in_edges.empty() || !overlay.parts_of_faces.empty();
    for (unsigned int k = is_cut ? 0 : 1; k < 2; ++k)
      for (const Loop &loop : sides.faces[k])
        {
          faces[SideOverlay::key_of(loop)];
          for (unsigned int v = 0; v < loop.size(); ++v)
            edges[SideOverlay::key_of({loop[v], loop[next_of(v, loop.size())]})];
        }
    if (is_cut)
      {
        keep_common_curves(mesh, sides, overlay);
        return;
      }

    std::vector<BoxTreeOf<3>::Box> boxes;
    for (Loop loop : sides.faces[1])
      {
        std::transform(loop.begin(), loop.end(), loop.begin(), std::cref(moves));
        boxes.push_back(BoxTreeOf<3>::around(
          mean_of(loop), mean_of(loop), 1e-6 * diameter(loop) + 2 * sides.rounding));
      }
    const BoxTreeOf<3>        tree(boxes);
    std::vector<unsigned int> found;
    for (const CurvedFacePointer &surface : surfaces_with_id(mesh, sides.pair.first))
      {
        Loop images;
        for (const Point3 &corner : surface->corners)
          images.push_back(image_of(map, moves(corner)));
        const Point3 middle = mean_of(images);
        tree.query({middle, middle}, found);
        if (found.empty())
          sides.refuse_mismatch(surface->corners[0]);
        const auto nearest = [](const auto &list, const auto &distance) {
          return *std::min_element(list.begin(), list.end(), [&](const auto &a, const auto &b) {
            return distance(a) < distance(b);
          });
        };
        const Loop &twin = sides.faces[1][nearest(found, [&](const unsigned int f) {
          return middle.distance((boxes[f].first + boxes[f].second) / 2);
        })];
        for (Point3 &image : images)
          image =
            nearest(twin, [&](const Point3 &corner) { return moves(corner).distance(image); });
        faces[SideOverlay::key_of(twin)] = surface;
        for (unsigned int v = 0; v < images.size(); ++v)
          edges[SideOverlay::key_of({images[v], images[next_of(v, images.size())]})] =
            surface->curves[v];
      }

    std::unordered_map<std::uint64_t, CurvedFacePointer> of_second;
    for (const CurvedFacePointer &surface : surfaces_with_id(mesh, sides.pair.second))
      of_second[SideOverlay::key_of(surface->corners)] = surface;
    for (const Loop &loop : sides.faces[1])
      {
        const CurvedFacePointer &first = faces[SideOverlay::key_of(loop)],
                                &own   = of_second[SideOverlay::key_of(loop)];
        if (first == nullptr && own == nullptr)
          continue;
        const auto middle_of = [&](const CurvedFacePointer &surface, const PeriodicMap &to_second) {
          return surface == nullptr ?
                   mean_of(loop) :
                   image_of(to_second, lifted_to(*surface, mean_of(surface->corners)));
        };
        if (middle_of(first, map).distance(middle_of(own, {})) >
            0.01 * diameter(loop) + 2 * sides.rounding)
          sides.refuse_mismatch(mean_of(loop));
      }
  }

  // A curve stays clear of the faces' other edges on both sides, and so of the edges of their
  // parts.
  void
  CurvedSides::keep_common_curves(const CellComplex<3> &mesh,
                                  const PeriodicSides  &sides,
                                  const SideOverlay    &overlay)
  {
    const auto is_whole = [&](const Loop &ends) {
      return overlay.points_in_edges.count(SideOverlay::key_of(ends)) == 0;
    };
    std::vector<Loop>              second_edges;
    std::vector<BoxTreeOf<3>::Box> boxes;
    for (const Loop &loop : sides.faces[1])
      for (unsigned int v = 0; v < loop.size(); ++v)
        if (const Loop ends = {loop[v], loop[next_of(v, loop.size())]}; is_whole(ends))
          {
            const Point3 middle = (moves(ends[0]) + moves(ends[1])) / 2;
            second_edges.push_back(ends);
            boxes.push_back(
              BoxTreeOf<3>::around(middle, middle, 1e-6 * diameter(ends) + 2 * sides.rounding));
          }
    const BoxTreeOf<3>        tree(boxes);
    std::vector<unsigned int> found;
    for (const CurvedFacePointer &surface : surfaces_with_id(mesh, sides.pair.first))
      for (const SpaceCurvePointer &curve : surface->curves)
        if (curve != nullptr && is_whole({curve->start, curve->end}) &&
            std::abs(curve->bulge(0.4) * surface->frame.normal) < 1e-3 * curve->height())
          {
            const Point3 middle = image_of(map, (moves(curve->start) + moves(curve->end)) / 2);
            tree.query({middle, middle}, found);
            for (const unsigned int twin : found)
              {
                edges[SideOverlay::key_of(second_edges[twin])] = curve;
                edges.erase(SideOverlay::key_of({curve->start, curve->end}));
              }
          }
  }

  bool
  CurvedSides::restore(const CellRecord<3>             &old,
                       const std::vector<unsigned int> &numbers,
                       CellRecord<3>                   &cell) const
  {
    // By the places of their ends after the moves.
    std::unordered_map<std::uint64_t, SpaceCurvePointer> curves;
    std::vector<bool>                                    has_changed(old.face_ids.size());
    Loop                                                 loop;
    bool                                                 keeps_curves = true;
    for (unsigned int f = 0; f < old.face_ids.size(); ++f)
      {
        get_loop(old, f, loop);
        for (unsigned int v = 0; v < loop.size(); ++v)
          {
            const Point3 &a = loop[v], &b = loop[next_of(v, loop.size())];
            const Loop    ends = {moves(a), moves(b)};
            const auto    twin = edges.find(SideOverlay::key_of({a, b}));
            has_changed[f]     = has_changed[f] || twin != edges.end() || ends[0] != a;
            const CurvedFacePointer &surface = old.face_shapes[f].surface;
            const SpaceCurvePointer  own =
              surface != nullptr ? curve_of_edge(*surface, a, b) : nullptr;
            if (twin != edges.end() || surface != nullptr)
              curves[SideOverlay::key_of(ends)] =
                twin != edges.end() ? curve_like(twin->second, map, ends[0], ends[1]) :
                                      curve_like(own, {}, ends[0], ends[1]);
            if (own != nullptr && twin != edges.end() && twin->second == nullptr)
              keeps_curves = false;
          }
      }
    for (unsigned int f = 0; f < numbers.size(); ++f)
      {
        CurvedFacePointer source    = old.face_shapes[numbers[f]].surface;
        cell.face_shapes[f].surface = source;
        if (!has_changed[numbers[f]])
          continue;
        get_loop(old, numbers[f], loop);
        const auto twin = faces.find(SideOverlay::key_of(loop));
        if (twin != faces.end())
          source = twin->second;
        CurvedFace surface =
          blended_face({cell.corners.begin() + cell.face_offsets[f],
                        cell.corners.begin() + cell.face_offsets[f + 1]},
                       [&](const Corner<3> &a, const Corner<3> &b) {
                         const auto curve = curves.find(SideOverlay::key_of({a.point, b.point}));
                         return curve != curves.end() ? curve->second : nullptr;
                       });
        const bool is_whole = source != nullptr && surface.corners.size() == loop.size();
        if (is_whole)
          take_heights(surface, *source, twin != faces.end() ? map : PeriodicMap());
        cell.face_shapes[f].surface =
          is_whole || surface.has_curves() ? unless_flat(std::move(surface)) : nullptr;
      }
    return keeps_curves;
  }
} // namespace dealvem::internal
