#ifndef dealvem_grid_grid_tools_h
#define dealvem_grid_grid_tools_h

#include <deal.II/base/function.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include <functional>

namespace dealvem
{
  /// Size and quality of a whole mesh.
  struct MeshStatistics
  {
    std::uint64_t n_boundary_edges      = 0; ///< The number of edges on the boundary.
    std::uint64_t n_nonconvex_cells     = 0; ///< The number of cells that are not convex.
    unsigned int  min_vertices_per_cell = 0; ///< The fewest vertices that a cell has.
    unsigned int  max_vertices_per_cell = 0; ///< The most vertices that a cell has.

    double area           = 0; ///< The area of the domain in 2D, and of its boundary in 3D.
    double min_diameter   = 0; ///< The smallest diameter of a cell.
    double max_diameter   = 0; ///< The largest diameter of a cell.
    double min_edge_ratio = 0; ///< The smallest ratio of an edge's length to its cell's diameter.

    /// The largest elongation of a cell: perimeter² / (16 area) in 2D, and (surface / 6)^(3/2) /
    /// volume in 3D. It is 1 for a square or a cube, and grows with the aspect ratio.
    double max_elongation = 0;

    std::uint64_t n_curved_edges   = 0; ///< The number of curved edges, interior ones included.
    std::uint64_t n_boundary_faces = 0; ///< The number of faces on the boundary.
    double        volume           = 0; ///< The area of the domain in 2D, and its volume in 3D.

    unsigned int min_faces_per_cell = 0; ///< The fewest faces that a cell has.
    unsigned int max_faces_per_cell = 0; ///< The most faces that a cell has.
    double       min_measure        = 0; ///< The smallest area (2D) or volume (3D) of a cell.
    double       max_measure        = 0; ///< The largest area (2D) or volume (3D) of a cell.
    double       min_face_ratio =
      0; ///< The smallest ratio of a face's measure to h^(dim - 1), with h its cell's diameter.
    std::uint64_t n_curved_faces = 0; ///< In 3D, the number of faces that are not flat polygons.
  };

  /// What PolygonalGridTools::make_box_periodic() has made.
  template <int dim>
  struct PeriodicBox
  {
    /// Return the area or the volume of the box.
    double
    volume() const
    {
      double product = 1;
      for (unsigned int d = 0; d < dim; ++d)
        product *= upper[d] - lower[d];
      return product;
    }

    /// One for each axis along which the mesh touches its own copy.
    std::vector<PeriodicBoundaries> pairs;
    dealii::Point<dim>              lower; ///< The corner with the lowest coordinates.
    dealii::Point<dim>              upper; ///< The corner with the highest coordinates.
  };

  /**
   * Inspecting and changing meshes. All functions are collective.
   *
   * @ingroup meshes
   */
  namespace PolygonalGridTools
  {
    /// Return the size and the quality of the whole mesh.
    template <int dim>
    MeshStatistics
    statistics(const PolygonalTriangulation<dim> &mesh);

    /// Move each vertex of a 2D mesh by @p map. Curved faces are mapped as a whole, straight ones
    /// stay straight, and manifolds are removed. Cells keep their ids, flags and active FE indices;
    /// call distribute_dofs() again. Throws, and keeps the mesh, if a cell would fold over, or if
    /// the map mirrors it.
    template <int dim>
    void
    transform(const std::function<dealii::Point<2>(const dealii::Point<2> &)> &map,
              PolygonalTriangulation<dim>                                     &mesh);

    /// Move each vertex of a 3D mesh by @p map. Curved faces are mapped as a whole, and manifolds
    /// are removed. Flat faces must stay planar, unless they belong to a smooth grid of hexahedra.
    /// Cells keep their ids, flags and active FE indices; call distribute_dofs() again. Throws, and
    /// leaves the mesh unchanged, if a cell would fold over.
    void
    transform(const std::function<dealii::Point<3>(const dealii::Point<3> &)> &map,
              PolygonalTriangulation<3>                                       &mesh);

    /// Set the boundary id of each boundary face to the value of @p id at its midpoint, which must
    /// be an integer. All interface ids are cleared, since they belong to the old numbering.
    template <int dim>
    void
    set_boundary_ids(PolygonalTriangulation<dim> &mesh, const dealii::Function<dim> &id);

    /**
     * Cut the mesh open along the interior faces with one of these interface @p ids, to model a
     * crack or a thin wall. Both sides become boundary with that id, so a solution may jump there.
     * The mesh stays connected where the cut ends. Throws if no interior face has one of the ids.
     *
     * Cells keep their indices, flags and active FE indices; call distribute_dofs() again. The
     * opened mesh counts as not refined, so its cells cannot be coarsened.
     * @code
     * PolygonalGridTools::open_walls(mesh, {mesh.get_boundary_id("pile")});
     * @endcode
     */
    template <int dim>
    void
    open_walls(PolygonalTriangulation<dim> &mesh, const std::set<dealii::types::boundary_id> &ids);

    /**
     * Make two @p boundaries periodic. Each gets the vertices and edges of the other, so that their
     * faces match. Where they differ by the rounding of a file's coordinates, the vertices of the
     * second move by that much. Cells keep their ids, flags and active FE indices. Call this
     * function again after each refinement, and after transform().
     *
     * As after deal.II's `add_periodicity()`, cells then have periodic neighbors, which are ghosts
     * if another rank owns them. Call distribute_dofs() afterwards: it gives opposite faces the
     * higher of their degrees.
     *
     * In 3D, curved edges that the sides do not share become straight. The result then holds a
     * warning, and is empty otherwise.
     */
    template <int dim>
    std::vector<std::string>
    make_periodic(PolygonalTriangulation<dim> &mesh, const PeriodicBoundaries &boundaries);

    /// Make the opposite sides of the mesh's bounding box periodic. Their faces get new boundary
    /// ids, with names such as `x_min` or `y_max`. A face that lies opposite to a pore stays as it
    /// is. If pores may fill a whole side, pass the box's @p corners, such as
    /// MeshRepairs::box_with_omitted_cells.
    template <int dim>
    PeriodicBox<dim>
    make_box_periodic(
      PolygonalTriangulation<dim>                                        &mesh,
      const std::optional<std::pair<dealii::Point<3>, dealii::Point<3>>> &corners = {});
  } // namespace PolygonalGridTools
} // namespace dealvem

#endif
