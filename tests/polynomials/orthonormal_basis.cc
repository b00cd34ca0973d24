// In each precision the basis is orthonormal, and that of a lower degree is a prefix.

#include "polynomials/gauss_rules.h"
#include "polynomials/orthonormal_basis.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
basis()
{
  using Precision = vem::OrthonormalBasis::Precision;
  std::mt19937 random(2);
  for (const Precision precision : {Precision::standard, Precision::extended, Precision::quadruple})
    for (unsigned int trial = 0; trial < 8; ++trial)
      {
        const vem::Polygon    polygon = random_polygon(random, 3 + random() % 6);
        const unsigned int    degree  = 2 + random() % 6;
        vem::PolygonPatches   patches;
        vem::PolygonRule      rule;
        vem::OrthonormalBasis high, low;
        vem::Dense            values, prefix;
        patches.reinit(polygon);
        rule.reinit(patches.get(), vem::gauss_rule(degree + 1));
        high.reinit(degree, precision, rule, {}, values);
        rule.reinit(patches.get(), vem::gauss_rule(degree + 3));
        low.reinit(degree - 1, precision, rule, rule.points, prefix);
        high.evaluate(rule.points, values);
        for (unsigned int a = 0; a < values.m(); ++a)
          for (unsigned int b = 0; b < prefix.m(); ++b)
            {
              double product = 0;
              for (unsigned int q = 0; q < rule.points.size(); ++q)
                product +=
                  rule.weights[q] * values(a, q) * prefix(b, q) / vem::signed_area(polygon);
              check_close(product, a == b ? 1 : 0, 1e-9, "an inner product");
            }
        if (trial < 3)
          print("precision ",
                static_cast<int>(precision),
                ", degree ",
                degree,
                ": ",
                values.m(),
                " polynomials, the last is ",
                decimals(values(values.m() - 1, 0), 3),
                " at the first point");
      }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, basis);
}
