#ifndef dealvem_geometry_curved_curved_face_h
#define dealvem_geometry_curved_curved_face_h

#include "geometry/curved/plane_polynomial.h"
#include "geometry/quadrature/polygon_quadrature.h"

namespace dealvem::internal
{
  /// A point of a map from the plane, with the map's two derivatives.
  struct SurfacePoint
  {
    /// As long as the area element.
    Vector3
    normal() const
    {
      return cross_product_3d(tangents[0], tangents[1]);
    }

    Point3                 point;
    std::array<Vector3, 2> tangents = {};
  };

  /// Points on a face, relative to its first corner.
  struct SurfaceRule
  {
    void
    clear();

    std::vector<Point3> points;
    /// The weight times the unit normal, on the side of the face's frame.
    std::vector<Vector3> normals;
    /// The same rule in the face's plane. See CurvedFace::flattened().
    PolygonRule flat;
  };

  /**
   * A face in space whose edges or whose inside may be curved, as a map from a chart.
   *
   * A triangle or a quadrilateral is blended from its edges, and a bubble along its normal takes it
   * to its surface. Any other face is the graph of a polynomial over its mean plane. Points are
   * relative to the first corner.
   */
  class CurvedFace
  {
  public:
    enum class Chart : std::uint8_t
    {
      /// With the corners (0, 0), (1, 0) and (0, 1).
      triangle,
      /// The unit square.
      quadrilateral,
      /// The coordinates of the #frame.
      plane
    };

    /// With x relative to the first corner, and the normal n on the side of the #frame.
    struct Integrals
    {
      /// Of 1.
      double area = 0;
      /// Of n, and of x (x·n).
      Vector3 normal, moment;
      /// Of x ⊗ n.
      dealii::Tensor<2, 3> flux;
    };

    /// A smooth face within its edges. The @p curves leave the @p corners in turn. Without any, the
    /// list may be empty.
    CurvedFace(Loop corners, std::vector<SpaceCurvePointer> curves);

    /// With the result of an earlier fit.
    CurvedFace(Loop                           corners,
               std::vector<SpaceCurvePointer> curves,
               PlanePolynomial                heights,
               double                         misfit);

    /// For a face that counts as flat, even if rounding has warped it.
    static CurvedFace
    flat(const Loop &corners);

    /// Let the face pass through absolute @p points, or as near as a polynomial can whose degree
    /// they determine.
    void
    fit(const Loop &points, double tolerance);

    /// Let it follow the absolute points that @p sample gives for a number in each direction.
    void
    follow(const std::function<Loop(unsigned int)> &sample);

    /// Take the result of an earlier fit.
    void
    set_heights(PlanePolynomial new_heights, double new_misfit);

    /// Absolute points, for which fit() gives this face again.
    Loop
    inner_points() const;

    /// A lattice with @p n places in each direction of each patch, denser towards the rim.
    std::vector<Point2>
    inner_places(unsigned int n) const;

    SurfacePoint
    at(const Point2 &place) const;

    /// With the derivatives along @p s and @p t.
    SurfacePoint
    at(const Patch &patch, double s, double t) const;

    /// On the edge that leaves corner @p k.
    Point3
    on_edge(unsigned int k, double s) const;

    /// How far that edge is from its chord, and the derivative.
    std::array<Vector3, 2>
    bulge(unsigned int k, double s) const;

    Point2
    place_of_corner(unsigned int k) const;

    /// The place from which the @p point lies along the frame's normal. It may be outside the face.
    Point2
    place_under(const Point3 &point) const;

    /// A place of the face near the @p point, which is the point's own if it lies on the face.
    Point2
    place_near(const Point3 &point) const;

    /// They cover the chart. There are none if the face crosses itself, as seen along its normal.
    std::vector<Patch>
    patches() const;

    /// The coordinates in which an element has its polynomials on the face. They are those of the
    /// #frame, but a strip is straightened to the #polygon.
    Point2
    flattened(const Point2 &place) const;

    /// The #polygon with the shadows of some @p edges, which stand for the #curves.
    CurvedPolygon
    shadow(const std::vector<SpaceCurvePointer> &edges) const;

    /// Append the points of one @p patch.
    void
    add_points(const Patch    &patch,
               const LineRule &along,
               const LineRule &across,
               SurfaceRule    &rule) const;

    /// Gauss points in each direction of all patches.
    void
    get_rule(unsigned int n, SurfaceRule &rule) const;

    /// The Gauss points in each direction that integrate a polynomial of this @p degree to about
    /// eleven digits, if it changes over this @p length.
    unsigned int
    n_points_for_degree(unsigned int degree, double length) const;

    /// In each direction, for the data that take @p n on a flat face.
    unsigned int
    n_gauss_points(unsigned int n) const;

    /// Of the cone from an absolute @p apex. It is positive if the normal points away from that.
    double
    cone_volume(const Point3 &apex) const
    {
      return (trace(integrals.flux) + (corners[0] - apex) * integrals.normal) / 3;
    }

    /// Whether it is further from the plane through its first corner with this @p normal than a
    /// file's digits explain.
    bool
    leaves_plane(const Vector3 &normal) const;

    bool
    has_curves() const;

    Loop corners;
    /// One for each corner.
    std::vector<SpaceCurvePointer> curves;
    /// Its normal follows ∮ x × dx, and its area is close to that of the face's shadow.
    FaceFrame frame;
    /// The corners in its plane.
    Polygon polygon;
    Chart   chart = Chart::plane;
    /// For a strip, which is a long quadrilateral along a curve: the corner, 0 or 1, that a long
    /// edge leaves.
    std::optional<unsigned int> long_edge;
    /// The factor of the bubble, or the height above the plane.
    PlanePolynomial heights;
    /// How far the face may be from its source, or a graph from its own edges.
    double misfit = 0;
    /// About the largest distance of the face from the flat one between its corners.
    double sag      = 0;
    double diameter = 0;
    /// To round-off.
    Integrals integrals;

  private:
    CurvedFace() = default;

    /// The bulge over t (1 - t) of the edge that leaves corner @p k, and its derivative.
    std::array<Vector3, 2>
    profile(unsigned int k, double t) const;

    SurfacePoint
    blend(const Point2 &place) const;

    /// The argument of the #heights, and the factor before them with its gradient.
    Point2
    argument(const Point2 &place) const;
    std::pair<double, Vector2>
    bubble(const Point2 &place) const;

    void
    choose_chart();
    void
    integrate(unsigned int n_points);
    bool
    is_unfolded() const;
    void
    fit_heights(const Loop &points, unsigned int max_degree, double tolerance);
  };

  using CurvedFacePointer = std::shared_ptr<const CurvedFace>;
} // namespace dealvem::internal

#endif
