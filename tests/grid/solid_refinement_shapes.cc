// Refinement in 3D keeps the kinds of cells, does not let shapes degrade, and cuts thin cells
// across their long directions.

#include "fe/conforming/locking.h"
#include "refined_solids.h"

void
check_kinds_are_kept()
{
  for (const ReferenceCell &kind :
       {ReferenceCells::Tetrahedron, ReferenceCells::Wedge, ReferenceCells::Hexahedron})
    {
      Triangulation<3> one;
      GridGenerator::reference_cell(one, kind);
      Solid mesh(MPI_COMM_WORLD);
      PolygonalGridAdaptor::adapt(one, mesh);
      PolygonalGridTools::transform(
        [](const Point<3> &x) {
          return Point<3>(x[0] + 0.3 * x[1], x[1] - 0.2 * x[2], x[2] + 0.1 * x[0]);
        },
        mesh);
      mesh.refine_global();
      const MeshStatistics first = PolygonalGridTools::statistics(mesh);
      mesh.refine_global(2);
      const MeshStatistics last = PolygonalGridTools::statistics(mesh);
      check(mesh.n_global_active_cells() == 512 && last.max_vertices_per_cell == kind.n_vertices(),
            "eight children of its own kind");
      check_close(last.min_measure / last.max_measure, 1, 1e-12, "the ratio of the volumes");
      check_below(last.max_elongation,
                  (1 + 1e-12) * first.max_elongation,
                  "the elongation of later children");
      print(kind.to_string(), ": ", describe(mesh));
    }
}

/// Also where their neighbors have split their faces, each is an eighth of its parent.
void
check_cubes_stay_cubes()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, 8);
  for (unsigned int round = 0; round < 5; ++round)
    adapt_at_random(mesh, round, round == 0 ? 0.5 : 0.05);
  check(mesh.n_global_levels() > 3, "there are several levels");
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned())
      {
        const double size = std::ldexp(0.5, -cell->level());
        check_close(cell->measure() / std::pow(size, 3), 1, 1e-13, "a cube's volume");
        check_close(cell->diameter() / size, std::sqrt(3.), 1e-13, "a cube's diameter");
        check(cell->n_faces() <= 24, "neighbors differ by one level at most");
      }
  print("cubes at random: ", describe(mesh));
}

void
check_many_rounds(const NamedSolid &kind)
{
  Solid mesh(MPI_COMM_WORLD);
  kind.make(mesh);
  const MeshStatistics first = PolygonalGridTools::statistics(mesh);
  const Point<3> target = Utilities::MPI::broadcast(MPI_COMM_WORLD, mesh.begin_active()->vertex(0));
  constexpr unsigned int n_rounds = 20;
  for (unsigned int round = 0; round < n_rounds; ++round)
    {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned() && cell->center().distance(target) < 1.2 * cell->diameter())
          cell->set_refine_flag();
      mesh.execute_coarsening_and_refinement();
    }
  const MeshStatistics last = PolygonalGridTools::statistics(mesh);
  check_below(last.max_elongation,
              std::max(4., 1.01 * first.max_elongation),
              "the elongation on " + kind.name);
  check_below(last.max_faces_per_cell, 60, "the number of a cell's faces");
  check_below(
    last.min_diameter, std::pow(0.55, n_rounds) * first.max_diameter, "the least diameter");
  check_close(last.volume / first.volume, 1, kind.is_curved ? 1e-5 : 1e-12, "the volume");
  print(kind.name, ": the shapes last for ", n_rounds, " rounds");
}

/// A flag on one layer spreads through the stack, and all its cells are cut alike.
void
check_thin_layers(const std::string &name, const Mesh &plane)
{
  Solid mesh(MPI_COMM_WORLD);
  make_layers(mesh, plane, {0, 1e-4, 3e-4, 4e-4, 6e-4});
  for (unsigned int round = 0; round < 4; ++round)
    adapt_at_random(mesh, round, 0.08);
  check(dealvem::internal::count_locking_cells(mesh) == 0, "no cell locks");
  for (const auto &cell : mesh.active_cell_iterators())
    for (const unsigned int v : cell->vertex_indices())
      check_close(
        std::remainder(cell->vertex(v)[2], 1e-4), 0, 1e-15, "a vertex's height in its layer");
  check(mesh.n_global_levels() > 2 && mesh.n_global_active_cells() % 4 == 0,
        "whole stacks are cut");
  print("thin layers over ", name, " do not lock");
}

/// In a curved stack too, each vertex has its partner above or below.
void
check_thin_shell()
{
  Solid mesh(MPI_COMM_WORLD);
  make_shell(mesh, ShellCells::prisms, 2, 3, 0.997);
  for (unsigned int round = 0; round < 2; ++round)
    adapt_at_random(mesh, round, 0.1);
  check(dealvem::internal::count_locking_cells(mesh) == 0, "no curved cell locks");
  print("a thin shell of prisms does not lock");
}

void
check_needles()
{
  Mesh plane(MPI_COMM_SELF);
  PolygonalGridGenerator::voronoi(plane, 10);
  Solid mesh(MPI_COMM_WORLD);
  make_layers(mesh, plane, {0, 100});
  mesh.refine_global(3);
  check(mesh.n_global_active_cells() == 80 &&
          mesh.n_global_vertices() == 9 * plane.n_global_vertices(),
        "needles are only shortened");
  print("needles: ", describe(mesh));
}

void
test()
{
  check_kinds_are_kept();
  check_cubes_stay_cubes();
  for (const NamedSolid &kind : solids_to_refine())
    check_many_rounds(kind);
  Mesh plane(MPI_COMM_SELF);
  PolygonalGridGenerator::squares(plane, 9);
  check_thin_layers("squares", plane);
  PolygonalGridGenerator::voronoi(plane, 12);
  check_thin_layers("Voronoi cells", plane);
  check_thin_shell();
  check_needles();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
