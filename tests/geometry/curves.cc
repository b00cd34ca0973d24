// Random curves against the paths that they were fitted to.

#include "geometry/curve.h"
#include "tests.h"

namespace vem = dealvem::internal;

Point<2>
de_casteljau(const vem::Curve &curve, const double t)
{
  std::vector<Point<2>> points = curve.inner_control_points();
  points.insert(points.begin(), curve.start);
  points.push_back(curve.end);
  for (; points.size() > 1; points.pop_back())
    for (unsigned int k = 0; k + 1 < points.size(); ++k)
      points[k] = (1 - t) * points[k] + t * points[k + 1];
  return points[0];
}

void
test()
{
  std::mt19937 random(1);
  const auto   uniform        = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  unsigned int highest_degree = 0;
  for (unsigned int trial = 0; trial < 300; ++trial)
    {
      const double radius = std::pow(10., 12 * uniform() - 6), first = 7 * uniform(),
                   angle    = 3 * std::pow(10., -4 * uniform());
      const Point<2> center = 3 * radius * Point<2>(uniform(), uniform());
      const auto     path   = [&](const double t) {
        return center + radius * Point<2>(std::cos(first + t * angle), std::sin(first + t * angle));
      };
      const vem::CurvePointer curve = vem::Curve::fit(path(0), path(1), path);
      check(curve != nullptr && curve->misfit < 1e-14 * radius, "an arc is followed to round-off");
      highest_degree = std::max(highest_degree, curve->degree());

      const double       t = uniform(), round_off = 2e-14 * radius;
      const Tensor<1, 2> outward = (curve->at(t) - center) / radius;
      check_close(curve->at(t).distance(center), radius, round_off, "the radius");
      check_below(
        std::abs(curve->tangent(t) * outward), 100 * round_off, "the tangent across the arc");
      check_below(
        de_casteljau(*curve, t).distance(curve->at(t)), round_off, "the error of Bezier's form");
      check_close(curve->locate(curve->at(t), 100 * round_off).value_or(-1),
                  t,
                  1e-7,
                  "the parameter of a point");
      check(!curve->locate(curve->at(t) + 1e-9 * radius * outward, 100 * round_off),
            "a point beside the curve is not on it");

      const vem::CurvePointer forward  = vem::Arc{curve, 0, t}.as_curve(curve->start, curve->at(t)),
                              backward = vem::Arc{curve, t, 0}.as_curve(curve->at(t), curve->start);
      check(forward == nullptr ? backward == nullptr :
                                 forward->coefficients == backward->coefficients,
            "a part has the same bits from either end");
      if (forward != nullptr)
        check_below(forward->at(0.5).distance(curve->at(t / 2)), round_off, "the error of a part");
    }
  print("arcs of up to 3 radians need the degree ", highest_degree);

  const auto graph = [](const std::function<double(double)> &height) {
    return vem::Curve::fit({0, 0}, {1, 0}, [&](const double t) { return Point<2>(t, height(t)); });
  };
  check(vem::Curve::fit({0, 0},
                        {3, 1},
                        [](const double t) { return t * (1 + 0.2 * (1 - t)) * Point<2>(3, 1); }) ==
          nullptr,
        "a line at uneven speed is straight");
  check_close(
    graph([](const double t) { return 0.1 * std::sin(2 * numbers::PI * t); })->at(0.25)[1],
    0.1,
    1e-14,
    "a wave whose middle is on the chord");
  print("log10 of the misfit at a kink: ",
        log10_of(graph([](const double t) { return std::min(0.7 * t, 0.3 * (1 - t)); })->misfit));
  show_refusal([&] { graph([](const double t) { return std::sqrt(0.9 - t); }); }, "NaN");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
