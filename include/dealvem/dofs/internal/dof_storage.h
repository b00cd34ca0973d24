#ifndef dealvem_dofs_internal_dof_storage_h
#define dealvem_dofs_internal_dof_storage_h

#include <deal.II/base/partitioner.h>

#include <dealvem/fe/fe_vem.h>
#include <dealvem/grid/internal/mesh_storage.h>

#include <optional>

namespace dealvem::internal
{
  using DoFIndex = dealii::types::global_dof_index;

  /// A rank numbers the DoFs of its vertices, then those of its edges, then its moments.
  struct RankDoFs
  {
    DoFIndex first, n_on_vertices, n_on_skeleton, n;
  };

  struct DoFStorage
  {
    /// Throws unless the DoFs are distributed and the mesh is unchanged since.
    void
    check() const
    {
      if (!elements || mesh_revision != mesh->revision)
        refuse();
    }

    [[noreturn]] void
    refuse() const;

    /// Replace #elements. An element that was in use before keeps its address, since users hold
    /// references from get_fe().
    void
    set_elements(VEMCollection<2> new_elements);

    const MeshStorage *mesh          = nullptr;
    unsigned int       mesh_revision = 0;
    /// Counts the calls of distribute_dofs().
    unsigned int                                  revision = 0;
    std::optional<VEMCollection<2>>               elements;
    std::vector<std::shared_ptr<const FE_VEM<2>>> known_elements;
    unsigned int                                  n_components = 0;

    /// The indices that the user asks for, valid for one MeshStorage::cells_revision, and those in
    /// use.
    std::vector<unsigned int> requested_fe_indices, fe_indices;
    unsigned int              requested_for_revision = invalid_index;
    std::vector<std::uint8_t> edge_degrees;

    /// The first DoF of each object. Those of an edge follow its direction.
    std::vector<DoFIndex>                                      vertex_dofs, edge_dofs, cell_dofs;
    std::vector<RankDoFs>                                      ranks;
    dealii::IndexSet                                           owned, relevant;
    std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;
  };

  struct DoFAccess;
} // namespace dealvem::internal

#endif
