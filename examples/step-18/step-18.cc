// Step 18: an equation of your own, in one file. It is Pennes' equation for the temperature in a
// forearm, against its solution by Bessel functions.
//
// Sample run:
//   build/step-18

#include <dealvem/grid/grid_generator.h>
#include <dealvem/numerics/solve.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>
#include <iostream>

using namespace dealii;
using namespace dealvem;

// -div(k ∇T) + w (T - T_blood) = q in the tissue, and k ∂T/∂n = h (T_air - T) on the skin.
// A coefficient may be a number, a lambda, a deal.II function or a vector of cell values.
template <int dim>
struct BioheatEquation
{
  VEMCoefficient<dim> conductivity, metabolic_heat;
  double              perfusion, blood_temperature, heat_transfer, air_temperature;
  types::boundary_id  skin = 0;

  // Each line is one term of the weak form. With this operator, the equation serves wherever a
  // form does.
  operator VEMForm<dim>() const
  {
    VEMForm<dim> form;
    form.add_diffusion(conductivity.named("conductivity"));
    form.add_reaction(perfusion);
    form.add_load(perfusion * blood_temperature);
    form.add_load(metabolic_heat.named("metabolic heat"));
    form.add_boundary_reaction(skin, heat_transfer);
    form.add_boundary_load(skin, heat_transfer * air_temperature);
    return form;
  }
};

// In metres, watts and degrees Celsius.
constexpr double radius = 0.04, k = 0.5, q = 700, w = 2000, blood = 37, h = 10, air = 20;

double
exact_temperature(const Point<2> &point)
{
  const double depth = std::sqrt(k / w), core = blood + q / w, rim = radius / depth;
  return core + h * (air - core) * std::cyl_bessel_i(0, point.norm() / depth) /
                  (k / depth * std::cyl_bessel_i(1, rim) + h * std::cyl_bessel_i(0, rim));
}

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  PolygonalTriangulation<2>              mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(
    mesh, CurvedDomain<2>({BoundaryCurve<2>::circle({}, radius)}), 200);
  PolygonalDoFHandler<2> dof_handler(mesh);

  LinearAlgebra::distributed::Vector<double> temperature;
  const auto                                 run = [&](const BioheatEquation<2> &equation) {
    temperature.reinit(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
    VEMSolverReport report = solve(dof_handler, equation, temperature);
    // A solve that fails does not throw, so look at its status.
    AssertThrow(report.history.status == SolveStatus::converged, ExcMessage(report.failure));
    return report;
  };

  BioheatEquation<2> forearm = {k, q, w, blood, h, air};
  for (unsigned int degree = 1; degree <= 4; ++degree)
    {
      dof_handler.distribute_dofs(FE_VEM<2>(degree));
      const unsigned int n_iterations = run(forearm).history.n_iterations;
      const double       error =
        VEMVectorTools::compute_error(dof_handler,
                                      temperature,
                                      ScalarFunctionFromFunctionObject<2>(exact_temperature),
                                      VectorTools::L2_norm) /
        std::sqrt(numbers::PI * radius * radius);
      std::printf("degree %u: %2u iterations, error %.1e K\n", degree, n_iterations, error);
      AssertThrow(error < std::pow(0.05, degree), ExcMessage("The error is too large."));
    }

  // A copper rod that the mesh does not follow. The solver finds the cells that it cuts.
  const Point<2> rod(0.02, 0);
  forearm.conductivity = [rod](const Point<2> &x) { return x.distance(rod) < 0.01 ? 400 : k; };
  const VEMSolverReport report = run(forearm);
  std::printf("with the rod: %u iterations, %.1f degrees in it\n",
              report.history.n_iterations,
              VEMVectorTools::point_value(dof_handler, temperature, rod));
  std::cout << report.plan;
}
