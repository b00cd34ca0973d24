// Step 15: Cook's membrane, from steel to rubber, with the built-in mixed form.
//
// Sample runs:
//   build/step-15
//   build/step-15 2    (another degree)

#include <deal.II/lac/solver_gmres.h>

#include <dealvem/fe/vem_system.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_saddle_point.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>
#include <fstream>

using namespace dealii;
using namespace dealvem;

constexpr types::boundary_id clamped = 1, loaded = 2;

// The stress is singular in the upper left corner, so the cells shrink towards it.
void
make_mesh(PolygonalTriangulation<2> &mesh)
{
  const Point<2> a(0, 0), b(48, 44), c(48, 60), d(0, 44);
  using Curve = BoundaryCurve<2>;
  const CurvedDomain<2>                     domain({Curve::segment(a, b),
                                                    Curve::segment(b, c).with_id(loaded),
                                                    Curve::segment(c, d),
                                                    Curve::segment(d, a).with_id(clamped)});
  const ScalarFunctionFromFunctionObject<2> density(
    [&](const Point<2> &x) { return std::pow(0.3 + x.distance(d), -1.5); });
  VoronoiOptions<2> options;
  options.density = &density;
  PolygonalGridGenerator::voronoi(mesh, domain, 1000, options);
}

// For plane strain with E = 250, and a shear load of 100 on a side of length 16. Returns the
// iterations.
unsigned int
solve(const PolygonalDoFHandler<2> &dof_handler, const double nu, Vector<double> &solution)
{
  const double                         mu = 250 / (2 * (1 + nu));
  const Functions::ConstantFunction<2> shear_modulus(mu),
    inverse_lambda((1 - 2 * nu) / (2 * mu * nu)), fixed(0., 2), load(std::vector{0., 100. / 16});
  StokesEquation<2> equation;
  equation.viscosity          = &shear_modulus;
  equation.compressibility    = &inverse_lambda;
  equation.dirichlet[clamped] = &fixed;
  equation.traction[loaded]   = &load;

  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
  CondensedSystem<2> system;
  system.reinit(dof_handler, constraints);
  VEMMatrixTools::assemble(equation, system);

  PreconditionSaddlePoint<2> preconditioner;
  preconditioner.initialize(system);
  CondensedSystem<2>::VectorType x;
  system.initialize_vector(x);
  using Solver = SolverGMRES<CondensedSystem<2>::VectorType>;
  ReductionControl control(100, 0, 1e-8);
  Solver(control, Solver::AdditionalData(100, true))
    .solve(system, x, system.get_rhs(), preconditioner);
  system.recover_solution(x, solution);
  return control.last_step();
}

void
write(const PolygonalDoFHandler<2> &dof_handler, const Vector<double> &solution)
{
  using namespace DataComponentInterpretation;
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(
    solution,
    {"displacement", "displacement", "pressure"},
    VEMDataOut<2>::type_dof_data,
    {component_is_part_of_vector, component_is_part_of_vector, component_is_scalar});
  data_out.build_patches();
  std::ofstream out("solution.vtu");
  data_out.write_vtu(out);
}

int
main(int argc, char **argv)
{
  const unsigned int                     degree = argc > 1 ? std::stoi(argv[1]) : 3;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  PolygonalTriangulation<2> mesh;
  make_mesh(mesh);
  PolygonalDoFHandler<2> dof_handler(mesh);
  dof_handler.distribute_dofs(
    VEMSystem<2>(FE_VEM<2>(degree), 2, FE_PolygonalDGP<2>(degree - 1), 1));
  Vector<double> solution(dof_handler.n_dofs());

  std::printf("nu       iterations  u_y at the tip\n");
  for (const double nu : {0.3, 0.49, 0.4999, 0.49999, 0.5})
    {
      const unsigned int n_iterations = solve(dof_handler, nu, solution);
      const double tip = VEMVectorTools::point_value(dof_handler, solution, Point<2>(48, 60), 1);
      std::printf("%-8g %10u  %.3f\n", nu, n_iterations, tip);
      AssertThrow(n_iterations <= 40, ExcMessage("The solver is slow."));
      AssertThrow(nu != 0.4999 || std::abs(tip / 7.771 - 1) < 0.003,
                  ExcMessage("That is not the known displacement."));
    }
  write(dof_handler, solution);
}
