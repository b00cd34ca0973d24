#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_richardson.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <dealvem/multigrid/precondition_saddle_point.h>

#include "lac/condensed_storage.h"
#include "lac/matrix_rows.h"
#include "lac/sparse/sparse_assembly.h"
#include "lac/sparse/sparse_factor.h"
#include "multigrid/amg/ml_multigrid.h"
#include "multigrid/amg/smoothed_aggregation.h"
#include "multigrid/near_null_space.h"
#include "numerics/forms/cell_integrator.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/solve_messages.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The residual of a slender body stagnates as a rule, and so does one among many solves. An
    /// error below this is no news then.
    constexpr double harmless_error = 1e-6;

    // With a threshold, a face's higher moments may form an aggregate on which the constant is
    // zero.
    MLMultigrid::Settings
    amg_settings(const FieldDoFs &field)
    {
      if (field.mesh->dim == 2)
        return {1, 0.02};
      return {1, 0, constant_on_skeleton(field), 1, 3};
    }

    std::string
    describe_solver(const LinearSolver solver)
    {
      switch (solver)
        {
          case LinearSolver::published:
            return "the paper's multigrid";
          case LinearSolver::amg:
            return "CG with an algebraic multigrid";
          case LinearSolver::direct:
            return "a direct solver";
          case LinearSolver::ic:
            return "CG with an incomplete factor";
          default:
            return "CG";
        }
    }

    std::string
    on_condensed(const std::string &method, const std::uint64_t n_unknowns)
    {
      return concat(method, " on the ", counted(n_unknowns, "unknown"), " left after condensation");
    }

    /// The condensed matrix, for pivoting. A floating pressure is held on one cell, which changes
    /// no solution of a consistent system but by its level.
    DistributedMatrix
    regular_saddle_point(const CondensedStorage &storage, const std::vector<double> &diagonal)
    {
      DistributedMatrix matrix = storage.sparse_matrix();
      matrix.is_symmetric      = false;
      if (!storage.coupling->is_floating)
        return matrix;
      const auto &pressures = storage.coupling->pressures;
      const auto  held      = std::find_if(
        pressures.begin(), pressures.end(), [](const PressureCoupling::Pressure &pressure) {
          return pressure.measure > 0;
        });
      if (sum_below(matrix.communicator(), held != pressures.end() ? 1 : 0) == 0 &&
          held != pressures.end())
        for (std::size_t k = matrix.starts[held->index]; k < matrix.starts[held->index + 1]; ++k)
          matrix.values[k] -= matrix.columns[k] == held->index ? diagonal[held->index] : 0;
      return matrix;
    }

    /// The inverse of an assembled matrix, for vectors in any numbering.
    class FullInverse
    {
    public:
      FullInverse(const DoFStorage &dofs, const TrilinosWrappers::SparseMatrix &matrix)
        : layout(vector_layout(dofs))
        , factor(MatrixRows(dofs, matrix).copy(), dofs.mesh->dim)
      {}

      void
      vmult(const VectorView &dst, const ConstVectorView &src) const
      {
        std::vector<double> result(layout.partitioner.locally_owned_size());
        factor.vmult_add(result.data(), 1, VectorEntries(src, layout).begin());
        write_entries(result.data(), layout, dst);
      }

    private:
      VectorLayout layout;
      SparseFactor factor;
    };
  } // namespace

  template <int dim>
  void
  LinearSolve<dim>::solve(const LinearProblem<dim> &problem,
                          const VectorView         &solution,
                          DistributedVector        *load)
  {
    least_error_to_warn_of = problem.form.elasticities.empty() ? 0 : harmless_error;
    problem.make_constraints(dof_handler, constraints);
    // The moments of an indefinite problem cannot be eliminated without pivoting.
    if (options.solver == LinearSolver::pmg || options.solver == LinearSolver::amg ||
        (options.solver == LinearSolver::direct && !problem.needs_pivoting))
      {
        set_up_condensed(problem);
        if (load != nullptr)
          std::copy(CondensedStorage::of(*system).full_rhs.begin(),
                    CondensedStorage::of(*system).full_rhs.end(),
                    load->begin());
        DistributedVector x;
        system->initialize_vector(x);
        std::exchange(solve_condensed, {})(x);
        std::exchange(system, {})->recover_solution(x, solution);
      }
    else
      solve_full(problem, solution, load);
    report.solve_seconds += lap();
  }

  template <int dim>
  void
  LinearSolve<dim>::prepare(const LinearProblem<dim> &problem)
  {
    require(options.solver == LinearSolver::pmg || options.solver == LinearSolver::amg ||
              options.solver == LinearSolver::direct,
            "For modes, time steps and effective tensors, the solver must be pmg, amg or direct.");
    lap();
    tell("assembling");
    solve_condensed = {};
    system.reset();
    least_error_to_warn_of = harmless_error;
    is_prepared            = true;
    problem.make_constraints(dof_handler, constraints);
    for (const auto &line : constraints.get_lines())
      constraints.set_inhomogeneity(line.index, 0);
    set_up_condensed(problem);
    report.setup_seconds += lap();
  }

  // With a guess, the correction need only bring the residual to where it would be without.
  template <int dim>
  void
  LinearSolve<dim>::solve_again(const DistributedVector &load,
                                DistributedVector       &solution,
                                const DistributedVector *guess)
  {
    CondensedStorage &storage = CondensedStorage::of(*system);
    report.assembly_seconds += lap();
    storage.set_unconstrained_load(load.begin());
    DistributedVector x(storage.rhs.get_partitioner()), start(x);
    const double      tolerance = options.tolerance;
    if (guess != nullptr && !storage.skeleton.has_multipliers && storage.wide.size() == 0)
      {
        std::copy_n(guess->begin(), start.locally_owned_size(), start.begin());
        for (const unsigned int i : storage.skeleton.constrained)
          start.local_element(i) = 0;
        system->vmult(x, start);
        x.sadd(-1., storage.rhs);
        if (const double gain = storage.rhs.l2_norm() / x.l2_norm(); gain > 1)
          {
            storage.rhs       = x;
            options.tolerance = std::max(tolerance, std::min(tolerance * gain, 1e-2));
          }
        else
          start = 0;
        x = 0;
      }
    report.solve_seconds += lap();
    solve_condensed(x);
    options.tolerance = tolerance;
    system->recover_solution(x += start, solution);
    report.solve_seconds += lap();
  }

  template <int dim>
  void
  LinearSolve<dim>::tell(const std::string &message) const
  {
    collectively(dof_handler.get_communicator(), [&] {
      if (options.progress)
        options.progress(message);
    });
  }

  template <int dim>
  double
  LinearSolve<dim>::lap()
  {
    const auto now = std::chrono::steady_clock::now();
    return Utilities::MPI::max(
      std::chrono::duration<double>(now - std::exchange(lap_start, now)).count(),
      dof_handler.get_communicator());
  }

  template <int dim>
  void
  LinearSolve<dim>::warn(const std::string &warning)
  {
    if (std::find(report.warnings.begin(), report.warnings.end(), warning) == report.warnings.end())
      report.warnings.push_back(warning);
  }

  template <int dim>
  void
  LinearSolve<dim>::note_plan(const LinearProblem<dim> &problem,
                              const std::string        &method,
                              const std::string        &reason,
                              const SolverPlan         &preconditioner)
  {
    std::vector<SolverPlan::Decision> &decisions = report.plan.decisions;
    decisions                                    = {{"method", method, reason}};
    if (problem.is_floating)
      decisions.push_back(
        {"constant",
         problem.is_singular ? "kept out of the iteration" : "found apart, with one DoF held",
         "no Dirichlet value, reaction or Robin condition holds it firmly"});
    decisions.insert(
      decisions.end(), preconditioner.decisions.begin(), preconditioner.decisions.end());
  }

  template <int dim>
  void
  LinearSolve<dim>::record(const SolveVerdict &verdict)
  {
    SolveHistory &total = report.history;
    if (total.status == SolveStatus::converged && verdict.history.status != SolveStatus::converged)
      {
        total.status   = verdict.history.status;
        report.failure = describe_failure(verdict, options.tolerance);
      }
    total.n_iterations += verdict.history.n_iterations;
    total.convergence_factor =
      std::max(verdict.history.convergence_factor, total.convergence_factor);
    total.relative_residual = std::max(verdict.history.relative_residual, total.relative_residual);
    report.algebraic_error  = std::max(report.algebraic_error, verdict.error);
    rounding_bound          = std::max(rounding_bound, verdict.rounding_bound);
    energy                  = verdict.energy;
    const double check_seconds =
      Utilities::MPI::max(verdict.check_seconds, dof_handler.get_communicator());
    report.check_seconds += check_seconds;
    report.solve_seconds -= check_seconds;
    if (const std::optional<std::string> warning = describe_round_off(verdict, options.tolerance);
        warning && std::max(verdict.error, verdict.rounding_bound) >= least_error_to_warn_of &&
        !std::exchange(has_warned_of_round_off, true))
      warn(*warning);
    report.stagnated = report.stagnated || verdict.has_stagnated;
    if (verdict.history.status != SolveStatus::converged)
      tell("the solver has given up");
  }

  template <int dim>
  template <typename Solver, typename Checked, typename Preconditioner, typename Inverse>
  void
  LinearSolve<dim>::iterate(Checked             &&checked,
                            const Preconditioner &preconditioner,
                            const Inverse        &inverse)
  {
    report.setup_seconds += lap();
    record(checked.template iterate<Solver>(
      preconditioner, inverse, [this](const SolveHistory &history) {
        tell(concat("iteration ",
                    history.n_iterations,
                    ", relative residual ",
                    static_cast<float>(history.relative_residual)));
      }));
  }

  template <int dim>
  template <typename Solver, typename Checked, typename Multigrid>
  void
  LinearSolve<dim>::iterate(Checked &&checked, const Multigrid &cycle)
  {
    iterate<Solver>(checked, cycle, cycle);
  }

  template <int dim>
  template <typename Checked, typename Inverse>
  void
  LinearSolve<dim>::apply(Checked &&checked, const Inverse &inverse)
  {
    report.setup_seconds += lap();
    record(checked.apply(inverse));
  }

  template <int dim>
  void
  LinearSolve<dim>::set_up_condensed(const LinearProblem<dim> &problem)
  {
    system = std::make_unique<CondensedSystem<dim>>();
    system->reinit(dof_handler, constraints);
    CondensedStorage &storage  = CondensedStorage::of(*system);
    storage.may_hold_residuals = !problem.form.workers.empty();
    storage.warn               = [this](const std::string &warning) { warn(warning); };
    assemble_condensed_system(problem.form, *system);
    report.assembly_seconds += lap();

    tell("setting up the solver");
    const SkeletonSystem &skeleton = storage.skeleton;
    if (options.solver != LinearSolver::pmg)
      note_plan(problem,
                on_condensed(describe_solver(options.solver), system->m()),
                "the options ask for it");
    if (skeleton.has_multipliers)
      return set_up_saddle_point(problem);
    if (options.solver == LinearSolver::pmg)
      return set_up_multigrid(problem);

    const auto checked = [this, diagonal = skeleton.diagonal()](DistributedVector &x) {
      return CheckedSolve(*system, x, system->get_rhs(), diagonal, options);
    };
    const auto iterate_with = [&](const auto &cycle) {
      solve_condensed = [this, checked, cycle](DistributedVector &x) {
        iterate<SolverCG<DistributedVector>>(checked(x), *cycle);
      };
    };
    if (auto sparse = skeleton_matrix(skeleton); options.solver == LinearSolver::direct)
      solve_condensed = [this, checked, factor = std::make_shared<SparseFactor>(sparse, dim)](
                          DistributedVector &x) { apply(checked(x), *factor); };
    else if (MLMultigrid::is_available())
      iterate_with(
        std::make_shared<MLMultigrid>(std::move(sparse), amg_settings(skeleton.field())));
    else
      iterate_with(std::shared_ptr<SmoothedAggregation>(new SmoothedAggregation(
        std::move(sparse), {1, 1, constant_on_skeleton(skeleton.field())}, {dim, 3, &skeleton})));
  }

  template <int dim>
  void
  LinearSolve<dim>::set_up_multigrid(const LinearProblem<dim> &problem)
  {
    PMGOptions settings = options.pmg;
    // One field with further components has no rigid motions.
    if (const FE_VEM<dim> &fe = dof_handler.get_fe();
        problem.form.near_null_space != NearNullSpace::constants &&
        (fe.n_fields() > 1 || fe.n_components() == dim))
      settings.near_null_space = problem.form.near_null_space;
    const auto preconditioner = std::make_shared<PreconditionPMG<dim>>();
    preconditioner->initialize(*system, settings);
    note_plan(problem,
              on_condensed(system->is_symmetric() ? "CG with multigrid" : "GMRES with multigrid",
                           system->m()),
              system->is_symmetric() ? "the matrix is symmetric" : "the matrix is not symmetric",
              preconditioner->get_plan());
    if (problem.is_singular)
      solve_condensed = [this, preconditioner](DistributedVector &x) {
        iterate_on_singular(*preconditioner, x);
      };
    else
      solve_condensed =
        [this,
         preconditioner,
         &form    = problem.form,
         diagonal = CondensedStorage::of(*system).skeleton.diagonal()](DistributedVector &x) {
          if (CheckedSolve checked(*system, x, system->get_rhs(), diagonal, options);
              system->is_symmetric())
            iterate<SolverCG<DistributedVector>>(checked, *preconditioner);
          else
            iterate<RightGMRES<DistributedVector>>(checked, *preconditioner);
          check_quantities(form, diagonal, *preconditioner, x);
        };
  }

  template <int dim>
  void
  LinearSolve<dim>::set_up_saddle_point(const LinearProblem<dim> &problem)
  {
    // A pressure's row has no diagonal entry to speak of, so its Schur complement stands for that.
    const CondensedStorage &storage  = CondensedStorage::of(*system);
    std::vector<double>     diagonal = storage.skeleton.diagonal();
    for (const PressureCoupling::Pressure &pressure : storage.coupling->pressures)
      diagonal[pressure.index] =
        pressure.scale * pressure.scale * (std::abs(pressure.diagonal) + std::abs(pressure.schur));
    const auto solve_with = [&](const auto &inverse, const auto &run) {
      solve_condensed = [this, inverse, run, diagonal, &form = problem.form](DistributedVector &x) {
        run(CheckedSolve(*system, x, system->get_rhs(), diagonal, options, Energy::meaningless),
            *inverse);
        check_quantities(form, diagonal, *inverse, x);
      };
    };
    if (options.solver == LinearSolver::direct)
      return solve_with(
        std::make_shared<SparseFactor>(regular_saddle_point(storage, diagonal), dim),
        [this](auto &&checked, const SparseFactor &factor) { this->apply(checked, factor); });

    const SaddlePointOptions defaults;
    SaddlePointOptions       settings;
    static_cast<PMGOptions &>(settings) = options.pmg;
    settings.near_null_space            = defaults.near_null_space;
    settings.n_coarse_cycles  = std::max(settings.n_coarse_cycles, defaults.n_coarse_cycles);
    const auto preconditioner = std::make_shared<PreconditionSaddlePoint<dim>>();
    preconditioner->initialize(*system, settings);
    note_plan(problem,
              on_condensed("GMRES with multigrid", system->m()),
              "the system has a pressure",
              preconditioner->get_plan());
    solve_with(preconditioner, [this](auto &&checked, const PreconditionSaddlePoint<dim> &cycle) {
      this->template iterate<RightGMRES<DistributedVector>>(checked, cycle);
    });
  }

  // A quantity that is truly zero looks like one that round-off has drowned, so neither is a
  // failure.
  template <int dim>
  template <typename Inverse>
  void
  LinearSolve<dim>::check_quantities(const CheckedForm<dim>    &form,
                                     const std::vector<double> &diagonal,
                                     const Inverse             &inverse,
                                     DistributedVector         &x)
  {
    if (form.is_scalar || report.history.status != SolveStatus::converged)
      return;
    VEMSolverOptions rest = options;
    rest.max_iterations -= std::min(report.history.n_iterations, rest.max_iterations);
    const QuantityAccuracy reached = refine_quantities(
      form,
      *system,
      diagonal,
      [&](DistributedVector &dst, const DistributedVector &src) { inverse.vmult(dst, src); },
      rest,
      x);
    report.history.n_iterations += reached.n_iterations;
    report.algebraic_error = std::max(report.algebraic_error, reached.relative_error);
    if (reached.relative_error <= std::max(max_trusted_error, error_target(options)))
      return;
    // Among many solves, some may have a solution that is zero.
    if (reached.is_at_round_off)
      return is_prepared ? void() : warn(describe_small_quantity(reached));
    report.history.status = SolveStatus::iteration_limit;
    report.failure        = describe_small_quantity(reached);
  }

  // What round-off leaves of the load's sum is spread in proportion to the diagonal.
  template <int dim>
  void
  LinearSolve<dim>::iterate_on_singular(const PreconditionPMG<dim> &preconditioner,
                                        DistributedVector          &x)
  {
    const SkeletonSystem     &skeleton = CondensedStorage::of(*system).skeleton;
    const std::vector<double> ones     = constant_on_skeleton(skeleton.field()),
                              diagonal = skeleton.diagonal();
    DistributedVector constant(x), spread(x);
    for (unsigned int i = 0; i < ones.size(); ++i)
      {
        constant.local_element(i) = diagonal[i] != 0 ? ones[i] : 0;
        spread.local_element(i)   = diagonal[i] * ones[i];
      }
    const double sigma = spread.linfty_norm();
    spread /= constant * spread;
    const Deflated deflated(*system, spread, constant, sigma);
    iterate<SolverCG<DistributedVector>>(
      CheckedSolve(deflated, x, system->get_rhs(), diagonal, options),
      Deflated(preconditioner, constant, spread, 1 / sigma));
  }

  template <int dim>
  void
  LinearSolve<dim>::solve_full(const LinearProblem<dim> &problem,
                               const VectorView         &solution,
                               DistributedVector        *load)
  {
    const VectorLayout layout = vector_layout(dof_handler);
    TrilinosVector     rhs;
    assemble_full_system(dof_handler, problem.form, constraints, matrix, rhs);
    if (load != nullptr)
      read_entries(rhs, layout, load->begin());
    report.assembly_seconds += lap();

    tell("setting up the solver");
    TrilinosVector      x(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
    std::vector<double> diagonal;
    for (const DoFIndex row : dof_handler.locally_owned_dofs())
      diagonal.push_back(constraints.is_constrained(row) ? 0 : matrix.diag_element(row));
    note_plan(problem,
              concat(describe_solver(options.solver), " on all ", counted(x.size(), "DoF")),
              "the options ask for it");
    CheckedFull checked(matrix, x, rhs, std::move(diagonal), options);
    if (options.solver == LinearSolver::direct)
      apply(checked, FullInverse(DoFAccess::storage(dof_handler), matrix));
    else if (options.solver == LinearSolver::cg)
      iterate_without_multigrid(checked, PreconditionIdentity());
    else if (options.solver == LinearSolver::ic)
      solve_by_incomplete_factor(checked);
    else
      solve_published(problem, checked);
    constraints.distribute(x);
    write_entries(VectorEntries(x, layout).begin(), layout, solution);
  }

  // Such a preconditioner does not see a smooth error, so the default one estimates it.
  template <int dim>
  template <typename Preconditioner>
  void
  LinearSolve<dim>::iterate_without_multigrid(CheckedFull          &checked,
                                              const Preconditioner &preconditioner)
  {
    report.setup_seconds += lap();
    PreconditionPMG<dim> cycle;
    cycle.initialize(dof_handler, constraints, matrix, options.pmg);
    report.check_seconds += lap();
    iterate<SolverCG<TrilinosVector>>(checked, preconditioner, cycle);
  }

  template <int dim>
  void
  LinearSolve<dim>::solve_by_incomplete_factor([[maybe_unused]] CheckedFull &checked)
  {
#if defined(DEALVEM_TRILINOS_IS_TPETRA) && !defined(DEAL_II_TRILINOS_WITH_IFPACK2)
    fail("The solver ic needs a Trilinos with Ifpack or Ifpack2. Choose another.");
#else
    // On a symmetric matrix ILU(0) is IC(0). Ifpack's own IC drops entries by size instead.
    TrilinosWrappers::PreconditionILU preconditioner;
    preconditioner.initialize(matrix);
    iterate_without_multigrid(checked, preconditioner);
#endif
  }

  template <int dim>
  void
  LinearSolve<dim>::solve_published(const LinearProblem<dim> &problem, CheckedFull &checked)
  {
    PublishedMGOptions settings = options.published;
    if (problem.is_floating && settings.transfer == TransferRule::zero &&
        dof_handler.get_fe().degree > 1 && settings.n_levels != 1)
      {
        settings.transfer = TransferRule::projection;
        warn("The paper's transfer does not keep constants, which a problem without a Dirichlet "
             "boundary needs. The projection transfer is used.");
      }
    PreconditionPublishedMG<dim> cycle;
    cycle.initialize(
      dof_handler,
      constraints,
      matrix,
      [&](const PolygonalDoFHandler<dim> &dofs,
          AffineConstraints<double>      &level_constraints,
          TrilinosWrappers::SparseMatrix &level_matrix) {
        problem.make_constraints(dofs, level_constraints);
        TrilinosVector unused;
        assemble_full_system(dofs, problem.form, level_constraints, level_matrix, unused);
      },
      settings);
    if (options.outer == OuterIteration::stationary)
      iterate<SolverRichardson<TrilinosVector>>(checked, cycle);
    else if (settings.symmetric)
      iterate<SolverCG<TrilinosVector>>(checked, cycle);
    else
      iterate<SolverFlexibleCG<TrilinosVector>>(checked, cycle);
  }

  template class LinearSolve<2>;
  template class LinearSolve<3>;
} // namespace dealvem::internal
