// Step 12: a minimal surface over a disk, by Newton's method.
//
// Sample runs:
//   build/step-12
//   build/step-12 4    (another degree)

#include <deal.II/lac/solver_gmres.h>
#include <deal.II/numerics/data_postprocessor.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>
#include <fstream>

using namespace dealii;
using namespace dealvem;

// Scherk's surface gives the boundary values, and the solution to compare with.
class Scherk : public Function<2>
{
public:
  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    return std::log(std::cos(0.8 * x[1]) / std::cos(0.8 * x[0])) / 0.8;
  }
};

// The coefficient a = 1 / √(1 + |∇u|²), for the output. This class is deal.II's own.
class Coefficient : public DataPostprocessorScalar<2>
{
public:
  Coefficient()
    : DataPostprocessorScalar<2>("a", update_gradients)
  {}

  void
  evaluate_scalar_field(const DataPostprocessorInputs::Scalar<2> &input,
                        std::vector<Vector<double>>              &output) const override
  {
    for (unsigned int q = 0; q < output.size(); ++q)
      output[q][0] = 1 / std::sqrt(1 + input.solution_gradients[q].norm_square());
  }
};

// What a literal port of a finite element program does is the second.
enum class Residual
{
  whole,
  without_stabilization
};

class Step12
{
public:
  Step12(unsigned int n_cells, unsigned int degree);

  // Returns the largest entry of the update.
  double
  newton_step(Residual residual);

  double
  error() const
  {
    return VEMVectorTools::compute_error(dof_handler, solution, Scherk(), VectorTools::L2_norm);
  }

  void
  write() const;

private:
  void
  assemble_cell(VEMValues<2>       &values,
                Residual            residual,
                FullMatrix<double> &matrix,
                Vector<double>     &rhs) const;

  PolygonalTriangulation<2> mesh;
  PolygonalDoFHandler<2>    dof_handler{mesh};
  AffineConstraints<double> zero_constraints;
  CondensedSystem<2>        system;
  Vector<double>            solution;
};

Step12::Step12(const unsigned int n_cells, const unsigned int degree)
{
  PolygonalGridGenerator::disk(mesh, n_cells);
  dof_handler.distribute_dofs(FE_VEM<2>(degree));
  solution.reinit(dof_handler.n_dofs());

  // Start from a saddle that is smooth and close, and give it the boundary values.
  VEMVectorTools::interpolate(dof_handler,
                              ScalarFunctionFromFunctionObject<2>([](const Point<2> &x) {
                                return 0.45 * (x[0] * x[0] - x[1] * x[1]);
                              }),
                              solution);
  std::map<types::global_dof_index, double> boundary_values;
  VEMVectorTools::interpolate_boundary_values(dof_handler, 0, Scherk(), boundary_values);
  for (const auto &[dof, value] : boundary_values)
    solution[dof] = value;

  // So all updates are zero there.
  PolygonalDoFTools::make_zero_boundary_constraints(dof_handler, zero_constraints);
  zero_constraints.close();
  system.reinit(dof_handler, zero_constraints);
}

void
Step12::assemble_cell(VEMValues<2>       &values,
                      const Residual      residual,
                      FullMatrix<double> &matrix,
                      Vector<double>     &rhs) const
{
  std::vector<Tensor<1, 2>> gradients;
  values.get_function_gradients(solution, gradients);
  const double area = values.get_cell()->measure();

  // The stabilisation's weight is the mean of a, which changes with each DoF.
  double         mean = 0;
  Vector<double> derivatives(values.dofs_per_cell);
  for (const unsigned int q : values.quadrature_point_indices())
    {
      const double a = 1 / std::sqrt(1 + gradients[q].norm_square()), weight = a * values.JxW(q);
      mean += weight / area;
      for (const unsigned int i : values.dof_indices())
        {
          // These lines are those of a finite element program.
          const double       slope = gradients[q] * values.shape_grad(i, q);
          const Tensor<1, 2> flux =
            weight * (values.shape_grad(i, q) - a * a * slope * gradients[q]);
          for (const unsigned int j : values.dof_indices())
            matrix(i, j) += flux * values.shape_grad(j, q);
          rhs[i] -= weight * slope;

          derivatives[i] -= a * a * slope * weight / area;
        }
    }

  // One call adds the stabilisation to the Jacobian and to the residual.
  if (residual == Residual::whole)
    values.add_stabilization(mean, derivatives, solution, matrix, rhs);
  else
    matrix.add(1., values.stabilization(mean));
}

double
Step12::newton_step(const Residual residual)
{
  VEMValues<2> values(dof_handler.get_fe(), update_gradients | update_JxW_values);
  system.assemble([this, values, residual](
                    const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);
    assemble_cell(values, residual, matrix, rhs);
  });

  // The derivative of the weight has made the matrix a little nonsymmetric.
  using VectorType = CondensedSystem<2>::VectorType;
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system);
  VectorType x;
  system.initialize_vector(x);
  ReductionControl control(100, 0, 1e-8);
  SolverGMRES<VectorType>(control).solve(system, x, system.get_rhs(), preconditioner);

  Vector<double> update(solution.size());
  system.recover_solution(x, update);
  solution += update;
  return update.linfty_norm();
}

void
Step12::write() const
{
  const Coefficient coefficient;
  VEMDataOut<2>     data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "u");
  data_out.add_data_vector(solution, coefficient);
  data_out.build_patches();
  std::ofstream out("solution.vtu");
  data_out.write_vtu(out);
}

int
main(int argc, char **argv)
{
  const unsigned int                     degree = argc > 1 ? std::stoi(argv[1]) : 2;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  Step12 right(100, degree), wrong(100, degree);
  std::printf("step   update   without the stabilisation's residual\n");
  for (unsigned int step = 1; step <= 6; ++step)
    {
      const double update = right.newton_step(Residual::whole),
                   other  = wrong.newton_step(Residual::without_stabilization);
      if (update > 1e-13)
        std::printf("%4u  %.1e  %.1e\n", step, update, other);
      else
        std::printf("%4u   solved  %.1e\n", step, other);
    }
  right.write();

  double last_error = 0;
  for (const unsigned int n_cells : {100, 400, 1600})
    {
      Step12       problem(n_cells, degree);
      unsigned int n_steps = 1;
      while (problem.newton_step(Residual::whole) > 1e-10)
        AssertThrow(++n_steps < 10, ExcMessage("Newton's method does not converge."));
      const double error = problem.error(), order = std::log2(last_error / error);
      std::printf("%4u cells: %u steps, L2 error %.1e", n_cells, n_steps, error);
      std::printf(last_error > 0 ? ", order %.1f\n" : "\n", order);
      AssertThrow(last_error == 0 || order > degree + 0.5, ExcMessage("The order is too low."));
      last_error = error;
    }
}
