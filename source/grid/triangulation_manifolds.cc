// The members of PolygonalTriangulation for manifolds.

#include <deal.II/grid/manifold.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include "base/instantiation.h"
#include "grid/face_shapes.h"
#include "grid/face_surfaces.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;

  template <int dim>
  void
  PolygonalTriangulation<dim>::set_manifold(const types::manifold_id  id,
                                            const Manifold<dim, dim> &manifold)
  {
    internal::require(id != numbers::flat_manifold_id, "The flat manifold id takes no manifold.");
    internal::attach_manifolds<dim>(storage, {{id, manifold.clone()}});
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::reset_manifold(const types::manifold_id id)
  {
    set_manifold(id, FlatManifold<dim>());
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::reset_all_manifolds()
  {
    for (auto &entry : storage.manifolds)
      entry.second = FlatManifold<dim>().clone();
    bool was_curved = false;
    for (const auto &[face, shape] : std::exchange(storage.face_shapes, {}))
      {
        was_curved = was_curved || shape.surface != nullptr;
        storage.set_shape(
          face,
          {nullptr,
           shape.manifold_id,
           false,
           shape.surface != nullptr ? internal::chords_of(*shape.surface) : nullptr});
      }
    if (dim == 3 && internal::on_any_rank(storage.communicator, was_curved))
      storage.record({internal::MeshChange::Kind::motion}, storage.revision);
  }

  template <int dim>
  const Manifold<dim, dim> &
  PolygonalTriangulation<dim>::get_manifold(const types::manifold_id id) const
  {
    static const FlatManifold<dim> flat;
    if (id == numbers::flat_manifold_id)
      return flat;
    if (const auto found = storage.manifolds.find(id); found != storage.manifolds.end())
      return *found->second;
    internal::fail("No manifold is attached to the id ", id, '.');
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::set_all_manifold_ids(const types::manifold_id id)
  {
    internal::set_manifold_ids(storage, [&](unsigned int) { return id; });
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::set_all_manifold_ids_on_boundary(const types::manifold_id id)
  {
    internal::set_manifold_ids(storage, [&](const unsigned int side) {
      return storage.at_boundary(side) ? std::optional(id) : std::nullopt;
    });
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::set_all_manifold_ids_on_boundary(
    const types::boundary_id boundary_id, const types::manifold_id id)
  {
    bool is_found = false;
    internal::set_manifold_ids(storage, [&](const unsigned int side) {
      const bool matches = storage.at_boundary(side) ?
                             storage.boundary_id(side) == boundary_id :
                             boundary_id != 0 && storage.interface_id(side) == boundary_id;
      is_found           = is_found || matches;
      return matches ? std::optional(id) : std::nullopt;
    });
    internal::require(internal::on_any_rank(storage.communicator, is_found),
                      "No face has the boundary id ",
                      boundary_id,
                      '.');
  }

  template <int dim>
  std::vector<types::manifold_id>
  PolygonalTriangulation<dim>::get_manifold_ids() const
  {
    std::set<types::manifold_id> ids;
    for (unsigned int k = 0; k < storage.offsets[storage.n_owned_cells]; ++k)
      ids.insert(storage.shape(k).manifold_id);
    ids = internal::unite_all_ranks(storage.communicator, ids);
    return {ids.begin(), ids.end()};
  }

  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, set_manifold);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, reset_manifold);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, reset_all_manifolds);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, get_manifold);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, set_all_manifold_ids);
  template void PolygonalTriangulation<2>::set_all_manifold_ids_on_boundary(types::manifold_id);
  template void PolygonalTriangulation<2>::set_all_manifold_ids_on_boundary(types::boundary_id,
                                                                            types::manifold_id);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, get_manifold_ids);

  template void PolygonalTriangulation<3>::set_all_manifold_ids_on_boundary(types::manifold_id);
  template void PolygonalTriangulation<3>::set_all_manifold_ids_on_boundary(types::boundary_id,
                                                                            types::manifold_id);
} // namespace dealvem
