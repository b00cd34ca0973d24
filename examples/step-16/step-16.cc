// Step 16: steady Navier-Stokes flow around a cylinder, the DFG benchmark 2D-1.
//
// Sample runs:
//   build/step-16
//   build/step-16 4 1000    (another degree and number of cells)

#include <deal.II/lac/solver_gmres.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_system.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_saddle_point.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>
#include <fstream>

using namespace dealii;
using namespace dealvem;

constexpr double             viscosity = 1e-3, height = 0.41, diameter = 0.1, mean_speed = 0.2;
constexpr types::boundary_id walls = 0, cylinder = 1, inflow = 2, outflow = 3;

class Step16
{
public:
  Step16(unsigned int degree, unsigned int n_cells);

  // Prints a line, and returns the largest change of the velocity.
  double
  newton_step(unsigned int step);

  // The coefficient of the force on the cylinder: the drag in the direction 0, the lift in 1.
  double
  force_coefficient(unsigned int direction) const;

  double
  pressure_difference() const
  {
    const std::vector<double> p =
      VEMVectorTools::point_values(dof_handler, solution, {{0.15, 0.2}, {0.25, 0.2}}, 2);
    return p[0] - p[1];
  }

  void
  write() const;

private:
  void
  make_mesh(unsigned int n_cells);

  // Adds the Jacobian, and minus the residual.
  void
  assemble_cell(VEMValues<2> &values, FullMatrix<double> &matrix, Vector<double> &rhs) const;

  const FEValuesExtractors::Vector velocity{0};
  const FEValuesExtractors::Scalar pressure{2};

  PolygonalTriangulation<2> mesh;
  const VEMSystem<2>        fe;
  PolygonalDoFHandler<2>    dof_handler{mesh};
  // The first step brings in the inflow. Later ones leave it alone.
  AffineConstraints<double> first_constraints, zero_constraints;
  CondensedSystem<2>        system;
  Vector<double>            solution;
};

void
Step16::make_mesh(const unsigned int n_cells)
{
  const Point<2> a(0, 0), b(2.2, 0), c(2.2, height), d(0, height), center(0.2, 0.2);
  using Curve = BoundaryCurve<2>;
  const CurvedDomain<2>                     domain({Curve::segment(a, b),
                                                    Curve::segment(b, c).with_id(outflow),
                                                    Curve::segment(c, d),
                                                    Curve::segment(d, a).with_id(inflow)},
                               {{Curve::circle(center, diameter / 2)}});
  const ScalarFunctionFromFunctionObject<2> density(
    [&](const Point<2> &x) { return 1 + 0.3 / (1e-6 + std::pow(x.distance(center), 2)); });
  VoronoiOptions<2> options;
  options.density = &density;
  PolygonalGridGenerator::voronoi(mesh, domain, n_cells, options);
}

Step16::Step16(const unsigned int degree, const unsigned int n_cells)
  : fe(FE_VEM<2>(degree), 2, FE_PolygonalDGP<2>(degree - 1), 1)
{
  make_mesh(n_cells);
  dof_handler.distribute_dofs(fe);
  solution.reinit(dof_handler.n_dofs());
  std::printf(
    "%u cells, %u DoFs\n", mesh.n_active_cells(), static_cast<unsigned int>(solution.size()));

  // The pressure has no DoFs on the boundary, so these need no mask.
  const VectorFunctionFromScalarFunctionObject<2> parabola(
    [](const Point<2> &x) { return 6 * mean_speed * x[1] * (height - x[1]) / (height * height); },
    0,
    3);
  VEMVectorTools::interpolate_boundary_values(dof_handler, inflow, parabola, first_constraints);
  for (AffineConstraints<double> *constraints : {&first_constraints, &zero_constraints})
    {
      for (const types::boundary_id id : {walls, cylinder, inflow})
        PolygonalDoFTools::make_zero_boundary_constraints(dof_handler, id, *constraints);
      constraints->close();
    }
}

