// On turned layers of thin cells, or of round ones with an anisotropic tensor, the error is within
// three times that on round cells: for a solution that is constant across the layers, which locks
// a stabilisation that is too stiff, and for one that is not, which ruins one that is too weak.

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/matrix_tools.h>
#include <deal.II/numerics/vector_tools.h>

#include "thin_problems.h"

/// The relative L2 error of FE_Q on the boxes of a @p problem.
template <int dim>
double
finite_element_error(const LayerProblem<dim> &problem, const unsigned int degree)
{
  const Layers             &layers = problem.layers;
  std::vector<unsigned int> counts(dim, layers.n);
  Point<dim>                corner;
  for (unsigned int d = 0; d < dim; ++d)
    corner[d] = d + 1 < dim ? 1 : 0.5 / layers.aspect;
  counts.back() = layers.n_layers;
  Triangulation<dim> triangulation;
  GridGenerator::subdivided_hyper_rectangle(triangulation, counts, Point<dim>(), corner, true);
  GridTools::transform([](const Point<dim> &x) { return Point<dim>(oblique_rotation<dim>() * x); },
                       triangulation);
  DoFHandler<dim> dofs(triangulation);
  dofs.distribute_dofs(FE_Q<dim>(degree));
  AffineConstraints<double> rim;
  for (types::boundary_id id = 0; id < 2 * (dim - 1); ++id)
    DoFTools::make_zero_boundary_constraints(dofs, id, rim);
  rim.close();
  DynamicSparsityPattern couplings(dofs.n_dofs());
  DoFTools::make_sparsity_pattern(dofs, couplings);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double>                        matrix(pattern);
  Vector<double>                              solution(dofs.n_dofs()), errors;
  const QGauss<dim>                           rule(degree + 3);
  const ScalarFunctionFromFunctionObject<dim> source(
    [&](const Point<dim> &x) { return problem.source(x); });
  MatrixCreator::create_laplace_matrix<dim, dim>(
    dofs, rule, matrix, source, solution, nullptr, rim);
  SparseDirectUMFPACK().solve(matrix, solution);
  const auto norm = [&](const Vector<double> &u) {
    VectorTools::integrate_difference(dofs, u, problem, errors, rule, VectorTools::L2_norm);
    return errors.l2_norm();
  };
  return norm(solution) / norm(Vector<double>(dofs.n_dofs()));
}

enum class Path
{
  built_in,
  own_loop
};

/// At degree 4 an aspect of 1e4 leaves the round-off of the turned vertices alone, so it gets 1e3.
template <int dim>
void
check_layers(const std::string &name,
             Layers             layers,
             const unsigned int max_degree,
             const Path         path = Path::built_in)
{
  std::string line =
    concat(name, " in ", dim, "D", path == Path::own_loop ? " by a user's loop:" : ":");
  layers.n        = dim == 2 ? 6 : 3;
  layers.n_layers = dim == 2 ? 3 : 2;
  for (unsigned int degree = 1; degree <= max_degree; ++degree)
    {
      const auto error_at = [&](const double aspect) {
        layers.aspect = aspect;
        LayerProblem<dim> problem(layers);
        const FE_VEM<dim> fe(degree);
        const double      error =
          path == Path::built_in ? problem.solve_built_in(fe) : problem.solve_by_own_loop(fe);
        check_below(problem.n_iterations, 35, line + " iterations");
        return error;
      };
      double worst = 0;
      for (const bool varies_across : {false, true})
        {
          layers.varies_across = varies_across;
          const double round   = error_at(1);
          for (const double aspect : {10., layers.is_anisotropic || degree == 4 ? 1e3 : 1e4})
            worst = std::max(worst, error_at(aspect) / round);
        }
      check_below(worst, 3, concat(line, " at degree ", degree));
      line += ' ' + decimals(worst, 0);
    }
  print(line);
}

template <int dim>
void
compare_with_finite_elements()
{
  for (unsigned int degree = 1; degree <= 3; ++degree)
    for (const bool varies_across : {false, true})
      {
        Layers layers;
        layers.aspect        = 1000;
        layers.varies_across = varies_across;
        LayerProblem<dim> problem(layers);
        const double      error = problem.solve_built_in(FE_VEM<dim>(degree)),
                     other      = finite_element_error(problem, degree);
        print("boxes in ",
              dim,
              "D, p = ",
              degree,
              varies_across ? ", varying" : ", constant",
              " across: ",
              log10_of(error),
              ", FE_Q ",
              log10_of(other));
        // Q_p has dim! times as many polynomials, so on round cells too it is some times as
        // accurate.
        check_below(error / other, std::pow(3, degree), "the error over that of FE_Q");
      }
}

template <int dim>
void
test_in()
{
  const bool         is_serial = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) == 1;
  const unsigned int high = !is_serial ? 2 : 4, low = dim == 2 ? high : 2;
  const auto         tapered = [](const Pattern pattern) {
    Layers layers = {pattern};
    layers.taper  = 1;
    return layers;
  };
  check_layers<dim>("tapered bricks", tapered(Pattern::bricks), low);
  if (!is_serial)
    return;
  check_layers<dim>("boxes", {}, high);
  check_layers<dim>("hexagons", {Pattern::hexagons}, low);
  check_layers<dim>("anisotropic boxes", {Pattern::boxes, 1, true}, high);
  check_layers<dim>("anisotropic hexagons", {Pattern::hexagons, 1, true}, low, Path::own_loop);
  check_layers<dim>("tapered bricks", tapered(Pattern::bricks), low, Path::own_loop);
  if constexpr (dim == 3)
    {
      check_layers<dim>("tapered Voronoi prisms", tapered(Pattern::voronoi), high);
      check_layers<dim>("tapered Voronoi prisms", tapered(Pattern::voronoi), low, Path::own_loop);
      check_layers<dim>(
        "anisotropic Voronoi prisms", {Pattern::voronoi, 1, true}, low, Path::own_loop);
      check_layers<dim>("wedges", {Pattern::triangles}, low);
      check_layers<dim>("needles", {Pattern::voronoi, 1, false, true}, high);
    }
  compare_with_finite_elements<dim>();
}

void
test()
{
  test_in<2>();
  test_in<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
