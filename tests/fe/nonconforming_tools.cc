// The tools take FE_NonconformingVEM as they take FE_VEM: a user's loop, periodicity, output,
// transfer and archives. What cannot work with it is refused.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/numerics/data_postprocessor.h>

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/fe/fe_nonconforming_vem.h>
#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>

#include "flow_problems.h"

/// Checks each point of the output against a function.
template <int dim>
struct Comparison : DataPostprocessorScalar<dim>
{
  explicit Comparison(const Function<dim> &exact)
    : DataPostprocessorScalar<dim>("error", update_values | update_quadrature_points)
    , exact(exact)
  {}

  void
  evaluate_scalar_field(const DataPostprocessorInputs::Scalar<dim> &input,
                        std::vector<Vector<double>>                &output) const override
  {
    for (unsigned int q = 0; q < output.size(); ++q)
      check_below(output[q][0] =
                    std::abs(input.solution_values[q] - exact.value(input.evaluation_points[q])),
                  1e-9,
                  "a value in the output");
  }

  const Function<dim> &exact;
};

template <int dim>
void
check_own_loop(const unsigned int degree)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 14);
  const FE_NonconformingVEM<dim> fe(degree);
  PolygonalDoFHandler<dim>       dofs(mesh);
  dofs.distribute_dofs(fe);
  PolygonalDoFRenumbering::Cuthill_McKee(dofs);
  const Polynomial<dim>     u(degree);
  AffineConstraints<double> constraints;
  start_constraints(dofs, constraints);
  VEMVectorTools::interpolate_boundary_values(dofs, 0, u, constraints);
  constraints.close();

  CondensedSystem<dim> system;
  system.reinit(dofs, constraints);
  system.assemble([&u, values = VEMValues<dim>(fe, update_values | update_gradients)](
                    const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);
    matrix = values.stabilization();
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices())
        {
          for (const unsigned int j : values.dof_indices())
            matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
          rhs[i] +=
            u.rhs.value(values.quadrature_point(q)) * values.shape_value(i, q) * values.JxW(q);
        }
  });
  Solution x, solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  system.initialize_vector(x);
  ReductionControl control(2000, 0, 1e-14);
  SolverCG<Solution>(control).solve(system, x, system.get_rhs(), PreconditionIdentity());
  system.recover_solution(x, solution);
  check_below(l2_error(dofs, solution, u), 1e-10, "the error of a user's loop");
  check_refused([&] { PreconditionPMG<dim>().initialize(system); }, "needs DoFs at the vertices");

  const Comparison<dim> comparison(u);
  VEMDataOut<dim>       data_out;
  std::ostringstream    file;
  data_out.add_data_vector(dofs, solution, comparison);
  data_out.write_vtu(file);

  std::stringstream archive;
  boost::archive::binary_oarchive(archive) << dofs;
  PolygonalDoFHandler<dim> loaded(mesh);
  boost::archive::binary_iarchive(archive) >> loaded;
  check(loaded.get_fe() == fe && !(fe == FE_VEM<dim>(degree)), "the element of the archive");
  check_below(l2_error(loaded, solution, u), 1e-10, "the vector fits the loaded handler");

  print(fe.get_name(), ": ", loaded.n_dofs(), " DoFs");

  const VEMSolutionTransfer<dim> transfer(dofs, solution);
  PolygonalGridGenerator::cubes(mesh, 27);
  dofs.distribute_dofs(fe);
  solution.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  transfer.interpolate(solution);
  check_below(l2_error(dofs, solution, u), 1e-9, "the error on another mesh");
}

// One cell has a single face on each side, whose DoFs may all sit at one point.
template <int dim>
void
check_periodicity(const unsigned int n_cells, const unsigned int degree, const double bound)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, n_cells);
  colorize(mesh);
  const ScalarFunctionFromFunctionObject<dim> u([&](const Point<dim> &x) {
    return n_cells == 1 ? 1 : std::sin(2 * numbers::PI * (x[0] + x[dim - 1]) + 1);
  });
  VEMForm<dim>                                form;
  form.add_diffusion(1.);
  form.add_reaction(1.);
  form.add_load([&](const Point<dim> &x) {
    return (n_cells == 1 ? 1 : 1 + 8 * numbers::PI * numbers::PI) * u.value(x);
  });
  for (unsigned int d = 0; d < dim; ++d)
    {
      PolygonalGridTools::make_periodic(mesh, {2 * d, 2 * d + 1, d});
      form.add_periodicity({2 * d, 2 * d + 1, d});
    }
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_NonconformingVEM<dim>(degree));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check(solve(dofs, form, solution).history.status == SolveStatus::converged, "the periodic solve");
  const double error = l2_error(dofs, solution, u);
  check_below(error, bound, "the periodic error");
  print(dim, "D, periodic: log10 of the error ", log10_of(error));
}

