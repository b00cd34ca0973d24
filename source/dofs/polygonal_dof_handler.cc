#include <dealvem/dofs/polygonal_dof_handler.h>

#include "dofs/dof_access.h"
#include "dofs/dof_numbering.h"
#include "grid/distribution.h"
#include "grid/mesh_access.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    void
    inherit_fe_indices(DoFStorage &dofs)
    {
      const MeshStorage        &mesh     = *dofs.mesh;
      const bool                were_set = dofs.requested_for_revision + 1 == mesh.cells_revision;
      std::vector<unsigned int> inherited(mesh.n_cells());
      pass_to_children(
        mesh,
        [&](const unsigned int parent, std::vector<double> &data) {
          data.push_back(were_set ? dofs.requested_fe_indices[parent] : 0);
        },
        [&](const unsigned int child, const double *data) {
          inherited[child] = static_cast<unsigned int>(*data);
        });
      requested_fe_indices(dofs) = std::move(inherited);
    }
  } // namespace

  template <int dim>
  PolygonalDoFHandler<dim>::PolygonalDoFHandler(const PolygonalTriangulation<dim> &mesh)
    : mesh(&mesh)
    , refinement_listener(
        MeshAccess::post_refinement(mesh).connect([this] { inherit_fe_indices(storage); }))
  {
    storage.mesh = &MeshAccess::storage(mesh);
  }

  template <int dim>
  void
  PolygonalDoFHandler<dim>::distribute_dofs(const VEMCollection<dim> &elements)
  {
    number_dofs(storage, elements);
  }

  DistributedVector
  internal::ghosted_copy(const PolygonalDoFHandler<2> &dof_handler, const ConstVectorView &vector)
  {
    DistributedVector copy(DoFAccess::storage(dof_handler).partitioner);
    const auto        entries = owned_entries(vector, *copy.get_partitioner());
    std::copy(entries.begin(), entries.end(), copy.begin());
    copy.update_ghost_values();
    return copy;
  }

  template class PolygonalDoFHandler<2>;
} // namespace dealvem
