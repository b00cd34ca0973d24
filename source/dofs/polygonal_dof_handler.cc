#include <dealvem/dofs/polygonal_dof_handler.h>

#include "dofs/dof_access.h"
#include "dofs/dof_numbering.h"
#include "dofs/public_numbering.h"
#include "grid/cell_messages.h"
#include "grid/face_shapes.h"
#include "grid/mesh_access.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    template <int dim>
    void
    inherit_fe_indices(DoFStorageOf<dim> &dofs)
    {
      const MeshCore &mesh     = *dofs.mesh;
      const bool      were_set = dofs.requested_for_topology == mesh.last_change.before.topology;
      // Of joined cells the highest degree counts. An index may be meant for a collection to come.
      const auto precedence = [&](const unsigned int index) {
        return std::pair(dofs.elements && index < dofs.elements->size() ?
                           (*dofs.elements)[index].degree :
                           invalid_index,
                         index);
      };
      std::vector<unsigned int> inherited(mesh.n_cells());
      std::vector<bool>         has_one(mesh.n_cells());
      carry_across_change(
        mesh,
        [&](const unsigned int old_cell, Bytes &out) {
          pack(out, were_set ? dofs.requested_fe_indices[old_cell] : 0U);
        },
        [&](const unsigned int cell, Unpacker &in) {
          const auto index = in.get<unsigned int>();
          if (!has_one[cell] || precedence(index) > precedence(inherited[cell]))
            inherited[cell] = index;
          has_one[cell] = true;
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
    check_shapes(MeshAccess::storage(*mesh));
    number_dofs(storage, elements);
  }

  template <int dim>
  void
  PolygonalDoFHandler<dim>::renumber_dofs(const std::vector<DoFIndex> &new_numbers)
  {
    require_on_all_ranks(get_communicator(),
                         new_numbers.size() == n_locally_owned_dofs(),
                         "There are ",
                         new_numbers.size(),
                         " new numbers for ",
                         n_locally_owned_dofs(),
                         " owned DoFs.");
    std::vector<DoFIndex> indices = new_numbers;
    for (unsigned int i = 0; i < indices.size() && storage.renumbering; ++i)
      indices[i] = new_numbers[storage.renumbering->places[i]];
    set_public_indices(storage, indices);
    storage.periodic_ties.clear();
  }

  // The count of revisions goes on, so that whatever was built on the DoFs notices.
  template <int dim>
  void
  PolygonalDoFHandler<dim>::clear()
  {
    DoFStorageOf<dim> empty;
    empty.mesh              = storage.mesh;
    empty.revision          = storage.revision;
    empty.geometry_revision = DoFStorage::cleared;
    empty.known_elements    = std::move(storage.known_elements);
    storage                 = std::move(empty);
  }

  DistributedVector
  internal::ghosted_copy(const DoFStorage &dofs, const ConstVectorView &vector)
  {
    DistributedVector copy(dofs.partitioner);
    read_entries(vector, vector_layout(dofs), copy.begin());
    copy.update_ghost_values();
    return copy;
  }

  template class PolygonalDoFHandler<2>;
  template class PolygonalDoFHandler<3>;
} // namespace dealvem
