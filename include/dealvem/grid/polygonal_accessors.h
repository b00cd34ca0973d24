#ifndef dealvem_grid_polygonal_accessors_h
#define dealvem_grid_polygonal_accessors_h

#include <deal.II/base/bounding_box.h>
#include <deal.II/base/std_cxx20/iota_view.h>
#include <deal.II/grid/cell_id.h>

#include <dealvem/grid/internal/cell_complex.h>
#include <dealvem/grid/polygonal_iterator.h>
#include <dealvem/grid/user_data_accessor.h>

namespace dealvem
{
  template <int dim>
  class PolygonalTriangulation;

  namespace internal
  {
    struct DoFStorage;
  }

  /**
   * A face (an edge of a polygon, or a polygon of a polyhedron) as seen from one of its cells.
   *
   * @ingroup meshes
   */
  template <int dim>
  class PolygonalFaceAccessor : public UserDataAccessor<PolygonalFaceAccessor<dim>>
  {
  public:
    /// Create an invalid accessor, which refers to no face.
    PolygonalFaceAccessor() = default;

    /// Return the index of the face on this rank, which is the same from both its cells.
    unsigned int
    index() const
    {
      return mesh->face_index(position);
    }

    /// Return the number of vertices of the face, which is 2 in 2D.
    unsigned int
    n_vertices() const
    {
      return mesh->n_vertices_of_side(position);
    }

    /// Return vertex @p i, counter-clockwise around the cell in 2D, or as seen from outside in 3D.
    const dealii::Point<dim> &
    vertex(const unsigned int i) const
    {
      return mesh->vertices[vertex_index(i)];
    }

    /// Return the index of vertex @p i among the mesh's vertices on this rank.
    unsigned int
    vertex_index(const unsigned int i) const
    {
      return mesh->vertex_of_side(position, i);
    }

    /// Return the centroid of the face, or the middle of the curve for a curved edge.
    dealii::Point<dim>
    center() const;

    /// Return the length of the face in 2D, along its curve if it is curved, or its area in 3D.
    double
    measure() const;

    /// Return whether the face is curved. In 3D, so is one that is warped or has a curved edge.
    bool
    is_curved() const
    {
      return mesh->shape(position).curve != nullptr || mesh->shape(position).surface != nullptr;
    }

    /// Return the manifold id, which is `numbers::flat_manifold_id` unless another was set.
    dealii::types::manifold_id
    manifold_id() const
    {
      return mesh->shape(position).manifold_id;
    }

    /// Set the manifold id of the face, for both its cells. `numbers::flat_manifold_id` makes the
    /// face straight. In 3D, its shape changes with the next collective call. See
    /// PolygonalTriangulation::set_manifold().
    void
    set_manifold_id(dealii::types::manifold_id id) const;

    /// Set the manifold id of the face. This is another name for set_manifold_id().
    void
    set_all_manifold_ids(const dealii::types::manifold_id id) const
    {
      set_manifold_id(id);
    }

    /// Return whether the face is on the boundary, that is, belongs to one cell only.
    bool
    at_boundary() const
    {
      return mesh->at_boundary(position);
    }

    /// Return the boundary id, or `numbers::internal_face_boundary_id` for an interior face.
    dealii::types::boundary_id
    boundary_id() const
    {
      return mesh->boundary_id(position);
    }

    /// Set the boundary id of a boundary face. In parallel, set it on ghost cells too.
    void
    set_boundary_id(dealii::types::boundary_id id) const;

    /**
     * Return the id that a mesh file or set_interface_id() gave to an interior face, and 0 for all
     * other faces. Interface ids share their numbers with boundary ids: a boundary condition for an
     * id also holds on the interior faces with that id. Refinement keeps them.
     */
    dealii::types::boundary_id
    interface_id() const
    {
      return mesh->interface_id(position);
    }

    /// Set the id of an interior face, for both its cells. In parallel, set it on ghost cells too.
    void
    set_interface_id(dealii::types::boundary_id id) const;

