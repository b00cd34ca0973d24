#ifndef dealvem_geometry_curve_h
#define dealvem_geometry_curve_h

#include <functional>
#include <memory>

#include "geometry/face_frame.h"

namespace dealvem::internal
{
  template <int dim>
  class CurveIn;
  using Curve      = CurveIn<2>;
  using SpaceCurve = CurveIn<3>;

  /// Null for a straight edge.
  using CurvePointer      = std::shared_ptr<const Curve>;
  using SpaceCurvePointer = std::shared_ptr<const SpaceCurve>;

  /**
   * A curved edge: its chord plus the bulge (1 - s²) Σ b_k U_k(s), with Chebyshev's polynomials of
   * the second kind and s = 2t - 1. The bulge keeps its digits far from the origin, and is zero at
   * both ends. Like an Edge, a curve starts at its lexicographically lower end.
   */
  template <int dim>
  class CurveIn
  {
  public:
    using Pointer = std::shared_ptr<const CurveIn>;
    using Point   = dealii::Point<dim>;
    using Vector  = dealii::Tensor<1, dim>;

    static constexpr unsigned int max_degree = 32;

    /// The polynomial of this @p degree with the given @p bulge on the way from @p a to @p b.
    static Pointer
    of_degree(const Point                         &a,
              const Point                         &b,
              unsigned int                         degree,
              const std::function<Vector(double)> &bulge);

    /// The polynomial with the given @p bulges at distinct @p parameters between 0 and 1.
    static Pointer
    through(const Point               &a,
            const Point               &b,
            const std::vector<double> &parameters,
            const std::vector<Vector> &bulges);

    /// Follow @p path, from @p a at 0 to @p b at 1, to round-off if #max_degree allows.
    static Pointer
    fit(const Point &a, const Point &b, const std::function<Point(double)> &path);

    /// The degree - 1 parameters, ascending, at which interpolation is stable.
    static std::vector<double>
    inner_parameters(unsigned int degree);

    unsigned int
    degree() const
    {
      return coefficients.size() + 1;
    }

    Vector
    bulge(double t) const;
    Vector
    bulge_derivative(double t) const;

    Point
    at(const double t) const
    {
      return t == 1 ? end : start + (t * (end - start) + bulge(t));
    }

    Vector
    tangent(const double t) const
    {
      return end - start + bulge_derivative(t);
    }

    /// The bulge over t (1 - t), and its derivative. @p t runs from the #end if @p is_reversed.
    std::array<Vector, 2>
    profile(const double t, const bool is_reversed) const
    {
      const double s = is_reversed ? 1 - 2 * t : 2 * t - 1, step = is_reversed ? -4 : 4;
      double       lower = 0, value = 4, lower_slope = 0, slope = 0;
      Vector       sum, sum_of_slopes;
      for (const Vector &coefficient : coefficients)
        {
          sum += value * coefficient;
          sum_of_slopes += slope * coefficient;
          lower_slope = std::exchange(slope, step * value + 2 * s * slope - lower_slope);
          lower       = std::exchange(value, 2 * s * value - lower);
        }
      return {{sum, sum_of_slopes}};
    }

    /// The curve of a lower degree that meets this one at the inner ones of some @p nodes.
    Pointer
    interpolated(const std::vector<double> &nodes) const;

    /// The part between two parameters, as a curve from @p a to @p b.
    Pointer
    part(double from, double to, const Point &a, const Point &b) const;

    /// A bound of the bulge, which is sharp for a flat arc.
    double
    height() const;

    /// A bound of the second derivative.
    double
    bend() const;

    /// The parameter of a point of the curve within @p tolerance of @p point, if there is one.
    std::optional<double>
    locate(const Point &point, double tolerance) const;

    /**
     * The Gauss points that integrate a polynomial of degree @p n in x and y along the curve to
     * round-off, if it is of size one on a cell of this @p thickness.
     */
    unsigned int
    n_gauss_points(unsigned int n, double thickness) const;

    /// The control points of the same curve in Bézier's form, without the ends.
    std::vector<Point>
    inner_control_points() const;

    Point               start, end;
    std::vector<Vector> coefficients;

    /// How far fit() stayed from its path, if that is more than round-off.
    double misfit = 0;
  };

  /// Whether the @p curve crosses the ray from @p point to the right an odd number of times.
  bool
  crosses_ray(const Curve &curve, const Point2 &point);

  /// A part of a curve, in either direction, on a parameter of its own. Straight without a curve.
  struct Arc
  {
    /// All of the @p curve, from its end @p first.
    static Arc
    leaving(const Point2 &first, const CurvePointer &curve)
    {
      return curve == nullptr || curve->start == first ? Arc{curve, 0, 1} : Arc{curve, 1, 0};
    }

    double
    parameter(const double s) const
    {
      return (1 - s) * from + s * to;
    }

    Arc
    part(const double first, const double last) const
    {
      return {curve, parameter(first), parameter(last)};
    }

    /// Over the arc's own chord.
    Vector2
    bulge(double s) const;
    Vector2
    bulge_derivative(double s) const;

    /// The arc as a curve of its own, whose ends are @p a and @p b.
    CurvePointer
    as_curve(const Point2 &a, const Point2 &b) const;

    CurvePointer curve = nullptr;
    double       from = 0, to = 1;
  };
} // namespace dealvem::internal

#endif
