// Step 8: the experiments of Antonietti, Mascotto and Verani, "A multigrid algorithm for the
// p-version of the Virtual Element Method". Each writes NAME.txt and NAME.gnuplot.
//
// Sample runs:
//   build/step-8
//   gnuplot *.gnuplot    (draws NAME.svg)

#include <deal.II/base/table_handler.h>

#include <dealvem/grid/grid_generator.h>
#include <dealvem/numerics/diffusion_solver.h>

#include <fstream>
#include <iomanip>
#include <iostream>

using namespace dealii;
using namespace dealvem;

using Mesh = PolygonalTriangulation<2>;

enum class Scale
{
  linear,
  logarithmic
};

// A table with a row for each x, and the plot of its columns.
class Experiment
{
public:
  Experiment(std::string        name,
             const std::string &title,
             const std::string &x_label,
             const Scale        x_scale,
             const std::string &y_label,
             const Scale        y_scale)
    : name(std::move(name))
    , title(title)
    , x_label(x_label)
  {
    script << "set terminal svg size 720,420 background 'white'\nset output '" << this->name
           << ".svg'\n"
           << "set title '" << title << "'\nset xlabel '" << x_label << "'\nset ylabel '" << y_label
           << "'\n"
           << (x_scale == Scale::logarithmic ? "set logscale x\n" : "")
           << (y_scale == Scale::logarithmic ? "set logscale y\n" : "")
           << "set grid\nset key outside\n";
  }

  void
  start_row(const unsigned int value)
  {
    table.add_value(x_label, x = value);
  }

  // NaN stands for no convergence or an impossible case, and is shown as x.
  void
  add(const std::string &column, const double value)
  {
    std::ostringstream text;
    text << std::setprecision(value < 1 ? 2 : 4) << value;
    table.add_value(column, std::isnan(value) ? "x" : text.str());
    if (!std::isnan(value))
      curves[column] << x << ' ' << value << '\n';
  }

  void
  write() const
  {
    std::ofstream file(name + ".txt");
    for (std::ostream *out : {static_cast<std::ostream *>(&file), &std::cout})
      table.write_text(*out << '\n' << title << '\n', TableHandler::org_mode_table);

    // The script holds its own data: each '-' reads up to the next line "e".
    std::ofstream plot(name + ".gnuplot");
    plot << "reset\n" << script.str() << "plot";
    for (const auto &curve : curves)
      plot << " '-' with linespoints linewidth 2 title '" << curve.first << "' noenhanced,";
    plot << '\n';
    for (const auto &curve : curves)
      plot << curve.second.str() << "e\n";
  }

private:
  std::string                               name, title, x_label;
  unsigned int                              x = 0;
  TableHandler                              table;
  std::ostringstream                        script;
  std::map<std::string, std::ostringstream> curves;
};

// A solver with its settings. The paper's moments are orthonormal, and only they give its
// tables.
struct Method
{
  std::string            name;
  DiffusionSolverOptions options;
  Moments                moments = Moments::orthonormal;
};

// -Δu = 1 + x exp(y), with zero boundary values.
DiffusionSolverReport
solve(const Mesh &mesh, const unsigned int degree, const Method &method)
{
  const ScalarFunctionFromFunctionObject<2> load(
    [](const Point<2> &x) { return 1 + x[0] * std::exp(x[1]); });
  const Functions::ZeroFunction<2> zero;
  DiffusionEquation<2>             equation;
  equation.rhs          = &load;
  equation.dirichlet[0] = &zero;
  PolygonalDoFHandler<2> dof_handler(mesh);
  dof_handler.distribute_dofs(FE_VEM<2>(degree, 1, {method.moments, Stabilization::dof_by_dof}));
  Vector<double> solution(dof_handler.n_dofs());
  return solve_diffusion(dof_handler, equation, solution, method.options);
}

// The paper's W-cycle with m smoothing steps and K levels, repeated or inside CG.
Method
cycle(const std::string      &name,
      const PublishedSmoother smoother,
      const unsigned int      n_steps,
      const unsigned int      n_levels,
      const OuterIteration    outer = OuterIteration::stationary)
{
  Method method            = {name, {}};
  method.options.solver    = LinearSolver::published;
  method.options.tolerance = outer == OuterIteration::cg ? 1e-6 : 1e-8;
  method.options.outer     = outer;
  method.options.published = {smoother, n_steps, n_levels};
  return method;
}

// ρ, the mean factor by which a step shrinks the residual.
double
convergence_factor(const Mesh &mesh, const unsigned int degree, const Method &method)
{
  const double factor = solve(mesh, degree, method).history.convergence_factor;
  return factor < 1 ? factor : std::nan("");
}

double
iterations(const Mesh &mesh, const unsigned int degree, const Method &method)
{
  const SolveHistory history = solve(mesh, degree, method).history;
  return history.status == SolveStatus::converged ? history.n_iterations : std::nan("");
}

// How the condition number grows with p: algebraically with orthonormal moments, and
// exponentially with monomials.
void
spectra(const Mesh &mesh)
{
  Experiment condition("condition",
                       "Condition number, Voronoi",
                       "p",
                       Scale::linear,
                       "condition number",
                       Scale::logarithmic);
  Experiment largest(
    "eigenvalue", "Largest eigenvalue, Voronoi", "p", Scale::linear, "Λ", Scale::logarithmic);
  for (unsigned int degree = 1; degree <= 8; ++degree)
    {
      Method method;
      method.options.solver           = LinearSolver::direct;
      method.options.compute_spectrum = true;
      const Spectrum orthonormal      = *solve(mesh, degree, method).spectrum;
      method.moments                  = Moments::monomial;
      condition.start_row(degree);
      condition.add("orthonormal", orthonormal.condition_number());
      condition.add("monomial", solve(mesh, degree, method).spectrum->condition_number());
      largest.start_row(degree);
      largest.add("orthonormal", orthonormal.largest_eigenvalue);
      largest.add("p^2", degree * degree);
    }
  condition.write();
  largest.write();
}

