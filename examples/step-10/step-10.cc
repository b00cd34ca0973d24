// Step 10: one program for polygons and polyhedra.
//
// Sample runs:
//   build/step-10
//   build/step-10 3    (another degree)

#include <deal.II/lac/solver_cg.h>

#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

// u = cos 4x cos 4y ..., so that -Δu = 16 dim u.
template <int dim>
class Wave : public Function<dim>
{
public:
  double
  value(const Point<dim> &x, unsigned int = 0) const override
  {
    double product = 1;
    for (unsigned int d = 0; d < dim; ++d)
      product *= std::cos(4 * x[d]);
    return product;
  }
};

template <int dim>
class Step10
{
public:
  Step10(const unsigned int n_cells, const unsigned int degree)
    : fe(degree)
  {
    // On the unit square or the unit cube.
    PolygonalGridGenerator::voronoi(mesh, n_cells);
  }

  // Returns the L2 error.
  double
  run();

private:
  void
  setup_system();
  void
  assemble_system();
  unsigned int
  solve();

  const Wave<dim>             exact{};
  PolygonalTriangulation<dim> mesh;
  FE_VEM<dim>                 fe;
  PolygonalDoFHandler<dim>    dof_handler{mesh};
  AffineConstraints<double>   constraints;
  CondensedSystem<dim>        system;
  Vector<double>              solution;
};

template <int dim>
void
Step10<dim>::setup_system()
{
  dof_handler.distribute_dofs(fe);
  solution.reinit(dof_handler.n_dofs());

  // In space this also integrates the data against the polynomials of each boundary face.
  VEMVectorTools::interpolate_boundary_values(dof_handler, 0, exact, constraints);
  constraints.close();
  system.reinit(dof_handler, constraints);
}

// The loop of step 1. Each thread has its own copy of the lambda.
template <int dim>
void
Step10<dim>::assemble_system()
{
  VEMValues<dim> values(
    fe, update_values | update_gradients | update_quadrature_points | update_JxW_values);
  system.assemble(
    [this, values](const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
      values.reinit(cell);
      // The default stabilisation has the right power of the cell's size in either dimension.
      matrix = values.stabilization();
      for (const unsigned int q : values.quadrature_point_indices())
        {
          const double f = 16 * dim * exact.value(values.quadrature_point(q));
          for (const unsigned int i : values.dof_indices())
            {
              const Tensor<1, dim> gradient = values.shape_grad(i, q) * values.JxW(q);
              for (const unsigned int j : values.dof_indices())
                matrix(i, j) += gradient * values.shape_grad(j, q);
              rhs(i) += f * values.shape_value(i, q) * values.JxW(q);
            }
        }
    });
}

template <int dim>
unsigned int
Step10<dim>::solve()
{
  using VectorType = typename CondensedSystem<dim>::VectorType;
  PreconditionPMG<dim> preconditioner;
  preconditioner.initialize(system);
  VectorType x;
  system.initialize_vector(x);
  ReductionControl control(100, 0, 1e-8);
  SolverCG<VectorType>(control).solve(system, x, system.get_rhs(), preconditioner);
  system.recover_solution(x, solution);
  return control.last_step();
}

template <int dim>
double
Step10<dim>::run()
{
  setup_system();
  assemble_system();
  const unsigned int n_iterations = solve();
  const double       error =
    VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::L2_norm);
  std::printf("dim %d: %4u cells, %5u DoFs, %2u iterations, L2 error %.1e\n",
              dim,
              mesh.n_active_cells(),
              static_cast<unsigned int>(dof_handler.n_dofs()),
              n_iterations,
              error);

  VEMDataOut<dim> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "u");
  data_out.write(dim == 2 ? "solution-2d.vtu" : "solution-3d.vtu");
  return error;
}

// The second mesh has cells of half the size.
template <int dim>
void
show_order(const unsigned int degree)
{
  const double coarse = Step10<dim>(64, degree).run(), fine = Step10<dim>(64 << dim, degree).run(),
               order = std::log2(coarse / fine);
  std::printf("order %.1f\n", order);
  AssertThrow(order > degree + 0.7, ExcMessage("The order is too low."));
}

int
main(int argc, char **argv)
{
  const unsigned int                     degree = argc > 1 ? std::stoi(argv[1]) : 2;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  show_order<2>(degree);
  show_order<3>(degree);
}
