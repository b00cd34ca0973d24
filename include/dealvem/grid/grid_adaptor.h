#ifndef dealvem_grid_grid_adaptor_h
#define dealvem_grid_grid_adaptor_h

#include <deal.II/grid/tria.h>

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem
{
  /// For each owned polygon, by active_cell_index(), the cells of a deal.II mesh that it consists
  /// of.
  template <int dim>
  using OriginalCells =
    std::vector<std::vector<typename dealii::Triangulation<dim>::active_cell_iterator>>;

  /**
   * Polygonal and polyhedral meshes from deal.II's meshes of any cells. Hanging nodes, edges and
   * faces become ordinary ones, and material and boundary ids are kept. Faces keep their manifold
   * ids and follow their manifolds, of which the mesh takes copies; `CurvedEdges::straighten` gives
   * the chords. In space, a curved boundary or interface is refused without that option, and warped
   * faces are split into triangles. A parallel triangulation is adapted where it lies, and needs a
   * mesh on the same communicator. A serial one must be the same on all ranks of the mesh.
   * @code
   * Triangulation<2> triangulation;
   * GridGenerator::subdivided_hyper_cube(triangulation, 4);
   * const OriginalCells<2> originals = PolygonalGridAdaptor::adapt(triangulation, mesh);
   * @endcode
   *
   * @see VEMVectorTools::interpolate_to_fe(), VEMVectorTools::interpolate_from_fe()
   * @ingroup meshes
   */
  namespace PolygonalGridAdaptor
  {
    /// One polygon for each active cell, in the same order.
    template <int dim>
    OriginalCells<dim>
    adapt(const dealii::Triangulation<dim> &triangulation,
          PolygonalTriangulation<dim>      &mesh,
          CurvedEdges                       curved_edges = CurvedEdges::keep);

    /// What to do with an agglomerate that mixes materials, is disconnected, or in the plane is not
    /// a simple polygon.
    enum class InvalidAgglomerates
    {
      split, ///< Cut it into several that are.
      refuse ///< Throw an exception that names its label.
    };

    /**
     * Join cells with equal @p labels, which are indexed by active_cell_index(). Polygons follow
     * the order of their labels, and do not reach across ranks or materials.
     */
    template <int dim>
    OriginalCells<dim>
    agglomerate(const dealii::Triangulation<dim> &triangulation,
                const std::vector<unsigned int>  &labels,
                PolygonalTriangulation<dim>      &mesh,
                InvalidAgglomerates               policy       = InvalidAgglomerates::split,
                CurvedEdges                       curved_edges = CurvedEdges::keep);

    /// Let METIS choose about @p n_polygons agglomerates.
    template <int dim>
    OriginalCells<dim>
    agglomerate(const dealii::Triangulation<dim> &triangulation,
                unsigned int                      n_polygons,
                PolygonalTriangulation<dim>      &mesh,
                CurvedEdges                       curved_edges = CurvedEdges::keep);
  } // namespace PolygonalGridAdaptor
} // namespace dealvem

#endif
