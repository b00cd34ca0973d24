// Symmetry and iteration counts of PreconditionPMG.

#include "tests.h"

void
symmetry()
{
  for (const unsigned int kind : {0, 1, 2})
    {
      Mesh mesh;
      if (kind == 0)
        PolygonalGridGenerator::distorted(mesh, Family::jenga, 3, 4);
      else
        PolygonalGridGenerator::voronoi(mesh, kind == 1 ? 60 : 2000);
      Handler dofs(mesh);
      distribute_random_degrees(dofs, 1, 3);
      const WaveSolution             wave;
      const DiffusionEquation<2>     equation = poisson(mesh, wave, wave);
      AffineConstraints<double>      constraints;
      TrilinosWrappers::SparseMatrix matrix;
      TrilinosVector u = random_vector(dofs, 1), v = random_vector(dofs, 2), bu, bv = v;
      VEMMatrixTools::make_constraints(dofs, equation, constraints);
      VEMMatrixTools::assemble(dofs, equation, constraints, matrix, bu);
      PreconditionPMG<2> preconditioner;
      preconditioner.initialize(dofs, constraints, matrix);
      preconditioner.vmult(bu, u);
      preconditioner.vmult(bv, v);
      check(u * bu > 0, "the preconditioner is positive");
      check_close(v * bu, u * bv, 1e-12 * (u * bu), "the mixed product");
    }
}

void
good_meshes()
{
  Mesh mesh;
  using Generator         = void (*)(Mesh &, std::uint64_t);
  const Generator voronoi = [](Mesh &target, const std::uint64_t n) {
    PolygonalGridGenerator::voronoi(target, n);
  };
  for (const Generator generate : {voronoi,
                                   Generator(PolygonalGridGenerator::squares<2>),
                                   Generator(PolygonalGridGenerator::hexagons<2>)})
    for (const unsigned int n_cells :
         thorough ? std::vector<unsigned int>{256, 5000, 100000} : std::vector<unsigned int>{256})
      {
        generate(mesh, n_cells);
        for (unsigned int degree = 2; degree <= (n_cells > 5000 ? 3 : 10);
             degree += n_cells == 256 && thorough ? 1 : 4)
          check_below(solve_unit_load(mesh, FE_VEM<2>(degree)).n_iterations,
                      15,
                      concat("the count on ", n_cells, " cells at degree ", degree));
      }
}

void
bad_meshes()
{
  Mesh mesh;
  for (const auto &[family, n_blocks, level] : {std::tuple(Family::jenga, 8, 9),
                                                {Family::slices, 8, 6},
                                                {Family::u_like, 4, 12},
                                                {Family::u_like, 16, 1},
                                                {Family::kershaw, 60, 2},
                                                {Family::kershaw, 36, 20}})
    {
      PolygonalGridGenerator::distorted(mesh, family, thorough ? n_blocks : n_blocks / 3, level);
      for (const unsigned int degree : {2, 4, 8})
        check_below(
          solve_unit_load(mesh, FE_VEM<2>(degree)).n_iterations,
          30,
          concat("the count for family ", static_cast<int>(family), " at degree ", degree));
    }
}

void
jumping_coefficient()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, thorough ? 128 * 128 : 64 * 64);
  const Functions::ConstantFunction<2> one(1), zero(0);
  for (const unsigned int period : {2, 4})
    for (const unsigned int degree :
         thorough ? std::vector<unsigned int>{2, 4, 6} : std::vector<unsigned int>{2})
      {
        // A checkerboard, and islands that touch nothing.
        const ScalarFunction jump([period](const Point<2> &x) {
          const unsigned int i = 8 * x[0], j = 8 * x[1];
          return (period == 2 ? (i + j) % 2 == 0 : i % 4 == 1 && j % 4 == 2) ? 1e6 : 1;
        });
        DiffusionEquation<2> equation = poisson(mesh, one, zero);
        equation.diffusion            = &jump;
        DiffusionSolverOptions options;
        options.tolerance = 1e-8;
        check_below(solve_to_convergence(mesh, FE_VEM<2>(degree), equation, options).n_iterations,
                    25,
                    concat("the count for period ", period, " at degree ", degree));
      }
}

/// A jump through cells gives the smoother a few large eigenvalues, which its estimate must find.
void
jump_through_cells()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, thorough ? 20000 : 2000);
  const Functions::ConstantFunction<2> one(1), zero(0);
  const ScalarFunction                 jump([](const Point<2> &x) {
    return x.distance({0.5, 0.5}) < 0.25 ? 1e6 : 1;
  });
  DiffusionEquation<2>                 equation = poisson(mesh, one, zero);
  equation.diffusion                            = &jump;
  check_below(solve_to_convergence(mesh, FE_VEM<2>(3), equation).n_iterations, 60, "the count");
}

/// As in a time step that is very short.
void
dominant_reaction()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, thorough ? 2000 : 200);
  const Functions::ConstantFunction<2> reaction(1e9);
  const WaveSolution                   wave;
  DiffusionEquation<2>                 equation = poisson(mesh, wave, wave);
  equation.reaction                             = &reaction;
  for (const unsigned int degree : {1, 2, 4, 8})
    check_below(solve_to_convergence(mesh, FE_VEM<2>(degree), equation).n_iterations,
                15,
                concat("the count at degree ", degree));
}

void
elasticity()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, thorough ? 30000 : 1000);
  check_below(count_for_elasticity(mesh, 2), 20, "the count on Voronoi cells");
  PolygonalGridGenerator::squares(mesh, thorough ? 30000 : 2000);
  check_below(count_for_elasticity(mesh, 2), 20, "the count on squares");
  for (const unsigned int n_cells : {1, 200, 1000})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      check_below(count_for_elasticity(mesh, 2, Support::none),
                  25,
                  concat("the count for a free body of ", n_cells, " cells"));
    }
}

/// Permeabilities in square metres and moduli in pascals are far from 1.
void
any_units()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 2000);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  const Functions::ZeroFunction<2> zero;
  for (const LinearSolver solver : {LinearSolver::pmg, LinearSolver::amg})
    {
      Vector<double> expected;
      unsigned int   expected_count = 0;
      for (const double unit : {1., 1e-12, 1e-19, 1e-60, 1e11, 1e60})
        {
          const Functions::ConstantFunction<2> coefficient(unit);
          DiffusionEquation<2>                 equation = poisson(mesh, coefficient, zero);
          equation.diffusion                            = &coefficient;
          DiffusionSolverOptions options;
          options.solver = solver;
          Vector<double>     solution(dofs.n_dofs());
          const unsigned int count =
            solve_diffusion(dofs, equation, solution, options).history.n_iterations;
          if (unit == 1)
            std::tie(expected, expected_count) = std::pair(solution, count);
          check_close(count, expected_count, 1, concat("the count in units of ", unit));
          check_below((solution -= expected).linfty_norm(),
                      1e-9,
                      concat("the difference in units of ", unit));
        }
    }
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"symmetry", symmetry},
                       {"good meshes", good_meshes},
                       {"bad meshes", bad_meshes},
                       {"jumping coefficient", jumping_coefficient},
                       {"jump through cells", jump_through_cells},
                       {"dominant reaction", dominant_reaction},
                       {"elasticity", elasticity},
                       {"any units", any_units}});
}
