#ifndef dealvem_grid_polygonal_triangulation_h
#define dealvem_grid_polygonal_triangulation_h

#include <deal.II/base/iterator_range.h>
#include <deal.II/grid/filtered_iterator.h>

#include <dealvem/base/compatibility.h>
#include <dealvem/base/exceptions.h>
#include <dealvem/base/internal/archived_bytes.h>
#include <dealvem/base/internal/observable.h>
#include <dealvem/grid/polygonal_accessors.h>
#include <dealvem/grid/polygonal_mesh_data.h>

#include <boost/serialization/split_member.hpp>
#include <boost/signals2/signal.hpp>

namespace dealvem
{
  /**
   * A conforming mesh of simple polygons, or of polyhedra. Each rank stores its own cells and one
   * layer of ghost cells, as in `parallel::fullydistributed::Triangulation`. All cells are active,
   * and there are no hanging nodes: a vertex in the middle of a straight side is a vertex like any
   * other. In the plane, faces may be curved and cells can be cut and joined again. In space,
   * refine a `dealii::Triangulation` and adapt it anew.
   *
   * Whatever fills or changes a mesh is collective, and replaces what the mesh held.
   * @code
   * PolygonalTriangulation<2> mesh(MPI_COMM_WORLD);
   * PolygonalGridGenerator::voronoi(mesh, 100);
   * for (const auto &cell : mesh.active_cell_iterators())
   *   if (cell->is_locally_owned() && cell->at_boundary())
   *     cell->set_refine_flag();
   * mesh.execute_coarsening_and_refinement();
   * @endcode
   *
   * @see PolygonalGridGenerator, PolygonalGridIn, PolygonalGridAdaptor
   * @ingroup meshes
   */
  template <int dim>
  class PolygonalTriangulation : public internal::Observable
  {
    static_assert(dim == 2 || dim == 3, "dealvem has polygons and polyhedra.");

  public:
    static constexpr unsigned int dimension       = dim; ///< As in deal.II.
    static constexpr unsigned int space_dimension = dim; ///< As in deal.II.

    /// An iterator to a cell.
    using active_cell_iterator = PolygonalIterator<PolygonalCellAccessor<dim>>;
    /// All cells are active.
    using cell_iterator = active_cell_iterator;

    /// An empty mesh. With the default, a program need not initialise MPI unless it uses Trilinos.
    explicit PolygonalTriangulation(MPI_Comm communicator = MPI_COMM_SELF);

    /// Take the cells of @p other, which is left empty. DoF handlers stay with the object that they
    /// were made for, and need distribute_dofs() again.
    PolygonalTriangulation(PolygonalTriangulation &&other) noexcept;
    /// Likewise.
    PolygonalTriangulation &
    operator=(PolygonalTriangulation &&other) noexcept;

    /// Check and repair the @p data of rank 0, and share the cells out along a Hilbert curve.
    MeshRepairs
    create_triangulation(const PolygonalMeshData<dim> &data, const MeshRepairOptions &options = {});

    /// Become a copy of @p other, which is shared by the same ranks, with its manifolds, flags and
    /// user data.
    void
    copy_triangulation(const PolygonalTriangulation &other);

    /// Drop all cells, names and manifolds.
    void
    clear();

    /// The whole mesh on rank 0, in the order of the global cell indices; nothing on other ranks.
    PolygonalMeshData<dim>
    gather_mesh_data() const;

    /**
     * Cut each flagged cell into four, and balance the ranks' loads. A neighbor more than three
     * times as large as a flagged cell is cut too, which bounds the number of vertices per cell.
     * Material ids, the ids of faces and active FE indices are inherited. New vertices of a curved
     * face lie on its curve.
     *
     * Siblings that all have the coarsen flag become their parent again, with the highest of their
     * degrees. They stay if they differ in material, have an interface id between them, or would
     * lie two levels below a neighbor that the parent did not have. A polyhedron has no parent.
     */
    void
    execute_coarsening_and_refinement();

    /// The same.
    void
    execute_refinement();

    /// Change the flags to what execute_coarsening_and_refinement() will do. Returns whether any
    /// has changed.
    bool
    prepare_coarsening_and_refinement();

    /**
     * Halve the diameters of all cells, @p times times, as a convergence table needs. Triangles and
     * quadrilaterals get four children of their own kind. Other polygons get five or six as a rule,
     * since four cannot have half the diameter.
     */
    void
    refine_global(unsigned int times = 1);

    /**
     * Let the faces with the manifold id @p id follow a copy of @p manifold, whether they get that
     * id before or after. Vertices do not move. An element takes a face as the polynomial of its
     * degree through points of the curve, as `MappingQ` does.
     * @code
     * mesh.set_all_manifold_ids_on_boundary(0);
     * mesh.set_manifold(0, SphericalManifold<2>());
     * @endcode
     * An id without a manifold, and a curve that makes a cell cross itself, are refused when the
     * mesh is next used. Filling a mesh that has cells drops its manifolds.
     */
    void
    set_manifold(dealii::types::manifold_id id, const dealii::Manifold<dim, dim> &manifold);

    /// Attach a `FlatManifold` to @p id.
    void
    reset_manifold(dealii::types::manifold_id id);

    /// Make all faces straight, also those that a file or a generator has curved.
    void
    reset_all_manifolds();

    /// The manifold that is attached to @p id. Throws if there is none.
    const dealii::Manifold<dim, dim> &
    get_manifold(dealii::types::manifold_id id) const;

    /// Set the manifold id of all faces.
    void
    set_all_manifold_ids(dealii::types::manifold_id id);

