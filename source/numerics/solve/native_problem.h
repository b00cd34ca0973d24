#ifndef dealvem_numerics_solve_native_problem_h
#define dealvem_numerics_solve_native_problem_h

#include <dealvem/numerics/solve.h>

#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// A user's form and solver options, checked, with a handler in the native numbering. The user's
  /// handler and form must outlive it.
  template <int dim>
  class NativeProblem
  {
  public:
    /// Collective.
    NativeProblem(const PolygonalDoFHandler<dim> &dof_handler,
                  const VEMForm<dim>             &given_form,
                  const VEMSolverOptions         &given_options);

    const PolygonalDoFHandler<dim> &
    dof_handler() const
    {
      return twin ? *twin : original;
    }

    CheckedForm<dim> form;
    /// The user's, with the direct solver in place of a multigrid that the element does not allow.
    VEMSolverOptions options;

  private:
    const PolygonalDoFHandler<dim>           &original;
    std::unique_ptr<PolygonalDoFHandler<dim>> twin;
  };
} // namespace dealvem::internal

#endif
