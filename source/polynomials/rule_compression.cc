#include <cstring>
#include <numeric>

#include "polynomials/monomials.h"
#include "polynomials/rule_compression.h"

namespace dealvem::internal
{
  void
  RuleCompression::compress(PolyhedronRule &rule, const unsigned int degree)
  {
    const unsigned int n = n_polynomials(3, static_cast<int>(degree));
    fit_into_cube(rule);
    while (rule.points.size() > n)
      {
        const unsigned int n_groups = std::min<unsigned int>(2 * n, rule.points.size());
        sum_groups(rule, degree, n_groups);
        const unsigned int n_basic = choose_basic_groups();
        drop_other_groups(n_basic);

        factors.assign(n_groups, 0.);
        for (unsigned int k = 0; k < n_basic; ++k)
          factors[groups[k]] = weights[k] / group_weights[groups[k]];
        unsigned int n_kept = 0;
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          if (factors[q % n_groups] > 0)
            {
              places[n_kept]         = places[q];
              rule.points[n_kept]    = rule.points[q];
              rule.weights[n_kept++] = rule.weights[q] * factors[q % n_groups];
            }
        rule.points.resize(n_kept);
        rule.weights.resize(n_kept);
      }
  }

  void
  RuleCompression::fit_into_cube(const PolyhedronRule &rule)
  {
    places              = rule.points;
    const auto integral = [&](const auto &f) {
      double sum = 0;
      for (unsigned int q = 0; q < places.size(); ++q)
        sum += rule.weights[q] * f(places[q]);
      return sum;
    };
    const Point3 center(
      std::inner_product(rule.weights.begin(), rule.weights.end(), places.begin(), Vector3()) /
      integral([](const Point3 &) { return 1.; }));
    for (Point3 &place : places)
      place -= center;
    for (unsigned int d = 1; d < 3; ++d)
      for (unsigned int e = 0; e < d; ++e)
        {
          const double slope = integral([&](const Point3 &x) { return x[d] * x[e]; }) /
                               integral([&](const Point3 &x) { return x[e] * x[e]; });
          for (Point3 &place : places)
            place[d] -= slope * place[e];
        }
    const auto [lower, upper] = bounding_corners(places);
    for (Point3 &place : places)
      for (unsigned int d = 0; d < 3; ++d)
        place[d] = (2 * place[d] - lower[d] - upper[d]) / (upper[d] - lower[d]);
  }

  void
  RuleCompression::sum_groups(const PolyhedronRule &rule,
                              const unsigned int    degree,
                              const unsigned int    n_groups)
  {
    tableau.resize(n_polynomials(3, static_cast<int>(degree)), n_groups);
    chebyshev.resize(3, degree + 1);
    group_weights.resize(n_groups);
    for (unsigned int g = 0; g < n_groups; ++g)
      {
        sums.assign(tableau.m(), 0.);
        for (unsigned int q = g; q < rule.points.size(); q += n_groups)
          {
            for (unsigned int d = 0; d < 3; ++d)
              for (unsigned int k = 0; k <= degree; ++k)
                chebyshev(d, k) =
                  k == 0 ? 1 :
                  k == 1 ? places[q][d] :
                           2 * places[q][d] * chebyshev(d, k - 1) - chebyshev(d, k - 2);
            double *sum = sums.data();
            for (unsigned int i = 0; i <= degree; ++i)
              for (unsigned int j = 0; i + j <= degree; sum += degree + 1 - i - j++)
                add_multiple(sum,
                             rule.weights[q] * chebyshev(0, i) * chebyshev(1, j),
                             chebyshev.row(2),
                             degree + 1 - i - j);
          }
        group_weights[g] = sums[0];
        for (unsigned int a = 0; a < tableau.m(); ++a)
          tableau(a, g) = sums[a] / sums[0];
      }
    weights = group_weights;
    groups.resize(n_groups);
    std::iota(groups.begin(), groups.end(), 0);
  }

  void
  RuleCompression::pivot(const unsigned int row,
                         const unsigned int column,
                         const unsigned int first,
                         const unsigned int end)
  {
    const double scale = 1 / tableau(row, column);
    for (unsigned int j = first; j < end; ++j)
      tableau(row, j) *= scale;
    for (unsigned int i = 0; i < tableau.m(); ++i)
      if (i != row)
        add_multiple(
          tableau.row(i) + first, -tableau(i, column), tableau.row(row) + first, end - first);
  }

  unsigned int
  RuleCompression::choose_basic_groups()
  {
    const unsigned int n_groups = tableau.n();
    for (unsigned int k = 0; k < tableau.m();)
      {
        const unsigned int best = std::max_element(tableau.row(k) + k,
                                                   tableau.row(k) + n_groups,
                                                   [](const double a, const double b) {
                                                     return std::abs(a) < std::abs(b);
                                                   }) -
                                  tableau.row(k);
        // On these points the polynomial is a combination of the earlier ones.
        if (!(std::abs(tableau(k, best)) > 1e-15))
          {
            std::memmove(tableau.row(k), tableau.row(tableau.m() - 1), n_groups * sizeof(double));
            tableau.resize(tableau.m() - 1, n_groups);
            continue;
          }
        for (unsigned int i = 0; i < tableau.m(); ++i)
          std::swap(tableau(i, k), tableau(i, best));
        std::swap(groups[k], groups[best]);
        std::swap(weights[k], weights[best]);
        pivot(k, k, k + 1, n_groups);
        ++k;
      }
    return tableau.m();
  }

  // As in the simplex method: a group hands its weight to the basic ones, and takes the place of
  // the first that would turn negative.
  void
  RuleCompression::drop_other_groups(const unsigned int n_basic)
  {
    for (unsigned int j = tableau.n(); j-- > n_basic;)
      {
        double       step    = weights[j];
        unsigned int leaving = n_basic;
        for (unsigned int i = 0; i < n_basic; ++i)
          if (tableau(i, j) < 0 && weights[i] + step * tableau(i, j) < 0)
            {
              step    = -weights[i] / tableau(i, j);
              leaving = i;
            }
        for (unsigned int i = 0; i < n_basic; ++i)
          weights[i] = std::max(weights[i] + step * tableau(i, j), 0.);
        if (leaving < n_basic)
          {
            groups[leaving]  = groups[j];
            weights[leaving] = weights[j] - step;
            pivot(leaving, j, n_basic, j);
          }
      }
  }
} // namespace dealvem::internal
