#ifndef dealvem_numerics_solve_linear_solve_h
#define dealvem_numerics_solve_linear_solve_h

#include "numerics/solve/checked_solve.h"
#include "numerics/solve/quantity_accuracy.h"

namespace dealvem::internal
{
  /// One linear system, as the examination of its problem has prepared it.
  template <int dim>
  struct LinearProblem
  {
    const CheckedForm<dim> &form;
    /// Gives the closed constraints for any handler of the mesh.
    typename VEMForm<dim>::ConstraintMaker make_constraints;
    /// Whether the constant has little or no energy, and whether it is in the matrix's kernel.
    bool is_floating = false, is_singular = false;
    /// Whether a direct solver must pivot, where condensation does not.
    bool needs_pivoting = false;
  };

  /// Assembles and solves systems with the solver of the options, and adds each to one #report.
  template <int dim>
  class LinearSolve
  {
  public:
    LinearSolve(const PolygonalDoFHandler<dim> &dof_handler, VEMSolverOptions options)
      : dof_handler(dof_handler)
      , options(std::move(options))
    {}

    /// @p load, if given, gets the right-hand side over all DoFs.
    void
    solve(const LinearProblem<dim> &problem,
          const VectorView         &solution,
          DistributedVector        *load = nullptr);

    /// Set up for solve_again(), with zero in place of all Dirichlet values. The solver is one for
    /// the condensed system.
    void
    prepare(const LinearProblem<dim> &problem);

    /// Solve for a @p load to which no constraints were applied. A @p guess saves iterations.
    void
    solve_again(const DistributedVector &load,
                DistributedVector       &solution,
                const DistributedVector *guess = nullptr);

    /// Pass a @p message to VEMSolverOptions::progress.
    void
    tell(const std::string &message) const;

    /// The wall time since the last call.
    double
    lap();

    /// Add a @p warning, unless the report has it already.
    void
    warn(const std::string &warning);

    VEMSolverReport report;
    /// The largest SolveVerdict::rounding_bound, and the last SolveVerdict::energy.
    double rounding_bound = 0, energy = 0;

  private:
    using TrilinosVector = dealii::TrilinosWrappers::MPI::Vector;
    using CheckedFull    = CheckedSolve<dealii::TrilinosWrappers::SparseMatrix, TrilinosVector>;

    /// Add a solve to the report, in which the first failure stays.
    void
    record(const SolveVerdict &verdict);

    /// Fill the report's plan, of which the @p preconditioner has its part.
    void
    note_plan(const LinearProblem<dim> &problem,
              const std::string        &method,
              const std::string        &reason,
              const SolverPlan         &preconditioner = {});

    /// The @p inverse estimates the error.
    template <typename Solver, typename Checked, typename Preconditioner, typename Inverse>
    void
    iterate(Checked &&checked, const Preconditioner &preconditioner, const Inverse &inverse);
    template <typename Solver, typename Checked, typename Multigrid>
    void
    iterate(Checked &&checked, const Multigrid &cycle);
    template <typename Checked, typename Inverse>
    void
    apply(Checked &&checked, const Inverse &inverse);

    /// Assemble the #system, and set #solve_condensed.
    void
    set_up_condensed(const LinearProblem<dim> &problem);

    void
    set_up_multigrid(const LinearProblem<dim> &problem);

    void
    set_up_saddle_point(const LinearProblem<dim> &problem);

    /// Call refine_quantities() after a solve, and add its result to the report.
    template <typename Inverse>
    void
    check_quantities(const CheckedForm<dim>    &form,
                     const std::vector<double> &diagonal,
                     const Inverse             &inverse,
                     DistributedVector         &x);
    void
    iterate_on_singular(const PreconditionPMG<dim> &preconditioner, DistributedVector &x);

    void
    solve_full(const LinearProblem<dim> &problem,
               const VectorView         &solution,
               DistributedVector        *load);
    template <typename Preconditioner>
    void
    iterate_without_multigrid(CheckedFull &checked, const Preconditioner &preconditioner);
    void
    solve_by_incomplete_factor(CheckedFull &checked);
    void
    solve_published(const LinearProblem<dim> &problem, CheckedFull &checked);

    const PolygonalDoFHandler<dim>        &dof_handler;
    VEMSolverOptions                       options;
    std::chrono::steady_clock::time_point  lap_start = std::chrono::steady_clock::now();
    dealii::AffineConstraints<double>      constraints;
    dealii::TrilinosWrappers::SparseMatrix matrix;
    bool                                   has_warned_of_round_off = false, is_prepared = false;
    double                                 least_error_to_warn_of = 0;

    std::unique_ptr<CondensedSystem<dim>> system;
    /// Solves for the #system's present right-hand side. It keeps the preconditioner.
    std::function<void(DistributedVector &)> solve_condensed;
  };
} // namespace dealvem::internal

#endif
