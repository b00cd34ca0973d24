#ifndef dealvem_dofs_internal_dof_storage_h
#define dealvem_dofs_internal_dof_storage_h

#include <deal.II/base/partitioner.h>

#include <dealvem/fe/fe_vem.h>
#include <dealvem/grid/internal/mesh_core.h>

#include <optional>
#include <set>

namespace dealvem::internal
{
  using DoFIndex = dealii::types::global_dof_index;

  /// A rank numbers its DoFs by the dimension of their entities. The skeleton has those that cannot
  /// be condensed.
  struct RankDoFs
  {
    DoFIndex first, n_on_vertices, n_on_skeleton, n;
  };

  class FaceSpaceStore;

  /// The library works in its native numbering throughout. After renumber_dofs(), this translates
  /// at the border.
  struct Renumbering
  {
    dealii::IndexSet owned, relevant;
    /// The public index of each local index of the partitioner.
    std::vector<DoFIndex> indices;
    /// The place in #owned of each owned DoF.
    std::vector<unsigned int> places;
    /// The native index of each public one in this rank's even_share().
    std::vector<DoFIndex> directory;
  };

  /// All of a handler that is the same in any dimension.
  struct DoFStorage
  {
    /// Throws unless the DoFs are distributed and the mesh is unchanged since.
    void
    check() const
    {
      if (revision == 0 || geometry_revision != mesh->revision.geometry)
        refuse();
    }

    [[noreturn]] void
    refuse() const;

    /// In place of a #geometry_revision.
    static constexpr unsigned int cleared = invalid_index - 1;

    const MeshCore *mesh              = nullptr;
    unsigned int    geometry_revision = 0;
    /// Counts the calls of distribute_dofs().
    unsigned int revision = 0;
    DoFLayout    layout;

    /// The indices that the user asks for, valid for one MeshRevision::topology, and those in use.
    std::vector<unsigned int> requested_fe_indices, fe_indices;
    unsigned int              requested_for_topology = invalid_index;

    /// What is known of the entities of one dimension.
    struct Entities
    {
      /// The highest degree among an entity's cells. Vertices have none.
      std::vector<std::uint8_t> degrees;

      /// An entity's DoFs are consecutive, in its own direction.
      std::vector<DoFIndex> first_dofs;
    };

    /// By dimension.
    std::array<Entities, 4> entities;

    unsigned int
    degree(const unsigned int d, const unsigned int entity) const
    {
      return d == 0 ? 1 : entities[d].degrees[entity];
    }

    unsigned int
    n_dofs(const unsigned int d, const unsigned int entity) const
    {
      return layout.n_dofs(d, degree(d, entity));
    }

    const RankDoFs &
    own() const
    {
      return ranks[mesh->rank];
    }

    std::vector<RankDoFs>                                      ranks;
    dealii::IndexSet                                           owned, relevant;
    std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;

    /// Null while the public numbering is the native one.
    std::shared_ptr<const Renumbering> renumbering;

    DoFIndex
    public_index(const DoFIndex native) const
    {
      return renumbering ? renumbering->indices[partitioner->global_to_local(native)] : native;
    }

    const dealii::IndexSet &
    public_owned() const
    {
      return renumbering ? renumbering->owned : owned;
    }

    const dealii::IndexSet &
    public_relevant() const
    {
      return renumbering ? renumbering->relevant : relevant;
    }

    /// One element of a VEMSystem, with a handler of its own. The public numbers of that are the
    /// system's.
    struct Field
    {
      DoFStorage *dofs;
      /// The system's native index of each local index of the field.
      std::vector<DoFIndex> system_indices = {};
    };

    /// Empty for one element. A system has no #entities but the degrees of its faces, and numbers
    /// each rank's skeleton field by field.
    std::vector<Field> fields;
    /// For a system: where the inner DoFs of each owned cell start among the owned ones.
    std::vector<unsigned int> inner_starts;

    /// The constraints x_first = x_second that make_periodicity_constraints() has made for the
    /// present public numbers. Boundary values follow these, and no ties of the user's.
    mutable std::set<std::pair<DoFIndex, DoFIndex>> periodic_ties;

    /// In three dimensions.
    std::shared_ptr<FaceSpaceStore> face_spaces;
  };

  template <int dim>
  struct DoFStorageOf : DoFStorage
  {
    /// Replace #elements. An element that was in use before keeps its address, since users hold
    /// references from get_fe().
    void
    set_elements(VEMCollection<dim> new_elements);

    std::optional<VEMCollection<dim>>               elements;
    std::vector<std::shared_ptr<const FE_VEM<dim>>> known_elements;
  };

  struct DoFAccess;
} // namespace dealvem::internal

#endif
