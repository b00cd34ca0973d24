#ifndef dealvem_dofs_polygonal_dof_handler_h
#define dealvem_dofs_polygonal_dof_handler_h

#include <dealvem/dofs/polygonal_dof_accessor.h>
#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem
{
  /**
   * Numbers the DoFs of virtual elements on a mesh. Unless they are renumbered, each rank owns one
   * contiguous range, in which vertex DoFs come first, then edge DoFs, then the moments of
   * polyhedra's faces, then those of cells. A VEMSystem has the first three of each field in turn.
   * Once the mesh has changed, all access to DoFs throws until distribute_dofs() is called again.
   * @code
   * PolygonalDoFHandler<2> dof_handler(mesh);
   * dof_handler.distribute_dofs(fe);
   * LinearAlgebra::distributed::Vector<double> solution(
   *   dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
   * @endcode
   *
   * @see PolygonalDoFTools, PolygonalDoFCellAccessor
   * @ingroup dofs
   */
  template <int dim>
  class PolygonalDoFHandler : public internal::Observable
  {
  public:
    static constexpr unsigned int dimension       = dim; ///< As in deal.II.
    static constexpr unsigned int space_dimension = dim; ///< As in deal.II.

    /// An iterator to a cell.
    using active_cell_iterator = PolygonalIterator<PolygonalDoFCellAccessor<dim>>;
    /// All cells are active.
    using cell_iterator = active_cell_iterator;

    /// A handler with no DoFs. The @p mesh may still be empty, and must outlive the handler.
    explicit PolygonalDoFHandler(const PolygonalTriangulation<dim> &mesh);
    PolygonalDoFHandler(const PolygonalDoFHandler &) = delete;
    PolygonalDoFHandler &
    operator=(const PolygonalDoFHandler &) = delete;

    /// Number the DoFs for one element, or for a collection and the cells' active FE indices.
    /// Collective.
    void
    distribute_dofs(const VEMCollection<dim> &elements);

    /**
     * Give the owned DoFs, in ascending order of their present numbers, these @p new_numbers. Those
     * of all ranks must be a permutation; a rank's need not be one range. It holds until the next
     * distribute_dofs(). Make constraints, matrices and solvers after it. Collective.
     */
    void
    renumber_dofs(const std::vector<dealii::types::global_dof_index> &new_numbers);

    /// Drop the DoFs and the active FE indices.
    void
    clear();

    /// The same as begin_active().
    active_cell_iterator
    begin() const
    {
      return cell(0);
    }

    /// The same as active_cell_iterators().
    dealii::IteratorRange<active_cell_iterator>
    cell_iterators() const
    {
      return active_cell_iterators();
    }

    /// The first cell.
    active_cell_iterator
    begin_active() const
    {
      return cell(0);
    }

    /// Past the last cell.
    active_cell_iterator
    end() const
    {
      return cell(mesh->n_active_cells());
    }

    /// The cell with the active_cell_index() @p index.
    active_cell_iterator
    cell(const unsigned int index) const
    {
      return active_cell_iterator({*mesh->cell(index), &storage});
    }

    /// The owned and the ghost cells, for a range-based loop.
    dealii::IteratorRange<active_cell_iterator>
    active_cell_iterators() const
    {
      return {begin_active(), end()};
    }

    /// Whether the DoFs are distributed on the mesh as it is now.
    bool
    has_active_dofs() const
    {
      return storage.elements && storage.geometry_revision == storage.mesh->revision.geometry;
    }

    /// The number of DoFs on all ranks together.
    dealii::types::global_dof_index
    n_dofs() const
    {
      return locally_owned_dofs().size();
    }

    /// The number of DoFs that this rank owns.
    dealii::types::global_dof_index
    n_locally_owned_dofs() const
    {
      return locally_owned_dofs().n_elements();
    }

    /// The DoFs that this rank owns.
    const dealii::IndexSet &
    locally_owned_dofs() const
    {
      return checked().public_owned();
    }

    /// The DoFs of owned and ghost cells.
    const dealii::IndexSet &
    locally_relevant_dofs() const
    {
      return checked().public_relevant();
    }

    /// The element with the active FE index @p index. The reference outlasts distribute_dofs(),
    /// unless that replaces an element with a user's stabilisation.
    const FE_VEM<dim> &
    get_fe(const unsigned int index = 0) const
    {
      return get_fe_collection()[index];
    }

    /// All elements. They outlast a change of the mesh, so they can be passed to distribute_dofs()
    /// again.
    const VEMCollection<dim> &
    get_fe_collection() const
    {
      if (!storage.elements)
        storage.refuse();
      return *storage.elements;
    }

    /// The mesh.
    const PolygonalTriangulation<dim> &
    get_triangulation() const
    {
      return *mesh;
    }

    /// The mesh's communicator.
    MPI_Comm
    get_communicator() const
    {
      return mesh->get_communicator();
    }

    /// The same, under the name that deal.II has from 9.7 on.
    MPI_Comm
    get_mpi_communicator() const
    {
      return get_communicator();
    }

    /// Let the mesh's next PolygonalTriangulation::save() take the active FE indices along.
    void
    prepare_for_serialization_of_active_fe_indices();

    /// Take them from the mesh after its load(), and before distribute_dofs().
    void
    deserialize_active_fe_indices();

    /// Put this rank's elements, active FE indices and numbers of DoFs into a Boost archive.
    template <typename Archive>
    void
    save(Archive &archive, unsigned int /*version*/) const
    {
      internal::save_bytes(archive, to_bytes());
    }

    /// Take them out once the mesh is loaded, so that vectors from the same archive fit. An element
    /// with a user's stabilisation must have been distributed before. Collective.
    template <typename Archive>
    void
    load(Archive &archive, unsigned int /*version*/)
    {
      from_bytes(internal::load_bytes(archive));
    }

    /// Either of the two.
    template <typename Archive>
    void
    serialize(Archive &archive, const unsigned int version)
    {
      boost::serialization::split_member(archive, *this, version);
    }

  private:
    std::vector<char>
    to_bytes() const;

    void
    from_bytes(const std::vector<char> &bytes);

    const internal::DoFStorage &
    checked() const
    {
      storage.check();
      return storage;
    }

    internal::Observer<const PolygonalTriangulation<dim>> mesh;
    mutable internal::DoFStorageOf<dim>                   storage;
    boost::signals2::scoped_connection                    refinement_listener;

    friend struct internal::DoFAccess;
  };
} // namespace dealvem

#endif