    /// Return the range 0, ..., n_vertices() - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    vertex_indices() const
    {
      return {0U, n_vertices()};
    }

    /// Return the largest distance between two vertices of the face.
    double
    diameter() const;

    /// Return the smallest distance between two vertices of the face.
    double
    minimum_vertex_distance() const;

    /// Return false: the mesh is conforming, so a face has no children.
    bool
    has_children() const
    {
      return false;
    }

    /// Return the mesh that the face belongs to.
    const PolygonalTriangulation<dim> &
    get_triangulation() const
    {
      return *triangulation;
    }

    /// Resize @p indices and fill it with the global DoF indices of the face's vertices, then of
    /// its edges, then in 3D of its moments. The face must come from a cell of a DoF handler.
    void
    get_dof_indices(std::vector<dealii::types::global_dof_index> &indices) const;

  private:
    bool
    exists() const
    {
      return position < mesh->offsets[cell + 1];
    }

    internal::UserTable &
    user_table() const
    {
      return mesh->face_user_data;
    }

    const PolygonalTriangulation<dim> *triangulation = nullptr;
    internal::CellComplex<dim>        *mesh          = nullptr;
    /// Null unless the face comes from a DoF handler.
    const internal::DoFStorage *dofs = nullptr;
    unsigned int                cell = 0, position = 0;

    friend class UserDataAccessor<PolygonalFaceAccessor>;
    template <typename>
    friend class PolygonalIterator;
    template <int>
    friend class PolygonalCellAccessor;
  };

  /**
   * A cell of a mesh. In 2D, its vertices run counter-clockwise, and face f goes from vertex f to
   * the next. In 3D, its vertices are numbered in the order in which its faces list them.
   *
   * @see PolygonalFaceAccessor
   * @ingroup meshes
   */
  template <int dim>
  class PolygonalCellAccessor : public UserDataAccessor<PolygonalCellAccessor<dim>>
  {
  public:
    static constexpr unsigned int dimension       = dim; ///< The dimension of the cell.
    static constexpr unsigned int space_dimension = dim; ///< The dimension of the space.

    /// An iterator to a face.
    using face_iterator = PolygonalIterator<PolygonalFaceAccessor<dim>>;
    /// A range of indices 0, ..., n - 1, for a range-based loop.
    using index_range = dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>;

    /// Create an invalid accessor, which refers to no cell.
    PolygonalCellAccessor() = default;

    /// Return the index of the cell on this rank. Locally owned cells come before ghost cells.
    unsigned int
    active_cell_index() const
    {
      return position;
    }

    /// Return the index of the cell on this rank. This is another name for active_cell_index().
    unsigned int
    index() const
    {
      return position;
    }

    /// Return the index of the cell in the whole mesh. For a mesh that was read from a file, this
    /// is its position among the file's cells.
    std::uint64_t
    global_active_cell_index() const
    {
      return mesh->ids[position];
    }

    /// Return an id that is the same on all ranks and survives refinement elsewhere: the index of
    /// the coarse cell, and the child index of each refinement since. A refinement into more than
    /// four children takes several of the 29 available indices, so use `is_ancestor_of()` to
    /// recognise a parent.
    dealii::CellId
    id() const;

    /// Return the number of refinements that led from the coarse mesh to this cell.
    int
    level() const
    {
      return static_cast<int>(mesh->ancestries.level(position));
    }

    /// Return true: a refined cell is replaced by its children, so all cells are active.
    bool
    is_active() const
    {
      return true;
    }

    /// Return false: the mesh stores only active cells.
    bool
    has_children() const
    {
      return false;
    }

    /// Return false: a rank stores only its locally owned and ghost cells.
    bool
    is_artificial() const
    {
      return false;
    }

    /// Return the mesh that the cell belongs to.
    const PolygonalTriangulation<dim> &
    get_triangulation() const
    {
      return *triangulation;
    }

    /// Return the number of vertices, including those in the middle of a straight side.
    unsigned int
    n_vertices() const
    {
      return mesh->n_vertices_of_cell(position);
    }

