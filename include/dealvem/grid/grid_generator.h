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
    /// Makes a call in 3D fail to compile, rather than fail to link.
    template <int dim>
    using InThePlane = std::enable_if_t<dim == 2>;
  } // namespace internal

  /// A polygon with polygonal holes. Each ring may have either orientation.
  template <int dim>
  struct PolygonalDomain
  {
    std::vector<dealii::Point<dim>> boundary; ///< The outer boundary, with the boundary id 0.
    std::vector<std::vector<dealii::Point<dim>>> holes = {}; ///< Hole k gets the boundary id k + 1.
  };

  /// A smooth part of the boundary of a CurvedDomain. Start a new curve at each corner.
  template <int dim>
  struct BoundaryCurve
  {
    /// Create the curve `path(t)` for t from @p from to @p to. Its derivative must not vanish.
    BoundaryCurve(std::function<dealii::Point<dim>(double)> path,
                  const double                              from,
                  const double                              to)
      : path(std::move(path))
      , from(from)
      , to(to)
    {}

    /// Return the straight line from @p a to @p b.
    static BoundaryCurve
    segment(const dealii::Point<dim> &a, const dealii::Point<dim> &b);

    /// Return a circular arc, with angles in radians. It is clockwise if @p last_angle is smaller.
    static BoundaryCurve
    arc(const dealii::Point<dim> &center, double radius, double first_angle, double last_angle);

    /// Return a full circle.
    static BoundaryCurve
    circle(const dealii::Point<dim> &center, double radius);

    /// Return a copy of this curve whose edges get the boundary id @p id instead of the default.
    BoundaryCurve
    with_id(dealii::types::boundary_id id) const;

    /// The parametrisation. It is called from one thread, and only while voronoi() runs.
    std::function<dealii::Point<dim>(double)> path;

    double                                    from;        ///< The parameter at the start.
    double                                    to;          ///< The parameter at the end.
    std::optional<dealii::types::boundary_id> boundary_id; ///< The id set by with_id(), if any.
  };

  /**
   * A 2D domain with curved boundaries and holes. The outer boundary and each hole are closed loops
   * of curves, in either orientation. Each curve starts where the previous one ends.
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
    /// Create a domain from the curves of its outer @p boundary and of its @p holes.
    CurvedDomain(std::vector<BoundaryCurve<dim>>              boundary,
                 std::vector<std::vector<BoundaryCurve<dim>>> holes = {})
      : boundary(std::move(boundary))
      , holes(std::move(holes))
    {}

    std::vector<BoundaryCurve<dim>> boundary; ///< The outer boundary, with the boundary id 0.
    std::vector<std::vector<BoundaryCurve<dim>>> holes; ///< Hole k gets the boundary id k + 1.
  };

  /// Settings of PolygonalGridGenerator::voronoi().
  template <int dim>
  struct VoronoiOptions
  {
    /// The seed of the random points. It gives the same mesh on every run and any number of ranks.
    std::uint64_t seed = 0;
    /// The number of Lloyd iterations, each of which moves every point to the centre of its cell.
    unsigned int n_lloyd_iterations = 12;
    /// The relative number of cells per area or volume. It must be positive; null means uniform.
    const dealii::Function<dim> *density = nullptr;
  };

  /**
   * Generate meshes of about `n_cells` cells, on the unit square or cube unless stated otherwise.
   * Only cubes(), fichera(), ball(), shell(), cylinder() and voronoi() without a domain work in 3D.
   * In squares(), hexagons(), l_shape(), voronoi() and disk(), each rank builds only its own part.
   *
   * @see PolygonalDomain, CurvedDomain, VoronoiOptions
   * @ingroup meshes
   */
  namespace PolygonalGridGenerator
  {
    /// Fill the unit square with equal squares.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    squares(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Fill the unit square with nearly regular hexagons, which are cut off at the boundary.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    hexagons(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Fill the L-shaped domain, (-1, 1)² without the quadrant x > 0, y < 0, with equal squares.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    l_shape(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Fill the unit cube with equal cubes, or in 2D the unit square with equal squares.
    template <int dim>
    void
    cubes(PolygonalTriangulation<dim> &mesh, std::uint64_t n_cells);

    /// Fill the Fichera domain, (-1, 1)³ without the octant x, y, z > 0, with equal cubes.
    void
    fichera(PolygonalTriangulation<3> &mesh, std::uint64_t n_cells);

    /// Fill the ball about the origin with hexahedra. Its boundary follows a manifold with the id
    /// 0.
    void
    ball(PolygonalTriangulation<3> &mesh, std::uint64_t n_cells, double radius = 1);

    /// Fill the space between two spheres about the origin with @p n_layers layers of hexahedra, or
    /// for 0 with as many as suit the cells' width. The inner boundary has the id 0, and the outer
    /// one 1. These and the spheres between the layers follow a manifold with the id 0.
    void
    shell(PolygonalTriangulation<3> &mesh,
          std::uint64_t              n_cells,
          double                     inner_radius = 0.5,
          double                     outer_radius = 1,
          unsigned int               n_layers     = 0);

    /// Fill the cylinder about the z-axis, from z = 0 to its @p length, with hexahedra. The bottom
    /// has the boundary id 1, and the top 2. The mantle has the id 0, also for its manifold.
    void
    cylinder(PolygonalTriangulation<3> &mesh,
             std::uint64_t              n_cells,
             double                     radius = 1,
             double                     length = 2);

    /// Fill the unit square or cube with Voronoi cells, smoothed by Lloyd iterations.
    template <int dim>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /**
     * Fill a polygonal @p domain with Voronoi cells, smoothed by Lloyd iterations. A cell that the
     * boundary cuts in two becomes two cells, and so does one that would enclose a hole.
     */
    template <int dim, typename = internal::InThePlane<dim>>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            const PolygonalDomain<dim>  &domain,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /// Fill a curved @p domain with Voronoi cells. Each curved edge turns by at most 45 degrees.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    voronoi(PolygonalTriangulation<dim> &mesh,
            const CurvedDomain<dim>     &domain,
            std::uint64_t                n_cells,
            const VoronoiOptions<dim>   &options = {});

    /// Fill the unit disk about the origin with Voronoi cells, with curved edges on the boundary.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    disk(PolygonalTriangulation<dim> &mesh,
         std::uint64_t                n_cells,
         const VoronoiOptions<dim>   &options = {});

    /**
     * Create the dual of a @p primal mesh of convex cells, usually triangles: one cell around each
     * vertex, whose corners are the primal cell centres. The boundary keeps its ids and curves.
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

    /// Fill the unit square with @p n_blocks x @p n_blocks blocks of a @p family of cells, whose
    /// shapes get worse with the @p level. A block of `kershaw` is one cell.
    template <int dim, typename = internal::InThePlane<dim>>
    void
    distorted(PolygonalTriangulation<dim> &mesh,
              DistortedFamily              family,
              unsigned int                 n_blocks,
              unsigned int                 level);
  } // namespace PolygonalGridGenerator
} // namespace dealvem

#endif
