// On several ranks, each result must be that of a serial copy on MPI_COMM_SELF.

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "tests.h"

void
compare_wave(const std::string &name, const std::function<void(Mesh &)> &make_mesh)
{
  compare(name, [&](const MPI_Comm comm) {
    const WaveSolution exact;
    Mesh               mesh(comm);
    make_mesh(mesh);
    Handler dofs(mesh);
    distribute_random_degrees(dofs, 1, 3);
    return results_of(dofs, solve_and_compare(dofs, poisson(mesh, exact.rhs, exact), exact));
  });
}

void
meshes()
{
  compare_wave("Voronoi cells", [](Mesh &mesh) { PolygonalGridGenerator::voronoi(mesh, 300); });
  compare_wave("hexagons", [](Mesh &mesh) { PolygonalGridGenerator::hexagons(mesh, 100); });
  compare_wave("two cells", [](Mesh &mesh) { PolygonalGridGenerator::voronoi(mesh, 2); });
  compare_wave("a file", [](Mesh &mesh) {
    PolygonalGridIn::read(mesh, TEST_DATA "/generated/random256.off");
  });
  compare_wave("thin cells",
               [](Mesh &mesh) { PolygonalGridGenerator::distorted(mesh, Family::slices, 3, 4); });
  compare_wave("a hole", [](Mesh &mesh) {
    PolygonalGridGenerator::voronoi(
      mesh, {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{{0.3, 0.3}, {0.7, 0.4}, {0.5, 0.8}}}}, 100);
  });
}

void
solvers()
{
  compare("ML", [](const MPI_Comm comm) {
    Mesh mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, thorough ? 20000 : 2000);
    return Results{1. * solve_unit_load(mesh, FE_VEM<2>(3)).n_iterations};
  });
  compare("ML for elasticity", [](const MPI_Comm comm) {
    Mesh mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, thorough ? 5000 : 1000);
    return Results{1. * count_for_elasticity(mesh, 2)};
  });
  for (const unsigned int n_cells : {1, 40})
    for (const LinearSolver solver : {LinearSolver::published,
                                      LinearSolver::amg,
                                      LinearSolver::direct,
                                      LinearSolver::ic,
                                      LinearSolver::cg})
      compare("another solver", [&](const MPI_Comm comm) {
        const WaveSolution exact;
        Mesh               mesh(comm);
        PolygonalGridGenerator::voronoi(mesh, n_cells);
        DiffusionSolverOptions options;
        options.solver             = solver;
        options.tolerance          = 1e-13;
        options.published.transfer = TransferRule::projection;
        return Results{
          solve_and_compare(mesh, FE_VEM<2>(3), poisson(mesh, exact.rhs, exact), exact, options).l2,
          0};
      });
}

void
periodic_user_matrix()
{
  compare("a periodic matrix", [](const MPI_Comm comm) {
    const ScalarFunction exact([](const Point<2> &x) {
      return std::sin(2 * numbers::PI * x[0] + 1) * std::cos(2 * numbers::PI * x[1]);
    });
    const ScalarFunction rhs(
      [&](const Point<2> &x) { return (1 + 8 * numbers::PI * numbers::PI) * exact.value(x); });
    const Functions::ConstantFunction<2> one(1);
    Mesh                                 mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, 200);
    colorize(mesh);
    DiffusionEquation<2> equation;
    equation.rhs      = &rhs;
    equation.reaction = &one;
    equation.periodic = {{0, 1, 0}, {2, 3, 1}};
    for (const PeriodicBoundaries &pair : equation.periodic)
      PolygonalGridTools::make_periodic(mesh, pair);
    Handler dofs(mesh);
    dofs.distribute_dofs(FE_VEM<2>(3));
    AffineConstraints<double>      constraints;
    TrilinosWrappers::SparseMatrix matrix;
    TrilinosVector                 b, x(dofs.locally_owned_dofs(), comm), condensed = x;
    VEMMatrixTools::make_constraints(dofs, equation, constraints);
    VEMMatrixTools::assemble(dofs, equation, constraints, matrix, b);
    PreconditionPMG<2> preconditioner;
    preconditioner.initialize(dofs, constraints, matrix);
    ConvergenceMonitor monitor(30, 1e-13);
    SolverCG<TrilinosVector>(monitor).solve(matrix, x, b, preconditioner);
    constraints.distribute(x);
    solve_diffusion(dofs, equation, condensed);
    check_below((condensed -= x).linfty_norm(), 1e-8, "the difference from the condensed solution");
    const double error = VEMVectorTools::compute_error(dofs, x, exact, VectorTools::L2_norm);
    check_below(error, 1e-4, "the periodic error");
    return Results{
      error, VEMVectorTools::point_value(dofs, x, Point<2>(0.1, 0.1)), 1. * monitor.last_step()};
  });
}

