#include <dealvem/grid/grid_tools.h>

#include "base/function_values.h"
#include "grid/cell_measures.h"
#include "grid/curved_cells.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "grid/warped_faces.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The corner on the face from @p a to @p b whose coordinate @p along is @p station. @p a keeps
    /// the face up to there.
    Corner
    corner_at(Corner &a, const Corner &b, const unsigned int along, const double station)
    {
      const Arc arc = Arc::leaving(a.point, a.shape.curve);
      double    low = 0, high = 1;
      while (high - low > 2e-16)
        {
          const double s = (low + high) / 2;
          const bool   is_before =
            (arc.curve->at(arc.parameter(s))[along] < station) == (a.point[along] < station);
          (is_before ? low : high) = s;
        }
      return split_face(a, b, low, 0);
    }

    /// The owned cells, with the vertices of the opposite boundary in their periodic edges.
    CellList
    with_matching_faces(MeshStorage &old, const PeriodicBoundaries &boundaries)
    {
      const unsigned int along       = 1 - boundaries.direction;
      const auto         is_periodic = [&](const types::boundary_id id) {
        return id == boundaries.first || id == boundaries.second;
      };

      check_shapes(old);
      // With the depth of its vertex, so that coarsening removes the copy too.
      std::vector<std::pair<double, unsigned int>> stations;
      for (unsigned int cell = 0; cell < old.n_owned_cells; ++cell)
        for (unsigned int k = old.offsets[cell]; k < old.offsets[cell + 1]; ++k)
          if (is_periodic(old.corner_boundary_ids[k]))
            for (const unsigned int end : {0, 1})
              {
                const unsigned int vertex = old.vertex_of_face(cell, k, end);
                stations.emplace_back(old.vertices[vertex][along],
                                      depth_of(old.vertex_tags[vertex]));
              }
      stations = join_all_ranks(old.communicator, stations);
      std::sort(stations.begin(), stations.end());

      CellList        cells;
      CellListBuilder builder(cells);
      CellRecord      record;
      for (unsigned int cell = 0; cell < old.n_owned_cells; ++cell)
        {
          record.read(old, cell);
          const std::vector<Corner> corners = std::exchange(record.corners, {});
          for (unsigned int v = 0; v < corners.size(); ++v)
            {
              record.corners.push_back(corners[v]);
              if (!is_periodic(corners[v].boundary_id))
                continue;
              const Point2 &a = corners[v].point, &b = corners[next_of(v, corners.size())].point;
              const auto    after = [&](const double place) {
                return std::upper_bound(
                  stations.begin(), stations.end(), std::pair(place, invalid_index));
              };
              std::vector inside(after(std::min(a[along], b[along])),
                                 after(std::max(a[along], b[along])));
              if (a[along] > b[along])
                std::reverse(inside.begin(), inside.end());
              for (const auto &[station, depth] : inside)
                if (std::min(std::abs(station - record.corners.back().point[along]),
                             std::abs(station - b[along])) > 1e-8 * a.distance(b))
                  {
                    if (record.corners.back().shape.curve != nullptr)
                      {
                        Corner inserted = corner_at(record.corners.back(),
                                                    corners[next_of(v, corners.size())],
                                                    along,
                                                    station);
                        record.corners.push_back(std::move(inserted));
                        continue;
                      }
                    Corner inserted = {a + (station - a[along]) / (b[along] - a[along]) * (b - a),
                                       with_depth(0, depth),
                                       corners[v].boundary_id,
                                       0,
                                       record.corners.back().shape};
                    inserted.point[along] = station;
                    record.corners.push_back(std::move(inserted));
                  }
            }
          builder.add(record);
        }
      return cells;
    }

    /// Those of polyhedra must match already.
    SolidList
    with_matching_faces(const SolidMesh &old, const PeriodicBoundaries & /*boundaries*/)
    {
      SolidList        cells;
      SolidListBuilder builder(cells);
      for (unsigned int cell = 0; cell < old.n_owned_cells; ++cell)
        builder.add(old, cell);
      return cells;
    }
  } // namespace

  template <int dim>
  void
  transform(const std::function<Point<2>(const Point<2> &)> &map, PolygonalTriangulation<dim> &mesh)
  {
    check_shapes(MeshAccess::storage(mesh));
    MeshStorage moved = MeshAccess::storage(mesh);
    moved.manifolds.clear();
    collectively(moved.communicator, [&] {
      for (Point2 &vertex : moved.vertices)
        vertex = map(vertex);
      for (auto &[corner, shape] : moved.corner_shapes)
        if (const CurvePointer old = shape.curve; old != nullptr)
          {
            const auto [first, second] = moved.edges[moved.corner_edges[corner]].vertices;
            shape.curve                = Curve::fit(moved.vertices[first],
                                     moved.vertices[second],
                                     [&](const double t) { return map(old->at(t)); });
          }
      Polygon polygon;
      for (unsigned int cell = 0; cell < moved.n_owned_cells; ++cell)
        {
          moved.get_polygon(cell, polygon);
          require(
            signed_area(polygon) > 0 && !find_self_intersection(polygon) &&
              !(moved.has_shapes(cell) && find_self_intersection(curved_polygon_of(moved, cell))),
            "The map folds, mirrors or collapses cell ",
            moved.ids[cell],
            '.');
        }
    });
    for (Edge &edge : moved.edges)
      if (lexicographically_less(moved.vertices[edge.vertices[1]],
                                 moved.vertices[edge.vertices[0]]))
        std::swap(edge.vertices[0], edge.vertices[1]);
    moved.record({MeshChange::Kind::motion}, moved.revision);
    MeshAccess::storage(mesh) = std::move(moved);
  }

  void
  transform(const std::function<Point<3>(const Point<3> &)> &map, PolygonalTriangulation<3> &mesh)
  {
    SolidMesh &old   = MeshAccess::storage(mesh);
    SolidList  moved = old, cells;

    collectively(old.communicator, [&] {
      for (Point3 &vertex : moved.vertices)
        vertex = map(vertex);
      // The faces' loops follow their coordinates, so the lists are made anew.
      SolidListBuilder builder(cells);
      SolidRecord      record;
      for (unsigned int cell = 0; cell < old.n_owned_cells; ++cell)
        {
          // The faces of a file are flat only to the precision of its coordinates.
          record.read(old, cell);
          const double warp = warp_of(record) / extent_of(record);
          record.read(moved, cell);
          const Rounding inherited = [&](double) {
            return Reach<3>(100 * warp * extent_of(record));
          };
          require(
            volume_of(record) > 0, "The map folds, mirrors or collapses cell ", record.id, '.');
          require(has_flat_faces(record, inherited),
                  "The map warps a face of cell ",
                  record.id,
                  ". Map the vertices of gather_mesh_data() instead: create_triangulation() splits "
                  "such faces.");
          builder.add(record);
        }
    });

    set_owned_cells(old, std::move(cells), old.names, {MeshChange::Kind::motion});
  }

  template <int dim>
  void
  set_boundary_ids(PolygonalTriangulation<dim> &mesh, const Function<dim> &id)
  {
    auto                           &storage = MeshAccess::storage(mesh);
    std::vector<types::boundary_id> ids(storage.offsets.back(), numbers::internal_face_boundary_id);
    collectively(mesh.get_communicator(), [&] {
      unsigned int corner = 0;
      for (const auto &cell : mesh.active_cell_iterators())
        for (unsigned int f = 0; f < cell->n_faces(); ++f, ++corner)
          if (cell->at_boundary(f))
            {
              const double value =
                on_material(id, cell->material_id()).value(cell->face(f)->center());
              require(value >= 0 && value < numbers::internal_face_boundary_id &&
                        value == std::floor(value),
                      "A boundary id must be a whole number from 0 up, but is ",
                      value,
                      " at ",
                      cell->face(f)->center(),
                      '.');
              ids[corner] = static_cast<types::boundary_id>(value);
            }
    });
    if constexpr (dim == 2)
      {
        storage.corner_boundary_ids = ids;
        storage.corner_interface_ids.clear();
      }
    else
      for (unsigned int side = 0; side < ids.size(); ++side)
        storage.face_ids[storage.face_index(side)] = storage.at_boundary(side) ? ids[side] : 0;
  }

  template <int dim>
  void
  open_walls(PolygonalTriangulation<dim> &mesh, const std::set<types::boundary_id> &ids)
  {
    const std::vector<types::boundary_id> present = mesh.get_interface_ids();
    for (const types::boundary_id id : ids)
      require(std::count(present.begin(), present.end(), id) > 0,
              "No inner face has the id ",
              id,
              ", so there is no wall to open.");
    MeshOf<dim> &storage = MeshAccess::storage(mesh);
    if constexpr (dim == 2)
      check_shapes(storage);
    // A program may have set an id on one rank alone, so each names both sides.
    std::set<unsigned int> faces;
    for (unsigned int side = 0; side < storage.offsets[storage.n_owned_cells]; ++side)
      if (ids.count(storage.interface_id(side)) > 0)
        faces.insert(storage.face_index(side));
    std::vector<WallSide> sides;
    for (unsigned int cell = 0; cell < storage.n_cells(); ++cell)
      for (unsigned int side = storage.offsets[cell]; side < storage.offsets[cell + 1]; ++side)
        if (faces.count(storage.face_index(side)) > 0)
          sides.push_back(
            {storage.ids[cell], side - storage.offsets[cell], storage.interface_id(side)});
    separate_cells(storage, sides);
  }

  template <int dim>
  void
  make_periodic(PolygonalTriangulation<dim> &mesh, const PeriodicBoundaries &boundaries)
  {
    require(boundaries.direction < dim && boundaries.first != boundaries.second,
            "Periodicity needs two different boundary ids, and a direction below ",
            dim,
            '.');
    MeshOf<dim>                    &storage = MeshAccess::storage(mesh);
    std::vector<PeriodicBoundaries> new_pairs;
    if (std::none_of(storage.periodic_pairs.begin(),
                     storage.periodic_pairs.end(),
                     [&](const PeriodicBoundaries &pair) {
                       return std::minmax(pair.first, pair.second) ==
                                std::minmax(boundaries.first, boundaries.second) &&
                              pair.direction == boundaries.direction;
                     }))
      new_pairs = {boundaries};
    set_owned_cells(storage,
                    with_matching_faces(storage, boundaries),
                    storage.names,
                    {MeshChange::Kind::reshaping},
                    new_pairs);
    collectively(mesh.get_communicator(), [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (const types::boundary_id id = cell->face(f)->boundary_id();
              cell->is_locally_owned() && (id == boundaries.first || id == boundaries.second))
            require(storage.periodic_neighbors.at(storage.offsets[cell->index()] + f).first !=
                      invalid_index,
                    "The periodic boundaries ",
                    boundaries.first,
                    " and ",
                    boundaries.second,
                    " do not match at ",
                    cell->face(f)->center(),
                    ". Check the direction",
                    dim == 2 ? "." : ", and use a mesh whose opposite faces are the same.");
    });
  }

  template void
  transform(const std::function<Point<2>(const Point<2> &)> &, PolygonalTriangulation<2> &);
  template void
  set_boundary_ids(PolygonalTriangulation<2> &, const Function<2> &);
  template void
  open_walls(PolygonalTriangulation<2> &, const std::set<types::boundary_id> &);
  template void
  open_walls(PolygonalTriangulation<3> &, const std::set<types::boundary_id> &);
  template void
  make_periodic(PolygonalTriangulation<2> &, const PeriodicBoundaries &);
  template void
  set_boundary_ids(PolygonalTriangulation<3> &, const Function<3> &);
  template void
  make_periodic(PolygonalTriangulation<3> &, const PeriodicBoundaries &);
} // namespace dealvem::PolygonalGridTools
