#include "base/errors.h"
#include "geometry/curve.h"

namespace dealvem::internal
{
  namespace
  {
    /// Call `visit(k, U_k(s))` for k below @p n.
    template <typename Visitor>
    void
    for_each_chebyshev(const std::size_t n, const double s, const Visitor &visit)
    {
      double lower = 0, value = 1;
      for (std::size_t k = 0; k < n; ++k)
        {
          visit(k, value);
          lower = std::exchange(value, 2 * s * value - lower);
        }
    }

    /// The last place of the coordinates on an edge.
    template <int dim>
    double
    last_place(const dealii::Point<dim> &a, const dealii::Point<dim> &b)
    {
      return std::numeric_limits<double>::epsilon() * (a.norm() + a.distance(b));
    }

    /// From a @p point that is meant for the parameter @p t. A shift along the curve does not
    /// count, since manifolds lose digits in that direction on short edges.
    template <int dim>
    double
    distance_across(const CurveIn<dim> &curve, double t, const dealii::Point<dim> &point)
    {
      const auto miss = [&] {
        return (point - curve.start) - (t * (curve.end - curve.start) + curve.bulge(t));
      };
      for (unsigned int step = 0; step < 2; ++step)
        if (const auto tangent = curve.tangent(t); tangent.norm_square() > 0)
          t = std::clamp(t + miss() * tangent / tangent.norm_square(), 0., 1.);
      return miss().norm();
    }

    /// Halve the parameter's range until `settle(from, to)` says that a part is dealt with.
    template <typename Settle>
    void
    subdivide(const double from, const double to, const Settle &settle)
    {
      if (settle(from, to))
        return;
      subdivide(from, (from + to) / 2, settle);
      subdivide((from + to) / 2, to, settle);
    }
  } // namespace

  template <int dim>
  std::vector<double>
  CurveIn<dim>::inner_parameters(const unsigned int degree)
  {
    std::vector<double> parameters;
    for (unsigned int j = 1; j < degree; ++j)
      parameters.push_back((1 + std::sin(dealii::numbers::PI * (2. * j - degree) / (2 * degree))) /
                           2);
    return parameters;
  }

  // With s = cos θ the bulge is sin θ Σ b_k sin((k + 1) θ), so the b_k are a sine transform.
  template <int dim>
  typename CurveIn<dim>::Pointer
  CurveIn<dim>::of_degree(const Point                         &a,
                          const Point                         &b,
                          const unsigned int                   degree,
                          const std::function<Vector(double)> &bulge)
  {
    const bool is_reversed = lexicographically_less(b, a);
    CurveIn    curve = {is_reversed ? b : a, is_reversed ? a : b, std::vector<Vector>(degree - 1)};
    for (const double t : inner_parameters(degree))
      {
        const Vector value = bulge(t);
        require(std::isfinite(value.norm()),
                "The curve of the edge from ",
                a,
                " to ",
                b,
                " has a point that is NaN or infinite.");
        for_each_chebyshev(degree - 1,
                           is_reversed ? 1 - 2 * t : 2 * t - 1,
                           [&](const std::size_t k, const double u) {
                             curve.coefficients[k] += 2. / degree * u * value;
                           });
      }
    while (!curve.coefficients.empty() && curve.coefficients.back().norm() <= last_place(a, b) / 4)
      curve.coefficients.pop_back();
    return curve.coefficients.empty() ? nullptr : std::make_shared<const CurveIn>(std::move(curve));
  }

  template <int dim>
  typename CurveIn<dim>::Pointer
  CurveIn<dim>::through(const Point               &a,
                        const Point               &b,
                        const std::vector<double> &parameters,
                        const std::vector<Vector> &bulges)
  {
    return of_degree(a, b, parameters.size() + 1, [&](const double t) {
      Vector sum;
      for (std::size_t i = 0; i < parameters.size(); ++i)
        {
          double lagrange = t * (1 - t) / (parameters[i] * (1 - parameters[i]));
          for (std::size_t j = 0; j < parameters.size(); ++j)
            if (j != i)
              lagrange *= (t - parameters[j]) / (parameters[i] - parameters[j]);
          sum += lagrange * bulges[i];
        }
      return sum;
    });
  }

