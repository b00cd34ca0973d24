// A transfer keeps polynomials and integrals across coarsening and across a new adapt(), and keeps
// the sides of a slit apart.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/base/material_function.h>
#include <dealvem/numerics/solution_transfer.h>

#include "both_dimensions.h"

/// Carry a polynomial and a wave across a @p change. Returns the wave.
template <int dim>
Solution
carry(PolygonalDoFHandler<dim>    &dofs,
      const Solution              &wave,
      const std::function<void()> &change,
      const bool                   is_nested = true)
{
  const Polynomial<dim>    polynomial(2);
  const double             mean = VEMVectorTools::compute_mean_value(dofs, wave);
  VEMSolutionTransfer<dim> transfer(dofs);
  transfer.prepare_for_coarsening_and_refinement(
    std::vector<Solution>{interpolant(dofs, polynomial), wave});
  change();
  dofs.distribute_dofs(dofs.get_fe_collection());
  std::vector<Solution> carried(2, Solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD));
  transfer.interpolate(carried);
  check_below(l2_error(dofs, carried[0], polynomial), 1e-11, "the polynomial");
  if (is_nested)
    check_close(VEMVectorTools::compute_mean_value(dofs, carried[1]), mean, 1e-11, "the mean");
  print(dim,
        "D, ",
        dofs.get_triangulation().n_global_active_cells(),
        " cells: log10 of the wave's error ",
        decimals(std::log10(l2_error(dofs, carried[1], Wave<dim>())), 1));
  return carried[1];
}

void
check_coarsening()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 30);
  Handler dofs(mesh);
  distribute_random_degrees(dofs, 2, 4);
  Solution     wave = interpolant(dofs, WaveSolution());
  const double norm = wave.l2_norm();
  wave              = carry(dofs, wave, [&] { mesh.refine_global(); });
  wave              = carry(dofs, wave, [&] {
    for (const auto &cell : mesh.active_cell_iterators())
      cell->center()[0] < 0.2 ? cell->set_refine_flag() : cell->set_coarsen_flag();
    mesh.execute_coarsening_and_refinement();
  });
  wave              = carry(dofs, wave, [&] {
    for (unsigned int round = 0; round < 3; ++round)
      {
        for (const auto &cell : mesh.active_cell_iterators())
          cell->set_coarsen_flag();
        mesh.execute_coarsening_and_refinement();
      }
  });
  check_close(
    wave.l2_norm(), norm, 1e-11, "there and back, the degrees and the DoFs are what they were");

  const VEMSolutionTransfer<2> transfer(dofs, wave);
  show_refusal([&] { VEMSolutionTransfer<2>(dofs).interpolate(wave); }, "holds no vector");
  PolygonalGridGenerator::l_shape(mesh, 12);
  dofs.distribute_dofs(FE_VEM<2>(2));
  wave.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check_refused([&] { transfer.interpolate(wave); }, "outside the mesh");
  PolygonalGridTools::transform([](const Point<2> &x) { return x / 2; }, mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  show_refusal([&] { transfer.interpolate(wave); }, "has been moved");
}

template <int dim>
void
check_adapt()
{
  Triangulation<dim> triangulation;
  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(5 - dim);
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(3));
  Solution wave = interpolant(dofs, Wave<dim>());
  wave          = carry(dofs, wave, [&] {
    for (const auto &cell : triangulation.active_cell_iterators())
      cell->center().norm() < 0.4 ? cell->set_refine_flag() : cell->set_coarsen_flag();
    triangulation.execute_coarsening_and_refinement();
    PolygonalGridAdaptor::adapt(triangulation, mesh);
  });
  carry(
    dofs, wave, [&] { PolygonalGridGenerator::voronoi(mesh, 20); }, false);
}

void
check_slit_and_disk()
{
  for (const bool is_disk : {false, true})
    {
      Triangulation<2> triangulation;
      is_disk ? GridGenerator::hyper_ball(triangulation) :
                GridGenerator::hyper_cube_slit(triangulation);
      triangulation.refine_global();
      Mesh       mesh(MPI_COMM_WORLD);
      const auto adapt = [&] {
        PolygonalGridAdaptor::adapt(triangulation, mesh, CurvedEdges::straighten);
        for (const auto &cell : mesh.active_cell_iterators())
          cell->set_material_id(!is_disk && cell->center()[0] > 0.5 && cell->center()[1] < 0.5 ? 1 :
                                                                                                 0);
      };
      const ScalarFunction plain([](const Point<2> &x) { return x[0]; }),
        torn([](const Point<2> &x) { return x[0] + 0.5 - x[1]; });
      const MaterialFunction<2> function({{1, &torn}}, &plain);
      adapt();
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(2));
      const VEMSolutionTransfer<2> transfer(dofs, interpolant(dofs, function));
      triangulation.refine_global(2);
      adapt();
      dofs.distribute_dofs(FE_VEM<2>(2));
      Solution carried(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      transfer.interpolate(carried);
      check_below(
        l2_error(dofs, carried, function), 1e-12, is_disk ? "beyond the chords" : "across a slit");
    }
}

void
test()
{
  check_coarsening();
  check_adapt<2>();
  check_adapt<3>();
  check_slit_and_disk();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
