#ifndef dealvem_grid_grid_generator_h
#define dealvem_grid_grid_generator_h

#include <deal.II/base/function.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include <functional>
#include <optional>

namespace dealvem
{
  namespace internal
  {
    /// Keeps a call in space from compiling, where it would only fail to link.
    template <int dim>
    using InThePlane = std::enable_if_t<dim == 2>;
  } // namespace internal

  /// A polygon with polygonal holes. Each ring may have either orientation.
  template <int dim>
  struct PolygonalDomain
  {
    std::vector<dealii::Point<dim>> boundary; ///< The outer ring, which gets the boundary id 0.
    std::vector<std::vector<dealii::Point<dim>>> holes = {}; ///< Hole k gets the boundary id k + 1.
  };

  /// A smooth part of the boundary of a CurvedDomain. A corner needs two.
  template <int dim>
  struct BoundaryCurve
  {
    /// The points `path(t)` for t from @p from to @p to, whose speed must not vanish.
    BoundaryCurve(std::function<dealii::Point<dim>(double)> path,
                  const double                              from,
                  const double                              to)
      : path(std::move(path))
      , from(from)
      , to(to)
    {}

    /// The straight line from @p a to @p b.
    static BoundaryCurve
    segment(const dealii::Point<dim> &a, const dealii::Point<dim> &b);

    /// A part of a circle, with angles in radians. It runs clockwise if @p last_angle is the lower.
    static BoundaryCurve
    arc(const dealii::Point<dim> &center, double radius, double first_angle, double last_angle);

    /// A whole circle.
    static BoundaryCurve
    circle(const dealii::Point<dim> &center, double radius);

    /// The same curve, whose edges get the boundary id @p id and not that of their ring.
    BoundaryCurve
    with_id(dealii::types::boundary_id id) const;

    /// It is called from one thread, and during voronoi() only.
    std::function<dealii::Point<dim>(double)> path;

    double                                    from;        ///< The first parameter.
    double                                    to;          ///< The last.
    std::optional<dealii::types::boundary_id> boundary_id; ///< See with_id().
  };

  /**
   * A domain with holes. A ring is a list of curves, of which each starts where the one before it
   * ends. It may have either orientation.
   * @code
   * const auto path = [](const double t) { return Point<2>(2 * std::cos(t), std::sin(t)); };
   * const BoundaryCurve<2> ellipse(path, 0, 2 * numbers::PI);
   * const CurvedDomain<2>  domain({ellipse}, {{BoundaryCurve<2>::circle({0.5, 0}, 0.3)}});
   * PolygonalGridGenerator::voronoi(mesh, domain, 200);
   * @endcode
   *
   * @ingroup meshes
   */
  template <int dim>
  struct CurvedDomain
  {
    /// From the outer ring, and those of the holes.
    CurvedDomain(std::vector<BoundaryCurve<dim>>              boundary,
                 std::vector<std::vector<BoundaryCurve<dim>>> holes = {})
      : boundary(std::move(boundary))
      , holes(std::move(holes))
    {}

    std::vector<BoundaryCurve<dim>> boundary; ///< The outer ring, which gets the boundary id 0.
    std::vector<std::vector<BoundaryCurve<dim>>> holes; ///< Hole k gets the boundary id k + 1.
  };

  /// Settings of PolygonalGridGenerator::voronoi().
  template <int dim>
  struct VoronoiOptions
  {
    /// Selects the random points. A seed gives the same mesh on every run and any number of ranks.
    std::uint64_t seed = 0;
    /// How often each point moves to the centre of its cell.
    unsigned int n_lloyd_iterations = 12;
    /// Cells per area or volume, up to a factor; uniform if null. It must be positive.
    const dealii::Function<dim> *density = nullptr;
  };

  /**
   * Meshes with about `n_cells` cells, on the unit square or cube unless said otherwise. cubes(),
   * fichera() and voronoi() without a domain serve in space. For squares(), hexagons(), l_shape(),
   * voronoi() and disk(), each rank builds its own part only.
   *
   * @see PolygonalDomain, CurvedDomain, VoronoiOptions
   * @ingroup meshes
   */
  namespace PolygonalGridGenerator
  {
    /// Equal squares.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    squares(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Nearly regular hexagons, cut off at the boundary.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    hexagons(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Equal squares on (-1, 1)² without the quadrant x > 0, y < 0.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    l_shape(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Equal cubes, or in the plane squares.
    template <int dim>
    void
    cubes(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Equal cubes on (-1, 1)³ without the octant x, y, z > 0.
    void
    fichera(PolygonalTriangulation<3> &mesh, std::uint64_t n_cells);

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
    template <int dim, typename = internal::InThePlane<dim>>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            const PolygonalDomain<dim>  &domain,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /// The same with curved edges, each of which turns by 45 degrees at most.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            const CurvedDomain<dim>     &domain,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /// Voronoi-Lloyd cells on the unit disk about the origin, with curved edges.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    disk(PolygonalTriangulation<dim> &mesh,
         std::uint64_t                n_cells,
         const VoronoiOptions<dim>   &options = {});

    /**
     * One cell around each vertex of @p primal, with the centres of the convex primal cells
     * (usually triangles) as vertices. The boundary is kept, with its ids and curves.
     */
    template <int dim, typename = internal::InThePlane<dim>>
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
    template <int dim, typename = internal::InThePlane<dim>>
    void
    distorted(PolygonalTriangulation<dim> &mesh,
              DistortedFamily              family,
              unsigned int                 n_blocks,
              unsigned int                 level);
  } // namespace PolygonalGridGenerator
} // namespace dealvem

#endif
