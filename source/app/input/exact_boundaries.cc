#include "app/input/exact_boundaries.h"
#include "base/function_values.h"
#include "base/instantiation.h"
#include "grid/id_names.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Whether the normal derivative of @p u in the middle of a @p face shows beside its change
    /// along the face.
    template <int dim>
    bool
    flows_through(const Function<dim> &u, const PolygonalFaceAccessor<dim> &face)
    {
      const Point<dim> center = face.center();
      Tensor<1, dim>   step;
      double           change = 1e-6 * std::abs(u.value(center));
      for (const unsigned int v : face.vertex_indices())
        {
          change = std::max(change, std::abs(u.value(face.vertex(v)) - u.value(center)));
          if constexpr (dim == 2)
            step = cross_product_2d(face.vertex(1) - face.vertex(0));
          else
            step += cross_product_3d(face.vertex(v) - center,
                                     face.vertex((v + 1) % face.n_vertices()) - center);
        }
      step *= 1e-3 * face.diameter() / step.norm();
      return std::abs(u.value(center + step) - u.value(center - step)) > 1e-6 * change;
    }

  } // namespace

  template <int dim>
  void
  drop_broken_symmetries(const Function<dim>               &exact,
                         const PolygonalTriangulation<dim> &mesh,
                         MeshIdNames                       &names)
  {
    std::set<types::boundary_id> broken;
    for (const auto &cell : mesh.active_cell_iterators())
      for (const auto &face : cell->face_iterators())
        for (const types::boundary_id group :
             groups_of(names.combined_boundaries, face->boundary_id()))
          if (names.symmetry_planes.count(group) > 0 &&
              flows_through(*on_cell(exact, *cell), *face))
            broken.insert(group);
    for (const types::boundary_id group : unite_all_ranks(mesh.get_communicator(), broken))
      names.symmetry_planes.erase(group);
  }

  template <int dim>
  void
  refuse_jumps_on_walls(const Function<dim>                &exact,
                        const PolygonalTriangulation<dim>  &mesh,
                        const std::set<types::boundary_id> &ids)
  {
    const auto                  &storage = MeshAccess::storage(mesh);
    const std::set<unsigned int> walls   = sides_on_walls(storage);
    collectively(mesh.get_communicator(), [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (walls.count(storage.offsets[cell->index()] + f) > 0 &&
              ids.count(cell->face(f)->boundary_id()) > 0)
            {
              const Point<dim> center = cell->face(f)->center();
              const auto       inside = [&](const double depth) {
                return on_cell(exact, *cell)->value(center + depth * (cell->center() - center));
              };
              require(
                !(std::abs(inside(1e-5) - inside(0)) >
                  100 * std::abs(inside(2e-5) - inside(1e-5)) +
                    1e-6 * (std::abs(inside(0)) + std::abs(inside(1)))),
                "--exact jumps across the wall at ",
                center,
                ", so it cannot give the values on both sides. Give the wall a condition, "
                "such as --neumann '",
                groups_of(mesh.get_id_names().combined_boundaries, cell->face(f)->boundary_id())[0],
                ": 0', or tell the sides apart by material_id.");
            }
    });
  }

  DEALVEM_INSTANTIATE(drop_broken_symmetries);
  DEALVEM_INSTANTIATE(refuse_jumps_on_walls);
} // namespace dealvem::app
