#ifndef dealvem_dofs_polygonal_dof_handler_h
#define dealvem_dofs_polygonal_dof_handler_h

#include <dealvem/dofs/polygonal_dof_accessor.h>
#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem
{
  /**
   * Numbers the DoFs of virtual elements on a mesh, like deal.II's `DoFHandler`. Without
   * renumbering, each rank owns a contiguous range: vertex DoFs, edge DoFs, face moments (in 3D),
   * then cell moments. In a VEMSystem, all but the cell moments are numbered field by field. After
   * the mesh has changed, any access to DoFs throws until distribute_dofs() is called again.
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
    static constexpr unsigned int dimension       = dim; ///< The dimension of the cells.
    static constexpr unsigned int space_dimension = dim; ///< The dimension of the space.

    /// An iterator to a cell.
    using active_cell_iterator = PolygonalIterator<PolygonalDoFCellAccessor<dim>>;
    /// An iterator to a cell. All cells are active, so this is active_cell_iterator.
    using cell_iterator = active_cell_iterator;

    /// Create a handler without DoFs. The @p mesh may still be empty, and must outlive the handler.
    explicit PolygonalDoFHandler(const PolygonalTriangulation<dim> &mesh);
    PolygonalDoFHandler(const PolygonalDoFHandler &) = delete;
    PolygonalDoFHandler &
    operator=(const PolygonalDoFHandler &) = delete;

    /// Number the DoFs. Pass one element, or a collection from which each cell takes the element
    /// with its active FE index. Collective.
    void
    distribute_dofs(const VEMCollection<dim> &elements);

    /**
     * Give the i-th locally owned DoF the index `new_numbers[i]`, until the next distribute_dofs().
     * The numbers of all ranks together must be a permutation; those of one rank need not be
     * contiguous. Set up constraints, matrices and solvers afterwards. Collective.
     */
    void
    renumber_dofs(const std::vector<dealii::types::global_dof_index> &new_numbers);

    /// Remove the DoFs and the active FE indices.
    void
    clear();

    /// Return an iterator to the first cell. All cells are active, so this is begin_active().
    active_cell_iterator
    begin() const
    {
      return cell(0);
    }

    /// Return the locally owned and ghost cells, as active_cell_iterators() does.
    dealii::IteratorRange<active_cell_iterator>
    cell_iterators() const
    {
      return active_cell_iterators();
    }

    /// Return an iterator to the first cell.
    active_cell_iterator
    begin_active() const
    {
      return cell(0);
    }

    /// Return the iterator past the last cell.
    active_cell_iterator
    end() const
    {
      return cell(mesh->n_active_cells());
    }

    /// Return an iterator to the cell whose active_cell_index() is @p index.
    active_cell_iterator
    cell(const unsigned int index) const
    {
      return active_cell_iterator({*mesh->cell(index), &storage});
    }

    /// Return the locally owned and ghost cells, for a range-based loop.
    dealii::IteratorRange<active_cell_iterator>
    active_cell_iterators() const
    {
      return {begin_active(), end()};
    }

    /// Return whether DoFs have been distributed, and the mesh has not changed since.
    bool
    has_active_dofs() const
    {
      return storage.elements && storage.geometry_revision == storage.mesh->revision.geometry;
    }

    /// Return the number of DoFs on all ranks together.
    dealii::types::global_dof_index
    n_dofs() const
    {
      return locally_owned_dofs().size();
    }

    /// Return the number of DoFs that this rank owns.
    dealii::types::global_dof_index
    n_locally_owned_dofs() const
    {
      return locally_owned_dofs().n_elements();
    }

    /// Return the DoFs that this rank owns.
    const dealii::IndexSet &
    locally_owned_dofs() const
    {
      return checked().public_owned();
    }

    /// Return the DoFs of the locally owned and ghost cells.
    const dealii::IndexSet &
    locally_relevant_dofs() const
    {
      return checked().public_relevant();
    }

    /// Return the element with the active FE index @p index. The reference stays valid across
    /// distribute_dofs(), unless that call replaces an element with a user-defined stabilisation.
    const FE_VEM<dim> &
    get_fe(const unsigned int index = 0) const
    {
      return get_fe_collection()[index];
    }

    /// Return all elements. They stay valid when the mesh changes, so they can be passed to
    /// distribute_dofs() again.
    const VEMCollection<dim> &
    get_fe_collection() const
    {
      if (!storage.elements)
        storage.refuse();
      return *storage.elements;
    }

    /// Return the mesh.
    const PolygonalTriangulation<dim> &
    get_triangulation() const
    {
      return *mesh;
    }

    /// Return the MPI communicator of the mesh.
    MPI_Comm
    get_communicator() const
    {
      return mesh->get_communicator();
    }

    /// Return the MPI communicator of the mesh, under the name that deal.II uses from 9.7 on.
    MPI_Comm
    get_mpi_communicator() const
    {
      return get_communicator();
    }

    /// Include the active FE indices in the next checkpoint of PolygonalTriangulation::save().
    void
    prepare_for_serialization_of_active_fe_indices();

    /// Restore the active FE indices. Call it after the mesh's load() and before distribute_dofs().
    void
    deserialize_active_fe_indices();

    /// Write this rank's elements, active FE indices and DoF indices to a Boost archive.
    template <typename Archive>
    void
    save(Archive &archive, unsigned int /*version*/) const
    {
      internal::save_bytes(archive, to_bytes());
    }

    /// Read the elements and the DoF numbering from a Boost archive, after the mesh. An element
    /// with a user-defined stabilisation must first be passed to distribute_dofs(). Collective.
    template <typename Archive>
    void
    load(Archive &archive, unsigned int /*version*/)
    {
      from_bytes(internal::load_bytes(archive));
    }

    /// Write the handler to a Boost archive with save(), or read it from one with load().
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
