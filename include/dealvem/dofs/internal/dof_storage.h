#ifndef dealvem_dofs_internal_dof_storage_h
#define dealvem_dofs_internal_dof_storage_h

#include <deal.II/base/partitioner.h>

#include <dealvem/fe/fe_vem.h>
#include <dealvem/grid/internal/mesh_core.h>

#include <optional>
#include <set>

namespace dealvem::internal
{
  /// A rank numbers the skeleton first, field by field. Then come the inner DoFs, which can be
  /// condensed, cell by cell.
  struct RankDoFs
  {
    DoFIndex first, n_on_skeleton, n;
  };

  class FaceSpaceStore;

  /// The DoFs of one element of a VEMSystem, or of the only element. Indices are the handler's
  /// native ones.
  struct FieldDoFs
  {
    /// The field's part of a rank's skeleton, which is numbered by the dimension of the entities.
    struct OnRank
    {
      DoFIndex first, n_on_vertices, n_on_skeleton;
    };

    /// What is known of the entities of one dimension.
    struct Entities
    {
      /// The highest degree among an entity's cells. Vertices have none.
      std::vector<std::uint8_t> degrees;

      /// An entity's DoFs on the skeleton are consecutive, in its own direction.
      std::vector<DoFIndex> first_dofs;
    };

    unsigned int
    degree(const unsigned int d, const unsigned int entity) const
    {
      return d == 0 ? 1 : entities[d].degrees[entity];
    }

    /// Those inside an @p entity that are on the skeleton.
    unsigned int
    n_outer_dofs(const unsigned int d, const unsigned int entity) const
    {
      return layout.n_dofs_of_nodes(layout.n_outer_nodes(d, degree(d, entity)));
    }

    unsigned int
    n_inner_dofs(const unsigned int cell) const
    {
      return layout.n_dofs_of_nodes(layout.n_inner_nodes(degree(mesh->dim, cell)));
    }

    const OnRank &
    own() const
    {
      return ranks[mesh->rank];
    }

    const MeshCore *mesh = nullptr;
    DoFLayout       layout;
    /// By dimension.
    std::array<Entities, 4> entities = {};
    /// For each cell.
    std::vector<DoFIndex> first_inner_dofs = {};
    std::vector<OnRank>   ranks            = {};
    /// In three dimensions.
    std::shared_ptr<FaceSpaceStore> face_spaces = {};
  };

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

    /// The indices that the user asks for, valid for one MeshRevision::topology, and those in use.
    std::vector<unsigned int> requested_fe_indices, fe_indices;
    unsigned int              requested_for_topology = invalid_index;

    /// One, unless the element is a VEMSystem.
    std::vector<FieldDoFs> fields;

    unsigned int
    n_components() const
    {
      return fields[0].layout.n_system_components();
    }

    /// Whether the element is a system with a discontinuous field, such as a pressure.
    bool
    has_means_on_skeleton() const;

    /// Whether each field is either continuous or not coupled across faces at all.
    bool
    is_conforming() const;

    /// The field of any rank's @p dof on the skeleton.
    unsigned int
    field_on_skeleton(DoFIndex dof) const;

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

    /// The constraints x_first = x_second that make_periodicity_constraints() has made for the
    /// present public numbers. Boundary values follow these, and no ties of the user's.
    mutable std::set<std::pair<DoFIndex, DoFIndex>> periodic_ties;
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
