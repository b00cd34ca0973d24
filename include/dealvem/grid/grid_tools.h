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
    std::uint64_t n_boundary_edges      = 0; ///< Edges with one cell, or edges of boundary faces.
    std::uint64_t n_nonconvex_cells     = 0; ///< With a reflex angle or a hollow face.
    unsigned int  min_vertices_per_cell = 0; ///< Over all cells.
    unsigned int  max_vertices_per_cell = 0; ///< Over all cells.

    double area           = 0; ///< Of the domain, or of its boundary in space.
    double min_diameter   = 0; ///< Over all cells.
    double max_diameter   = 0; ///< Over all cells.
    double min_edge_ratio = 0; ///< The least length of an edge over the diameter of its cell.

    /// The largest perimeter² / (16 area), or (surface / 6)^(3/2) / volume: 1 for a square or a
    /// cube.
    double max_elongation = 0;

    std::uint64_t n_curved_edges   = 0; ///< On the boundary and inside.
    std::uint64_t n_boundary_faces = 0; ///< Faces with one cell.
    double        volume           = 0; ///< The sum of the cells' measures, in either dimension.

    unsigned int min_faces_per_cell = 0; ///< Over all cells.
    unsigned int max_faces_per_cell = 0; ///< Over all cells.
    double       min_measure        = 0; ///< Over all cells.
    double       max_measure        = 0; ///< Over all cells.
    double       min_face_ratio =
      0; ///< The least measure of a face over its cell's diameter to the power dim - 1.
  };

  /**
   * Inspecting and changing meshes. All functions are collective.
   *
   * @ingroup meshes
   */
  namespace PolygonalGridTools
  {
    /// Measure the mesh.
    template <int dim>
    MeshStatistics
    statistics(const PolygonalTriangulation<dim> &mesh);

    /// Move each vertex by @p map. Throws, and keeps the mesh, if a cell would fold over. Cells
    /// keep their ids, flags and active FE indices; call distribute_dofs() again. Curved faces are
    /// mapped as a whole, and straight ones stay straight. The manifolds, which describe the old
    /// place, are dropped.
    template <int dim>
    void
    transform(const std::function<dealii::Point<2>(const dealii::Point<2> &)> &map,
              PolygonalTriangulation<dim>                                     &mesh);

    /// The same in space. Faces must stay flat, as they do under an affine @p map.
    void
    transform(const std::function<dealii::Point<3>(const dealii::Point<3> &)> &map,
              PolygonalTriangulation<3>                                       &mesh);

    /// Give each boundary face the value of @p id at its midpoint, which must be a whole number.
    /// Interface ids, which belong to the old numbering, are cleared.
    template <int dim>
    void
    set_boundary_ids(PolygonalTriangulation<dim> &mesh, const dealii::Function<dim> &id);

    /**
     * Open the mesh along the inner faces that have one of these interface @p ids. Both sides of
     * each become boundary with that id, so a function may jump there. The rim of a wall stays
     * closed. Throws if no inner face has one of the ids.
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
     * Add to each of the two boundaries the vertices of the other, so that their edges match; call
     * it again after each refinement. Cells keep their ids, flags and active FE indices. In space
     * nothing is added, so the faces must match already.
     *
     * From then on, as after deal.II's `add_periodicity()`, cells have periodic neighbors, which
     * are ghosts if another rank owns them. Call distribute_dofs() afterwards. It gives opposite
     * faces the higher of their degrees.
     */
    template <int dim>
    void
    make_periodic(PolygonalTriangulation<dim> &mesh, const PeriodicBoundaries &boundaries);
  } // namespace PolygonalGridTools
} // namespace dealvem

#endif
