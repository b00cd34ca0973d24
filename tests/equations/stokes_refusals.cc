// A pair that is not stable, and data that do not fit, are refused with their cause.

#include "flow_problems.h"

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 9);
  Handler                   dofs(mesh);
  const ExactFlow<2>        exact;
  AffineConstraints<double> constraints;
  CondensedSystem<2>        system;
  Solution                  solution;
  const auto                assemble_by_hand = [&](const FE_VEM<2> &fe) {
    dofs.distribute_dofs(fe);
    start_constraints(dofs, constraints);
    PolygonalDoFTools::make_zero_boundary_constraints(
      dofs, constraints, fe.component_mask(FEValuesExtractors::Vector(0)));
    constraints.close();
    system.reinit(dofs, constraints);
    system.assemble(OseenWorker<2>(fe, exact));
  };
  const bool is_serial = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) == 1;
  // On several ranks, the cell that is named depends on the partition.
  const auto refused = [&](const std::function<void()> &work, const std::string &phrase) {
    (is_serial ? show_refusal : check_refused)(work, phrase);
  };

  for (const auto &degrees : {std::pair(1, 0), std::pair(2, 2), std::pair(3, 4)})
    {
      const VEMSystem<2> fe(FE_VEM<2>(degrees.first), 2, FE_PolygonalDGP<2>(degrees.second), 1);
      refused([&] { assemble_by_hand(fe); }, "not stable");
      check_refused([&] { solve_flow(dofs, exact.equation(), solution); }, "not stable");
      TrilinosWrappers::SparseMatrix matrix;
      PolygonalDoFTools::initialize_matrix(dofs, constraints, matrix);
      check_refused([&] { PreconditionSaddlePoint<2>().initialize(dofs, constraints, matrix); },
                    "not stable");
    }
  const VEMSystem<2> taylor_hood(FE_VEM<2>(2), 2, FE_VEM<2>(1), 1);
  refused(
    [&] {
      assemble_by_hand(taylor_hood);
      PreconditionSaddlePoint<2>().initialize(system);
    },
    "The stable pair is");
  refused([&] { solve_flow(dofs, exact.equation(), solution); }, "needs the stable pair");
  refused(
    [&] {
      assemble_by_hand(VEMSystem<2>(FE_VEM<2>(3), 2, FE_VEM<2>(2), 1));
      PreconditionSaddlePoint<2>().initialize(system);
    },
    "stable");

  assemble_by_hand(stokes_pair<2>(2));
  refused([&] { PreconditionPMG<2>().initialize(system); }, "Use PreconditionSaddlePoint");
  refused([&] { dofs.get_fe().system_to_component_index(0); }, "VEMValues");
  refused([&] { VEMValues<2>(FE_VEM<2>(2, 3), update_values).reinit(dofs.begin_active()); },
          "the values were made for");
  refused([&] { VEMMatrixTools::assemble(DiffusionEquation<2>(), system); }, "scalar element");

  const auto refuse_data = [&](const Function<2> *StokesEquation<2>::*member,
                               const Function<2>                     &function,
                               const std::string                     &phrase) {
    StokesEquation<2> equation = exact.equation();
    equation.*member           = &function;
    refused([&] { solve_flow(dofs, equation, solution); }, phrase);
  };
  using Constant = Functions::ConstantFunction<2>;
  refuse_data(&StokesEquation<2>::viscosity, Constant(0.), "viscosity must be positive");
  refuse_data(&StokesEquation<2>::compressibility, Constant(-1.), "must not be negative");
  refuse_data(&StokesEquation<2>::rhs, Constant(1.), "has 1 component,");
  refuse_data(&StokesEquation<2>::rhs, Constant(std::nan(""), 2), "NaN");
  StokesEquation<2>          equation;
  const ComponentFunction<2> source(2,
                                    [](const Point<2> &x, const unsigned int c) { return x[c]; });
  equation.dirichlet[0] = &source;
  refused([&] { solve_flow(dofs, equation, solution); }, "net flux of 2");
  const ComponentFunction<2> leak(
    2, [](const Point<2> &x, const unsigned int c) { return c == 0 ? 1 + 3e-3 * x[0] : 0; });
  equation.dirichlet[0] = &leak;
  std::ostringstream    warnings;
  std::streambuf *const errors = std::cerr.rdbuf(warnings.rdbuf());
  solve_flow(dofs, equation, solution);
  std::cerr.rdbuf(errors);
  check(!is_serial || warnings.str().find("net flux of 0.003") != std::string::npos,
        "a small leak gets a warning");
  equation.traction[7] = &source;
  refused([&] { solve_flow(dofs, equation, solution); }, "no face has that id");
  print("all are refused");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
