// Manifolds and their ids, as deal.II has them, in any order of the calls and on any number of
// ranks.

#include <deal.II/grid/grid_tools.h>

#include "curved_meshes.h"

void
ball_of_chords(Mesh &mesh)
{
  Triangulation<2> triangulation;
  GridGenerator::hyper_ball(triangulation);
  triangulation.refine_global(1);
  PolygonalGridAdaptor::adapt(triangulation, mesh, CurvedEdges::straighten);
}

void
check_disk(const Mesh &mesh, const std::string &what)
{
  check_close(area_of(mesh), pi, 1e-13, "the area " + what);
  check_below(
    largest_on_boundary(mesh, off_unit_circle), 1e-14, "the distance from the circle " + what);
  print(what, ": ", describe(mesh), ", ", n_curved_edges(mesh), " curved");
}

void
any_order()
{
  Mesh mesh(MPI_COMM_WORLD);
  ball_of_chords(mesh);
  check_close(area_of(mesh), std::sqrt(8), 1e-14, "the area of the chords");
  mesh.set_manifold(3, SphericalManifold<2>());
  mesh.set_all_manifold_ids_on_boundary(3);
  check_disk(mesh, "with the manifold first");
  check(mesh.get_manifold_ids() == std::vector<types::manifold_id>{3, numbers::flat_manifold_id},
        "the ids in use");
  mesh.reset_manifold(3);
  check(n_curved_edges(mesh) == 0, "a manifold can be reset");

  ball_of_chords(mesh);
  check_refused([&] { mesh.get_manifold(3); }, "No manifold");
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (cell->is_locally_owned() && face->at_boundary())
        face->set_manifold_id(1);
  check_refused([&] { mesh.refine_global(); }, "Call set_manifold()");
  check_refused([&] { Handler(mesh).distribute_dofs(FE_VEM<2>(2)); }, "Call set_manifold()");
  mesh.set_manifold(1, PolarManifold<2>());
  mesh.refine_global(2);
  check_disk(mesh, "with ids on owned cells first");

  double length = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      {
        check(face->is_curved() == face->at_boundary() &&
                face->manifold_id() == (face->at_boundary() ? 1 : numbers::flat_manifold_id),
              "children inherit the id");
        length += cell->is_locally_owned() && face->at_boundary() ? face->measure() : 0;
      }
  check_close(Utilities::MPI::sum(length, MPI_COMM_WORLD), 2 * pi, 1e-13, "the perimeter");
  show_refusal([&] { mesh.set_all_manifold_ids_on_boundary(7, 1); }, "boundary id 7");
}

/// Only the cells on one side set the id, so some ranks learn it from others.
void
interface()
{
  Mesh mesh(MPI_COMM_WORLD);
  thin_layers(mesh, 2, 8, 2);
  mesh.set_all_manifold_ids(numbers::flat_manifold_id);
  for (const auto &cell : mesh.active_cell_iterators())
    {
      cell->set_material_id(cell->global_active_cell_index() / 8);
      for (const auto &face : cell->face_iterators())
        if (cell->is_locally_owned() && cell->material_id() == 1 && !face->at_boundary())
          face->set_manifold_id(0);
    }
  mesh.refine_global(2);
  double area = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    area += cell->is_locally_owned() && cell->material_id() == 0 ? cell->measure() : 0;
  check_close(Utilities::MPI::sum(area, MPI_COMM_WORLD),
              4 * pi - std::sqrt(8),
              1e-13,
              "the area inside the interface");
  check(PolygonalGridTools::statistics(mesh).n_boundary_edges == 64,
        "the ranks agree on the interface");
}

