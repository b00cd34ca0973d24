// Voronoi cells fill domains with arcs and parametric curves, for any seed, size and unit.

#include "curved_meshes.h"

struct Sample
{
  std::string     name;
  CurvedDomain<2> domain;
  double          area;
};

void
test()
{
  const Boundary ellipse(
    [](const double t) { return Point<2>(2 * std::cos(t), -std::sin(t)); }, 1, 1 + 2 * pi);
  const std::vector<Sample> samples = {
    {"disk", {{Boundary::circle({}, 1)}}, pi},
    {"small far disk", {{Boundary::circle({1e-3, -2e-3}, 1e-6)}}, 1e-12 * pi},
    {"large disk", {{Boundary::circle({}, 1e6)}}, 1e12 * pi},
    {"thin ring",
     {{Boundary::circle({}, 1)}, {{Boundary::circle({}, 0.97)}}},
     pi * (1 - 0.97 * 0.97)},
    {"flower", {{flower(7, 0.4)}}, 1.08 * pi},
    {"clockwise ellipse with holes",
     {{ellipse}, {{Boundary::circle({1, 0}, 0.4)}, {Boundary::arc({-1, 0.2}, 0.01, 2 * pi, 0)}}},
     pi * (2 - 0.16 - 1e-4)},
    {"half disk", {{Boundary::arc({}, 1, 0, pi), Boundary::segment({-1, 0}, {1, 0})}}, pi / 2}};
  Mesh mesh(MPI_COMM_WORLD);
  for (const Sample &sample : samples)
    {
      for (const unsigned int n_cells : {1, 2, 5, 40, 300})
        for (std::uint64_t seed = 0; seed < 3; ++seed)
          {
            PolygonalGridGenerator::voronoi(
              mesh, sample.domain, n_cells, {seed, seed == 1 ? 0U : 6U});
            check_close(area_of(mesh) / sample.area,
                        1,
                        1e-12,
                        concat("the area of the ", sample.name, " in ", n_cells, " cells"));
            const auto euler = static_cast<std::int64_t>(
              mesh.n_global_vertices() + mesh.n_global_active_cells() - mesh.n_global_faces());
            check(euler == 1 - static_cast<std::int64_t>(sample.domain.holes.size()) &&
                    mesh.get_boundary_ids().size() == 1 + sample.domain.holes.size(),
                  "the topology of the " + sample.name);
          }
      print(sample.name, ": ", describe(mesh), ", ", n_curved_edges(mesh), " curved");
    }

  const ScalarFunction density([](const Point<2> &x) {
    return std::pow(x.distance({0.6, 0.8}) + 0.01, -2);
  });
  PolygonalGridGenerator::disk(mesh, 2000, {0, 12, &density});
  check_close(area_of(mesh), pi, 1e-13, "the area of a graded disk");
  check_below(largest_on_boundary(mesh, off_unit_circle), 1e-14, "the distance from the circle");

  // A kink within a curve gets edges that shrink towards it.
  const Boundary roof([](const double x) { return Point<2>(x, 1 - std::abs(x - 0.3)); }, 1, 0);
  PolygonalGridGenerator::voronoi(mesh,
                                  CurvedDomain<2>{{Boundary::segment({0, 0.7}, {0, 0}),
                                                   Boundary::segment({0, 0}, {1, 0}),
                                                   Boundary::segment({1, 0}, {1, 0.3}),
                                                   roof}},
                                  20);
  check_close(area_of(mesh), 0.71, 1e-9, "the area under a roof");

  const auto refuse = [&](const CurvedDomain<2> &domain, const std::string &phrase) {
    check_refused([&] { PolygonalGridGenerator::voronoi(mesh, domain, 10); }, phrase);
  };
  refuse({{Boundary::arc({}, 1, 0, 3)}}, "the outer boundary is not closed");
  refuse({{Boundary::circle({}, 1)}, {{Boundary::circle({0.8, 0}, 0.3)}}}, "meets hole 0");
  refuse({{Boundary::circle({}, 1)}, {{}}}, "hole 0 has no curves");
  refuse({{Boundary(
           [](const double t) { return (0.5 + std::cos(t)) * Point<2>(std::cos(t), std::sin(t)); },
           0,
           2 * pi)}},
         "meets itself");
  refuse({{Boundary([](const double t) { return Point<2>(t, std::sqrt(t - 0.5)); }, 0, 1)}}, "NaN");
  check_close(area_of(mesh), 0.71, 1e-9, "the area after the refusals");

  // Braces around points still mean a polygon.
  PolygonalGridGenerator::voronoi(mesh, {{{0, 0}, {2, 0}, {0, 1}}}, 10);
  check_close(area_of(mesh), 1, 1e-14, "the area of a triangle");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
