#include <dealvem/grid/grid_tools.h>

#include "base/function_values.h"
#include "base/instantiation.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"
#include "grid/cells/warped_faces.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The corner on the face from @p a to @p b whose coordinate @p along is @p station. @p a keeps
    /// the face up to there.
    Corner<2>
    corner_at(Corner<2> &a, const Corner<2> &b, const unsigned int along, const double station)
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
      return split_edge_at(a, b, low, 0);
    }

    /// Along a periodic boundary: the coordinate of a vertex, and its depth, so that coarsening
    /// removes a copy too.
    using Station = std::pair<double, unsigned int>;

    /// Append to the @p chain a corner for each of the sorted @p stations between its last corner
    /// and the @p end.
    void
    add_stations(const std::vector<Station> &stations,
                 const unsigned int          along,
                 Corners                    &chain,
                 const Corner<2>            &end)
    {
      const Point2 a = chain.back().point, &b = end.point;
      const auto   after = [&](const double place) {
        return std::upper_bound(stations.begin(), stations.end(), Station(place, invalid_index));
      };
      std::vector inside(after(std::min(a[along], b[along])), after(std::max(a[along], b[along])));
      if (a[along] > b[along])
        std::reverse(inside.begin(), inside.end());
      for (const auto &[station, depth] : inside)
        if (std::min(std::abs(station - chain.back().point[along]), std::abs(station - b[along])) <=
            1e-8 * a.distance(b))
          continue;
        else if (chain.back().shape.curve != nullptr)
          chain.push_back(corner_at(chain.back(), end, along, station));
        else
          {
            chain.push_back({a + (station - a[along]) / (b[along] - a[along]) * (b - a),
                             with_depth(0, depth),
                             chain.back().face_id,
                             chain.back().shape});
            chain.back().point[along] = station;
          }
    }

    /// The owned cells, with the vertices of the opposite boundary in their periodic edges.
    CellComplex<2>
    with_matching_faces(CellComplex<2> &mesh, const PeriodicBoundaries &boundaries)
    {
      const unsigned int along       = 1 - boundaries.direction;
      const auto         is_periodic = [&](const unsigned int side) {
        return mesh.boundary_id(side) == boundaries.first ||
               mesh.boundary_id(side) == boundaries.second;
      };
      check_shapes(mesh);
      std::vector<Station> stations;
      for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
        if (is_periodic(side))
          for (const unsigned int v : mesh.vertices_of(1, mesh.face_index(side)))
            stations.emplace_back(mesh.vertices[v][along], depth_of(mesh.vertex_tags[v]));
      stations = join_all_ranks(mesh.communicator, stations);
      std::sort(stations.begin(), stations.end());
      return edit_cells<2>(mesh, [&](const unsigned int cell, CellRecord<2> &record) {
        split_edges<2>(record, [&](const unsigned int k, Corners &chain, const Corner<2> &end) {
          if (is_periodic(mesh.offsets[cell] + k))
            add_stations(stations, along, chain, end);
        });
      });
    }

    /// Those of polyhedra must match already.
    CellComplex<3>
    with_matching_faces(const CellComplex<3> &mesh, const PeriodicBoundaries & /*boundaries*/)
    {
      return edit_cells<3>(mesh, [](unsigned int, CellRecord<3> &) {});
    }

    void
    check_moved_cell(const CellComplex<2> & /*old*/,
                     const CellComplex<2> &moved,
                     const unsigned int    cell)
    {
      const Polygon &polygon = polygon_of(moved, cell);
      require(signed_area(polygon) > 0 && !find_self_intersection(polygon) &&
                !(moved.has_shapes(cell) && find_self_intersection(curved_polygon_of(moved, cell))),
              "The map folds, mirrors or collapses cell ",
              moved.ids[cell],
              '.');
    }

    void
    check_moved_cell(const CellComplex<3> &old,
                     const CellComplex<3> &moved,
                     const unsigned int    cell)
    {
      // The faces of a file are flat only to the precision of its coordinates.
      thread_local CellRecord<3> record;
      record.read(old, cell);
      const double warp = warp_of(record) / extent_of(record);
      record.read(moved, cell);
      require(volume_of(record) > 0, "The map folds, mirrors or collapses cell ", record.id, '.');
      require(
        has_flat_faces(record, [&](double) { return Reach<3>(100 * warp * extent_of(record)); }),
        "The map warps a face of cell ",
        record.id,
        ". Map the vertices of gather_mesh_data() instead: create_triangulation() splits "
        "such faces.");
    }

    /// Cells, faces and vertices keep their numbers. A face's own order follows its coordinates, so
    /// the lists are made anew.
    template <int dim>
    void
    move_vertices(const std::function<Point<dim>(const Point<dim> &)> &map, CellComplex<dim> &mesh)
    {
      check_shapes(mesh);
      CellComplex<dim> moved;
      collectively(mesh.communicator, [&] {
        moved.vertex_tags = mesh.vertex_tags;
        std::transform(
          mesh.vertices.begin(), mesh.vertices.end(), std::back_inserter(moved.vertices), map);
        CellBuilder<dim> builder(moved);
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          builder.add_with_same_vertices(mesh, cell);
        moved.is_boundary_face = mesh.is_boundary_face;
        if constexpr (dim == 2)
          for (auto &[face, shape] : moved.face_shapes)
            if (const CurvePointer old = shape.curve; old != nullptr)
              {
                const Indices ends = mesh.vertices_of(1, face);
                shape.curve        = Curve::fit(moved.vertices[ends[0]],
                                         moved.vertices[ends[1]],
                                         [&](const double t) { return map(old->at(t)); });
              }
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          check_moved_cell(mesh, moved, cell);
        find_face_cells(moved);
        find_edges(moved);
      });
      mesh.vertices                     = std::move(moved.vertices);
      static_cast<CellTopology &>(mesh) = std::move(static_cast<CellTopology &>(moved));
      mesh.manifolds.clear();
      mesh.record({MeshChange::Kind::motion}, mesh.revision);
    }
  } // namespace

  template <int dim>
  void
  transform(const std::function<Point<2>(const Point<2> &)> &map, PolygonalTriangulation<dim> &mesh)
  {
    move_vertices(map, MeshAccess::storage(mesh));
  }

  void
  transform(const std::function<Point<3>(const Point<3> &)> &map, PolygonalTriangulation<3> &mesh)
  {
    move_vertices(map, MeshAccess::storage(mesh));
  }

  template <int dim>
  void
  set_boundary_ids(PolygonalTriangulation<dim> &mesh, const Function<dim> &id)
  {
    auto                           &storage = MeshAccess::storage(mesh);
    std::vector<types::boundary_id> ids(storage.n_faces());
    collectively(mesh.get_communicator(), [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        for (unsigned int f = 0; f < cell->n_faces(); ++f)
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
              ids[cell->face(f)->index()] = static_cast<types::boundary_id>(value);
            }
    });
    storage.face_ids = std::move(ids);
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
    CellComplex<dim> &storage = MeshAccess::storage(mesh);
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
    CellComplex<dim>               &storage = MeshAccess::storage(mesh);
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

  DEALVEM_INSTANTIATE(set_boundary_ids);
  DEALVEM_INSTANTIATE(open_walls);
  DEALVEM_INSTANTIATE(make_periodic);
  template void
  transform(const std::function<Point<2>(const Point<2> &)> &, PolygonalTriangulation<2> &);
} // namespace dealvem::PolygonalGridTools