    /// Set the manifold id of all boundary faces.
    void
    set_all_manifold_ids_on_boundary(dealii::types::manifold_id id);

    /// Set the manifold id of the faces with this @p boundary_id, or with it as their interface id.
    /// Throws if there are none.
    void
    set_all_manifold_ids_on_boundary(dealii::types::boundary_id boundary_id,
                                     dealii::types::manifold_id id);

    /// The manifold ids in use on any rank, in ascending order, with the flat one. Collective.
    std::vector<dealii::types::manifold_id>
    get_manifold_ids() const;

    /// The same as begin_active().
    active_cell_iterator
    begin() const
    {
      return cell(0);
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
      return cell(n_active_cells());
    }

    /// The cell with the active_cell_index() @p index.
    active_cell_iterator
    cell(const unsigned int index) const
    {
      return active_cell_iterator(PolygonalCellAccessor<dim>(this, &storage, index));
    }

    /// The owned and the ghost cells, for a range-based loop.
    dealii::IteratorRange<active_cell_iterator>
    active_cell_iterators() const
    {
      return {begin_active(), end()};
    }

    /// The same as active_cell_iterators().
    dealii::IteratorRange<active_cell_iterator>
    cell_iterators() const
    {
      return active_cell_iterators();
    }

    /// Those of one @p level.
    dealii::IteratorRange<dealii::FilteredIterator<active_cell_iterator>>
    active_cell_iterators_on_level(const unsigned int level) const
    {
      return dealii::filter_iterators(active_cell_iterators(),
                                      dealii::IteratorFilters::LevelEqualTo(level));
    }

    /// One more than the highest level on this rank; 0 if it has no cells.
    unsigned int
    n_levels() const;

    /// One more than the highest level on any rank.
    unsigned int
    n_global_levels() const
    {
      return storage.n_global_levels;
    }

    /// The same as n_active_cells().
    unsigned int
    n_cells() const
    {
      return n_active_cells();
    }

    /// The number of vertices on this rank.
    unsigned int
    n_vertices() const
    {
      return storage.vertices.size();
    }

    /// The same: all are used.
    unsigned int
    n_used_vertices() const
    {
      return n_vertices();
    }

    /// This rank.
    dealii::types::subdomain_id
    locally_owned_subdomain() const
    {
      return storage.rank;
    }

    /// Clear the user flags of all cells and faces.
    void
    clear_user_flags();

    /// Clear their user indices and pointers.
    void
    clear_user_data();

    /// The number of owned and ghost cells, which is the size of a vector with one entry per cell.
    unsigned int
    n_active_cells() const
    {
      return storage.n_cells();
    }

    /// The number of owned cells.
    unsigned int
    n_locally_owned_active_cells() const
    {
      return storage.n_owned_cells;
    }

    /// The number of cells on all ranks together.
    std::uint64_t
    n_global_active_cells() const
    {
      return storage.n_global[dim];
    }

    /// The number of vertices on all ranks together.
    std::uint64_t
    n_global_vertices() const
    {
      return storage.n_global[0];
    }

    /// The number of faces on all ranks together. In the plane those are the edges.
    std::uint64_t
    n_global_faces() const
    {
      return storage.n_global[dim - 1];
    }

    /// The number of edges on all ranks together.
    std::uint64_t
    n_global_lines() const
    {
      return storage.n_global[1];
    }

    /// The vertices on this rank.
    const std::vector<dealii::Point<dim>> &
    get_vertices() const
    {
      return storage.vertices;
    }

    /// The boundary ids in use on any rank, in ascending order. Collective.
    std::vector<dealii::types::boundary_id>
    get_boundary_ids() const;

    /// The same for PolygonalFaceAccessor::interface_id(), without 0. Collective.
    std::vector<dealii::types::boundary_id>
    get_interface_ids() const;

    /// The names that the mesh file gives to ids.
    const MeshIdNames &
    get_id_names() const
    {
      return storage.names;
    }

    /// The boundary or interface id with this @p name. Throws, and lists the names, if there is
    /// none.
    dealii::types::boundary_id
    get_boundary_id(const std::string &name) const;

    /// The same for a material.
    dealii::types::material_id
    get_material_id(const std::string &name) const;

    /// The ranks that share the mesh.
    MPI_Comm
    get_communicator() const
    {
      return storage.communicator;
    }

    /// The same, under the name that deal.II has from 9.7 on.
    MPI_Comm
    get_mpi_communicator() const
    {
      return get_communicator();
    }

    /**
     * Write one file with the mesh, its history of refinement, its flags and user indices, and all
     * that DoF handlers and VEMSolutionTransfer have prepared for serialization since the last
     * time. The @p note of rank 0 goes with it, for instance the time. The file appears only once
     * complete. After a failure, the next call writes the same vectors, unless any are prepared
     * anew.
     */
    void
    save(const std::string &path, const std::string &note = "") const;

    /// Read that file on any number of ranks, and return its note. Curves come from the file;
    /// manifolds that are attached stay so. If the file is refused, the mesh stays as it was.
    std::string
    load(const std::string &path);

    /// Put this rank's part into a Boost archive. Collective.
    template <typename Archive>
    void
    save(Archive &archive, unsigned int /*version*/) const
    {
      internal::save_bytes(archive, to_bytes());
    }

    /// Take it out on the same rank of as many. Collective.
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

    // As in deal.II, ids and flags can be set through the iterators of a constant mesh.
    mutable internal::CellComplex<dim>      storage;
    mutable boost::signals2::signal<void()> post_refinement;

    friend struct internal::MeshAccess;
  };
} // namespace dealvem

#endif
