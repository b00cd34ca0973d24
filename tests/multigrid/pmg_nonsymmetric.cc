// GMRES takes few iterations for -Δu + b ∂u/∂x, condensed or assembled, and both solve the same
// system. Tvmult is the exact transpose.

#include <deal.II/lac/solver_gmres.h>

#include "base/hash.h"
#include "both_dimensions.h"
#include "parallel/local_entries.h"

template <typename VectorType>
void
fill_randomly(VectorType &vector, const unsigned int seed)
{
  double *entry = dealvem::internal::local_entries(vector);
  for (const auto i : vector.locally_owned_elements())
    *entry++ = dealvem::internal::random_number(seed, i) - 0.5;
}

template <typename Operator, typename VectorType>
void
check_transpose(const Operator &a, const VectorType &sample, const std::string &name)
{
  VectorType x = sample, y = sample, ax = sample, aty = sample;
  fill_randomly(x, 1);
  fill_randomly(y, 2);
  a.vmult(ax, x);
  a.Tvmult(aty, y);
  check_below(
    std::abs(y * ax - aty * x), 1e-12 * y.l2_norm() * ax.l2_norm(), name + ": y · A x = Aᵀy · x");
  a.Tvmult(aty, x);
  check((aty -= ax).l2_norm() > 1e-4 * ax.l2_norm(), name + " is not symmetric");
}

template <typename Matrix, typename VectorType, int dim>
unsigned int
run_gmres(const Matrix               &matrix,
          VectorType                 &x,
          const VectorType           &rhs,
          const PreconditionPMG<dim> &preconditioner)
{
  ConvergenceMonitor monitor(200, 1e-8);
  SolverGMRES<VectorType>(monitor, typename SolverGMRES<VectorType>::AdditionalData(50, true))
    .solve(matrix, x, rhs, preconditioner);
  return monitor.last_step();
}

template <int dim>
void
check_advection(const PolygonalTriangulation<dim> &mesh,
                const unsigned int                 degree,
                const double                       speed,
                const bool                         also_assembled)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(degree));
  const Functions::ConstantFunction<dim> one(1);
  const ConstantTensorFunction<1, dim>   b(speed * Point<dim>::unit_vector(0));
  DiffusionEquation<dim>                 equation = poisson(mesh, one, one);
  equation.advection                              = &b;
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  const std::string name =
    concat(dim, "D, ", mesh.n_global_active_cells(), " cells, p = ", degree, ", b = ", speed);

  CondensedSystem<dim> system;
  system.reinit(dofs, constraints);
  VEMMatrixTools::assemble(equation, system);
  PreconditionPMG<dim> preconditioner;
  preconditioner.initialize(system);
  Solution x;
  system.initialize_vector(x);
  show_count(run_gmres(system, x, system.get_rhs(), preconditioner), 30, name);
  check_transpose(system, x, "the system");
  check_transpose(preconditioner, x, "its cycle");
  if (!also_assembled)
    return;

  TrilinosWrappers::SparseMatrix matrix;
  TrilinosVector                 rhs, u(dofs.locally_owned_dofs(), MPI_COMM_WORLD), recovered = u;
  system.recover_solution(x, recovered);
  VEMMatrixTools::assemble(dofs, equation, constraints, matrix, rhs);
  preconditioner.initialize(dofs, constraints, matrix);
  show_count(run_gmres(matrix, u, rhs, preconditioner), 30, name + ", assembled");
  check_transpose(preconditioner, u, "the matrix's cycle");
  constraints.distribute(u);
  check_below((u -= recovered).linfty_norm(), 1e-5, "the two solutions");
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 1000);
  for (unsigned int degree = 2; degree <= 6; ++degree)
    for (const double speed : {10, 100})
      check_advection(mesh, degree, speed, degree == 4);
  PolygonalGridGenerator::voronoi(mesh, 20000);
  check_advection(mesh, 2, 100, true);
  PolygonalGridGenerator::distorted(mesh, Family::jenga, 4, 3);
  check_advection(mesh, 3, 100, true);
  Solid solid(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(solid, 3375);
  check_advection(solid, 2, 100, true);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
