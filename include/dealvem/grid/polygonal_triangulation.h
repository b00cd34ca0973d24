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
   * A conforming mesh of simple polygons (2D) or polyhedra (3D). Each rank stores its own cells and
   * one layer of ghost cells, as in `parallel::fullydistributed::Triangulation`. All cells are
   * active, and there are no hanging nodes: a vertex in the middle of a straight side is an
   * ordinary vertex. Faces may be curved.
   *
   * Functions that fill or change a mesh are collective. Filling a mesh replaces its contents.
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
    static constexpr unsigned int dimension       = dim; ///< The dimension of the cells.
    static constexpr unsigned int space_dimension = dim; ///< The dimension of the space.

    /// An iterator to a cell.
    using active_cell_iterator = PolygonalIterator<PolygonalCellAccessor<dim>>;
    /// An iterator to a cell. All cells are active, so this is active_cell_iterator.
    using cell_iterator = active_cell_iterator;

    /// Create an empty mesh. With the default, MPI need not be initialised unless Trilinos is used.
    explicit PolygonalTriangulation(MPI_Comm communicator = MPI_COMM_SELF);

    /// Move the cells of @p other into a new mesh, and leave @p other empty. DoF handlers stay
    /// attached to their original mesh object, and need distribute_dofs() again.
    PolygonalTriangulation(PolygonalTriangulation &&other) noexcept;
    /// Move the cells of @p other here. The DoF handlers of both need distribute_dofs() again.
    PolygonalTriangulation &
    operator=(PolygonalTriangulation &&other) noexcept;

    /// Fill the mesh from the @p data of rank 0, which are checked, repaired and distributed.
    MeshRepairs
    create_triangulation(const PolygonalMeshData<dim> &data, const MeshRepairOptions &options = {});

    /// Copy @p other, with its manifolds, flags and user data. It must be on the same ranks.
    void
    copy_triangulation(const PolygonalTriangulation &other);

    /// Remove all cells, names of ids, and manifolds.
    void
    clear();

    /// Return the whole mesh on rank 0, ordered by global cell index, and empty lists elsewhere.
    PolygonalMeshData<dim>
    gather_mesh_data() const;

    /**
     * Split each cell that is flagged for refinement, and balance the load. A polygon gets four
     * children. A polyhedron gets eight, fewer if it is thin, and perhaps more if it is not convex.
     * A much larger neighbor is split too, which bounds the number of vertices per cell, and so is
     * a thin polyhedron above or below. Children inherit material ids, face ids and active FE
     * indices. New vertices of a curved face lie on that face.
     *
     * Siblings that are all flagged for coarsening are joined, and the parent gets their highest
     * degree. They are not joined if they differ in material or have an interface id between them,
     * or if the parent would be two levels coarser than a neighbor that it did not have before.
     */
    void
    execute_coarsening_and_refinement();

    /// Refine and coarsen the flagged cells: another name for execute_coarsening_and_refinement().
    void
    execute_refinement();

    /// Adjust the flags to what execute_coarsening_and_refinement() will do, and return whether any
    /// flag has changed.
    bool
    prepare_coarsening_and_refinement();

    /**
     * Refine all cells @p times times. In 2D, each round halves the diameters. Triangles and
     * quadrilaterals get four children of their own kind. Other polygons usually get five or six,
     * since four cannot have half the diameter. Polyhedra are cut as if they were flagged.
     */
    void
    refine_global(unsigned int times = 1);

    /**
     * Attach a copy of @p manifold to the manifold id @p id. Faces with that id follow
     * it, whether they get the id before or after. Vertices do not move. As with `MappingQ`, an
     * element approximates a curved face by a polynomial of its own degree.
     * @code
     * mesh.set_all_manifold_ids_on_boundary(0);
     * mesh.set_manifold(0, SphericalManifold<2>());
     * @endcode
     * An id without a manifold, or a curve that makes a cell intersect itself, throws when the mesh
     * is next used. Filling a mesh that already has cells removes its manifolds.
     */
    void
    set_manifold(dealii::types::manifold_id id, const dealii::Manifold<dim, dim> &manifold);

    /// Attach a `FlatManifold` to @p id.
    void
    reset_manifold(dealii::types::manifold_id id);

    /// Make all faces straight, also those that a file or a generator has curved.
    void
    reset_all_manifolds();

    /// Return the manifold that is attached to @p id. Throws if there is none.
    const dealii::Manifold<dim, dim> &
    get_manifold(dealii::types::manifold_id id) const;

    /// Set the manifold id of all faces.
    void
    set_all_manifold_ids(dealii::types::manifold_id id);

    /// Set the manifold id of all boundary faces.
    void
    set_all_manifold_ids_on_boundary(dealii::types::manifold_id id);

    /// Set the manifold id of the faces whose boundary id or interface id is @p boundary_id. Throws
    /// if there are none.
    void
    set_all_manifold_ids_on_boundary(dealii::types::boundary_id boundary_id,
                                     dealii::types::manifold_id id);

    /// Return the sorted manifold ids in use on any rank, including the flat one. Collective.
    std::vector<dealii::types::manifold_id>
    get_manifold_ids() const;

    /// Return an iterator to the first cell. All cells are active, so this is begin_active().
    active_cell_iterator
    begin() const
    {
      return cell(0);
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
      return cell(n_active_cells());
    }

    /// Return an iterator to the cell whose active_cell_index() is @p index.
    active_cell_iterator
    cell(const unsigned int index) const
    {
      return active_cell_iterator(PolygonalCellAccessor<dim>(this, &storage, index));
    }

    /// Return the locally owned and ghost cells, for a range-based loop.
    dealii::IteratorRange<active_cell_iterator>
    active_cell_iterators() const
    {
      return {begin_active(), end()};
    }

    /// Return the locally owned and ghost cells, as active_cell_iterators() does.
    dealii::IteratorRange<active_cell_iterator>
    cell_iterators() const
    {
      return active_cell_iterators();
    }

    /// Return the locally owned and ghost cells of one refinement @p level.
    dealii::IteratorRange<dealii::FilteredIterator<active_cell_iterator>>
    active_cell_iterators_on_level(const unsigned int level) const
    {
      return dealii::filter_iterators(active_cell_iterators(),
                                      dealii::IteratorFilters::LevelEqualTo(level));
    }

    /// Return the highest refinement level on this rank plus one, or 0 if the rank has no cells.
    unsigned int
    n_levels() const;

    /// Return the highest refinement level on any rank plus one.
    unsigned int
    n_global_levels() const
    {
      return storage.n_global_levels;
    }

    /// Return the number of locally owned and ghost cells, as n_active_cells() does.
    unsigned int
    n_cells() const
    {
      return n_active_cells();
    }

    /// Return the number of vertices on this rank.
    unsigned int
    n_vertices() const
    {
      return storage.vertices.size();
    }

    /// Return the number of vertices on this rank. All are used, so this is n_vertices().
    unsigned int
    n_used_vertices() const
    {
      return n_vertices();
    }

    /// Return the rank of this process in the mesh's communicator.
    dealii::types::subdomain_id
    locally_owned_subdomain() const
    {
      return storage.rank;
    }

    /// Clear the user flags of all cells and faces.
    void
    clear_user_flags();

    /// Clear the user indices and user pointers of all cells and faces.
    void
    clear_user_data();

    /// Return the number of locally owned and ghost cells: the size of a vector of cell data.
    unsigned int
    n_active_cells() const
    {
      return storage.n_cells();
    }

    /// Return the number of locally owned cells.
    unsigned int
    n_locally_owned_active_cells() const
    {
      return storage.n_owned_cells;
    }

    /// Return the number of cells of the whole mesh.
    std::uint64_t
    n_global_active_cells() const
    {
      return storage.n_global[dim];
    }

    /// Return the number of vertices of the whole mesh.
    std::uint64_t
    n_global_vertices() const
    {
      return storage.n_global[0];
    }

    /// Return the number of faces of the whole mesh. In 2D, the faces are the edges.
    std::uint64_t
    n_global_faces() const
    {
      return storage.n_global[dim - 1];
    }

    /// Return the number of edges of the whole mesh.
    std::uint64_t
    n_global_lines() const
    {
      return storage.n_global[1];
    }

    /// Return the positions of the vertices on this rank.
    const std::vector<dealii::Point<dim>> &
    get_vertices() const
    {
      return storage.vertices;
    }

    /// Return the boundary ids in use on any rank, in ascending order. Collective.
    std::vector<dealii::types::boundary_id>
    get_boundary_ids() const;

    /// Return the nonzero ids of interior faces on any rank, in ascending order. Collective.
    std::vector<dealii::types::boundary_id>
    get_interface_ids() const;

    /// Return the names that the mesh file gives to boundary, interface and material ids.
    const MeshIdNames &
    get_id_names() const
    {
      return storage.names;
    }

    /// Return the boundary or interface id with this @p name. If none, throws and lists the names.
    dealii::types::boundary_id
    get_boundary_id(const std::string &name) const;

    /// Return the material id with this @p name. If there is none, throws and lists the names.
    dealii::types::material_id
    get_material_id(const std::string &name) const;

    /// Return the MPI communicator of the mesh.
    MPI_Comm
    get_communicator() const
    {
      return storage.communicator;
    }

    /// Return the MPI communicator of the mesh, under the name that deal.II uses from 9.7 on.
    MPI_Comm
    get_mpi_communicator() const
    {
      return get_communicator();
    }

    /**
     * Write a checkpoint file. It holds the mesh, its refinement history, flags and user indices,
     * whatever DoF handlers and VEMSolutionTransfer have prepared for serialization since the last
     * save, and the @p note of rank 0, such as the time. The file appears only once it is complete.
     * After a failure, the next call writes the same vectors, unless any are prepared anew.
     */
    void
    save(const std::string &path, const std::string &note = "") const;

    /// Read a checkpoint file on any number of ranks, and return its note. Curves come from the
    /// file, and attached manifolds are kept. If the file is refused, the mesh is unchanged.
    std::string
    load(const std::string &path);

    /// Write this rank's part of the mesh to a Boost archive. Collective.
    template <typename Archive>
    void
    save(Archive &archive, unsigned int /*version*/) const
    {
      internal::save_bytes(archive, to_bytes());
    }

    /// Read this rank's part from a Boost archive saved on the same number of ranks. Collective.
    template <typename Archive>
    void
    load(Archive &archive, unsigned int /*version*/)
    {
      from_bytes(internal::load_bytes(archive));
    }

    /// Write this rank's part of the mesh to a Boost archive, or read it from one. Collective.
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
