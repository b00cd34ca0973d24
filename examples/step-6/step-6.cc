// Step 6: h- and hp-adaptivity on the L-shaped domain.
//
// Sample runs:
//   build/step-6
//   gnuplot convergence.gnuplot    (draws convergence.dat)

#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_out.h>
#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>
#include <fstream>
#include <iomanip>

#include "finite_element_comparison.h"

using namespace dealii;
using namespace dealvem;

constexpr double target_error = 1e-5;

class Step6
{
public:
  // With one degree to choose from, only the mesh is refined.
  Step6(const unsigned int lowest_degree, const unsigned int highest_degree)
  {
    PolygonalGridGenerator::l_shape(mesh, 12);

    // As in hp::FECollection, a cell chooses by its active FE index. All start with the first.
    for (unsigned int degree = lowest_degree; degree <= highest_degree; ++degree)
      elements.push_back(FE_VEM<2>(degree));
    equation.dirichlet[0] = &exact;
  }

  // Returns the number of DoFs and the H1 error.
  std::pair<unsigned int, double>
  next_round()
  {
    if (dof_handler.has_active_dofs())
      refine();

    // An edge gets the larger degree of its two cells, so mixed degrees need no constraints.
    dof_handler.distribute_dofs(elements);
    solution.reinit(dof_handler.n_dofs());

    // Constraints, assembly, condensation and CG with the default multigrid, in one call.
    solve_diffusion(dof_handler, equation, solution);
    return {dof_handler.n_dofs(),
            VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::H1_seminorm)};
  }

  void
  draw_degrees(const std::string &path) const
  {
    Vector<double> degrees(mesh.n_active_cells());
    for (const auto &cell : dof_handler.active_cell_iterators())
      degrees[cell->active_cell_index()] = cell->degree();
    PolygonalGridOut::write_svg(mesh, path, degrees, "degree");
  }

private:
  void
  refine()
  {
    Vector<double> indicators, decay;

    // Flag the fewest cells that hold half of the squared estimate.
    VEMErrorEstimator::estimate(dof_handler, equation, solution, indicators);
    PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.5);

    // Where the solution is smooth, take the flag back and raise the degree.
    VEMErrorEstimator::coefficient_decay(dof_handler, solution, decay);
    VEMErrorEstimator::choose_p_over_h(dof_handler, decay);

    // Cut the other flagged cells into four. Children inherit their degree, and neighbors just
    // gain vertices.
    mesh.execute_refinement();
  }

  const CornerSolution      exact;
  DiffusionEquation<2>      equation;
  PolygonalTriangulation<2> mesh;
  VEMCollection<2>          elements;
  PolygonalDoFHandler<2>    dof_handler{mesh};
  Vector<double>            solution;
};

// Refines until the target is met or there are 15,000 DoFs. The rounds go to `data` as one of
// gnuplot's blocks, under their name.
template <typename Method>
std::pair<unsigned int, double>
converge(Method &&method, const std::string &name, std::ostream &data)
{
  data << std::quoted(name) << '\n';
  std::pair<unsigned int, double> round;
  do
    {
      round = method.next_round();
      data << round.first << ' ' << round.second << '\n';
  } while (round.second > target_error && round.first < 15000);
  data << "\n\n";
  std::printf("%s: H1 error %.1e with %u DoFs\n", name.c_str(), round.second, round.first);
  return round;
}

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  std::ofstream                          data("convergence.dat");
  for (unsigned int degree = 1; degree <= 3; ++degree)
    converge(Step6(degree, degree), "FE_VEM, h, degree " + std::to_string(degree), data);

  Step6 hp(2, 12);
  const auto [n_dofs, error] = converge(hp, "FE_VEM, hp", data);
  hp.draw_degrees("degrees.svg");
  converge(FiniteElementComparison(), "FE_Q, hp", data);

  AssertThrow(n_dofs <= 10000 && error <= target_error,
              ExcMessage("hp-adaptivity has missed its target."));
}
