#include <deal.II/base/quadrature_lib.h>

#include <mutex>

#include "base/errors.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    LineRule
    line_rule_of(const dealii::Quadrature<1> &quadrature)
    {
      LineRule rule = {{}, quadrature.get_weights()};
      for (const dealii::Point<1> &point : quadrature.get_points())
        rule.points.push_back(point[0]);
      return rule;
    }

    template <typename Quadrature>
    const LineRule &
    tabulated_rule(const unsigned int n_points)
    {
      require(n_points >= 1 && n_points <= max_line_points,
              "A quadrature rule has 1 to ",
              max_line_points,
              " points per direction, not ",
              n_points,
              '.');
      // Each is made at its first use, since all together take as long as a thousand cells.
      static std::array<std::once_flag, max_line_points + 1> is_made;
      static std::array<LineRule, max_line_points + 1>       rules;
      std::call_once(is_made[n_points], [&] {
        rules[n_points] =
          n_points == 1 ? LineRule{{0.5}, {1.}} : line_rule_of(Quadrature(n_points));
      });
      return rules[n_points];
    }
  } // namespace

  const LineRule &
  gauss_rule(const unsigned int n_points)
  {
    return tabulated_rule<dealii::QGauss<1>>(n_points);
  }

  const LineRule &
  gauss_rule_along(const Curve &curve, const unsigned int n_points, const double thickness)
  {
    const unsigned int n = std::max(n_points, curve.n_gauss_points(2 * n_points - 1, thickness));
    if (n <= max_line_points)
      return gauss_rule(n);
    // Few cells need more, so these are made on demand.
    static std::mutex                       mutex;
    static std::map<unsigned int, LineRule> long_rules;
    const std::lock_guard                   lock(mutex);
    LineRule                               &rule = long_rules[n];
    if (rule.points.empty())
      rule = line_rule_of(dealii::QGauss<1>(n));
    return rule;
  }

  const LineRule &
  lobatto_rule(const unsigned int degree)
  {
    return tabulated_rule<dealii::QGaussLobatto<1>>(degree + 1);
  }

  double
  lagrange_value(const std::vector<double> &nodes, const unsigned int node, const double t)
  {
    double value = 1;
    for (unsigned int k = 0; k < nodes.size(); ++k)
      if (k != node)
        value *= (t - nodes[k]) / (nodes[node] - nodes[k]);
    return value;
  }
} // namespace dealvem::internal
