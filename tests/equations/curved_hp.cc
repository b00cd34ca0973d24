// hp-adaptivity on three quarters of a disk: the error falls like exp(-b N^(1/3)), and the estimate
// follows it.

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/error_estimator.h>

#include "curved_meshes.h"

/// u = (1 - r²) r^(2/3) sin(2φ/3), which is zero on the whole boundary.
struct CornerSolution : Function<2>
{
  static std::complex<double>
  power(const Point<2> &x, const double exponent)
  {
    const double angle = std::atan2(x[1], x[0]);
    return std::polar(std::pow(x.norm(), exponent),
                      exponent * (angle < -0.5 ? angle + 2 * pi : angle));
  }

  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    return (1 - x.square()) * power(x, 2. / 3).imag();
  }

  Tensor<1, 2>
  gradient(const Point<2> &x, unsigned int = 0) const override
  {
    const std::complex<double> derivative = 2. / 3 * power(x, -1. / 3);
    return (1 - x.square()) * Point<2>(derivative.imag(), derivative.real()) -
           2 * power(x, 2. / 3).imag() * x;
  }

  ScalarFunction rhs{[](const Point<2> &x) { return 20. / 3 * power(x, 2. / 3).imag(); }};
};

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh,
                                  CurvedDomain<2>{{Boundary::segment({0, 0}, {1, 0}),
                                                   Boundary::arc({}, 1, 0, 1.5 * pi),
                                                   Boundary::segment({0, -1}, {0, 0})}},
                                  8);
  VEMCollection<2> elements;
  for (unsigned int degree = 2; degree <= 12; ++degree)
    elements.push_back(FE_VEM<2>(degree));
  const CornerSolution             exact;
  const Functions::ZeroFunction<2> zero;
  const DiffusionEquation<2>       equation = poisson(mesh, exact.rhs, zero);
  DiffusionSolverOptions           options;
  options.tolerance = 1e-13;

  Handler                                dofs(mesh);
  std::vector<std::pair<double, double>> marks;
  for (double next_mark = 1e-2; marks.size() < 5; mesh.execute_refinement())
    {
      dofs.distribute_dofs(elements);
      check_below(dofs.n_dofs(), 30000, "the DoFs for an error of 1e-6");
      TrilinosVector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      solve_diffusion(dofs, equation, solution, options);
      Vector<double> indicators, decay;
      VEMErrorEstimator::estimate(dofs, equation, solution, indicators);
      const double error =
                     VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::H1_seminorm),
                   estimate = VEMVectorTools::compute_global_error(mesh, indicators);
      check(estimate > error && estimate < 10 * error,
            concat("the estimate ", estimate, " fits the error ", error));
      if (error < next_mark)
        {
          marks.emplace_back(std::cbrt(dofs.n_dofs()), std::log(error));
          print("an H1 error of ",
                std::exchange(next_mark, next_mark / 10),
                " with ",
                dofs.n_dofs(),
                " DoFs");
        }
      VEMErrorEstimator::coefficient_decay(dofs, solution, decay);
      PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.5);
      VEMErrorEstimator::choose_p_over_h(dofs, decay);
    }
  // At an algebraic rate, the second two digits would come far more slowly than the first.
  const auto slope = [&](const unsigned int k) {
    return (marks[k].second - marks[k + 2].second) / (marks[k + 2].first - marks[k].first);
  };
  check(slope(0) > 0.4 && slope(2) > 0.8 * slope(0),
        concat("the slopes ", slope(0), " and ", slope(2), " are alike"));
  print("b = ", decimals(slope(0), 1), " and then ", decimals(slope(2), 1));
  check_close(area_of(mesh), 0.75 * pi, 1e-13, "the area");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