  template <int dim>
  typename CurveIn<dim>::Pointer
  CurveIn<dim>::fit(const Point &a, const Point &b, const std::function<Point(double)> &path)
  {
    // Each degree's parameters are among those of its double.
    std::map<double, Point> known;
    const auto              point_at = [&](const double t) -> const Point              &{
      const auto [entry, is_new] = known.try_emplace(t);
      return is_new ? entry->second = path(t) : entry->second;
    };
    const bool    is_reversed = lexicographically_less(b, a);
    const CurveIn chord       = {is_reversed ? b : a, is_reversed ? a : b, {}};
    const double  round_off   = 4 * last_place(a, b);

    Pointer best;
    double  least_misfit = std::numeric_limits<double>::infinity();
    for (unsigned int degree = 1; degree <= max_degree; degree *= 2)
      {
        Pointer curve =
          of_degree(a, b, degree, [&](const double t) { return (point_at(t) - a) - t * (b - a); });
        double misfit = 0;
        for (const double t : inner_parameters(std::max(2 * degree, 8U)))
          if (const double distance =
                distance_across(curve ? *curve : chord, is_reversed ? 1 - t : t, point_at(t));
              !(distance <= misfit))
            misfit = distance;
        if (misfit <= round_off)
          return curve;
        // A small misfit that no longer falls is the path's own noise.
        if (least_misfit < 1e-9 * a.distance(b) + 100 * round_off && misfit > least_misfit / 4)
          break;
        best         = curve;
        least_misfit = misfit;
      }
    if (best == nullptr)
      return nullptr;
    CurveIn result = *best;
    result.misfit  = least_misfit;
    return std::make_shared<const CurveIn>(std::move(result));
  }

  template <int dim>
  dealii::Tensor<1, dim>
  CurveIn<dim>::bulge(const double t) const
  {
    Vector sum;
    for_each_chebyshev(coefficients.size(), 2 * t - 1, [&](const std::size_t k, const double u) {
      sum += u * coefficients[k];
    });
    return 4 * t * (1 - t) * sum;
  }

  // (1 - s²) U_k = (T_k - T_{k+2}) / 2, and T_k' = k U_{k-1}.
  template <int dim>
  dealii::Tensor<1, dim>
  CurveIn<dim>::bulge_derivative(const double t) const
  {
    const std::size_t n = coefficients.size();
    Vector            sum;
    for_each_chebyshev(n + 1, 2 * t - 1, [&](const std::size_t k, const double u) {
      const double factor = static_cast<double>(k + 1) * u;
      if (k + 1 < n)
        sum += factor * coefficients[k + 1];
      if (k > 0)
        sum -= factor * coefficients[k - 1];
    });
    return sum;
  }

  template <int dim>
  double
  CurveIn<dim>::height() const
  {
    double sum = 0;
    for (const Vector &coefficient : coefficients)
      sum += coefficient.norm();
    return sum;
  }

  // Markov's inequality: |T_k''| <= k⁴ / 3.
  template <int dim>
  double
  CurveIn<dim>::bend() const
  {
    double sum = 0, k = 2;
    for (const Vector &coefficient : coefficients)
      sum += 4. / 3 * std::pow(k++, 4) * coefficient.norm();
    return sum;
  }

  // A part of the parameter's range of length l stays within l² bend() / 8 of its chord.
  template <int dim>
  std::optional<double>
  CurveIn<dim>::locate(const Point &point, const double tolerance) const
  {
    const double          bound = bend() / 8;
    double                least = tolerance;
    std::optional<double> found;
    subdivide(0, 1, [&](const double from, const double to) {
      const Point  a = at(from), b = at(to);
      const double distance = distance_to_segment(a, b, point),
                   reach    = bound * (to - from) * (to - from);
      if (distance > least + reach)
        return true;
      if (reach > tolerance / 100 && to - from > 1e-9)
        return false;
      if (distance <= least)
        {
          least = distance;
          found = from + (to - from) * closest_parameter(a, b, point);
        }
      return true;
    });
    return found;
  }

  // On the Bernstein ellipse ρ the curve reaches R(ρ) cells away, where the integrand is below
  // R^(n+1) / ρ. The error of m Gauss points is that times ρ^(-2m). Any ρ gives a bound.
  template <int dim>
  unsigned int
  CurveIn<dim>::n_gauss_points(const unsigned int n, const double thickness) const
  {
    constexpr double log_of_accuracy = 30;
    const double     scale           = 2 * std::min(start.distance(end) / 2, thickness);
    double           least           = (n + 2) * degree() / 2. + 1;
    for (const double rho : {1.5, 2.5, 5., 12., 40., 200.})
      {
        double reach = rho, power = rho;
        for (const Vector &coefficient : coefficients)
          reach += coefficient.norm() / scale * (power *= rho);
        least = std::min(least,
                         ((n + 1) * std::log(reach) - std::log(rho) + log_of_accuracy) /
                           (2 * std::log(rho)));
      }
    return static_cast<unsigned int>(std::ceil(least));
  }