    /// Return the number of faces.
    unsigned int
    n_faces() const
    {
      return mesh->offsets[position + 1] - mesh->offsets[position];
    }

    /// Return the number of edges, which in 2D is the number of faces.
    unsigned int
    n_lines() const
    {
      if constexpr (dim == 2)
        return n_faces();
      else
        return mesh->edge_offsets[position + 1] - mesh->edge_offsets[position];
    }

    /// Return the range 0, ..., n_vertices() - 1.
    index_range
    vertex_indices() const
    {
      return {0U, n_vertices()};
    }

    /// Return the range 0, ..., n_faces() - 1.
    index_range
    face_indices() const
    {
      return {0U, n_faces()};
    }

    /// Return the index of vertex @p v among the mesh's vertices on this rank.
    unsigned int
    vertex_index(const unsigned int v) const
    {
      AssertIndexRange(v, n_vertices());
      return mesh->vertex_of_cell(position, v);
    }

    /// Return the position of vertex @p v.
    const dealii::Point<dim> &
    vertex(const unsigned int v) const
    {
      return mesh->vertices[vertex_index(v)];
    }

    /// Return an iterator to face @p f.
    face_iterator
    face(const unsigned int f) const
    {
      PolygonalFaceAccessor<dim> accessor;
      accessor.triangulation = triangulation;
      accessor.mesh          = mesh;
      accessor.dofs          = dofs_of_faces;
      accessor.cell          = position;
      accessor.position      = side(f);
      return face_iterator(accessor);
    }

    /// Return iterators to all faces, for a range-based loop.
    std::vector<face_iterator>
    face_iterators() const;

    /// Return whether face @p f is on the boundary.
    bool
    at_boundary(const unsigned int f) const
    {
      return mesh->at_boundary(side(f));
    }

    /// Return whether any face of the cell is on the boundary.
    bool
    at_boundary() const;
    /// Return the neighbor across face @p f. Throws if there is none on this rank.
    PolygonalIterator<PolygonalCellAccessor>
    neighbor(unsigned int f) const;

    /// Return the number that face @p f has in the neighbor across it.
    unsigned int
    neighbor_of_neighbor(unsigned int f) const;

    /// Return the number that face @p f has in the neighbor, as neighbor_of_neighbor() does.
    unsigned int
    neighbor_face_no(const unsigned int f) const
    {
      return neighbor_of_neighbor(f);
    }

    /// Return whether face @p f lies on a boundary that PolygonalGridTools::make_periodic() has
    /// joined to another. As in deal.II, at_boundary() is still true for such a face.
    bool
    has_periodic_neighbor(const unsigned int f) const
    {
      return mesh->periodic_neighbors.count(side(f)) > 0;
    }

    /// Return the neighbor across the periodic face @p f. Throws if none on this rank matches it.
    PolygonalIterator<PolygonalCellAccessor>
    periodic_neighbor(unsigned int f) const;

    /// Return the number that the periodic face @p f has in the periodic neighbor.
    unsigned int
    periodic_neighbor_face_no(unsigned int f) const;

    /// Return periodic_neighbor_face_no(), for which this is deal.II's other name.
    unsigned int
    periodic_neighbor_of_periodic_neighbor(const unsigned int f) const
    {
      return periodic_neighbor_face_no(f);
    }

    /// Return the neighbor across face @p f, which must be an interior or a periodic face.
    PolygonalIterator<PolygonalCellAccessor>
    neighbor_or_periodic_neighbor(const unsigned int f) const
    {
      return at_boundary(f) ? periodic_neighbor(f) : neighbor(f);
    }

    /// Return false: the mesh is conforming, so face @p f is a whole face of both its cells.
    bool
    neighbor_is_coarser([[maybe_unused]] const unsigned int f) const
    {
      return false;
    }

    /// Return the number of a @p face within this cell. Throws if it is not a face of the cell.
    unsigned int
    face_iterator_to_index(const face_iterator &face) const;

    /// Return the smallest distance between two vertices of the cell.
    double
    minimum_vertex_distance() const;

