// Random refinement of curved meshes keeps the domain, and gives the same bits on any number of
// ranks.

#include "base/hash.h"
#include "curved_meshes.h"

/// A roof over the unit interval, which no polynomial follows.
struct Kink : ChartManifold<2, 2>
{
  static double
  height(const double x)
  {
    return 0.2 * std::min(0.6 * x, 0.4 * (1 - x));
  }

  Point<2>
  pull_back(const Point<2> &x) const override
  {
    return {x[0], x[1] - height(x[0])};
  }

  Point<2>
  push_forward(const Point<2> &x) const override
  {
    return {x[0], x[1] + height(x[0])};
  }

  std::unique_ptr<Manifold<2>>
  clone() const override
  {
    return std::make_unique<Kink>();
  }
};

void
make_mesh(Mesh &mesh, const std::string &name)
{
  if (name == "ball")
    adapt_ball(mesh, 0);
  else if (name == "layers")
    thin_layers(mesh, 3, 8, 0.02);
  else
    PolygonalGridGenerator::voronoi(
      mesh, name == "flower" ? CurvedDomain<2>{{flower(4, 0.5)}} : annulus(), 3);
}

/// The coordinates in ascending order, on rank 0.
std::vector<std::pair<double, double>>
refine_at_random(const MPI_Comm comm, const std::string &name)
{
  Mesh mesh(comm);
  make_mesh(mesh, name);
  const double area = area_of(mesh);
  for (unsigned int round = 0; round < 5; ++round)
    {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned() &&
            dealvem::internal::mix_bits(
              dealvem::internal::bits_of(std::round(1e6 * cell->center()[0])) + round) %
                3 ==
              0)
          cell->set_refine_flag();
      if (round == 2)
        mesh.refine_global();
      else
        mesh.execute_refinement();
      check_close(area_of(mesh), area, 1e-13, "the area of the " + name);
    }
  const PolynomialSolution linear(1);
  for (const unsigned int degree : {1, 3})
    check_below(
      solve_and_compare(mesh, FE_VEM<2>(degree), poisson(mesh, linear.rhs, linear), linear).l2,
      1e-10,
      "a linear solution's error on the " + name);
  if (comm == MPI_COMM_WORLD)
    print(name, ": ", describe(mesh));

  std::vector<std::pair<double, double>> coordinates;
  for (const Point<2> &vertex : mesh.gather_mesh_data().vertices)
    coordinates.emplace_back(vertex[0], vertex[1]);
  std::sort(coordinates.begin(), coordinates.end());
  return coordinates;
}

void
test()
{
  for (const std::string name : {"ball", "layers", "flower", "annulus"})
    if (const auto coordinates = refine_at_random(MPI_COMM_WORLD, name); !coordinates.empty())
      check(coordinates == refine_at_random(MPI_COMM_SELF, name),
            "the vertices of the " + name + " are those of one rank");

  Mesh mesh(MPI_COMM_WORLD);
  thin_layers(mesh, 1, 8, 0.01);
  mesh.refine_global(2);
  std::set<long> radii;
  for (const Point<2> &vertex : mesh.gather_mesh_data().vertices)
    radii.insert(std::lround(1e6 * vertex.norm()));
  check(mesh.n_global_active_cells() == 128 &&
          (radii.empty() || radii == std::set<long>{1000000, 1002500, 1005000, 1007500, 1010000}),
        "a thin layer is halved in thickness");

  adapt_ball(mesh, 0);
  for (unsigned int round = 0; round < 32; ++round)
    {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned() && cell->point_inside({0.6, 0.8}))
          cell->set_refine_flag();
      mesh.execute_refinement();
    }
  check_below(
    PolygonalGridTools::statistics(mesh).min_diameter, 1e-9, "the cell at a point of the circle");
  check_below(largest_on_boundary(mesh, off_unit_circle),
              1e-14,
              "the distance from the circle after 32 levels");

  PolygonalGridGenerator::squares(mesh, 1);
  mesh.set_manifold(0, Kink());
  mesh.set_all_manifold_ids_on_boundary(0);
  mesh.refine_global(4);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (const Point<2> x = face->vertex(0); face->at_boundary() && x[0] > 0 && x[0] < 1)
        check_close(x[1] - Kink::height(x[0]),
                    std::round(x[1]),
                    1e-15,
                    "a new vertex on a manifold with a kink");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