  // In the products t^j (1 - t)^(n - j), multiplying by s = t - (1 - t) or by 1 = t + (1 - t) is a
  // shift and a sum. So the recurrence of the U_k runs in whole numbers.
  template <int dim>
  std::vector<dealii::Point<dim>>
  CurveIn<dim>::inner_control_points() const
  {
    using Products   = std::vector<long double>;
    const auto times = [](const Products &factor, const long double sign) {
      Products product(factor.size() + 1);
      for (std::size_t j = 0; j < factor.size(); ++j)
        {
          product[j] += sign * factor[j];
          product[j + 1] += factor[j];
        }
      return product;
    };
    std::array<Products, dim> sum;
    Products                  lower, value = {1};
    for (const Vector &coefficient : coefficients)
      {
        for (unsigned int d = 0; d < dim; ++d)
          {
            sum[d] = times(sum[d], 1);
            for (std::size_t j = 0; j < value.size(); ++j)
              sum[d][j] += coefficient[d] * value[j];
          }
        Products       next   = times(value, -1);
        const Products raised = times(times(lower, 1), 1);
        for (std::size_t j = 0; j < next.size(); ++j)
          next[j] = 2 * next[j] - raised[j];
        lower = std::exchange(value, std::move(next));
      }

    std::vector<Point> points;
    long double        binomial = 1;
    for (unsigned int j = 1; j < degree(); ++j)
      {
        binomial = binomial * (degree() + 1 - j) / j;
        Vector lift;
        for (unsigned int d = 0; d < dim; ++d)
          lift[d] = static_cast<double>(4 * sum[d][j - 1] / binomial);
        points.push_back(start + (1. * j / degree() * (end - start) + lift));
      }
    return points;
  }

  template <int dim>
  typename CurveIn<dim>::Pointer
  CurveIn<dim>::interpolated(const std::vector<double> &nodes) const
  {
    const std::vector<double> parameters(nodes.begin() + 1, nodes.end() - 1);
    std::vector<Vector>       bulges(parameters.size());
    std::transform(parameters.begin(), parameters.end(), bulges.begin(), [this](const double t) {
      return bulge(t);
    });
    return through(start, end, parameters, bulges);
  }

  template <int dim>
  typename CurveIn<dim>::Pointer
  CurveIn<dim>::part(const double from, const double to, const Point &a, const Point &b) const
  {
    const Vector at_start = bulge(from), at_end = bulge(to);
    return of_degree(a, b, degree(), [&](const double t) {
      return bulge(from + t * (to - from)) - ((1 - t) * at_start + t * at_end);
    });
  }

  template class CurveIn<2>;
  template class CurveIn<3>;

  bool
  crosses_ray(const Curve &curve, const Point2 &point)
  {
    const double bound  = curve.bend() / 8;
    bool         is_odd = false;
    subdivide(0, 1, [&](const double from, const double to) {
      const Point2 a = curve.at(from), b = curve.at(to);
      if (distance_to_segment(a, b, point) <= bound * (to - from) * (to - from) && to - from > 1e-9)
        return false;
      is_odd = is_odd != crosses_ray(a, b, point);
      return true;
    });
    return is_odd;
  }

  Vector2
  Arc::bulge(const double s) const
  {
    if (curve == nullptr)
      return {};
    if (std::abs(to - from) == 1)
      return curve->bulge(parameter(s));
    return curve->bulge(parameter(s)) - ((1 - s) * curve->bulge(from) + s * curve->bulge(to));
  }

  Vector2
  Arc::bulge_derivative(const double s) const
  {
    if (curve == nullptr)
      return {};
    if (std::abs(to - from) == 1)
      return (to - from) * curve->bulge_derivative(parameter(s));
    return (to - from) * curve->bulge_derivative(parameter(s)) -
           (curve->bulge(to) - curve->bulge(from));
  }

  CurvePointer
  Arc::as_curve(const Point2 &a, const Point2 &b) const
  {
    if (curve == nullptr)
      return nullptr;
    // Both cells of an edge arrive at the same bits.
    if (to < from)
      return Arc{curve, to, from}.as_curve(b, a);
    return Curve::of_degree(a, b, curve->degree(), [this](const double s) { return bulge(s); });
  }
} // namespace dealvem::internal
