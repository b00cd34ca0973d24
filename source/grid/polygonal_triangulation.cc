#include <dealvem/grid/polygonal_triangulation.h>

#include <set>

#include "base/collective.h"
#include "grid/distribution.h"
#include "grid/mesh_repair.h"
#include "grid/refinement.h"

namespace dealvem
{
  using namespace dealii;

  template <int dim>
  PolygonalTriangulation<dim>::PolygonalTriangulation(const MPI_Comm communicator)
  {
    storage.communicator = communicator;
    storage.rank         = internal::this_rank(communicator);
  }

  template <int dim>
  MeshRepairs
  PolygonalTriangulation<dim>::create_triangulation(const PolygonalMeshData<dim> &data,
                                                    const MeshRepairOptions      &options)
  {
    return internal::create_from_root(storage, [&](MeshRepairs &repairs) {
      return internal::repair_and_check(data, {}, options, repairs);
    });
  }

  template <int dim>
  PolygonalMeshData<dim>
  PolygonalTriangulation<dim>::gather_mesh_data() const
  {
    internal::CellList     cells = internal::gather_on_root(storage);
    PolygonalMeshData<dim> data;
    for (unsigned int c = 0; c < cells.n_cells(); ++c)
      for (unsigned int k = cells.offsets[c]; k < cells.offsets[c + 1]; ++k)
        if (const types::boundary_id id = cells.corner_boundary_ids[k];
            id != 0 && id != numbers::internal_face_boundary_id)
          data.boundary_edges.push_back(
            {cells.corner_vertices[k], cells.corner_vertices[cells.next_corner(c, k)], id});
    data.vertices      = std::move(cells.vertices);
    data.cell_offsets  = std::move(cells.offsets);
    data.cell_vertices = std::move(cells.corner_vertices);
    data.material_ids  = std::move(cells.material_ids);
    return data;
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::execute_refinement()
  {
    internal::refine_flagged_cells(storage);
    post_refinement();
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::refine_global(const unsigned int times)
  {
    for (unsigned int i = 0; i < times; ++i)
      {
        storage.refine_flags.assign(storage.n_cells(), 1);
        execute_refinement();
      }
  }

  template <int dim>
  std::vector<types::boundary_id>
  PolygonalTriangulation<dim>::get_boundary_ids() const
  {
    std::set<types::boundary_id> ids;
    for (unsigned int corner = 0; corner < storage.offsets[storage.n_owned_cells]; ++corner)
      if (storage.at_boundary(corner))
        ids.insert(storage.corner_boundary_ids[corner]);
    for (const types::boundary_id id :
         internal::join_all_ranks(storage.communicator, std::vector(ids.begin(), ids.end())))
      ids.insert(id);
    return {ids.begin(), ids.end()};
  }

  template class PolygonalTriangulation<2>;
} // namespace dealvem