    /// Return a box that contains the cell, including its curved faces.
    dealii::BoundingBox<dim>
    bounding_box() const;

    /// Return the centre of mass. This is another name for center().
    dealii::Point<dim>
    barycenter() const
    {
      return center();
    }

    /// Return the area of the cell in 2D, taking curved faces into account, or its volume in 3D.
    double
    measure() const;
    /// Return the largest distance between two vertices of the cell.
    double
    diameter() const;
    /// Return the centre of mass, which may lie outside a cell that is not convex.
    dealii::Point<dim>
    center() const;
    /// Return whether @p point is inside the cell or, up to round-off, on its boundary.
    bool
    point_inside(const dealii::Point<dim> &point) const;

    /// Return the material id.
    dealii::types::material_id
    material_id() const
    {
      return mesh->material_ids[position];
    }

    /// Set the material id. In parallel, set it on ghost cells too.
    void
    set_material_id(const dealii::types::material_id id) const
    {
      mesh->material_ids[position] = id;
    }

    /// Set the manifold id of all faces of the cell. The interior of a cell needs no manifold.
    void
    set_all_manifold_ids(dealii::types::manifold_id id) const;

    /// Return whether this rank owns the cell.
    bool
    is_locally_owned() const
    {
      return position < mesh->n_owned_cells;
    }

    /// Return whether another rank owns the cell.
    bool
    is_ghost() const
    {
      return !is_locally_owned();
    }

    /// Return the rank that owns the cell.
    dealii::types::subdomain_id
    subdomain_id() const
    {
      return mesh->owner(position);
    }

    /// Flag a locally owned cell for refinement.
    void
    set_refine_flag() const
    {
      mesh->refine_flags[position] = 1;
    }

    /// Clear the refine flag.
    void
    clear_refine_flag() const
    {
      mesh->refine_flags[position] = 0;
    }

    /// Return whether the cell is flagged for refinement.
    bool
    refine_flag_set() const
    {
      return mesh->refine_flags[position] != 0;
    }

    /// Flag a locally owned cell to be joined with its siblings. A refine flag takes precedence.
    void
    set_coarsen_flag() const
    {
      mesh->coarsen_flags[position] = 1;
    }

    /// Clear the coarsen flag.
    void
    clear_coarsen_flag() const
    {
      mesh->coarsen_flags[position] = 0;
    }

    /// Return whether the cell is flagged for coarsening.
    bool
    coarsen_flag_set() const
    {
      return mesh->coarsen_flags[position] != 0;
    }

  private:
    PolygonalCellAccessor(const PolygonalTriangulation<dim> *triangulation,
                          internal::CellComplex<dim>        *mesh,
                          const unsigned int                 cell)
      : triangulation(triangulation)
      , mesh(mesh)
      , position(cell)
    {}

    bool
    exists() const
    {
      return position < mesh->n_cells();
    }

    internal::UserTable &
    user_table() const
    {
      return mesh->cell_user_data;
    }

    unsigned int
    side(const unsigned int f) const
    {
      AssertIndexRange(f, n_faces());
      return mesh->offsets[position] + f;
    }

    const PolygonalTriangulation<dim> *triangulation = nullptr;
    internal::CellComplex<dim>        *mesh          = nullptr;
    const internal::DoFStorage        *dofs_of_faces = nullptr;
    unsigned int                       position      = 0;

    friend class UserDataAccessor<PolygonalCellAccessor>;
    template <int>
    friend class PolygonalDoFCellAccessor;

    template <typename>
    friend class PolygonalIterator;
    template <int>
    friend class PolygonalTriangulation;
    friend struct internal::MeshAccess;
  };

  namespace internal
  {
    /// The number that an inner or periodic face has in the cell behind it.
    template <int dim>
    unsigned int
    face_number_behind(const PolygonalCellAccessor<dim> &cell, const unsigned int f)
    {
      return cell.at_boundary(f) ? cell.periodic_neighbor_face_no(f) : cell.neighbor_of_neighbor(f);
    }
  } // namespace internal
} // namespace dealvem

#endif
