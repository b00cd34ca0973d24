// When one rank fails inside a collective function, all ranks throw. Otherwise this test hangs.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/fe_transfer.h>
#include <dealvem/numerics/solution_transfer.h>

#include "tests.h"

using DistributedVector = LinearAlgebra::distributed::Vector<double>;

bool
is_last_rank()
{
  return Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) + 1 ==
         Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
}

double
fail_on_last_rank(const Point<2> & = {})
{
  if (is_last_rank())
    throw std::runtime_error("the user's own error");
  return 1;
}

void
check_all(const std::string &phrase, const std::vector<std::function<void()>> &calls)
{
  for (const auto &call : calls)
    check_refused(call, phrase);
}

struct Setup
{
  explicit Setup(const VEMOptions<2> &options = {})
  {
    PolygonalGridGenerator::squares(mesh, 64);
    colorize(mesh);
    dofs.distribute_dofs(FE_VEM<2>(2, 1, options));
    u.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    none.close();
  }

  Mesh                      mesh{MPI_COMM_WORLD};
  Handler                   dofs{mesh};
  DistributedVector         u;
  AffineConstraints<double> none;
  Vector<double>            per_cell;
};

void
user_functions()
{
  Setup                                s;
  const ScalarFunction                 bad(fail_on_last_rank);
  const Functions::ConstantFunction<2> one(1);
  std::vector<DiffusionEquation<2>>    equations(7);
  equations[0].rhs = equations[1].diffusion = equations[2].reaction = &bad;
  for (const types::boundary_id id : {0, 1, 2, 3})
    {
      equations[3].neumann[id] = equations[6].dirichlet[id] = &bad;
      equations[4].robin[id]                                = {&bad, &one};
      equations[5].robin[id]                                = {&one, &bad};
    }
  DiffusionSolverOptions options;
  for (const DiffusionEquation<2> &equation : equations)
    {
      for (const LinearSolver solver : {LinearSolver::pmg, LinearSolver::direct, LinearSolver::cg})
        {
          options.solver = solver;
          check_refused([&] { solve_diffusion(s.dofs, equation, s.u, options); }, "own error");
        }
      if (equation.dirichlet.empty())
        check_refused([&] { VEMErrorEstimator::estimate(s.dofs, equation, s.u, s.per_cell); },
                      "own error");
    }

  CondensedSystem<2> system;
  system.reinit(s.dofs, s.none);
  Mesh other(MPI_COMM_WORLD);
  check_all("own error",
            {[&] { VEMVectorTools::interpolate(s.dofs, bad, s.u); },
             [&] { VEMVectorTools::compute_error(s.dofs, s.u, bad, VectorTools::L2_norm); },
             [&] { PolygonalGridTools::set_boundary_ids(s.mesh, bad); },
             [&] {
               PolygonalGridTools::transform(
                 [](const Point<2> &x) { return fail_on_last_rank() * x; }, s.mesh);
             },
             [&] {
               PolygonalGridGenerator::voronoi(other, 50, {0, 2, &bad});
             },
             [&] {
               system.assemble(
                 [](const auto &, auto &matrix, auto &) { matrix.diagadd(fail_on_last_rank()); });
             }});
  check_refused(
    [&] {
      system.assemble([](const auto &, auto &matrix, auto &) {
        if (is_last_rank())
          throw 7; // NOLINT(misc-throw-by-value-catch-by-reference)
        matrix.diagadd(1);
      });
    },
    "not a std::exception");

  for (const char *phase : {"assembling", "iteration 2"})
    {
      DiffusionSolverOptions talking;
      talking.progress = [&](const std::string &message) {
        if (message.rfind(phase, 0) == 0)
          fail_on_last_rank();
      };
      check_refused([&] { solve_diffusion(s.dofs, poisson(s.mesh, one, one), s.u, talking); },
                    "own error");
    }
}

