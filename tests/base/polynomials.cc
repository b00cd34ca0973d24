// Quadrature and the orthonormal basis on random polygons; escaping of users' text.

#include <dealvem/base/line_plot.h>

#include "io/output_file.h"
#include "io/text_encoding.h"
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
    }
}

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
      }
}

void
text_stays_text()
{
  check(vem::quote_json("a\"\\\n\x01\xff") == R"("a\"\\\n??")", "JSON is escaped");
  LinePlot plot("<b>&", "x", LinePlot::Scale::linear, "y", LinePlot::Scale::logarithmic);
  plot.add_point("</svg>", 1, 10);
  plot.add_point("</svg>", 2, 0);
  plot.write_svg("plot.svg");
  const std::string svg = concat(std::ifstream("plot.svg").rdbuf());
  check(svg.find("&lt;b&gt;&amp;") != std::string::npos &&
          svg.find("</svg>") == svg.rfind("</svg>") && svg.find("inf") == std::string::npos,
        "SVG is escaped");
}

void
files_are_whole()
{
  vem::write_file("kept.txt", [](std::ostream &out) { out << "old"; });
  check_refused(
    [] {
      vem::write_file(
        "kept.txt", [](std::ostream &out) { vem::fail("stopped after ", (out << "new").tellp()); });
    },
    "stopped");
  check(concat(std::ifstream("kept.txt").rdbuf()) == "old", "a failed write keeps the old file");
  check_refused([] { vem::check_writable("no/such/folder.txt"); },
                "Cannot write no/such/folder.txt");
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"quadrature", quadrature},
                       {"orthonormal, nested basis", basis},
                       {"text stays text", text_stays_text},
                       {"files are whole", files_are_whole}});
}