void
Step16::assemble_cell(VEMValues<2> &values, FullMatrix<double> &matrix, Vector<double> &rhs) const
{
  std::vector<Tensor<1, 2>> u;
  std::vector<Tensor<2, 2>> grad_u;
  std::vector<double>       p;
  values[velocity].get_function_values(solution, u);
  values[velocity].get_function_gradients(solution, grad_u);
  values[pressure].get_function_values(solution, p);

  // The equations are (w · ∇w, v) + (ν ∇w - r I, ∇v) - (div w, s) = 0 for all (v, s). Each test
  // function has one component, so it needs one row of the changes that a shape function makes.
  const Tensor<2, 2>        identity = unit_symmetric_tensor<2>();
  std::vector<Tensor<1, 2>> transport(values.dofs_per_cell);
  std::vector<Tensor<2, 2>> stress(values.dofs_per_cell);
  std::vector<double>       divergence(values.dofs_per_cell);
  for (const unsigned int q : values.quadrature_point_indices())
    {
      for (const unsigned int j : values.dof_indices())
        {
          const Tensor<2, 2> gradient = values[velocity].gradient(j, q);
          transport[j]                = gradient * u[q] + grad_u[q] * values[velocity].value(j, q);
          stress[j]     = viscosity * gradient - values[pressure].value(j, q) * identity;
          divergence[j] = trace(gradient);
        }
      for (const unsigned int i : values.dof_indices())
        {
          const unsigned int c      = values.system_to_component_index(i).first;
          const double       v      = values.shape_value(i, q) * values.JxW(q);
          const Tensor<1, 2> grad_v = values.shape_grad(i, q) * values.JxW(q);
          for (const unsigned int j : values.dof_indices())
            matrix(i, j) +=
              c < 2 ? transport[j][c] * v + stress[j][c] * grad_v : -divergence[j] * v;
          rhs[i] -=
            c < 2 ? grad_u[q][c] * u[q] * v + viscosity * grad_u[q][c] * grad_v - p[q] * grad_v[c] :
                    -trace(grad_u[q]) * v;
        }
    }
  values.add_stabilization(viscosity, solution, matrix, rhs);
}

double
Step16::newton_step(const unsigned int step)
{
  system.reinit(dof_handler, step == 0 ? first_constraints : zero_constraints);
  VEMValues<2> values(fe, update_values | update_gradients | update_JxW_values);
  system.assemble(
    [this, values](const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
      values.reinit(cell);
      assemble_cell(values, matrix, rhs);
    });

  PreconditionSaddlePoint<2> preconditioner;
  preconditioner.initialize(system);
  CondensedSystem<2>::VectorType x;
  system.initialize_vector(x);
  using Solver = SolverGMRES<CondensedSystem<2>::VectorType>;
  ReductionControl control(1000, 0, 1e-6);
  Solver(control, Solver::AdditionalData(300, true))
    .solve(system, x, system.get_rhs(), preconditioner);

  Vector<double> update(solution.size());
  system.recover_solution(x, update);
  solution += update;
  const double change = VEMVectorTools::compute_error(dof_handler,
                                                      update,
                                                      Functions::ZeroFunction<2>(3),
                                                      VectorTools::Linfty_norm,
                                                      fe.component_mask(velocity));
  std::printf("step %u: %3u iterations, change %.0e\n", step, control.last_step(), change);
  return change;
}

// The residual for a test function that is a unit vector on the cylinder, and has no other DoFs, is
// the force. That converges twice as fast as an integral of the stress.
double
Step16::force_coefficient(const unsigned int direction) const
{
  const IndexSet on_cylinder = PolygonalDoFTools::extract_boundary_dofs(
    dof_handler, fe.component_mask(FEValuesExtractors::Scalar(direction)), {cylinder});
  VEMValues<2> values(fe, update_values | update_gradients | update_JxW_values);
  std::vector<types::global_dof_index> indices;
  double                               force = 0;
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->at_boundary())
      {
        values.reinit(cell);
        FullMatrix<double> matrix(values.dofs_per_cell);
        Vector<double>     rhs(values.dofs_per_cell);
        assemble_cell(values, matrix, rhs);
        cell->get_dof_indices(indices);
        for (const unsigned int i : values.dof_indices())
          if (on_cylinder.is_element(indices[i]))
            force += rhs[i];
      }
  return 2 * force / (mean_speed * mean_speed * diameter);
}

void
Step16::write() const
{
  using namespace DataComponentInterpretation;
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(
    solution,
    {"velocity", "velocity", "pressure"},
    VEMDataOut<2>::type_dof_data,
    {component_is_part_of_vector, component_is_part_of_vector, component_is_scalar});
  data_out.build_patches();
  std::ofstream out("solution.vtu");
  data_out.write_vtu(out);
}

int
main(int argc, char **argv)
{
  const unsigned int degree  = argc > 1 ? std::stoi(argv[1]) : 4,
                     n_cells = argc > 2 ? std::stoi(argv[2]) : 800;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  Step16 problem(degree, n_cells);
  for (unsigned int step = 0; problem.newton_step(step) > 1e-6; ++step)
    AssertThrow(step < 10, ExcMessage("Newton's method does not converge."));
  problem.write();

  const double drag = problem.force_coefficient(0), lift = problem.force_coefficient(1),
               difference = problem.pressure_difference();
  std::printf("drag: %.6f\nlift: %.6f\npressure difference: %.6f\n", drag, lift, difference);
  AssertThrow(argc > 1 ||
                (std::abs(drag / 5.57953523 - 1) < 1e-4 && std::abs(lift / 0.0106189 - 1) < 0.01 &&
                 std::abs(difference / 0.11752017 - 1) < 0.002),
              ExcMessage("These are not the benchmark's values."));
}