void
adaptivity()
{
  compare("hp rounds", [](const MPI_Comm comm) {
    const WaveSolution exact;
    Mesh               mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, 3);
    Handler dofs(mesh);
    distribute_random_degrees(dofs, 2, 4);
    const DiffusionEquation<2> equation = poisson(mesh, exact.rhs, exact);
    TrilinosVector             solution(dofs.locally_owned_dofs(), comm);
    Vector<double>             indicators, decay;
    for (unsigned int round = 0; round < 6; ++round)
      {
        DiffusionSolverOptions options;
        options.tolerance = 1e-14;
        solve_diffusion(dofs, equation, solution, options);
        VEMErrorEstimator::estimate(dofs, equation, solution, indicators);
        VEMErrorEstimator::coefficient_decay(dofs, solution, decay);
        PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.7);
        VEMErrorEstimator::choose_p_over_h(dofs, decay);
        const VEMSolutionTransfer<2> transfer(dofs, solution);
        mesh.execute_refinement();
        dofs.distribute_dofs(dofs.get_fe_collection());
        solution.reinit(dofs.locally_owned_dofs(), comm);
        transfer.interpolate(solution);
      }
    check_below(mesh.n_locally_owned_active_cells(),
                1 + 1. * mesh.n_global_active_cells() / Utilities::MPI::n_mpi_processes(comm),
                "a rank's load");
    VEMDataOut<2> data_out;
    data_out.attach_dof_handler(dofs);
    data_out.add_data_vector(solution, "u");
    check(data_out.write("u.pvtu") == "u.pvtu", "the record is written");
    check_below(VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm),
                0.02,
                "the error of the carried solution");
    return results_of(dofs, solve_and_compare(dofs, equation, exact));
  });
}

void
errors_reach_all_ranks()
{
  Mesh mesh(MPI_COMM_WORLD);
  check_refused([&] { PolygonalGridIn::read(mesh, "missing.off"); }, "cannot open");
  PolygonalGridGenerator::squares(mesh, 64);
  const ScalarFunction bad_corner(
    [](const Point<2> &x) { return x[0] > 0.9 && x[1] < 0.1 ? std::nan("") : 1; });
  const WaveSolution wave;
  check_refused(
    [&] { solve_and_compare(mesh, FE_VEM<2>(2), poisson(mesh, bad_corner, wave), wave); },
    "right-hand side is NaN");
  check_refused(
    [&] { solve_and_compare(mesh, FE_VEM<2>(2), poisson(mesh, wave, bad_corner), wave); },
    "Dirichlet value is NaN");
  Handler dofs(mesh);
  // With 64-bit global indices, the local ones are those that end.
  check_refused([&] { dofs.distribute_dofs(FE_VEM<2>(16, 2000000)); }, "32-bit indices");
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"meshes", meshes},
                       {"solvers", solvers},
                       {"periodic user matrix", periodic_user_matrix},
                       {"adaptivity", adaptivity},
                       {"errors reach all ranks", errors_reach_all_ranks}});
}
