// A heat equation on a mesh that refines and coarsens, saved on two ranks and resumed on three,
// ends where the uninterrupted run does.

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "both_dimensions.h"

struct HeatRun
{
  explicit HeatRun(const MPI_Comm comm)
    : mesh(comm)
  {}

  void
  set_up()
  {
    dofs.distribute_dofs(degrees_from<2>(2, 3));
    u.reinit(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), mesh.get_communicator());
  }

  void
  start()
  {
    PolygonalGridGenerator::disk(mesh, 40);
    distribute_random_degrees(dofs, 2, 3);
    set_up();
  }

  void
  advance(const unsigned int step)
  {
    const Point<2>            source(0.5 * std::cos(0.6 * step), 0.5 * std::sin(0.6 * step));
    AffineConstraints<double> constraints;
    start_constraints(dofs, constraints);
    PolygonalDoFTools::make_zero_boundary_constraints(dofs, constraints);
    constraints.close();
    CondensedSystem<2> system;
    system.reinit(dofs, constraints);
    u.update_ghost_values();
    system.assemble([&,
                     values =
                       VEMValues<2>(dofs.get_fe_collection(), update_values | update_gradients),
                     old = std::vector<double>()](
                      const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
      values.reinit(cell);
      values.get_function_values(u, old);
      matrix = values.mass_stabilization();
      matrix.add(0.01, values.stabilization());
      rhs = values.apply_mass_stabilization(1, u);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          {
            const double       test     = values.shape_value(i, q) * values.JxW(q);
            const Tensor<1, 2> gradient = 0.01 * values.JxW(q) * values.shape_grad(i, q);
            rhs(i) +=
              (old[q] + std::exp(-60 * source.distance_square(values.quadrature_point(q)))) * test;
            for (const unsigned int j : values.dof_indices())
              matrix(i, j) += values.shape_value(j, q) * test + values.shape_grad(j, q) * gradient;
          }
    });
    PreconditionPMG<2> preconditioner;
    preconditioner.initialize(system);
    Solution x;
    system.initialize_vector(x);
    ConvergenceMonitor monitor(100, 1e-15);
    SolverCG<Solution>(monitor).solve(system, x, system.get_rhs(), preconditioner);
    system.recover_solution(x, u);

    Vector<float> indicators;
    VEMKellyErrorEstimator<2>::estimate(dofs, {}, u, indicators);
    PolygonalGridRefinement::refine_and_coarsen_fixed_fraction(mesh, indicators, 0.2, 0.5);
    const VEMSolutionTransfer<2> transfer(dofs, u);
    mesh.execute_coarsening_and_refinement();
    set_up();
    transfer.interpolate(u);
  }

  std::vector<double>
  results() const
  {
    std::vector<double> numbers =
      VEMVectorTools::point_values(dofs, u, {{0.1, 0.2}, {-0.4, 0.3}, {-0.3, -0.41}});
    numbers.insert(numbers.end(),
                   {u.l2_norm(), 1. * mesh.n_global_active_cells(), 1. * dofs.n_dofs()});
    return numbers;
  }

  Mesh     mesh;
  Handler  dofs{mesh};
  Solution u;
};

void
test()
{
  const unsigned int rank = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  MPI_Comm           two  = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank / 2, 0, &two);
  std::vector<double> expected(6);
  if (rank < 2)
    {
      HeatRun whole(two);
      whole.start();
      for (unsigned int step = 0; step < 8; ++step)
        {
          if (step == 4)
            {
              whole.dofs.prepare_for_serialization_of_active_fe_indices();
              VEMSolutionTransfer<2>(whole.dofs).prepare_for_serialization(whole.u);
              whole.mesh.save("heat", "4");
            }
          whole.advance(step);
          print("step ", step, ": ", whole.mesh.n_global_active_cells(), " cells");
        }
      expected = whole.results();
    }
  MPI_Comm_free(&two);
  MPI_Bcast(expected.data(), expected.size(), MPI_DOUBLE, 0, MPI_COMM_WORLD);

  HeatRun            resumed(MPI_COMM_WORLD);
  const unsigned int first = std::stoi(resumed.mesh.load("heat"));
  resumed.dofs.deserialize_active_fe_indices();
  resumed.set_up();
  VEMSolutionTransfer<2>(resumed.dofs).deserialize(resumed.u);
  for (unsigned int step = first; step < 8; ++step)
    resumed.advance(step);
  const std::vector<double> found = resumed.results();
  for (unsigned int k = 0; k < found.size(); ++k)
    check_close(found[k], expected[k], 1e-11, "the resumed run");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
