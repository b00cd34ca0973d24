#ifndef dealvem_grid_grid_generator_h
#define dealvem_grid_grid_generator_h

#include <deal.II/base/function.h>

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem
{
  /// A polygon with polygonal holes. Each ring may have either orientation.
  template <int dim>
  struct PolygonalDomain
  {
    std::vector<dealii::Point<dim>> boundary; ///< The outer ring, which gets the boundary id 0.
    std::vector<std::vector<dealii::Point<dim>>> holes = {}; ///< Hole k gets the boundary id k + 1.
  };

  /// Settings of PolygonalGridGenerator::voronoi().
  template <int dim>
  struct VoronoiOptions
  {
    /// Selects the random points. A seed gives the same mesh on every run and any number of ranks.
    std::uint64_t seed = 0;
    /// How often each point moves to the centre of its cell.
    unsigned int n_lloyd_iterations = 12;
    /// Cells per area, up to a factor; uniform if null. It must be positive.
    const dealii::Function<dim> *density = nullptr;
  };

  /**
   * Meshes with about `n_cells` cells, on the unit square unless said otherwise. For squares(),
   * hexagons(), l_shape() and voronoi(), each rank builds its own part only.
   *
   * @see PolygonalDomain, VoronoiOptions
   * @ingroup meshes
   */
  namespace PolygonalGridGenerator
  {
    /// Equal squares.
    template <int dim>
    void
    squares(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Nearly regular hexagons, cut off at the boundary.
    template <int dim>
    void
    hexagons(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Equal squares on (-1, 1)² without the quadrant x > 0, y < 0.
    template <int dim>
    void
    l_shape(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Voronoi-Lloyd cells.
    template <int dim>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /**
     * Voronoi-Lloyd cells on @p domain. A cell that the boundary cuts in two becomes two cells, and
     * so does one that would enclose a hole.
     */
    template <int dim>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            const PolygonalDomain<dim>  &domain,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /**
     * One cell around each vertex of @p primal, with the centres of the convex primal cells
     * (usually triangles) as vertices. The boundary and its ids are kept.
     */
    template <int dim>
    void
    dual(PolygonalTriangulation<dim> &mesh, const PolygonalTriangulation<dim> &primal);

    /// Families of badly shaped cells, for testing methods and solvers.
    enum class DistortedFamily
    {
      jenga,  ///< Blocks of bars whose width is halved `level` times, between two full-width bars.
      slices, ///< Blocks of nested darts along the diagonal, whose width is halved `level` times.
      u_like, ///< Blocks of `level` nested U shapes.
      kershaw ///< Quadrilaterals sheared along a zigzag, squeezed by up to 1 + `level`.
    };

    /// @p n_blocks x @p n_blocks blocks of a distorted @p family; a block of `kershaw` is one cell.
    template <int dim>
    void
    distorted(PolygonalTriangulation<dim> &mesh,
              DistortedFamily              family,
              unsigned int                 n_blocks,
              unsigned int                 level);
  } // namespace PolygonalGridGenerator
} // namespace dealvem

#endif
