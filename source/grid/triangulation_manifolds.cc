// The members of PolygonalTriangulation for manifolds.

#include <deal.II/grid/manifold.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include "grid/face_shapes.h"

namespace dealvem
{
  using namespace dealii;

  template <int dim>
  void
  PolygonalTriangulation<dim>::set_manifold(const types::manifold_id  id,
                                            const Manifold<dim, dim> &manifold)
  {
    internal::require(id != numbers::flat_manifold_id, "The flat manifold id takes no manifold.");
    internal::attach_manifolds(storage, {{id, manifold.clone()}});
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
    for (const auto &[corner, shape] : std::exchange(storage.corner_shapes, {}))
      storage.set_shape(corner, {nullptr, shape.manifold_id});
  }

  template <int dim>
  const Manifold<dim, dim> &
  PolygonalTriangulation<dim>::get_manifold(const types::manifold_id id) const
  {
    static const FlatManifold<dim> flat;
    if (id == numbers::flat_manifold_id)
      return flat;
    const auto found = storage.manifolds.find(id);
    internal::require(
      found != storage.manifolds.end(), "No manifold is attached to the id ", id, '.');
    return *found->second;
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
    internal::set_manifold_ids(storage, [&](const unsigned int corner) {
      return storage.at_boundary(corner) ? std::optional(id) : std::nullopt;
    });
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::set_all_manifold_ids_on_boundary(
    const types::boundary_id boundary_id, const types::manifold_id id)
  {
    bool is_found = false;
    internal::set_manifold_ids(storage, [&](const unsigned int corner) {
      const bool matches = storage.at_boundary(corner) ?
                             storage.corner_boundary_ids[corner] == boundary_id :
                             boundary_id != 0 && storage.interface_id(corner) == boundary_id;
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

  template void
                PolygonalTriangulation<2>::set_manifold(types::manifold_id, const Manifold<2, 2> &);
  template void PolygonalTriangulation<2>::reset_manifold(types::manifold_id);
  template void
                                 PolygonalTriangulation<2>::reset_all_manifolds();
  template const Manifold<2, 2> &PolygonalTriangulation<2>::get_manifold(types::manifold_id) const;
  template void PolygonalTriangulation<2>::set_all_manifold_ids(types::manifold_id);
  template void PolygonalTriangulation<2>::set_all_manifold_ids_on_boundary(types::manifold_id);
  template void PolygonalTriangulation<2>::set_all_manifold_ids_on_boundary(types::boundary_id,
                                                                            types::manifold_id);
  template std::vector<types::manifold_id>
  PolygonalTriangulation<2>::get_manifold_ids() const;
} // namespace dealvem
