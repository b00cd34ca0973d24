#include <deal.II/lac/solver_gmres.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_system.h>
#include <dealvem/grid/grid_in.h>
#include <dealvem/multigrid/precondition_saddle_point.h>
#include <dealvem/numerics/matrix_tools.h>

#include "measurements.h"
#include "petsc_solver.h"

using namespace dealii;
using namespace dealvem;

namespace
{
  /// A direct solver needs one fixed pressure. A solid is held on the side x = 0 only.
  enum class Support
  {
    walls,
    walls_and_pressure,
    one_side
  };

  /// The force (y², 0) in a box, assembled and condensed.
  template <int dim>
  struct StirredBox
  {
    StirredBox(const Case &problem, const Support support, const double nu = 0.5)
    {
      PolygonalGridIn::read(mesh, problem.mesh_file);
      if (support == Support::one_side)
        PolygonalGridTools::set_boundary_ids(
          mesh, ScalarFunctionFromFunctionObject<dim>([](const Point<dim> &point) {
            return point[0] < 1e-12 ? 0 : 1;
          }));
      dof_handler.distribute_dofs(VEMSystem<dim>(
        FE_VEM<dim>(problem.degree), dim, FE_PolygonalDGP<dim>(problem.degree - 1), 1));
      const VectorFunctionFromScalarFunctionObject<dim> force(
        [](const Point<dim> &x) { return x[1] * x[1]; }, 0, dim);
      StokesEquation<dim>                    equation;
      const Functions::ConstantFunction<dim> inverse_lambda((1 - 2 * nu) / (2 * nu));
      equation.rhs             = &force;
      equation.compressibility = nu < 0.5 ? &inverse_lambda : nullptr;
      PolygonalDoFTools::make_zero_boundary_constraints(dof_handler, 0, constraints);
      if (support == Support::walls_and_pressure)
        constraints.add_line(
          PolygonalDoFTools::extract_dofs(
            dof_handler, dof_handler.get_fe().component_mask(FEValuesExtractors::Scalar(dim)))
            .nth_index_in_set(0));
      constraints.close();
      figures["n_dofs"]   = dof_handler.n_dofs();
      figures["assembly"] = seconds([&] {
        system.reinit(dof_handler, constraints);
        VEMMatrixTools::assemble(equation, system);
      });
      system.initialize_vector(x);
      solution.reinit(dof_handler.n_dofs());
    }

    Figures
    solve_by_multigrid()
    {
      PreconditionSaddlePoint<dim> preconditioner;
      figures["setup"] = seconds([&] { preconditioner.initialize(system); });
      using Solver     = SolverGMRES<typename CondensedSystem<dim>::VectorType>;
      ReductionControl control(100, 0, tolerance);
      figures["solve"]      = seconds([&] {
        Solver(control, typename Solver::AdditionalData(100, true))
          .solve(system, x, system.get_rhs(), preconditioner);
      });
      figures["iterations"] = control.last_step();
      return finish();
    }

    /// Recover the solution, and note its residual.
    Figures
    finish()
    {
      figures["solve"] += seconds([&] { system.recover_solution(x, solution); });
      typename CondensedSystem<dim>::VectorType residual = x;
      system.vmult(residual, x);
      residual -= system.get_rhs();
      AssertThrow(residual.l2_norm() < 2 * tolerance * system.get_rhs().l2_norm(),
                  ExcMessage("The system is not solved."));
      return figures;
    }

    PolygonalTriangulation<dim>               mesh;
    PolygonalDoFHandler<dim>                  dof_handler{mesh};
    AffineConstraints<double>                 constraints;
    CondensedSystem<dim>                      system;
    typename CondensedSystem<dim>::VectorType x;
    Vector<double>                            solution;
    Figures                                   figures;
  };
} // namespace

template <int dim>
Figures
stokes_by_multigrid(const Case &problem)
{
  return StirredBox<dim>(problem, Support::walls).solve_by_multigrid();
}

Figures
cantilever(const Case &problem, const double nu)
{
  return StirredBox<2>(problem, Support::one_side, nu).solve_by_multigrid();
}

#if defined(DEAL_II_WITH_PETSC) && defined(PETSC_HAVE_MUMPS)
// As L D Lᵀ.
Figures
stokes_by_mumps(const Case &problem)
{
  StirredBox<2> box(problem, Support::walls_and_pressure);
  box.x = solve_by_petsc(
    box.system,
    [](KSP solver) {
      PC factor = nullptr;
      KSPSetType(solver, KSPRICHARDSON);
      KSPGetPC(solver, &factor);
      PCSetType(factor, PCCHOLESKY);
      PCFactorSetMatSolverType(factor, MATSOLVERMUMPS);
    },
    box.figures);
  return box.finish();
}
#else
Figures
stokes_by_mumps(const Case &)
{
  return {{"unavailable", 1}};
}
#endif

template Figures
stokes_by_multigrid<2>(const Case &);
template Figures
stokes_by_multigrid<3>(const Case &);
