#ifndef dealvem_tests_tests_h
#define dealvem_tests_tests_h

#include <deal.II/base/function_lib.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/lac/solver_cg.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_in.h>
#include <dealvem/grid/grid_out.h>
#include <dealvem/grid/grid_tools.h>
#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <random>

#include "checks.h"

// As users may: both namespaces at once.
using namespace dealii;
using namespace dealvem;

using Mesh           = PolygonalTriangulation<2>;
using Handler        = PolygonalDoFHandler<2>;
using TrilinosVector = TrilinosWrappers::MPI::Vector;
using Family         = PolygonalGridGenerator::DistortedFamily;
using ScalarFunction = ScalarFunctionFromFunctionObject<2>;

#ifdef DEAL_II_WITH_METIS
constexpr bool has_metis = true;
#else
constexpr bool has_metis = false;
#endif

/// The rows of a table in `data/`, without the heading.
std::vector<std::vector<std::string>>
read_table(const std::string &name);

/// Random points in random order, untangled into a simple polygon that is rarely star-shaped.
std::vector<Point<2>>
random_polygon(std::mt19937 &random, unsigned int n_vertices);
void
single_cell(Mesh &mesh, const std::vector<Point<2>> &polygon);

/// u = (0.3 + 0.6 X - 0.8 Y)^p + X Y^(p-1) with (X, Y) = (x - origin) / length, and -Δu.
struct PolynomialSolution : Function<2>
{
  explicit PolynomialSolution(int degree, double length = 1, const Point<2> &origin = {});
  double
  value(const Point<2> &point, unsigned int = 0) const override;
  Tensor<1, 2>
  gradient(const Point<2> &point, unsigned int = 0) const override;

  int            degree;
  double         length;
  Point<2>       origin;
  ScalarFunction rhs;
};

/// u = sin(5x + 1) cos(4y) of the reference tables, and -Δu.
struct WaveSolution : Function<2>
{
  double
  value(const Point<2> &point, unsigned int = 0) const override;
  Tensor<1, 2>
  gradient(const Point<2> &point, unsigned int = 0) const override;

  ScalarFunction rhs{[this](const Point<2> &point) { return 41 * value(point); }};
};

/// -Δu = @p rhs with u = @p boundary on the whole boundary.
DiffusionEquation<2>
poisson(const Mesh &mesh, const Function<2> &rhs, const Function<2> &boundary);

struct Solved
{
  double                l2, h1;
  DiffusionSolverReport report;
};

/// Solve, to 1e-14 unless there are @p options, and measure the errors.
Solved
solve_and_compare(const Handler                               &dofs,
                  const DiffusionEquation<2>                  &equation,
                  const Function<2>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options = {});
Solved
solve_and_compare(const Mesh                                  &mesh,
                  const FE_VEM<2>                             &fe,
                  const DiffusionEquation<2>                  &equation,
                  const Function<2>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options = {});

/// The L2 error for a polynomial of the element's degree, relative to its norm.
double
patch_test_error(const Mesh      &mesh,
                 const FE_VEM<2> &fe,
                 double           length = 1,
                 const Point<2>  &origin = {});

/// A solve that must converge.
SolveHistory
solve_to_convergence(const Mesh                   &mesh,
                     const FE_VEM<2>              &fe,
                     const DiffusionEquation<2>   &equation,
                     const DiffusionSolverOptions &options = {});

/// A converged solve of -Δu = 1 with zero boundary values.
SolveHistory
solve_unit_load(const Mesh &mesh, const FE_VEM<2> &fe, DiffusionSolverOptions options = {});

enum class Support
{
  sliding, ///< Along the left and the lower side.
  none
};

/// CG's iterations to 1e-8 for plane strain with ν = 0.3 on the unit square, under a balanced load.
unsigned int
count_for_elasticity(Mesh        &mesh,
                     unsigned int degree,
                     Support      support = Support::sliding,
                     double       modulus = 1);

/// Give each cell a degree from @p lowest to @p highest, the same on any number of ranks.
void
distribute_random_degrees(Handler &dofs, unsigned int lowest, unsigned int highest);

/// CG with PreconditionPMG on the assembled matrix, to 1e-13. Returns the iterations.
unsigned int
solve_assembled(const Handler                   &dofs,
                const DiffusionEquation<2>      &equation,
                const AffineConstraints<double> &constraints,
                TrilinosVector                  &solution);

/// The numbers of cells, edges and vertices.
std::string
describe(const Mesh &mesh);

/// Ids 0 to 3 for the left, right, lower and upper side of the unit square.
void
colorize(Mesh &mesh);

TrilinosVector
random_vector(const Handler &dofs, unsigned int seed);

using Results = std::vector<double>;

/// On several ranks, @p compute must give what it gives on MPI_COMM_SELF. The last result is an
/// iteration count.
void
compare(const std::string &name, const std::function<Results(MPI_Comm)> &compute);

/// The number of DoFs, the L2 and the H1 error, and the count.
Results
results_of(const Handler &dofs, const Solved &solved);

#endif