void
from_deal_ii()
{
  Mesh mesh(MPI_COMM_WORLD);
  {
    Triangulation<2> triangulation;
    GridGenerator::hyper_ball(triangulation);
    triangulation.set_all_manifold_ids(1);
    triangulation.set_all_manifold_ids_on_boundary(0);
    TransfiniteInterpolationManifold<2> inside;
    inside.initialize(triangulation);
    triangulation.set_manifold(1, inside);
    triangulation.refine_global(2);
    for (const auto &cell : triangulation.active_cell_iterators())
      if (cell->center()[0] > 0.3)
        cell->set_refine_flag();
    triangulation.execute_coarsening_and_refinement();

    std::vector<unsigned int> labels;
    for (const auto &cell : triangulation.active_cell_iterators())
      labels.push_back(cell->active_cell_index() / 7);
    PolygonalGridAdaptor::agglomerate(triangulation, labels, mesh);
    check_disk(mesh, "agglomerated");
    PolygonalGridAdaptor::adapt(triangulation, mesh);
  }
  mesh.refine_global();
  check_close(area_of(mesh), pi, 1e-13, "the area after the triangulation is gone");
}

void
tools()
{
  Mesh mesh(MPI_COMM_WORLD), dual(MPI_COMM_WORLD);
  adapt_ball(mesh, 2);
  PolygonalGridGenerator::dual(dual, mesh);
  check_disk(dual, "of the dual");

  PolygonalGridTools::transform([](const Point<2> &x) { return Point<2>(5 - 3 * x[1], x[0]); },
                                mesh);
  mesh.refine_global();
  check_close(area_of(mesh), 3 * pi, 1e-13, "the area of the ellipse");
  check_below(largest_on_boundary(
                mesh, [](const Point<2> &x) { return std::hypot((x[0] - 5) / 3, x[1]) - 1; }),
              1e-14,
              "the distance from the ellipse");

  const auto wave = [](const double x) {
    return [x](const double t) { return Point<2>(x + 0.1 * std::sin(2 * pi * t), t); };
  };
  PolygonalGridGenerator::voronoi(mesh,
                                  CurvedDomain<2>{{Boundary::segment({0, 0}, {1, 0}),
                                                   Boundary(wave(1), 0, 1).with_id(2),
                                                   Boundary::segment({1, 1}, {0, 1}),
                                                   Boundary(wave(0), 1, 0).with_id(1)}},
                                  40);
  PolygonalGridTools::make_periodic(mesh, {1, 2, 0});
  check_close(area_of(mesh), 1, 1e-13, "the area between two waves");
  const ScalarFunction height([](const Point<2> &x) { return x[1]; });
  DiffusionEquation<2> equation;
  equation.dirichlet[0] = &height;
  equation.periodic     = {{1, 2, 0}};
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  TrilinosVector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  solve_diffusion(dofs, equation, solution);
  check_below(VEMVectorTools::compute_error(dofs, solution, height, VectorTools::L2_norm),
              1e-8,
              "the error with periodic curves");
}

void
crossing()
{
  Triangulation<2> triangulation;
  GridGenerator::hyper_shell(triangulation, Point<2>(), 1, 1.05, 6, true);
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  const double area = pi * (1.05 * 1.05 - 1);
  check_close(area_of(mesh), area, 1e-14, "the area of a thin ring");

  triangulation.set_all_manifold_ids_on_boundary(1, numbers::flat_manifold_id);
  check_refused([&] { PolygonalGridAdaptor::adapt(triangulation, mesh); }, "cell 0 cross itself");
  check_close(area_of(mesh), area, 1e-14, "the area after a refusal");

  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  mesh.set_all_manifold_ids_on_boundary(1, numbers::flat_manifold_id);
  TrilinosVector vector(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check_refused([&] { VEMVectorTools::interpolate(dofs, Functions::ZeroFunction<2>(), vector); },
                "cross itself");
  check_refused([&] { dofs.distribute_dofs(FE_VEM<2>(2)); }, "cell 0 cross itself");
  check_refused([&] { mesh.refine_global(); }, "cell 0 cross itself");
}

void
test()
{
  any_order();
  interface();
  from_deal_ii();
  tools();
  crossing();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
