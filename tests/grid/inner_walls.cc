// Polyhedra that overlap or cross themselves are refused, and walls inside the domain are named.

#include "grid/solid_lists.h"

MeshRepairOptions
without_printing()
{
  MeshRepairOptions options;
  options.print_warnings = false;
  return options;
}

void
check_overlaps()
{
  Solid      mesh;
  const auto refuse_beside_cube = [&](const Point<3> &lower, const Point<3> &upper) {
    SolidData data;
    add_box(data, {0, 0, 0}, {1, 1, 1});
    add_box(data, lower, upper);
    show_refusal([&] { mesh.create_triangulation(data); }, "overlap");
  };
  refuse_beside_cube({0.5, 0, 0}, {1.5, 1, 1});
  refuse_beside_cube({0.9, 0.9, 0}, {1.9, 1.9, 1});
  refuse_beside_cube({0.9, 0.9, 0.9}, {2, 2, 2});
  refuse_beside_cube({0.4, 0.4, 0.4}, {0.5, 0.5, 0.5});
  refuse_beside_cube({-5, 0.1, 0.1}, {9, 0.2, 0.2});

  // A box at a random place in a mesh, or just outside it.
  Solid block;
  PolygonalGridGenerator::voronoi(block, 50);
  std::mt19937 random(1);
  for (unsigned int trial = 0; trial < 40; ++trial)
    {
      const RandomMotion motion(random);
      const auto         place = [&] { return 0.013 + 0.1 * (random() % 14); };
      const Point<3>     lower{place(), place(), place()};
      SolidData          data;
      add_cells(data, block, motion, false);
      add_box(data, lower, lower + Point<3>(0.2, 0.05, 0.1), motion);
      bool is_refused = false;
      try
        {
          mesh.create_triangulation(data, without_printing());
        }
      catch (const ExcVEM &error)
        {
          is_refused = std::string(error.what()).find("cell 50 overlap") != std::string::npos;
        }
      check(is_refused == (std::max({lower[0], lower[1], lower[2]}) < 1),
            concat("the verdict on the box at ", lower));
    }
}

void
check_bad_solids()
{
  Solid      mesh;
  const auto refuse = [&](const SolidData &data, const char *phrase) {
    show_refusal([&] { mesh.create_triangulation(data); }, phrase);
  };
  SolidData dented, twisted, three;
  add_box(twisted, {0, 0, 0}, {1, 1, 1});
  dented.vertices = twisted.vertices;
  dented.vertices.emplace_back(0.5, 0.5, -0.25);
  dented.add_cell({{0, 2, 3, 1},
                   {4, 5, 8},
                   {5, 7, 8},
                   {7, 6, 8},
                   {6, 4, 8},
                   {0, 1, 5, 4},
                   {1, 3, 7, 5},
                   {3, 2, 6, 7},
                   {2, 0, 4, 6}});
  refuse(dented, "crosses itself");
  dented.vertices.back()[2] = 0.25;
  check(mesh.create_triangulation(dented).warnings.empty(), "a dent that stays inside");
  std::swap(twisted.vertices[4], twisted.vertices[5]);
  refuse(twisted, "crosses or touches itself");
  for (const double top : {-1., 1., 2.})
    add_box(three, {0, 0, 0}, {1, 1, top});
  refuse(three, "three cells");
}

void
check_walls()
{
  Solid      mesh;
  const auto show_walls = [&](const SolidData         &data,
                              const MeshRepairOptions &options,
                              const unsigned int       n_boundary_faces) {
    const std::vector<std::string> warnings = mesh.create_triangulation(data, options).warnings;
    check(warnings.size() == 1 &&
            PolygonalGridTools::statistics(mesh).n_boundary_faces == n_boundary_faces,
          "one warning, and the wall stays");
    print(warnings.at(0));
  };
  SolidData gap, slit, hollow;
  add_box(gap, {0, 0, 0}, {1, 1, 1});
  slit = gap;
  add_box(gap, {1.01, 0.8, 0.8}, {2, 2, 2});
  show_walls(gap, without_printing(), 12);
  add_box(slit, {1, 0, 0}, {2, 1, 1});
  MeshRepairOptions apart = without_printing();
  apart.weld_vertices     = false;
  show_walls(slit, apart, 12);
  for (unsigned int i = 0; i < 27; ++i)
    if (const std::array<unsigned int, 3> index = {{i % 3, i / 3 % 3, i / 9}}; i != 13)
      add_box(hollow,
              Point<3>(index[0], index[1], index[2]),
              Point<3>(index[0] + 1, index[1] + 1, index[2] + 1));
  show_walls(hollow, without_printing(), 60);
}

void
test()
{
  check_overlaps();
  check_bad_solids();
  check_walls();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
