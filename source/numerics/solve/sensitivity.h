#ifndef dealvem_numerics_solve_sensitivity_h
#define dealvem_numerics_solve_sensitivity_h

#include <dealvem/numerics/solve.h>

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// Solves one equation on any handler of the mesh, and tells how that ended.
  template <int dim>
  using SolveOnHandler =
    std::function<SolveStatus(const PolygonalDoFHandler<dim> &, DistributedVector &)>;

  /**
   * Near a resonance, or against a strong flow, a problem magnifies the error of its
   * discretisation, and the exact solution of the linear system may mean nothing. This finds out
   * whether other degrees give about the same @p solution: degree 1, which is cheap, or else one
   * degree more. It returns by which fraction that last one differs, if that is too much. That is
   * infinite if the solver gives up. The element has one field. Collective.
   */
  template <int dim>
  std::optional<double>
  change_with_degree(const PolygonalDoFHandler<dim> &dof_handler,
                     const DistributedVector        &solution,
                     const SolveOnHandler<dim>      &solve);
} // namespace dealvem::internal

#endif
