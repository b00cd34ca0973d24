#include "app/input/file_periods.h"
#include "base/function_values.h"
#include "base/instantiation.h"
#include "grid/id_names.h"
#include "grid/mesh_access.h"
#include "grid/periodic/periodic_sides.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    bool
    is_in_group(const MeshIdNames                &names,
                const PolygonalFaceAccessor<dim> &face,
                const types::boundary_id          group)
    {
      const std::vector<unsigned int> groups =
        groups_of(names.combined_boundaries, face.boundary_id());
      return std::count(groups.begin(), groups.end(), group) > 0;
    }

    /// The @p pair's map. The faces of a side may have several ids, which combine its group with
    /// others.
    template <int dim>
    PeriodicMap
    map_between_groups(const PolygonalTriangulation<dim> &mesh, const PeriodicBoundaries &pair)
    {
      if (pair.map)
        return *pair.map;
      CellComplex<dim>                     &storage = MeshAccess::storage(mesh);
      const std::vector<types::boundary_id> ids     = storage.face_ids;
      for (types::boundary_id &id : storage.face_ids)
        for (const unsigned int group : groups_of(storage.names.combined_boundaries, id))
          if (group == pair.first || group == pair.second)
            id = group;
      const PeriodicMap map = PeriodicSides(storage, pair).find_map();
      storage.face_ids      = ids;
      return map;
    }

    /// Compares it at the first side's faces and a little inside, which also tells of the flux.
    template <int dim>
    bool
    is_periodic_function(const Function<dim>               &u,
                         const PolygonalTriangulation<dim> &mesh,
                         const PeriodicBoundaries          &pair)
    {
      const PeriodicMap map        = map_between_groups(mesh, pair);
      double            difference = 0, low = std::numeric_limits<double>::max(), high = -low;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if (is_in_group(mesh.get_id_names(), *face, pair.first))
            for (const double depth : {0., 0.1, 0.5})
              {
                const Point<dim> place = face->center() +
                                         0.13 * (face->vertex(0) - face->center()) +
                                         depth * (cell->center() - face->center());
                Point<dim> image;
                for (unsigned int d = 0; d < dim; ++d)
                  image[d] = image_of(map, in_3d(place))[d];
                const auto   own   = on_cell(u, *cell);
                const double value = own->value(place);
                difference         = std::max(difference, std::abs(own->value(image) - value));
                low                = std::min(low, value);
                high               = std::max(high, value);
              }
      const auto largest = [&](const double value) {
        return Utilities::MPI::max(value, mesh.get_communicator());
      };
      high = largest(high);
      low  = -largest(-low);
      return largest(difference) <= 1e-3 * (high - low) + 1e-12 * std::abs(high);
    }
  } // namespace

  template <int dim>
  std::vector<PeriodicBoundaries>
  periods_of_file(const PolygonalTriangulation<dim>  &mesh,
                  const std::set<types::boundary_id> &named,
                  const Function<dim>                *exact,
                  const bool                          needs_a_boundary)
  {
    const MeshIdNames                    &names = mesh.get_id_names();
    const std::vector<types::boundary_id> ids   = mesh.get_boundary_ids();
    std::set<types::boundary_id>          other_ids(ids.begin(), ids.end());
    std::vector<PeriodicBoundaries>       pairs;
    for (const PeriodicBoundaries &pair : names.periodic_boundaries)
      {
        std::vector<types::boundary_id> own_ids;
        bool                            is_overruled = false;
        for (const types::boundary_id id : ids)
          if (const std::vector<unsigned int> groups = groups_of(names.combined_boundaries, id);
              std::count(groups.begin(), groups.end(), pair.first) +
                std::count(groups.begin(), groups.end(), pair.second) >
              0)
            {
              own_ids.push_back(id);
              is_overruled =
                is_overruled ||
                std::any_of(groups.begin(), groups.end(), [&](const unsigned int group) {
                  return named.count(group) > 0;
                });
            }
        if (is_overruled || own_ids.size() < 2 ||
            (exact != nullptr && !is_periodic_function(*exact, mesh, pair)))
          continue;
        pairs.push_back(pair);
        for (const types::boundary_id id : own_ids)
          other_ids.erase(id);
      }
    return needs_a_boundary && other_ids.empty() ? std::vector<PeriodicBoundaries>() : pairs;
  }

  DEALVEM_INSTANTIATE(periods_of_file);
} // namespace dealvem::app
