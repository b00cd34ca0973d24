// Quadrature on random polygons, against the divergence theorem.

#include "polynomials/gauss_rules.h"
#include "polynomials/orthonormal_basis.h"
#include "tests.h"

namespace vem = dealvem::internal;

/// ∫ x^a y^b by the divergence theorem.
double
boundary_integral(const vem::Polygon &polygon, const unsigned int a, const unsigned int b)
{
  const QGauss<1> gauss(12);
  double          sum = 0;
  for (unsigned int v = 0; v < polygon.size(); ++v)
    for (unsigned int q = 0; q < gauss.size(); ++q)
      {
        const Tensor<1, 2> edge = polygon[(v + 1) % polygon.size()] - polygon[v];
        const Point<2>     x    = polygon[v] + gauss.point(q)[0] * edge;
        sum += gauss.weight(q) * edge[1] * std::pow(x[0], a + 1) * std::pow(x[1], b) / (a + 1);
      }
  return sum;
}

void
quadrature()
{
  std::mt19937        random(1);
  vem::PolygonPatches patches;
  vem::PolygonRule    rule;
  for (unsigned int trial = 0; trial < 300; ++trial)
    {
      const vem::Polygon polygon = random_polygon(random, 3 + random() % 25);
      const unsigned int n = 1 + random() % 9, a = random() % (2 * n - 1), b = 2 * n - 2 - a;
      patches.reinit(polygon);
      rule.reinit(patches.get(), vem::gauss_rule(n));
      double sum = 0;
      for (unsigned int q = 0; q < rule.points.size(); ++q)
        {
          check(rule.weights[q] > 0 && vem::contains(polygon, rule.points[q]),
                "weights are positive and points inside");
          sum += rule.weights[q] * std::pow(rule.points[q][0], a) * std::pow(rule.points[q][1], b);
        }
      check_close(sum, boundary_integral(polygon, a, b), 1e-14, "a monomial's integral");
      if (trial % 30 == 0)
        print(polygon.size(),
              " vertices, ",
              rule.points.size(),
              " points: log10 of the integral of x^",
              a,
              " y^",
              b,
              " is ",
              log10_of(sum));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, quadrature);
}
