#ifndef dealvem_grid_grid_adaptor_h
#define dealvem_grid_grid_adaptor_h

#include <deal.II/grid/tria.h>
#include <deal.II/lac/vector.h>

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
   * faces become ordinary ones, and material and boundary ids are kept, as is periodicity
   * along an axis. Faces keep their manifold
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
    /// One polygon for each active cell. Only on one rank do the two have the same index, so move
    /// data with cell_data_to_triangulation(). Faces and vertices have other numbers than in
    /// deal.II: see face_numbers() and vertex_number().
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

    /**
     * Give each cell of the @p triangulation the entry that its polygon has in @p values, such as
     * an error indicator. The @p result gets the triangulation's n_active_cells() entries. It is
     * complete on all ranks for a serial triangulation, and has the owned cells of a parallel one.
     * Collective.
     */
    template <int dim, typename Number>
    void
    cell_data_to_triangulation(const OriginalCells<dim>          &originals,
                               const PolygonalTriangulation<dim> &mesh,
                               const dealii::Vector<Number>      &values,
                               const dealii::Triangulation<dim>  &triangulation,
                               dealii::Vector<Number>            &result);

    /// Give each owned and ghost polygon the mean of the @p values of its original cells, weighted
    /// by their measures. Collective.
    template <int dim, typename Number>
    void
    cell_data_from_triangulation(const OriginalCells<dim>          &originals,
                                 const dealii::Triangulation<dim>  &triangulation,
                                 const dealii::Vector<Number>      &values,
                                 const PolygonalTriangulation<dim> &mesh,
                                 dealii::Vector<Number>            &result);

    /// The number that vertex @p v of its original cell has in an owned @p cell from adapt(). Pass
    /// `*cell` for an iterator.
    template <int dim>
    unsigned int
    vertex_number(const OriginalCells<dim>         &originals,
                  const PolygonalCellAccessor<dim> &cell,
                  unsigned int                      v);

    /// The faces of an owned @p cell from adapt() that make up face @p f of its original cell.
    /// There are several if that has hanging nodes or is warped.
    template <int dim>
    std::vector<unsigned int>
    face_numbers(const OriginalCells<dim>         &originals,
                 const PolygonalCellAccessor<dim> &cell,
                 unsigned int                      f);

    /// The face of the original cell on which face @p f of an owned @p cell from adapt() lies.
    template <int dim>
    unsigned int
    original_face_number(const OriginalCells<dim>         &originals,
                         const PolygonalCellAccessor<dim> &cell,
                         unsigned int                      f);
  } // namespace PolygonalGridAdaptor
} // namespace dealvem

#endif
