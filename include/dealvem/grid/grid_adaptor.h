#ifndef dealvem_grid_grid_adaptor_h
#define dealvem_grid_grid_adaptor_h

#include <deal.II/grid/tria.h>
#include <deal.II/lac/vector.h>

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem
{
  /// The deal.II cells that make up each locally owned cell, indexed by its active_cell_index().
  template <int dim>
  using OriginalCells =
    std::vector<std::vector<typename dealii::Triangulation<dim>::active_cell_iterator>>;

  /**
   * Convert a deal.II mesh of any cell type to a polygonal or polyhedral mesh. Hanging nodes, edges
   * and faces become ordinary ones. Material ids, boundary ids and periodicity along an axis are
   * kept. Faces keep their manifold ids and follow copies of the manifolds, unless you pass
   * `CurvedEdges::straighten`. In 3D, a warped face without a manifold is split into triangles,
   * unless the grid is smooth. A parallel triangulation keeps its partition, and needs a mesh on
   * the same communicator. A serial one must be the same on all ranks of the mesh.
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
    /// Fill @p mesh with one cell for each active cell of @p triangulation. Cell indices agree only
    /// in a run on one rank, so move data with cell_data_to_triangulation(). Faces and vertices are
    /// numbered differently than in deal.II: see face_numbers() and vertex_number().
    template <int dim>
    OriginalCells<dim>
    adapt(const dealii::Triangulation<dim> &triangulation,
          PolygonalTriangulation<dim>      &mesh,
          CurvedEdges                       curved_edges = CurvedEdges::keep);

    /// What agglomerate() does with an invalid group of cells: one that mixes materials, is
    /// disconnected, or in 2D is not a simple polygon.
    enum class InvalidAgglomerates
    {
      split, ///< Split the group into several valid cells.
      refuse ///< Throw an exception that names the group's label.
    };

    /**
     * Fill @p mesh by joining the cells that have equal @p labels, indexed by active_cell_index().
     * The new cells are ordered by label, and never span several ranks or materials.
     */
    template <int dim>
    OriginalCells<dim>
    agglomerate(const dealii::Triangulation<dim> &triangulation,
                const std::vector<unsigned int>  &labels,
                PolygonalTriangulation<dim>      &mesh,
                InvalidAgglomerates               policy       = InvalidAgglomerates::split,
                CurvedEdges                       curved_edges = CurvedEdges::keep);

    /// Fill @p mesh with about @p n_polygons cells, each joined from a group that METIS chooses.
    template <int dim>
    OriginalCells<dim>
    agglomerate(const dealii::Triangulation<dim> &triangulation,
                unsigned int                      n_polygons,
                PolygonalTriangulation<dim>      &mesh,
                CurvedEdges                       curved_edges = CurvedEdges::keep);

    /**
     * Copy cell @p values, such as error indicators, from @p mesh to the original cells. The
     * @p result is resized to `triangulation.n_active_cells()`. All its entries are set for a
     * serial triangulation, and those of the locally owned cells for a parallel one. Collective.
     */
    template <int dim, typename Number>
    void
    cell_data_to_triangulation(const OriginalCells<dim>          &originals,
                               const PolygonalTriangulation<dim> &mesh,
                               const dealii::Vector<Number>      &values,
                               const dealii::Triangulation<dim>  &triangulation,
                               dealii::Vector<Number>            &result);

    /// Give each owned and ghost cell the measure-weighted mean of the @p values of its original
    /// cells, in @p result. Collective.
    template <int dim, typename Number>
    void
    cell_data_from_triangulation(const OriginalCells<dim>          &originals,
                                 const dealii::Triangulation<dim>  &triangulation,
                                 const dealii::Vector<Number>      &values,
                                 const PolygonalTriangulation<dim> &mesh,
                                 dealii::Vector<Number>            &result);

    /// Return the number within @p cell of vertex @p v of its original deal.II cell. The cell must
    /// be locally owned and come from adapt(). Pass `*cell` if you have an iterator.
    template <int dim>
    unsigned int
    vertex_number(const OriginalCells<dim>         &originals,
                  const PolygonalCellAccessor<dim> &cell,
                  unsigned int                      v);

    /// Return the faces of a locally owned @p cell from adapt() that make up face @p f of its
    /// original deal.II cell. There are several if that face has hanging nodes or is not planar.
    template <int dim>
    std::vector<unsigned int>
    face_numbers(const OriginalCells<dim>         &originals,
                 const PolygonalCellAccessor<dim> &cell,
                 unsigned int                      f);

    /// Return the original cell's face that contains face @p f of an owned @p cell from adapt().
    template <int dim>
    unsigned int
    original_face_number(const OriginalCells<dim>         &originals,
                         const PolygonalCellAccessor<dim> &cell,
                         unsigned int                      f);
  } // namespace PolygonalGridAdaptor
} // namespace dealvem

#endif
