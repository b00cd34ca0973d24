#include <dealvem/grid/grid_tools.h>

#include "base/instantiation.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/id_names.h"
#include "grid/mesh_access.h"
#include "grid/periodic/matching_faces.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  void
  make_periodic(PolygonalTriangulation<dim> &mesh, const PeriodicBoundaries &boundaries)
  {
    CellComplex<dim> &storage = MeshAccess::storage(mesh);
    check_shapes(storage);
    const PeriodicSides sides(storage, resolved(storage, boundaries));
    const PeriodicMap   map   = sides.find_map();
    CellComplex<dim>    cells = with_matching_faces(storage, sides, map);

    // Where an axis says all, the pair needs no map, and so outlasts a transform().
    PeriodicBoundaries pair = {
      boundaries.first, boundaries.second, PeriodicBoundaries::any_direction, map};
    for (unsigned int d = 0; d < dim; ++d)
      if (!is_rotation(map) && std::abs(map.shift[d]) == map.shift.norm() && sides.are_across(d))
        pair = {boundaries.first, boundaries.second, d};
    std::vector<PeriodicBoundaries> &known = storage.periodic_pairs;
    const auto old = std::find_if(known.begin(), known.end(), [&](const PeriodicBoundaries &other) {
      return std::minmax(other.first, other.second) == std::minmax(pair.first, pair.second);
    });
    if (old != known.end())
      *old = pair;
    set_owned_cells(storage,
                    std::move(cells),
                    storage.names,
                    {MeshChange::Kind::reshaping},
                    old != known.end() ? std::vector<PeriodicBoundaries>() : std::vector{pair});

    collectively(mesh.get_communicator(), [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (const types::boundary_id id = cell->face(f)->boundary_id();
              cell->is_locally_owned() && (id == pair.first || id == pair.second) &&
              storage.periodic_neighbors.at(storage.offsets[cell->index()] + f).first ==
                invalid_index)
            sides.refuse_mismatch(in_3d(cell->face(f)->center()));
    });
  }

  template <int dim>
  std::vector<PeriodicBoundaries>
  make_box_periodic(PolygonalTriangulation<dim> &mesh)
  {
    MeshIdNames                 &names = MeshAccess::storage(mesh).names;
    std::set<types::boundary_id> taken = {0};
    for (const std::vector<types::boundary_id> &ids :
         {mesh.get_boundary_ids(), mesh.get_interface_ids()})
      taken.insert(ids.begin(), ids.end());
    for (const auto &entry : names.boundaries)
      taken.insert(entry.second);

    std::vector<PeriodicBoundaries> pairs;
    for (unsigned int d = 0; d < dim; ++d)
      {
        std::array ends = {std::numeric_limits<double>::max(),
                           std::numeric_limits<double>::lowest()};
        for (const Point<dim> &vertex : mesh.get_vertices())
          ends = {std::min(ends[0], vertex[d]), std::max(ends[1], vertex[d])};
        ends                 = {Utilities::MPI::min(ends[0], mesh.get_communicator()),
                                Utilities::MPI::max(ends[1], mesh.get_communicator())};
        const std::array ids = {take_free_id(taken), take_free_id(taken)};
        for (const unsigned int side : {0, 1})
          {
            // A file's six digits may leave the vertices that far from their side.
            const auto is_on_side = [&](const Point<dim> &point, const double width) {
              return std::abs(point[d] - ends[side]) <=
                     std::min(1e-5 * (ends[1] - ends[0]), 1e-2 * width);
            };
            bool has_face = false;
            for (const auto &cell : mesh.active_cell_iterators())
              for (const auto &face : cell->face_iterators())
                {
                  bool fits = face->at_boundary() && is_on_side(face->center(), face->diameter());
                  for (unsigned int v = 0; v < face->n_vertices() && fits; ++v)
                    fits = is_on_side(face->vertex(v), face->diameter());
                  if (fits)
                    face->set_boundary_id(ids[side]);
                  has_face = has_face || fits;
                }
            require(on_any_rank(mesh.get_communicator(), has_face),
                    "The mesh is no box: it has no face at ",
                    "xyz"[d],
                    " = ",
                    ends[side],
                    '.');
            names.boundaries[concat("xyz"[d], side == 0 ? "_min" : "_max")] = ids[side];
          }
        pairs.push_back({ids[0], ids[1], d});
      }
    names.periodic_boundaries.clear();
    MeshAccess::storage(mesh).periodic_pairs.clear();
    for (const PeriodicBoundaries &pair : pairs)
      make_periodic(mesh, pair);
    return pairs;
  }

  DEALVEM_INSTANTIATE(make_periodic);
  DEALVEM_INSTANTIATE(make_box_periodic);
} // namespace dealvem::PolygonalGridTools
