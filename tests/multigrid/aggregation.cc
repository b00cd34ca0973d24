// The levels under degree 1: their sizes and ranks, their symmetry, and counts that depend on
// neither mesh nor threads.

#include <deal.II/base/multithread_info.h>

#include <dealvem/base/material_function.h>

#include "both_dimensions.h"
#include "lac/condensed_storage.h"
#include "lac/sparse/sparse_assembly.h"
#include "multigrid/amg/ml_multigrid.h"
#include "multigrid/amg/smoothed_aggregation.h"
#include "multigrid/near_null_space.h"

namespace vem = dealvem::internal;

template <int dim>
std::pair<Solution, unsigned int>
solve_at(const PolygonalDoFHandler<dim> &dofs,
         const DiffusionEquation<dim>   &equation,
         DiffusionSolverOptions          options = {})
{
  options.tolerance = 1e-8;
  Solution           solution(dofs.locally_owned_dofs(), dofs.get_communicator());
  const SolveHistory history = solve_diffusion(dofs, equation, solution, options).history;
  check(history.status == SolveStatus::converged, "the solve converges");
  return {solution, history.n_iterations};
}

template <int dim>
void
against_the_factor(const std::string              &name,
                   const PolygonalDoFHandler<dim> &dofs,
                   const DiffusionEquation<dim>   &equation,
                   const unsigned int              bound,
                   const DiffusionSolverOptions   &options = {})
{
  DiffusionSolverOptions direct;
  direct.solver          = LinearSolver::direct;
  auto [solution, count] = solve_at(dofs, equation, options);
  const Solution exact   = solve_at(dofs, equation, direct).first;
  solution -= exact;
  check_below(solution.linfty_norm(),
              1e-6 * exact.linfty_norm(),
              "the difference from the direct solver for " + name);
  if (options.pmg.coarse_solver == CoarseSolver::aggregation)
    show_count(count, bound, "the count for " + name);
  else
    check_below(count, bound, "the count for " + name);
}

void
levels(const Handler &dofs, const DiffusionEquation<2> &equation)
{
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  VEMMatrixTools::assemble(equation, system);
  const vem::SkeletonSystem     &cells = vem::CondensedStorage::of(system).assembled();
  const vem::SmoothedAggregation multigrid(
    vem::skeleton_matrix(cells), vem::constant_modes(cells.field()), {2, 3, &cells});
  std::uint64_t n_entries = 0;
  for (const vem::SmoothedAggregation *level = &multigrid; level != nullptr;
       level                                 = level->next_level())
    {
                                      const auto &size = level->size();
                                      print(
        "About 2^", std::lround(std::log2(size.n_rows)), " unknowns on ", size.n_ranks, " ranks");
                                      check(size.n_ranks == 1 || size.n_rows > 1000 * size.n_ranks, "a small level is gathered");
                                      n_entries += size.n_entries;
    }
  check_below(n_entries, 1.25 * multigrid.size().n_entries, "the entries of all levels");

  Solution u = system.get_rhs(), v = u, bu = u, bv = u;
  for (unsigned int i = 0; i < v.locally_owned_size(); ++i)
    v.local_element(i) *= std::sin(i * 1.7) + 0.1;
  multigrid.vmult(bu, u);
  multigrid.vmult(bv, v);
  check_close(v * bu, u * bv, 1e-11 * (u * bu), "the mixed product");
}

void
in_the_plane()
{
  Mesh                                 mesh(MPI_COMM_WORLD);
  Handler                              dofs(mesh);
  const Functions::ConstantFunction<2> one(1), zero(0);
  for (const unsigned int n_cells : {2500, 100000, 20000})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      dofs.distribute_dofs(FE_VEM<2>(1));
      show_count(solve_at(dofs, poisson(mesh, one, zero)).second,
                 10,
                 concat("the count on ", n_cells, " cells"));
    }
  DiffusionEquation<2> equation = poisson(mesh, one, zero);
  levels(dofs, equation);

  const unsigned int n_threads = MultithreadInfo::n_threads();
  MultithreadInfo::set_thread_limit(1);
  Solution alone = solve_at(dofs, equation).first;
  MultithreadInfo::set_thread_limit(3);
  alone -= solve_at(dofs, equation).first;
  MultithreadInfo::set_thread_limit(n_threads);
  check_below(alone.linfty_norm(), 1e-15, "the difference between thread counts");

  DiffusionSolverOptions by_ml;
  by_ml.pmg.coarse_solver = CoarseSolver::trilinos_ml;
  if (vem::MLMultigrid::is_available())
    against_the_factor("ML", dofs, equation, 13, by_ml);
  else
    check_refused([&] { solve_at(dofs, equation, by_ml); }, "without Trilinos ML");

  const Functions::ConstantFunction<2> strong(1e9);
  equation.reaction = &strong;
  against_the_factor("a dominant reaction", dofs, equation, 12);

  const ScalarFunction balanced([](const Point<2> &x) { return x[0] - 0.5; });
  DiffusionEquation<2> floating;
  floating.rhs = &balanced;
  against_the_factor("a pure Neumann problem", dofs, floating, 14);

  for (const auto &cell : mesh.active_cell_iterators())
    cell->set_material_id(
      std::sin(40 * cell->center()[0]) * std::sin(31 * cell->center()[1]) > 0.3 ? 1 : 0);
  const Functions::ConstantFunction<2> stiff(1e6);
  const MaterialFunction<2>            inclusions({{0, &one}, {1, &stiff}});
  equation           = poisson(mesh, one, zero);
  equation.diffusion = &inclusions;
  against_the_factor("floating inclusions", dofs, equation, 14);
}

void
test()
{
  in_the_plane();
  Solid solid(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(solid, 1200);
  SolidHandler dofs(solid);
  dofs.distribute_dofs(FE_VEM<3>(1));
  const Functions::ConstantFunction<3> one(1), zero(0);
  against_the_factor("polyhedra", dofs, poisson(solid, one, zero), 9);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
