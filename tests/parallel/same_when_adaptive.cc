// hp-refinement and solution transfer give on several ranks what they give on one.

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "tests.h"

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

int
main(int argc, char **argv)
{
  return run_test(argc, argv, adaptivity);
}
