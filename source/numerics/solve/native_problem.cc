#include "lac/native_constraints.h"
#include "numerics/solve/native_problem.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    template <int dim>
    void
    check_solver_options(const FE_VEM<dim>      &fe,
                         const CheckedForm<dim> &form,
                         const VEMSolverOptions &options)
    {
      require(options.tolerance > 0 && options.tolerance < 1,
              "The tolerance must lie between 0 and 1, not ",
              options.tolerance,
              '.');
      require(form.has_matrix(), "The form has only loads, so there is nothing to solve for.");
      require(!fe.is_discontinuous(),
              "solve() needs a continuous field, which ",
              fe.get_name(),
              " lacks.");
      const bool is_general =
        options.solver == LinearSolver::pmg || options.solver == LinearSolver::direct;
      require(is_general || options.solver == LinearSolver::amg ||
                layout_of(fe.get_field(0)).continuity() == Continuity::full,
              "With ",
              fe.get_name(),
              " the solver must be pmg, amg or direct. The others need the p-multigrid, at least "
              "to check their result.");
      require(is_general || !form.has_advection(),
              "With advection the matrix is not symmetric, so the solver must be pmg or direct.");
      require(!options.compute_spectrum || !form.has_advection(),
              "With advection the matrix is not symmetric, so its spectrum is not computed.");
      require(
        is_general || (form.is_scalar && !form.has_own_code()),
        "With several components, or with terms or constraints of your own, the solver must be "
        "pmg or direct.");
      require(!options.compute_spectrum || form.is_scalar,
              "The spectrum is computed for scalar problems only.");
    }

    /// Let a user's code in the @p form work on the @p original handler, when the form is used on
    /// its twin with the native numbering.
    template <int dim>
    void
    adapt_to_twin(const PolygonalDoFHandler<dim> &original, CheckedForm<dim> &form)
    {
      for (auto &worker : form.workers)
        worker = [&original, own = worker](const auto &cell, auto &matrix, auto &rhs) {
          own(original.cell(cell->index()), matrix, rhs);
        };
      if (form.constraint_makers.empty())
        return;
      AffineConstraints<double> constraints;
      form.start_constraints(original, constraints);
      constraints.close();
      NativeConstraints native;
      native.reinit(DoFAccess::storage(original), constraints, NativeConstraints::WideLines::kept);
      const auto translated = std::make_shared<AffineConstraints<double>>();
      translated->copy_from(native.narrow());
      form.constraint_makers = {[translated](const auto &, AffineConstraints<double> &result) {
        result.copy_from(*translated);
      }};
    }
  } // namespace

  template <int dim>
  NativeProblem<dim>::NativeProblem(const PolygonalDoFHandler<dim> &dof_handler,
                                    const VEMForm<dim>             &given_form,
                                    const VEMSolverOptions         &given_options)
    : form(dof_handler, given_form)
    , options(given_options)
    , original(dof_handler)
  {
    check_solver_options(dof_handler.get_fe(), form, options);
    if (options.solver == LinearSolver::pmg && !DoFAccess::storage(dof_handler).is_conforming())
      options.solver = LinearSolver::direct;
    if (!DoFAccess::storage(dof_handler).renumbering)
      return;
    twin = std::make_unique<PolygonalDoFHandler<dim>>(dof_handler.get_triangulation());
    DoFAccess::make_native_twin(dof_handler, *twin);
    adapt_to_twin(dof_handler, form);
  }

  template class NativeProblem<2>;
  template class NativeProblem<3>;
} // namespace dealvem::internal
