#include "geometry/box_tree.h"
#include "grid/cells/cell_splitting.h"
#include "grid/periodic/matching_faces.h"
#include "grid/periodic/vertex_moves.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// A vertex of a periodic side.
    struct Station
    {
      Point3 point;
      /// Its copy gets this too, so that coarsening removes both.
      unsigned int depth;
      /// The length of its shorter edge on the side.
      double spacing;
    };

    std::vector<Station>
    stations_on(const CellComplex<2> &mesh, const dealii::types::boundary_id id)
    {
      std::vector<Station> stations, merged;
      for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
        if (const Indices ends = mesh.vertices_of(1, mesh.face_index(side));
            mesh.boundary_id(side) == id)
          for (const unsigned int v : ends)
            stations.push_back({in_3d(mesh.vertices[v]),
                                depth_of(mesh.vertex_tags[v]),
                                mesh.vertices[ends[0]].distance(mesh.vertices[ends[1]])});
      stations = join_all_ranks(mesh.communicator, stations);
      std::sort(stations.begin(), stations.end(), [](const Station &a, const Station &b) {
        return a.point == b.point ? std::pair(a.spacing, a.depth) < std::pair(b.spacing, b.depth) :
                                    lexicographically_less(a.point, b.point);
      });
      std::unique_copy(stations.begin(),
                       stations.end(),
                       std::back_inserter(merged),
                       [](const Station &a, const Station &b) { return a.point == b.point; });
      return merged;
    }

    /// The images of one side's vertices on the other side.
    class StationImages
    {
    public:
      StationImages(std::vector<Station> own,
                    const VertexMoves   &moves,
                    const PeriodicMap   &map,
                    const double         rounding)
        : stations(std::move(own))
        , rounding(rounding)
        , tree(move_to_images(moves, map))
        , has_twin(stations.size())
      {}

      /// The image that is the same vertex as @p other. It is not inserted.
      std::optional<Point3>
      take_twin(const Station &other)
      {
        double                    least = std::min(rounding, 0.1 * other.spacing);
        std::vector<unsigned int> found;
        tree.query(BoxTree::around(from_3d<2>(other.point), from_3d<2>(other.point), least), found);
        unsigned int nearest = invalid_index;
        for (const unsigned int i : found)
          if (const double distance = stations[i].point.distance(other.point);
              distance <= std::min(least, 0.1 * stations[i].spacing))
            {
              least   = distance;
              nearest = i;
            }
        if (nearest == invalid_index)
          return std::nullopt;
        has_twin[nearest] = true;
        return stations[nearest].point;
      }

      /// Append to the @p chain a corner for each image between its last corner and the @p end.
      void
      insert(Corners &chain, const Corner<2> &end) const
      {
        const Point2 start        = chain.back().point;
        const double tolerance    = std::min(rounding, 0.1 * start.distance(end.point));
        const auto   parameter_of = [&](const Point2 &point) -> std::optional<double> {
          const Corner<2> &last = chain.back();
          if (last.shape.curve == nullptr)
            return distance_to_segment(last.point, end.point, point) <= tolerance ?
                       std::optional(closest_parameter(last.point, end.point, point)) :
                       std::nullopt;
          // The parameter is only as exact as the tolerance asks, so that is lowered as far as it
          // goes.
          std::optional<double> t;
          for (double allowed = tolerance; allowed > 1e-9 * tolerance; allowed /= 30)
            if (const std::optional<double> closer = last.shape.curve->locate(point, allowed))
              t = closer;
            else
              break;
          return t ? std::optional(Arc::leaving(last.point, last.shape.curve).parameter(*t)) :
                       std::nullopt;
        };
        std::vector<unsigned int> found;
        tree.query(BoxTree::around(start,
                                   end.point,
                                   tolerance + (chain.back().shape.curve != nullptr ?
                                                  2 * chain.back().shape.curve->height() :
                                                  0)),
                   found);
        std::vector<std::pair<double, unsigned int>> inside;
        for (const unsigned int i : found)
          if (const auto s =
                has_twin[i] ? std::nullopt : parameter_of(from_3d<2>(stations[i].point));
              s && *s > 0 && *s < 1)
            inside.emplace_back(*s, i);
        std::sort(inside.begin(), inside.end());
        for (const auto &[s, i] : inside)
          if (const Point2 point = from_3d<2>(stations[i].point);
              chain.back().shape.curve != nullptr)
            chain.push_back(split_edge_at(chain.back(), end, parameter_of(point).value_or(0.5), 0));
          else
            chain.push_back(
              {point, with_depth(0, stations[i].depth), chain.back().face_id, chain.back().shape});
      }

    private:
      std::vector<BoxTree::Box>
      move_to_images(const VertexMoves &moves, const PeriodicMap &map)
      {
        std::vector<BoxTree::Box> boxes;
        for (Station &station : stations)
          {
            station.point = image_of(map, moves(station.point));
            boxes.emplace_back(from_3d<2>(station.point), from_3d<2>(station.point));
          }
        return boxes;
      }

      std::vector<Station> stations;
      double               rounding;
      BoxTree              tree;
      std::vector<bool>    has_twin;
    };

    /// A curve keeps its bulge.
    void
    move_corners(const VertexMoves &moves, Corners &corners)
    {
      const auto moved = [&](const Point2 &point) { return from_3d<2>(moves(in_3d(point))); };
      for (Corner<2> &corner : corners)
        {
          corner.point = moved(corner.point);
          if (const CurvePointer old = corner.shape.curve;
              old != nullptr && (moved(old->start) != old->start || moved(old->end) != old->end))
            corner.shape.curve = Curve::of_degree(moved(old->start),
                                                  moved(old->end),
                                                  old->degree(),
                                                  [&](const double t) { return old->bulge(t); });
        }
    }
  } // namespace

  MatchedCells<2>
  with_matching_faces(const CellComplex<2> &mesh,
                      const PeriodicSides  &sides,
                      const PeriodicMap    &map)
  {
    const std::vector<Station> first  = stations_on(mesh, sides.pair.first),
                               second = stations_on(mesh, sides.pair.second);
    VertexMoves   moves(sides, map);
    StationImages on_second(first, moves, map, sides.rounding),
      on_first(second, moves, inverse_of(map), sides.rounding);
    for (const Station &station : first)
      on_first.take_twin(station);
    for (const Station &station : second)
      if (const std::optional<Point3> twin = on_second.take_twin(station))
        moves.add(station.point, *twin);

    return {edit_cells<2>(mesh, [&](const unsigned int cell, CellRecord<2> &record) {
      if (!moves.empty())
        move_corners(moves, record.corners);
      split_edges<2>(record, [&](const unsigned int k, Corners &chain, const Corner<2> &end) {
        if (const dealii::types::boundary_id id = mesh.boundary_id(mesh.offsets[cell] + k);
            id == sides.pair.first || id == sides.pair.second)
          (id == sides.pair.first ? on_first : on_second).insert(chain, end);
      });
    })};
  }
} // namespace dealvem::internal
