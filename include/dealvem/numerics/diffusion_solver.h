#ifndef dealvem_numerics_diffusion_solver_h
#define dealvem_numerics_diffusion_solver_h

#include <dealvem/numerics/diffusion_equation.h>
#include <dealvem/numerics/solve.h>

namespace dealvem
{
  using DiffusionSolverOptions = VEMSolverOptions; ///< Settings of solve_diffusion().
  using DiffusionSolverReport  = VEMSolverReport;  ///< The result of solve_diffusion().

  /**
   * Assemble and solve a DiffusionEquation by calling solve(). Collective.
   * @code
   * const DiffusionSolverReport report = solve_diffusion(dof_handler, equation, solution);
   * AssertThrow(report.history.status == SolveStatus::converged, ExcInternalError());
   * @endcode
   *
   * @ingroup equations
   */
  template <int dim>
  DiffusionSolverReport
  solve_diffusion(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation,
                  const VectorView               &solution,
                  const DiffusionSolverOptions   &options = {})
  {
    return dealvem::solve(dof_handler, equation, solution, options);
  }
} // namespace dealvem

#endif