template <int dim>
void
check_unchanged_transfer(const unsigned int degree)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 14);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_NonconformingVEM<dim>(degree));
  Solution before(dofs.locally_owned_dofs(), MPI_COMM_WORLD), after(before);
  for (const auto i : dofs.locally_owned_dofs())
    before(i) = std::sin(1. + i * i);
  before.compress(VectorOperation::insert);
  VEMSolutionTransfer<dim>(dofs, before).interpolate(after);
  after -= before;
  check_below(after.linfty_norm(), 1e-10, "what a transfer changes on the same mesh");
}

// A time loop refines and coarsens the same cells again and again.
void
check_repeated_transfer(const unsigned int degree)
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 16);
  Handler                      dofs(mesh);
  const FE_NonconformingVEM<2> fe(degree);
  dofs.distribute_dofs(fe);
  const ScalarFunctionFromFunctionObject<2> u(
    [](const Point<2> &x) { return std::sin(3 * x[0]) * std::sin(3 * x[1]); });
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMVectorTools::interpolate(dofs, u, solution);
  const double first_error = l2_error(dofs, solution, u);
  for (unsigned int round = 0; round < 100; ++round)
    {
      const VEMSolutionTransfer<2> transfer(dofs, solution);
      for (const auto &cell : mesh.active_cell_iterators())
        if (round % 2 == 1)
          cell->set_coarsen_flag();
        else if (cell->center().norm() < 0.5)
          cell->set_refine_flag();
      mesh.execute_coarsening_and_refinement();
      dofs.distribute_dofs(fe);
      solution.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      transfer.interpolate(solution);
    }
  check_below(l2_error(dofs, solution, u) / first_error - 1, 1e-6, "the growth of the error");
}

// Castigliano's theorem gives the deflection of a thin quarter ring under a radial load.
void
check_arch(const double thickness)
{
  Triangulation<2> ring;
  GridGenerator::quarter_hyper_shell(ring, {}, 1 - thickness / 2, 1 + thickness / 2, 8, true);
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(ring, mesh);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_NonconformingVEM<2>(3, 2));
  VEMForm<2> form;
  form.add_elasticity(0., 0.5);
  form.add_dirichlet(3, 0.);
  form.add_boundary_load(2, Tensor<1, 2>({0, 1 / thickness}));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  solve(dofs, form, solution);
  const double deflection = VEMVectorTools::point_value(dofs, solution, Point<2>(1e-9, 1), 1);
  check_below(std::abs(deflection * std::pow(thickness, 3) / (3 * numbers::PI) - 1),
              0.03,
              "the error of the deflection");
}

void
check_refusals()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 9);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_NonconformingVEM<2>(1, 2));
  Solution   solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMForm<2> elastic, scalar;
  elastic.add_elasticity(1., 1.);
  elastic.add_dirichlet(0, 0.);
  show_refusal([&] { solve(dofs, elastic, solution); }, "degree 2 or more");
  show_refusal([&] { dofs.begin_active()->vertex_dof_index(0); },
               "no DoF of component 0 at a vertex");

  dofs.distribute_dofs(FE_NonconformingVEM<2>(2));
  solution.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  scalar.add_diffusion(1.);
  scalar.add_dirichlet(0, 0.);
  print(solve(dofs, scalar, solution).plan.decisions[0].reason);
  VEMSolverOptions options;
  options.solver = LinearSolver::cg;
  check_refused([&] { solve(dofs, scalar, solution, options); }, "must be pmg, amg or direct");
  Vector<double> indicators;
  show_refusal([&] { VEMErrorEstimator::estimate(dofs, scalar, solution, indicators); },
               "does not see the jumps");
  scalar.add_advection(Tensor<1, 2>({1, 0}));
  show_refusal([&] { solve(dofs, scalar, solution); }, "terms on the faces");
  show_refusal([] { FE_NonconformingVEM<2>(0); }, "between 1 and");
  show_refusal([] { VEMCollection<2>(FE_VEM<2>(1)).push_back(FE_NonconformingVEM<2>(2)); },
               "may differ in their degrees");
}

void
test()
{
  for (const unsigned int degree : {1, 3})
    {
      check_own_loop<2>(degree);
      check_own_loop<3>(degree);
      check_unchanged_transfer<2>(degree);
      check_unchanged_transfer<3>(degree);
    }
  check_repeated_transfer(2);
  check_arch(0.01);
  check_periodicity<2>(1, 1, 1e-12);
  check_periodicity<3>(1, 2, 1e-12);
  check_periodicity<2>(100, 4, 1e-3);
  check_periodicity<3>(216, 3, 3e-2);
  check_refusals();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
