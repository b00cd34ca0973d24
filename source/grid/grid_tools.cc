#include <dealvem/grid/grid_tools.h>

#include "base/function_values.h"
#include "base/instantiation.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"
#include "grid/cells/warped_faces.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/face_surfaces.h"
#include "grid/mesh_access.h"
#include "grid/periodic_neighbors.h"
#include "grid/walls.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {

    /// Give the @p moved cells the shapes of the @p old ones, and check them. Collective.
    void
    move_shapes(const CellComplex<2>                        &old,
                const std::function<Point2(const Point2 &)> &map,
                CellComplex<2>                              &moved)
    {
      collectively(old.communicator, [&] {
        for (auto &[face, shape] : moved.face_shapes)
          if (const CurvePointer before = shape.curve; before != nullptr)
            {
              const Indices ends = old.vertices_of(1, face);
              shape.curve        = Curve::fit(moved.vertices[ends[0]],
                                       moved.vertices[ends[1]],
                                       [&](const double t) { return map(before->at(t)); });
            }
        for (unsigned int cell = 0; cell < old.n_owned_cells; ++cell)
          {
            const Polygon &polygon = polygon_of(moved, cell);
            require(
              signed_area(polygon) > 0 && !find_self_intersection(polygon) &&
                !(moved.has_shapes(cell) && find_self_intersection(curved_polygon_of(moved, cell))),
              "The map folds, mirrors or collapses cell ",
              moved.ids[cell],
              '.');
          }
      });
    }

    void
    move_shapes(const CellComplex<3> &old, const PointMap &map, CellComplex<3> &moved)
    {
      WarpSurvey                  survey;
      std::optional<unsigned int> warped_cell;
      bool                        is_mild = true;
      collectively(old.communicator, [&] {
        map_surfaces(old, map, moved);
        CellRecord<3> record;
        Loop          loop;
        for (unsigned int cell = 0; cell < old.n_owned_cells; ++cell)
          {
            // The faces of a file are flat only to the precision of its coordinates.
            record.read(old, cell);
            const double warp = warp_of(record) / extent_of(record);
            record.read(moved, cell);
            require(
              volume_of(record) > 0, "The map folds, mirrors or collapses cell ", record.id, '.');
            survey.add(record);
            for (unsigned int f = 0; f < record.face_ids.size(); ++f)
              if (FaceShape shape = record.face_shapes[f];
                  shape.surface == nullptr && !is_flat_face(record, f, [&](double) {
                    return Reach<3>(100 * warp * extent_of(record));
                  }))
                {
                  const unsigned int face = moved.face_index(moved.offsets[cell] + f);
                  get_loop(moved, face, loop);
                  is_mild     = is_mild && is_mildly_twisted(loop);
                  warped_cell = warped_cell.value_or(cell);
                  shape.surface =
                    std::make_shared<const CurvedFace>(loop, std::vector<SpaceCurvePointer>());
                  moved.set_shape(face, shape);
                }
          }
      });
      const bool is_smooth = on_any_rank(old.communicator, warped_cell.has_value()) &&
                             survey.is_smooth(old.communicator);
      collectively(old.communicator, [&] {
        if (warped_cell && !(is_smooth && is_mild))
          fail("The map warps a face of cell ",
               moved.ids[*warped_cell],
               ", and not as it would on a smooth grid of hexahedra. Map the vertices of "
               "gather_mesh_data() instead: create_triangulation() splits such faces.");
        check_curved_cells(moved, old.n_owned_cells);
      });
    }

    template <int dim>
    void
    move_vertices(const std::function<Point<dim>(const Point<dim> &)> &map, CellComplex<dim> &mesh)
    {
      check_shapes(mesh);
      CellComplex<dim> moved;
      collectively(mesh.communicator, [&] {
        std::vector<Point<dim>> vertices(mesh.vertices.size());
        std::transform(mesh.vertices.begin(), mesh.vertices.end(), vertices.begin(), map);
        moved = with_vertices(mesh, std::move(vertices));
      });
      move_shapes(mesh, map, moved);
      collectively(mesh.communicator, [&] { find_face_cells(moved); });
      mesh.vertices                     = std::move(moved.vertices);
      static_cast<CellTopology &>(mesh) = std::move(static_cast<CellTopology &>(moved));
      mesh.manifolds.clear();
      if (dim == 3)
        take_shapes_of_owners(mesh);
      // A shift along an axis may still hold. Any other map is found anew.
      mesh.periodic_pairs.erase(
        std::remove_if(mesh.periodic_pairs.begin(),
                       mesh.periodic_pairs.end(),
                       [](const PeriodicBoundaries &pair) { return pair.map.has_value(); }),
        mesh.periodic_pairs.end());
      for (PeriodicBoundaries &pair : mesh.names.periodic_boundaries)
        pair.map.reset();
      find_periodic_neighbors(mesh);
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
              const double value = on_cell(id, *cell)->value(cell->face(f)->center());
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

  DEALVEM_INSTANTIATE(set_boundary_ids);
  DEALVEM_INSTANTIATE(open_walls);

  template void
  transform(const std::function<Point<2>(const Point<2> &)> &, PolygonalTriangulation<2> &);
} // namespace dealvem::PolygonalGridTools
