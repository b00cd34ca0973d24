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
    /// Points nowhere.
    PolygonalFaceAccessor() = default;

    /// The face's index on this rank, the same from both sides.
    unsigned int
    index() const
    {
      return mesh->face_index(position);
    }

    /// 2 in the plane.
    unsigned int
    n_vertices() const
    {
      return mesh->n_vertices_of_side(position);
    }

    /// They run counter-clockwise: around a polygon, or as seen from outside a polyhedron.
    const dealii::Point<dim> &
    vertex(const unsigned int i) const
    {
      return mesh->vertices[vertex_index(i)];
    }

    /// The index of vertex() on this rank.
    unsigned int
    vertex_index(const unsigned int i) const
    {
      return mesh->vertex_of_side(position, i);
    }

    /// The centroid. For a curved edge it is the middle of the curve.
    dealii::Point<dim>
    center() const;

    /// The area, or the length along the curve.
    double
    measure() const;

    /// Whether the face is not a straight line, be it from a manifold, a file or a generator.
    bool
    is_curved() const
    {
      return mesh->shape(position).curve != nullptr;
    }

    /// `numbers::flat_manifold_id` unless another was set.
    dealii::types::manifold_id
    manifold_id() const
    {
      return mesh->shape(position).manifold_id;
    }

    /// Let the face follow the manifold with this @p id, for both its cells. See
    /// PolygonalTriangulation::set_manifold(). `numbers::flat_manifold_id` makes it straight.
    void
    set_manifold_id(dealii::types::manifold_id id) const;

    /// The same as set_manifold_id().
    void
    set_all_manifold_ids(const dealii::types::manifold_id id) const
    {
      set_manifold_id(id);
    }

    /// Whether the face belongs to one cell only.
    bool
    at_boundary() const
    {
      return mesh->at_boundary(position);
    }

    /// `numbers::internal_face_boundary_id` for an inner face.
    dealii::types::boundary_id
    boundary_id() const
    {
      return mesh->boundary_id(position);
    }

    /// Set the id of a boundary face. On several ranks, do it on ghost cells too.
    void
    set_boundary_id(dealii::types::boundary_id id) const;

    /**
     * The id of an inner face that lies on a line of the mesh file, and 0 for all other faces.
     * These ids share their numbers with the boundary ids: a condition that is given for an id
     * holds on such faces too. Refinement keeps them.
     */
    dealii::types::boundary_id
    interface_id() const
    {
      return mesh->interface_id(position);
    }

    /// Set the id of an inner face, for both its cells. On several ranks, do it on ghost cells too.
    void
    set_interface_id(dealii::types::boundary_id id) const;

    /// 0, ..., n_vertices() - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    vertex_indices() const
    {
      return {0U, n_vertices()};
    }

    /// The largest distance between two vertices.
    double
    diameter() const;

    /// The least distance between two vertices.
    double
    minimum_vertex_distance() const;

    /// Never: a face ends where its neighbor's does.
    bool
    has_children() const
    {
      return false;
    }

    /// The mesh.
    const PolygonalTriangulation<dim> &
    get_triangulation() const
    {
      return *triangulation;
    }

    /// For the face of a DoF handler's cell: resize @p indices, and fill it with the DoFs of the
    /// vertices, then with those of the edges, then in space with the face's moments.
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
   * A polygon or a polyhedron. A polygon's vertices run counter-clockwise, and face f goes from
   * vertex f to the next. A polyhedron's come in the order of its faces.
   *
   * @see PolygonalFaceAccessor
   * @ingroup meshes
   */
  template <int dim>
  class PolygonalCellAccessor : public UserDataAccessor<PolygonalCellAccessor<dim>>
  {
  public:
    static constexpr unsigned int dimension       = dim; ///< As in deal.II.
    static constexpr unsigned int space_dimension = dim; ///< As in deal.II.

    /// An iterator to a face.
    using face_iterator = PolygonalIterator<PolygonalFaceAccessor<dim>>;
    /// The numbers from 0 up to some count.
    using index_range = dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>;

    /// Points nowhere.
    PolygonalCellAccessor() = default;

    /// The cell's index on this rank. Owned cells come before ghost cells.
    unsigned int
    active_cell_index() const
    {
      return position;
    }

    /// The same as active_cell_index().
    unsigned int
    index() const
    {
      return position;
    }

    /// The cell's number in the whole mesh: for a mesh that was read, its place among the file's
    /// cells.
    std::uint64_t
    global_active_cell_index() const
    {
      return mesh->ids[position];
    }

    /// The cell's number in the first mesh, and which child it is of each cut since. It stays the
    /// same on any rank and through any refinement elsewhere. deal.II's class has room for four
    /// children, so a cut into more takes two places or more: use `is_ancestor_of()` to recognise a
    /// parent. There are 29 places.
    dealii::CellId
    id() const;

    /// How often the cell's ancestors were cut.
    int
    level() const
    {
      return static_cast<int>(mesh->ancestries.level(position));
    }

    /// Always: a cell that is cut is gone.
    bool
    is_active() const
    {
      return true;
    }

    /// Never.
    bool
    has_children() const
    {
      return false;
    }

    /// Never: a rank has only its own and ghost cells.
    bool
    is_artificial() const
    {
      return false;
    }

    /// The mesh.
    const PolygonalTriangulation<dim> &
    get_triangulation() const
    {
      return *triangulation;
    }

    /// The number of vertices, those at an angle of 180 degrees included.
    unsigned int
    n_vertices() const
    {
      return mesh->n_vertices_of_cell(position);
    }

    /// The number of faces.
    unsigned int
    n_faces() const
    {
      return mesh->offsets[position + 1] - mesh->offsets[position];
    }

    /// The number of edges.
    unsigned int
    n_lines() const
    {
      if constexpr (dim == 2)
        return n_faces();
      else
        return mesh->edge_offsets[position + 1] - mesh->edge_offsets[position];
    }

    /// 0, ..., n_vertices() - 1.
    index_range
    vertex_indices() const
    {
      return {0U, n_vertices()};
    }

    /// 0, ..., n_faces() - 1.
    index_range
    face_indices() const
    {
      return {0U, n_faces()};
    }

    /// The index of vertex @p v on this rank.
    unsigned int
    vertex_index(const unsigned int v) const
    {
      AssertIndexRange(v, n_vertices());
      return mesh->vertex_of_cell(position, v);
    }

    /// Where vertex @p v is.
    const dealii::Point<dim> &
    vertex(const unsigned int v) const
    {
      return mesh->vertices[vertex_index(v)];
    }

    /// Face @p f.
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

    /// All faces, for a range-based loop.
    std::vector<face_iterator>
    face_iterators() const;

    /// Whether face @p f is on the boundary.
    bool
    at_boundary(const unsigned int f) const
    {
      return mesh->at_boundary(side(f));
    }

    /// Whether any face is on the boundary.
    bool
    at_boundary() const;
    /// The cell behind face @p f. Throws if this rank has none.
    PolygonalIterator<PolygonalCellAccessor>
    neighbor(unsigned int f) const;

    /// The number that face @p f has in the cell behind it.
    unsigned int
    neighbor_of_neighbor(unsigned int f) const;

    /// The same as neighbor_of_neighbor().
    unsigned int
    neighbor_face_no(const unsigned int f) const
    {
      return neighbor_of_neighbor(f);
    }

    /// Whether face @p f lies on a boundary that PolygonalGridTools::make_periodic() has joined to
    /// another. As in deal.II, it is at_boundary() all the same.
    bool
    has_periodic_neighbor(const unsigned int f) const
    {
      return mesh->periodic_neighbors.count(side(f)) > 0;
    }

    /// The cell across such a face. Throws if this rank has none whose face matches.
    PolygonalIterator<PolygonalCellAccessor>
    periodic_neighbor(unsigned int f) const;

    /// The number of the matching face in that cell.
    unsigned int
    periodic_neighbor_face_no(unsigned int f) const;

    /// deal.II's other name for periodic_neighbor_face_no().
    unsigned int
    periodic_neighbor_of_periodic_neighbor(const unsigned int f) const
    {
      return periodic_neighbor_face_no(f);
    }

    /// The cell behind an inner or a periodic face.
    PolygonalIterator<PolygonalCellAccessor>
    neighbor_or_periodic_neighbor(const unsigned int f) const
    {
      return at_boundary(f) ? periodic_neighbor(f) : neighbor(f);
    }

    /// Never, in deal.II's sense: face @p f is a whole face of both its cells.
    bool
    neighbor_is_coarser([[maybe_unused]] const unsigned int f) const
    {
      return false;
    }

    /// The number of a @p face in this cell. Throws if it is none of its faces.
    unsigned int
    face_iterator_to_index(const face_iterator &face) const;

    /// The least distance between two vertices.
    double
    minimum_vertex_distance() const;

    /// A box around the cell and its curves.
    dealii::BoundingBox<dim>
    bounding_box() const;

    /// The same as center().
    dealii::Point<dim>
    barycenter() const
    {
      return center();
    }

    /// The volume, or the area up to the curves of curved faces.
    double
    measure() const;
    /// The largest distance between two vertices.
    double
    diameter() const;
    /// The centre of mass, which may lie outside a cell that is not convex.
    dealii::Point<dim>
    center() const;
    /// Whether @p point is in the cell or, up to round-off, on its boundary.
    bool
    point_inside(const dealii::Point<dim> &point) const;

    /// The material id.
    dealii::types::material_id
    material_id() const
    {
      return mesh->material_ids[position];
    }

    /// Set the material id. On several ranks, do it on ghost cells too.
    void
    set_material_id(const dealii::types::material_id id) const
    {
      mesh->material_ids[position] = id;
    }

    /// Set the manifold id of all faces. The inside of a cell needs none.
    void
    set_all_manifold_ids(dealii::types::manifold_id id) const;

    /// Whether this rank owns the cell.
    bool
    is_locally_owned() const
    {
      return position < mesh->n_owned_cells;
    }

    /// Whether another rank owns the cell.
    bool
    is_ghost() const
    {
      return !is_locally_owned();
    }

    /// The rank that owns the cell.
    dealii::types::subdomain_id
    subdomain_id() const
    {
      return mesh->owner(position);
    }

    /// Mark an owned cell for PolygonalTriangulation::execute_coarsening_and_refinement().
    void
    set_refine_flag() const
    {
      mesh->refine_flags[position] = 1;
    }

    /// Take the mark back.
    void
    clear_refine_flag() const
    {
      mesh->refine_flags[position] = 0;
    }

    /// Whether the cell is marked.
    bool
    refine_flag_set() const
    {
      return mesh->refine_flags[position] != 0;
    }

    /// Mark an owned cell to be joined with its siblings. A refine flag counts before this one.
    void
    set_coarsen_flag() const
    {
      mesh->coarsen_flags[position] = 1;
    }

    /// Take that mark back.
    void
    clear_coarsen_flag() const
    {
      mesh->coarsen_flags[position] = 0;
    }

    /// Whether the cell is marked so.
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