/// One corner cell is so thin that its space cannot be computed.
void
a_cell_without_a_space()
{
  Setup                s;
  PolygonalMeshData<2> data = s.mesh.gather_mesh_data();
  const auto           n    = static_cast<unsigned int>(data.vertices.size());
  data.vertices.insert(data.vertices.end(), {{2, 2}, {3, 3}, {2, 2 + 1e-12}});
  data.add_cell({n, n + 1, n + 2});
  s.mesh.create_triangulation(data);
  s.dofs.distribute_dofs(FE_VEM<2>(6));
  s.u.reinit(s.dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(s.dofs);
  check_all("too thin",
            {[&] { VEMVectorTools::compute_mean_value(s.dofs, s.u); },
             [&] { VEMVectorTools::point_value(s.dofs, s.u, Point<2>(2, 2)); },
             [&] { VEMVectorTools::add_constant(s.dofs, s.u, 1); },
             [&] { VEMErrorEstimator::coefficient_decay(s.dofs, s.u, s.per_cell); },
             [&] { data_out.write("never.vtu"); }});
}

void
sizes()
{
  Setup                                s;
  const Functions::ConstantFunction<2> one(1);
  Vector<double>                       wrong(s.dofs.n_dofs() + (is_last_rank() ? 1 : 0));
  DiffusionEquation<2>                 equation;
  equation.reaction = &one;
  CondensedSystem<2> system;
  system.reinit(s.dofs, s.none);
  VEMMatrixTools::assemble(equation, system);
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system);
  DistributedVector x;
  system.initialize_vector(x);
  Vector<double> wrong_condensed(system.m() + (is_last_rank() ? 1 : 0));
  VEMDataOut<2>  data_out;
  data_out.attach_dof_handler(s.dofs);
  const VEMSolutionTransfer<2> transfer(s.dofs, s.u);
  check_all("are needed",
            {[&] { solve_diffusion(s.dofs, equation, wrong); },
             [&] { VEMVectorTools::interpolate(s.dofs, one, wrong); },
             [&] { VEMVectorTools::add_constant(s.dofs, wrong, 1); },
             [&] { VEMVectorTools::compute_mean_value(s.dofs, wrong); },
             [&] { VEMErrorEstimator::estimate(s.dofs, equation, wrong, s.per_cell); },
             [&] { system.set_rhs(wrong); },
             [&] { system.recover_solution(x, wrong); },
             [&] { preconditioner.vmult(x, wrong_condensed); },
             [&] { data_out.add_data_vector(wrong, "u"); },
             [&] { transfer.interpolate(wrong); }});
  DistributedVector empty;
  check_refused([&] { system.vmult(is_last_rank() ? empty : x, system.get_rhs()); },
                "does not fit");

  s.per_cell.reinit(s.mesh.n_active_cells() + (is_last_rank() ? 1 : 0));
  check_all("cells",
            {[&] { VEMVectorTools::compute_global_error(s.mesh, s.per_cell); },
             [&] { VEMErrorEstimator::choose_p_over_h(s.dofs, s.per_cell); },
             [&] { PolygonalGridRefinement::refine_bulk(s.mesh, s.per_cell, 0.5); },
             [&] { PolygonalGridOut::write_svg(s.mesh, "never.svg", s.per_cell, ""); },
             [&] { data_out.add_cell_data(s.per_cell, "c"); }});
  check_refused(
    [&] {
      VEMVectorTools::point_values(s.dofs, s.u, std::vector<Point<2>>(is_last_rank() ? 2 : 1));
    },
    "same points");

  Triangulation<2> triangulation;
  GridGenerator::subdivided_hyper_cube(triangulation, 3);
  check_refused(
    [&] {
      PolygonalGridAdaptor::agglomerate(
        triangulation, std::vector<unsigned int>(is_last_rank() ? 8 : 9), s.mesh);
    },
    "one label");
}

void
a_matrix_that_is_not_symmetric()
{
  Setup s;
  for (const double unit : {1., 1e-20})
    {
      const Functions::ConstantFunction<2> coefficient(unit);
      DiffusionEquation<2>                 equation;
      equation.reaction = equation.diffusion = &coefficient;
      TrilinosWrappers::SparseMatrix matrix;
      TrilinosVector                 rhs;
      VEMMatrixTools::assemble(s.dofs, equation, s.none, matrix, rhs);
      PreconditionPMG<2> preconditioner;
      preconditioner.initialize(s.dofs, s.none, matrix);
      std::vector<types::global_dof_index> indices;
      s.dofs.begin_active()->get_dof_indices(indices);
      matrix.add(indices.back(), indices[0], is_last_rank() ? 1e-5 * unit : 0.);
      matrix.compress(VectorOperation::add);
      check_all("not symmetric",
                {[&] { preconditioner.refresh(matrix); },
                 [&] { preconditioner.initialize(s.dofs, s.none, matrix); },
                 [&] { PreconditionPublishedMG<2>().initialize(s.dofs, s.none, matrix, {}); },
                 [&] { compute_spectrum(matrix, s.none); }});
    }
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"user functions", user_functions},
                       {"a cell without a space", a_cell_without_a_space},
                       {"sizes", sizes},
                       {"a matrix that is not symmetric", a_matrix_that_is_not_symmetric}});
}
