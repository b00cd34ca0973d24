#include <numeric>

#include "polynomials/basis_recurrence.h"
#include "polynomials/orthonormal_basis.h"

namespace dealvem::internal
{
  void
  OrthonormalBasis::reinit(const unsigned int         new_degree,
                           const Precision            new_precision,
                           const PolygonRule         &rule,
                           const std::vector<Point2> &extra_points,
                           Dense                     &extra_values)
  {
    degree    = new_degree;
    precision = new_precision;
    run(&rule, extra_points, extra_values);
  }

  void
  OrthonormalBasis::evaluate(const std::vector<Point2> &points, Dense &values)
  {
    run(nullptr, points, values);
  }

  void
  OrthonormalBasis::run(const PolygonRule *rule, const std::vector<Point2> &points, Dense &values)
  {
    if (precision == Precision::standard)
      run(standard, rule, points, values);
    else if (precision == Precision::extended)
      run(extended, rule, points, values);
    else
      run(quadruple, rule, points, values);
  }

  template <typename Number>
  void
  OrthonormalBasis::run(Workspace<Number>         &workspace,
                        const PolygonRule         *rule,
                        const std::vector<Point2> &points,
                        Dense                     &values) const
  {
    // The columns: the given points, those of the rule, and copies of the origin as padding.
    const unsigned int size = n_polynomials(2, static_cast<int>(degree)), n_points = points.size();
    const std::size_t  n = padded(n_points + (rule != nullptr ? rule->points.size() : 0));
    if (workspace.values.size() < size * n)
      workspace.values.resize(size * n);
    Number *x = workspace.values.data() + n, *y = x + n;
    std::fill_n(x, 2 * n, Number(0));
    for (unsigned int q = 0; q < n_points; ++q)
      {
        x[q] = points[q][0];
        y[q] = points[q][1];
      }

    const Number *weights = nullptr;
    if (rule != nullptr)
      {
        const Number scale =
          1 / std::accumulate(rule->weights.begin(), rule->weights.end(), Number(0));
        workspace.weights.assign(n, 0);
        for (unsigned int q = 0; q < rule->points.size(); ++q)
          {
            x[n_points + q]                 = rule->points[q][0];
            y[n_points + q]                 = rule->points[q][1];
            workspace.weights[n_points + q] = rule->weights[q] * scale;
          }
        workspace.coefficients.resize(std::max<std::size_t>(workspace.coefficients.size(),
                                                            std::size_t(size) * 3 * (degree + 1)));
        weights = workspace.weights.data();
      }

    if constexpr (std::is_same_v<Number, double>)
      kernels().basis_recurrence(
        degree, n, weights, workspace.coefficients.data(), workspace.values.data());
    else
      run_basis_recurrence(
        degree, n, weights, workspace.coefficients.data(), workspace.values.data());

    values.resize(size, n_points);
    for (unsigned int a = 0; a < size; ++a)
      std::transform(workspace.values.data() + a * n,
                     workspace.values.data() + a * n + padded(n_points),
                     values.row(a),
                     [](const Number &value) { return static_cast<double>(value); });
  }
} // namespace dealvem::internal
