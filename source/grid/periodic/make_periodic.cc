#include <dealvem/grid/grid_tools.h>

#include "base/instantiation.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/mesh_access.h"
#include "grid/periodic/matching_faces.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  std::vector<std::string>
  make_periodic(PolygonalTriangulation<dim> &mesh, const PeriodicBoundaries &boundaries)
  {
    CellComplex<dim> &storage = MeshAccess::storage(mesh);
    check_shapes(storage);
    const PeriodicSides sides(storage, resolved(storage, boundaries));
    const PeriodicMap   map     = sides.find_map();
    MatchedCells<dim>   matched = with_matching_faces(storage, sides, map);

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
                    std::move(matched.cells),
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
    if (!matched.has_lost_curves)
      return {};
    return {concat("The periodic boundaries ",
                   pair.first,
                   " and ",
                   pair.second,
                   " have different curved edges, which have become straight. That limits the "
                   "accuracy. Let the mesher make both sides alike.")};
  }

  DEALVEM_INSTANTIATE(make_periodic);

} // namespace dealvem::PolygonalGridTools
