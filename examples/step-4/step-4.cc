// Step 4: the heat equation ∂u/∂t = Δu with insulated walls, by the Crank-Nicolson scheme.
//
// Sample runs:
//   build/step-4
//   paraview heat.pvd

#include <deal.II/lac/solver_cg.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

// Two modes that decay at their own rates.
class Solution : public Function<2>
{
public:
  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    const auto mode = [&](const double a, const double b) {
      return std::exp(-(a * a + b * b) * get_time()) * std::cos(a * x[0]) * std::cos(b * x[1]);
    };
    return mode(numbers::PI, 0) + mode(numbers::PI, 2 * numbers::PI);
  }
};

class Step4
{
public:
  Step4(const unsigned int degree, const unsigned int n_cells, const unsigned int n_steps)
    : n_steps(n_steps)
    , time_step(end_time / n_steps)
    , fe(degree)
  {
    PolygonalGridGenerator::voronoi(mesh, n_cells);
  }

  // Returns the L2 error at the end.
  double
  run(bool write_output);

private:
  void
  assemble_system();

  static constexpr double end_time = 0.01;
  const unsigned int      n_steps;
  const double            time_step;

  PolygonalTriangulation<2>      mesh;
  FE_VEM<2>                      fe;
  PolygonalDoFHandler<2>         dof_handler{mesh};
  AffineConstraints<double>      constraints;
  TrilinosWrappers::SparseMatrix mass_matrix, system_matrix;
};

// The mass matrix M, and M + Δt A / 2. Each of the two forms has its own stabilisation.
void
Step4::assemble_system()
{
  PolygonalDoFTools::initialize_matrix(dof_handler, constraints, mass_matrix);
  PolygonalDoFTools::initialize_matrix(dof_handler, constraints, system_matrix);
  VEMValues<2>       values(fe, update_values | update_gradients | update_JxW_values);
  FullMatrix<double> mass, system;
  std::vector<types::global_dof_index> indices;
  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      values.reinit(cell);

      // Each stabilisation takes the coefficient of its own form: 1 for the mass, and Δt / 2 for
      // the diffusion.
      mass   = values.mass_stabilization();
      system = values.stabilization(time_step / 2);

      // The consistency terms (Π⁰φ_i, Π⁰φ_j) and (Π⁰∇φ_i, Π⁰∇φ_j).
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            {
              mass(i, j) += values.shape_value(i, q) * values.shape_value(j, q) * values.JxW(q);
              system(i, j) +=
                time_step / 2 * values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
            }
      system.add(1, mass);
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(mass, indices, mass_matrix);
      constraints.distribute_local_to_global(system, indices, system_matrix);
    }
  mass_matrix.compress(VectorOperation::add);
  system_matrix.compress(VectorOperation::add);
}

double
Step4::run(const bool write_output)
{
  dof_handler.distribute_dofs(fe);

  // Insulated walls are the natural condition, so nothing is constrained.
  constraints.close();
  assemble_system();

  // The matrix is the same in all steps, and so is the preconditioner. Its refresh() would take
  // in a new one.
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(dof_handler, constraints, system_matrix);

  Solution                      exact;
  TrilinosWrappers::MPI::Vector solution(dof_handler.locally_owned_dofs(), mesh.get_communicator()),
    middle = solution, rhs = solution;

  // The initial value: point values on vertices and edges, and moments by quadrature.
  VEMVectorTools::interpolate(dof_handler, exact, solution);
  VEMTimeSeries series("heat.pvd");
  for (unsigned int step = 1; step <= n_steps; ++step)
    {
      // Half a backward Euler step, then extrapolation to the full one.
      mass_matrix.vmult(rhs, solution);
      SolverControl control(100, 1e-11 * rhs.l2_norm());
      SolverCG<TrilinosWrappers::MPI::Vector>(control).solve(
        system_matrix, middle, rhs, preconditioner);
      solution.sadd(-1, 2, middle);
      if (write_output)
        {
          VEMDataOut<2> data_out;
          data_out.attach_dof_handler(dof_handler);
          data_out.add_data_vector(solution, "temperature");

          // The .pvd file is complete after each step, so a run can be watched.
          series.write_step(data_out, step * time_step);
        }
    }
  exact.set_time(end_time);
  return VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::L2_norm);
}

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  for (unsigned int degree = 1; degree <= 4; ++degree)
    {
      // The time step shrinks with h^((p+1)/2), so that the error in time keeps pace.
      const unsigned int n_steps = 2 << degree;
      const double       coarse  = Step4(degree, 64, n_steps).run(degree == 3),
                   fine = Step4(degree, 256, std::lround(n_steps * std::pow(2, (degree + 1) / 2.)))
                            .run(false);
      std::printf("degree %u: L2 errors %.1e and %.1e, order %.2f\n",
                  degree,
                  coarse,
                  fine,
                  std::log2(coarse / fine));
      AssertThrow(std::log2(coarse / fine) > degree + 0.7, ExcMessage("The order is not p + 1."));
    }
}