// ρ against the number of smoothing steps, for some degrees and numbers of levels.
void
factors(const std::string      &name,
        const std::string      &title,
        const Mesh             &mesh,
        const PublishedSmoother smoother,
        const unsigned int      fewest_steps)
{
  Experiment experiment(name, title, "m", Scale::linear, "ρ", Scale::linear);
  for (unsigned int n_steps = fewest_steps; n_steps <= fewest_steps + 6; n_steps += 2)
    {
      experiment.start_row(n_steps);
      for (const auto &[degree, n_levels] :
           {std::pair(2, 2), {3, 2}, {3, 3}, {4, 3}, {4, 4}, {5, 3}, {5, 4}})
        experiment.add("p=" + std::to_string(degree) + " K=" + std::to_string(n_levels),
                       convergence_factor(mesh, degree, cycle("", smoother, n_steps, n_levels)));
    }
  experiment.write();
}

// The theory promises convergence once m is large enough. This finds how large.
void
least_steps(const std::string &name, const Mesh &mesh)
{
  Experiment experiment("least-steps-" + name,
                        "Least m that converges, Richardson, " + name,
                        "p",
                        Scale::linear,
                        "m",
                        Scale::linear);
  for (unsigned int degree = 2; degree <= 6; ++degree)
    {
      experiment.start_row(degree);
      for (unsigned int n_levels = 2; n_levels <= 4; ++n_levels)
        {
          unsigned int n_steps = n_levels <= degree ? 1 : 100;
          while (n_steps < 100 &&
                 std::isnan(convergence_factor(
                   mesh, degree, cycle("", PublishedSmoother::richardson, n_steps, n_levels))))
            ++n_steps;
          experiment.add("K=" + std::to_string(n_levels), n_steps < 100 ? n_steps : std::nan(""));
        }
    }
  experiment.write();
}

// CG to 1e-6, with eight smoothing steps and all levels.
std::vector<Method>
cg_methods()
{
  std::vector<Method> methods;
  for (const char *name : {"plain", "IC", "Richardson", "Gauss-Seidel", "symmetric GS", "default"})
    methods.push_back(cycle(name, PublishedSmoother::gauss_seidel, 8, 0, OuterIteration::cg));
  methods[0].options.solver              = LinearSolver::cg;
  methods[1].options.solver              = LinearSolver::ic;
  methods[2].options.published.smoother  = PublishedSmoother::richardson;
  methods[4].options.published.symmetric = true;
  methods[5].options.solver              = LinearSolver::pmg;
  methods[5].moments                     = Moments::scaled;
  return methods;
}

void
cg_against_degree(const std::string &name, const Mesh &mesh)
{
  Experiment experiment(
    "cg-" + name, "CG iterations, " + name, "p", Scale::linear, "iterations", Scale::logarithmic);
  for (unsigned int degree = 2; degree <= 8; ++degree)
    {
      experiment.start_row(degree);
      for (const Method &method : cg_methods())
        experiment.add(method.name, iterations(mesh, degree, method));
    }
  experiment.write();
}

// What the paper leaves out: finer meshes. Its transfer loses the constants, which matters
// more as the cells shrink.
void
under_refinement()
{
  Experiment   cg("refinement-cg",
                "CG iterations at p = 3, Voronoi",
                "cells",
                Scale::logarithmic,
                "iterations",
                Scale::logarithmic);
  Experiment   stationary("refinement-factor",
                        "ρ at p = 2 with 8 Gauss-Seidel steps, Voronoi",
                        "cells",
                        Scale::logarithmic,
                        "ρ",
                        Scale::linear);
  const Method published = cycle("zero, orthonormal", PublishedSmoother::gauss_seidel, 8, 0);
  Method       repaired  = {"projection, scaled", published.options, Moments::scaled};
  repaired.options.published.transfer = TransferRule::projection;
  Mesh mesh;
  for (const unsigned int n_cells : {32, 128, 256, 1024})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      cg.start_row(n_cells);
      for (const Method &method : cg_methods())
        cg.add(method.name, iterations(mesh, 3, method));
      const double factor = convergence_factor(mesh, 2, repaired);
      stationary.start_row(n_cells);
      stationary.add(published.name, convergence_factor(mesh, 2, published));
      stationary.add(repaired.name, factor);
      AssertThrow(factor < 0.2, ExcMessage("The repaired cycle depends on the mesh."));
    }
  cg.write();
  stationary.write();
}

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  // The paper does not give its meshes. These have about their sizes.
  Mesh squares, voronoi, hexagons;
  PolygonalGridGenerator::squares(squares, 25);
  PolygonalGridGenerator::voronoi(voronoi, 32, {0, 100});
  PolygonalGridGenerator::hexagons(hexagons, 36);

  spectra(voronoi);
  factors(
    "richardson-squares", "ρ, Richardson, squares", squares, PublishedSmoother::richardson, 2);
  factors("gauss-seidel-squares",
          "ρ, Gauss-Seidel, squares",
          squares,
          PublishedSmoother::gauss_seidel,
          2);
  factors("gauss-seidel-voronoi",
          "ρ, Gauss-Seidel, Voronoi",
          voronoi,
          PublishedSmoother::gauss_seidel,
          8);
  least_steps("squares", squares);
  least_steps("voronoi", voronoi);
  least_steps("hexagons", hexagons);
  cg_against_degree("voronoi", voronoi);
  cg_against_degree("hexagons", hexagons);
  under_refinement();
}
