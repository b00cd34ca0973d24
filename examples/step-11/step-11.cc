// Step 11: the Fichera corner, refined adaptively through a deal.II mesh.
//
// Sample runs:
//   build/step-11
//   build/step-11 3    (another degree)
//   mpirun -np 2 build/step-11

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

// u = √r, whose gradient is infinite at the re-entrant corner.
class Singularity : public Function<3>
{
public:
  double
  value(const Point<3> &x, unsigned int = 0) const override
  {
    return std::sqrt(x.norm());
  }

  Tensor<1, 3>
  gradient(const Point<3> &x, unsigned int = 0) const override
  {
    return 0.5 * std::pow(x.norm(), -1.5) * x;
  }
};

enum class Refinement
{
  uniform,
  adaptive
};

struct Result
{
  double n_dofs, error;
};

bool
is_first_rank()
{
  return Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
}

// Solves on the triangulation as it is, and gives an error indicator for each of its cells.
Result
solve(const Triangulation<3> &triangulation, const unsigned int degree, Vector<double> &indicators)
{
  // A cube beside finer ones becomes a polyhedron with more faces, so nothing needs a constraint.
  PolygonalTriangulation<3> mesh(MPI_COMM_WORLD);
  const OriginalCells<3>    originals = PolygonalGridAdaptor::adapt(triangulation, mesh);
  PolygonalDoFHandler<3>    dof_handler(mesh);
  dof_handler.distribute_dofs(FE_VEM<3>(degree));

  const Singularity                         exact;
  const ScalarFunctionFromFunctionObject<3> rhs(
    [](const Point<3> &x) { return -0.75 * std::pow(x.norm(), -1.5); });
  DiffusionEquation<3> equation;
  equation.rhs          = &rhs;
  equation.dirichlet[0] = &exact;
  LinearAlgebra::distributed::Vector<double> solution(dof_handler.locally_owned_dofs(),
                                                      MPI_COMM_WORLD);
  const DiffusionSolverReport report = solve_diffusion(dof_handler, equation, solution);

  // Each rank has a part of the polyhedra, so their indicators must be carried to the
  // triangulation.
  Vector<double> of_polyhedra;
  VEMErrorEstimator::estimate(dof_handler, equation, solution, of_polyhedra);
  PolygonalGridAdaptor::cell_data_to_triangulation(
    originals, mesh, of_polyhedra, triangulation, indicators);
  const double error =
    VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::H1_seminorm);
  if (is_first_rank())
    std::printf("%5u cells, %6u DoFs, %2u iterations, estimate %.1e, H1 error %.1e\n",
                triangulation.n_active_cells(),
                static_cast<unsigned int>(dof_handler.n_dofs()),
                report.history.n_iterations,
                indicators.l2_norm(),
                error);

  VEMDataOut<3> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "u");
  data_out.add_cell_data(of_polyhedra, "indicator");
  data_out.write("fichera.vtu");
  return {static_cast<double>(dof_handler.n_dofs()), error};
}

// Returns the r with which the error falls like DoFs^(-r) in the last rounds.
double
run(const Refinement refinement, const unsigned int degree)
{
  // (-1, 1)³ without the octant x, y, z > 0.
  Triangulation<3> triangulation;
  GridGenerator::hyper_L(triangulation);
  triangulation.refine_global();

  std::vector<Result> results;
  Vector<double>      indicators;
  while (results.emplace_back(solve(triangulation, degree, indicators)).n_dofs < 2e4)
    if (refinement == Refinement::uniform)
      triangulation.refine_global();
    else
      {
        // Cells that are alike by symmetry differ by round-off, so the threshold is no cell's own
        // indicator.
        GridRefinement::refine(triangulation, indicators, 0.15 * indicators.linfty_norm());
        triangulation.execute_coarsening_and_refinement();
      }
  const Result &middle = results[results.size() / 2], &last = results.back();
  return std::log(middle.error / last.error) / std::log(last.n_dofs / middle.n_dofs);
}

int
main(int argc, char **argv)
{
  const unsigned int                     degree = argc > 1 ? std::stoi(argv[1]) : 2;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  const double uniform = run(Refinement::uniform, degree);
  if (is_first_rank())
    std::printf("uniform: rate %.2f\n", uniform);
  const double adaptive = run(Refinement::adaptive, degree);
  if (is_first_rank())
    std::printf("adaptive: rate %.2f\n", adaptive);
  AssertThrow(std::abs(uniform - 1. / 3) < 0.1 && adaptive > 0.85 * degree / 3,
              ExcMessage("The rates are not the expected ones."));
}
