#include <deal.II/base/timer.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_richardson.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include <boost/algorithm/string/predicate.hpp>

#include "equations/checked_solve.h"
#include "equations/deflation.h"
#include "equations/diffusion_assembly.h"
#include "equations/floating_advection.h"
#include "equations/sensitivity.h"
#include "equations/solvability.h"
#include "equations/solve_messages.h"
#include "lac/condensed_storage.h"
#include "lac/matrix_rows.h"
#include "lac/sparse_assembly.h"
#include "lac/sparse_factor.h"
#include "multigrid/coarse/ml_multigrid.h"
#include "multigrid/coarse/near_null_space.h"
#include "multigrid/coarse/smoothed_aggregation.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    using TrilinosVector = TrilinosWrappers::MPI::Vector;

    // With a threshold, a face's higher moments may form an aggregate on which the constant is
    // zero.
    MLMultigrid::Settings
    amg_settings(const DoFStorage &dofs)
    {
      if (dofs.mesh->dim == 2)
        return {1, 0.02};
      return {1, 0, constant_on_skeleton(dofs), 1, 3};
    }

    template <int dim>
    class DiffusionRun
    {
    public:
      DiffusionRun(const PolygonalDoFHandler<dim> &dof_handler,
                   const DiffusionEquation<dim>   &equation,
                   const DiffusionSolverOptions   &options)
        : dof_handler(dof_handler)
        , equation(equation)
        , options(options)
      {}

      DiffusionSolverReport
      run(DistributedVector &solution)
      {
        solve_problem(solution);
        report.solve_seconds += lap();
        check_sensitivity(solution);
        if (const SolveStatus status = report.history.status; status != SolveStatus::converged)
          {
            const bool is_indefinite = may_be_indefinite(dof_handler, equation);
            if (is_indefinite || status == SolveStatus::ill_posed ||
                (status == SolveStatus::stagnated && options.tolerance >= 1e-17) ||
                equation.advection != nullptr)
              report.failure += ' ' + likely_cause(is_indefinite, equation.advection != nullptr);
          }
        report.check_seconds += lap();
        if (options.compute_spectrum)
          find_spectrum();
        return report;
      }

    private:
      void
      solve_problem(DistributedVector &solution)
      {
        tell("assembling");
        check_equation(dof_handler, equation);
        require(equation.advection == nullptr || options.solver == LinearSolver::pmg ||
                  options.solver == LinearSolver::direct,
                "With advection the matrix is not symmetric, so the solver must be pmg or direct.");
        require(equation.advection == nullptr || !options.compute_spectrum,
                "With advection the matrix is not symmetric, so its spectrum is not computed.");
        // Sides that do not match would otherwise be reported as data that do not balance.
        if (!equation.periodic.empty())
          start_constraints(dof_handler, equation, constraints);
        solvability            = examine_solvability(dof_handler, equation);
        report.warnings        = solvability.warnings;
        report.is_pure_neumann = solvability.anchor == Anchor::none;
        require(!report.is_pure_neumann || !options.compute_spectrum,
                "The matrix of a pure Neumann problem is singular, so it has no condition number.");
        if (solvability.anchor != Anchor::firm && equation.advection != nullptr)
          solve_floating_advection(solution);
        else if (solvability.anchor == Anchor::weak)
          solve_with_weak_anchor(solution);
        else
          solve(equation, solution);
        if (report.is_pure_neumann)
          VEMVectorTools::add_constant(
            dof_handler, solution, -VEMVectorTools::compute_mean_value(dof_handler, solution));
      }

      /// Only a problem that may magnify errors pays for solves at other degrees: one whose energy
      /// cancels to a tenth, or whose flow makes it far worse conditioned than diffusion is.
      void
      check_sensitivity(const DistributedVector &solution)
      {
        const double condition_of_diffusion = std::pow(dof_handler.n_dofs(), 2. / dim);
        if (report.history.status != SolveStatus::converged ||
            !((equation.advection != nullptr && rounding_bound > 1e-13 * condition_of_diffusion) ||
              (solvability.anchor == Anchor::firm &&
               std::abs(energy) < 0.1 * negative_energy(dof_handler, equation, solution))))
          return;
        tell("checking whether the problem is well-posed");
        DiffusionSolverOptions settings = options;
        settings.tolerance              = 1e-8;
        if (settings.solver != LinearSolver::direct)
          settings.solver = LinearSolver::pmg;
        if (const std::optional<double> change = change_with_degree<dim>(
              dof_handler,
              solution,
              [&](const PolygonalDoFHandler<dim> &other, DistributedVector &u) {
                // The multigrid may give up on the very problems that are sought here.
                DiffusionSolverOptions own = settings;
                if (other.n_dofs() <= (dim == 2 ? 100000 : 10000))
                  own.solver = LinearSolver::direct;
                DiffusionRun again(other, equation, own);
                again.solve_problem(u);
                return again.report.history.status;
              }))
          {
            report.history.status = SolveStatus::ill_posed;
            report.failure =
              concat("The problem is ill-posed, or so near to it that this mesh "
                     "cannot tell: with one degree more, ",
                     std::isfinite(*change) ?
                       concat("the solution changes by ", std::lround(100 * *change), "%.") :
                       "the solver finds no solution.");
          }
      }

      void
      find_spectrum()
      {
        tell("computing the spectrum");
        if (solvability.anchor == Anchor::weak)
          VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
        if (matrix.m() == 0 || solvability.anchor == Anchor::weak)
          assemble_full_system(
            dof_handler, DiffusionKernel<dim>(equation), constraints, matrix, rhs);
        report.spectrum = compute_spectrum(matrix, constraints);
      }

      void
      tell(const std::string &message) const
      {
        collectively(dof_handler.get_communicator(), [&] {
          if (options.progress)
            options.progress(message);
        });
      }

      double
      lap()
      {
        const auto now = std::chrono::steady_clock::now();
        return Utilities::MPI::max(
          std::chrono::duration<double>(now - std::exchange(lap_start, now)).count(),
          dof_handler.get_communicator());
      }

      /// The default solver copes with a singular matrix, unless a single periodic cell leaves it
      /// nothing but the constant.
      bool
      solves_singular_system() const
      {
        return options.solver == LinearSolver::pmg && equation.advection == nullptr &&
               dof_handler.get_triangulation().n_global_active_cells() > 1;
      }

      /// Where nothing holds the constant firmly, the #held_dof is held at zero.
      void
      make_constraints(const PolygonalDoFHandler<dim> &dofs,
                       AffineConstraints<double>      &result) const
      {
        start_constraints(dofs, equation, result);
        if (solvability.anchor == Anchor::weak ||
            (solvability.anchor == Anchor::none && !solves_singular_system()))
          hold_at_zero(held_dof, result);
        result.close();
      }

      /// The equation whose load is A 1.
      DiffusionEquation<dim>
      load_of_constant() const
      {
        DiffusionEquation<dim> absorption = equation;
        absorption.rhs                    = equation.reaction;
        absorption.load                   = LoadRule::enhanced;
        absorption.neumann.clear();
        for (auto &entry : absorption.robin)
          entry.second.value = entry.second.coefficient;
        return absorption;
      }

      /**
       * With advection, the sum of the equations says nothing. So y and z solve all but that of the
       * DoF which is held, for the data and for a second load, and that last equation tells how
       * much of z is needed. The second load is A 1 if that is not zero, and else the constant by
       * which the data may be off.
       */
      void
      solve_floating_advection(const VectorView &solution)
      {
        const dealii::Functions::ConstantFunction<dim> one(1);
        DiffusionEquation<dim>                         second = load_of_constant();
        if (solvability.anchor == Anchor::none)
          second.rhs = &one;
        DistributedVector y(dof_handler.locally_owned_dofs(), dof_handler.get_communicator()), z(y);
        held_dof = find_upstream_dof(dof_handler, equation);
        solve(equation, y);
        solve(second, z);
        const double factor = residual_of_dof(dof_handler, equation, y, held_dof) /
                              residual_of_dof(dof_handler, second, z, held_dof);
        y.add(-factor, z);
        const SourceBalance &sources = solvability.sources;
        if (solvability.anchor == Anchor::weak)
          {
            VEMVectorTools::add_constant(dof_handler, y, factor);
            report.warnings.emplace_back(
              "The reaction and the Robin coefficient are so small that the solution's level is "
              "sensitive to the discretisation. Set them to 0 for the solution with mean zero.");
          }
        else if (const double misfit = std::abs(factor) * sources.measure;
                 misfit > 1e-6 * sources.magnitude &&
                 report.history.status == SolveStatus::converged)
          {
            const std::string cause =
              concat("The data of the pure Neumann problem are incompatible with its advection, as "
                     "far as this mesh can tell: ",
                     rounded(factor),
                     " must be taken from the right-hand side.");
            require(misfit <= 1e-2 * sources.magnitude, cause);
            report.warnings.push_back(cause + " That has been done.");
          }
        write_entries(y.begin(), vector_layout(dof_handler), solution);
      }

      /**
       * The constant is in the kernel of the diffusion, but not after round-off. So take it out by
       * hand. With m = A 1, the load of the data c and a, and with y and z the solutions for b and
       * m that are zero at one DoF, u = y + α (1 - z). The sum of all equations, m u = 1 b, gives
       * α.
       */
      void
      solve_with_weak_anchor(const VectorView &solution)
      {
        const MPI_Comm    comm = dof_handler.get_communicator();
        DistributedVector y(dof_handler.locally_owned_dofs(), comm), z(y), m(y);
        solve(equation, y);
        solve(load_of_constant(), z, &m);

        const SourceBalance &sources = solvability.sources;
        const double         uptake  = solvability.absorption - m * z,
                     level           = (sources.assembled - m * y) / uptake;
        y.add(-level, z);
        VEMVectorTools::add_constant(dof_handler, y, level);
        const double doubt = (std::abs(sources.assembled - sources.accurate) + sources.doubt +
                              1e-16 * sources.magnitude) /
                             std::abs(uptake),
                     size = y.linfty_norm();
        const std::string cause =
          concat("The reaction and the Robin coefficient are so small that the solution's level "
                 "depends on the quadrature and the round-off of the data: it is uncertain by ",
                 rounded(doubt),
                 ". Set them to 0 for the solution with mean zero.");
        require(doubt <= 1e-2 * size || report.history.status != SolveStatus::converged, cause);
        if (doubt > 1e-6 * size)
          report.warnings.push_back(cause);
        write_entries(y.begin(), vector_layout(dof_handler), solution);
      }

      /// @p data has the equation's operator. @p load, if given, gets the right-hand side over all
      /// DoFs.
      void
      solve(const DiffusionEquation<dim> &data,
            const VectorView             &solution,
            DistributedVector            *load = nullptr)
      {
        make_constraints(dof_handler, constraints);
        const DiffusionKernel<dim> kernel(data, solvability.load_shift);
        // The moments of an indefinite problem cannot be eliminated without pivoting.
        if (options.solver == LinearSolver::pmg || options.solver == LinearSolver::amg ||
            (options.solver == LinearSolver::direct && !may_be_indefinite(dof_handler, equation)))
          solve_condensed(kernel, solution, load);
        else
          solve_full(kernel, solution, load);
        report.solve_seconds += lap();
      }

      /// Add a solve to the report, in which the first failure stays.
      void
      record(const SolveVerdict &verdict)
      {
        SolveHistory &total = report.history;
        if (total.status == SolveStatus::converged &&
            verdict.history.status != SolveStatus::converged)
          {
            total.status   = verdict.history.status;
            report.failure = describe_failure(verdict, options.tolerance);
          }
        total.n_iterations += verdict.history.n_iterations;
        total.convergence_factor =
          std::max(verdict.history.convergence_factor, total.convergence_factor);
        total.relative_residual =
          std::max(verdict.history.relative_residual, total.relative_residual);
        report.algebraic_error = std::max(report.algebraic_error, verdict.error);
        rounding_bound         = std::max(rounding_bound, verdict.rounding_bound);
        energy                 = verdict.energy;
        const double check_seconds =
          Utilities::MPI::max(verdict.check_seconds, dof_handler.get_communicator());
        report.check_seconds += check_seconds;
        report.solve_seconds -= check_seconds;
        if (const std::optional<std::string> warning =
              describe_round_off(verdict, options.tolerance);
            warning && !std::exchange(has_warned_of_round_off, true))
          report.warnings.push_back(*warning);
        report.stagnated = report.stagnated || verdict.has_stagnated;
        if (verdict.history.status != SolveStatus::converged)
          tell("the solver has given up");
      }

      template <typename Solver, typename Checked, typename Multigrid>
      void
      iterate(Checked &&checked, const Multigrid &cycle)
      {
        iterate<Solver>(checked, cycle, cycle);
      }

      template <typename Solver, typename Checked, typename Preconditioner, typename Inverse>
      void
      iterate(Checked &&checked, const Preconditioner &preconditioner, const Inverse &inverse)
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

      template <typename Checked, typename Inverse>
      void
      apply(Checked &&checked, const Inverse &inverse)
      {
        report.setup_seconds += lap();
        record(checked.apply(inverse));
      }

      void
      solve_condensed(const DiffusionKernel<dim> &kernel,
                      const VectorView           &solution,
                      DistributedVector          *load)
      {
        CondensedSystem<dim> system;
        system.reinit(dof_handler, constraints);
        CondensedStorage &storage = CondensedStorage::of(system);
        assemble_condensed_system(kernel, system);
        if (load != nullptr)
          std::copy(storage.full_rhs.begin(), storage.full_rhs.end(), load->begin());
        report.assembly_seconds += lap();

        tell("setting up the solver");
        DistributedVector x;
        system.initialize_vector(x);
        const auto checked = [&] {
          return CheckedSolve(system, x, system.get_rhs(), storage.skeleton.diagonal(), options);
        };
        using CG = SolverCG<DistributedVector>;
        if (options.solver == LinearSolver::pmg)
          {
            PreconditionPMG<dim> preconditioner;
            preconditioner.initialize(system, options.pmg);
            if (!system.is_symmetric())
              iterate<RightGMRES<DistributedVector>>(checked(), preconditioner);
            else if (solvability.anchor == Anchor::none && solves_singular_system())
              iterate_on_singular(system, preconditioner, x);
            else
              iterate<CG>(checked(), preconditioner);
          }
        else if (auto sparse = skeleton_matrix(storage.skeleton);
                 options.solver == LinearSolver::amg && MLMultigrid::is_available())
          iterate<CG>(checked(),
                      MLMultigrid(std::move(sparse), amg_settings(storage.skeleton.dofs())));
        else if (options.solver == LinearSolver::amg)
          iterate<CG>(checked(),
                      SmoothedAggregation(std::move(sparse),
                                          {1, 1, constant_on_skeleton(storage.skeleton.dofs())},
                                          {dim, 3, &storage.skeleton}));
        else
          apply(checked(), SparseFactor(sparse, dim));
        system.recover_solution(x, solution);
      }

      /// What round-off leaves of the load's sum is spread in proportion to the diagonal.
      void
      iterate_on_singular(const CondensedSystem<dim> &system,
                          const PreconditionPMG<dim> &preconditioner,
                          DistributedVector          &x)
      {
        const SkeletonSystem     &skeleton = CondensedStorage::of(system).skeleton;
        const std::vector<double> ones     = constant_on_skeleton(skeleton.dofs()),
                                  diagonal = skeleton.diagonal();
        DistributedVector constant(x), spread(x);
        for (unsigned int i = 0; i < ones.size(); ++i)
          {
            constant.local_element(i) = diagonal[i] != 0 ? ones[i] : 0;
            spread.local_element(i)   = diagonal[i] * ones[i];
          }
        const double sigma = spread.linfty_norm();
        spread /= constant * spread;
        const Deflated deflated(system, spread, constant, sigma);
        iterate<SolverCG<DistributedVector>>(
          CheckedSolve(deflated, x, system.get_rhs(), diagonal, options),
          Deflated(preconditioner, constant, spread, 1 / sigma));
      }

      void
      solve_full(const DiffusionKernel<dim> &kernel,
                 const VectorView           &solution,
                 DistributedVector          *load)
      {
        assemble_full_system(dof_handler, kernel, constraints, matrix, rhs);
        if (load != nullptr)
          std::copy_n(local_entries(rhs), load->locally_owned_size(), load->begin());
        report.assembly_seconds += lap();

        tell("setting up the solver");
        TrilinosVector      x(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
        std::vector<double> diagonal;
        for (const DoFIndex row : dof_handler.locally_owned_dofs())
          diagonal.push_back(constraints.is_constrained(row) ? 0 : matrix.diag_element(row));
        CheckedSolve checked(matrix, x, rhs, std::move(diagonal), options);
        if (options.solver == LinearSolver::direct)
          apply(checked, SparseFactor(MatrixRows(matrix).copy(), dim));
        else if (options.solver == LinearSolver::cg)
          iterate_without_multigrid(checked, PreconditionIdentity());
        else if (options.solver == LinearSolver::ic)
          solve_by_incomplete_factor(checked);
        else
          solve_published(kernel, checked);
        constraints.distribute(x);
        write_entries(local_entries(x), vector_layout(dof_handler), solution);
      }

      /// Such a preconditioner does not see a smooth error, so the default one estimates it.
      template <typename Preconditioner>
      void
      iterate_without_multigrid(
        CheckedSolve<TrilinosWrappers::SparseMatrix, TrilinosVector> &checked,
        const Preconditioner                                         &preconditioner)
      {
        report.setup_seconds += lap();
        PreconditionPMG<dim> cycle;
        cycle.initialize(dof_handler, constraints, matrix, options.pmg);
        report.check_seconds += lap();
        iterate<SolverCG<TrilinosVector>>(checked, preconditioner, cycle);
      }

      void
      solve_by_incomplete_factor(
        [[maybe_unused]] CheckedSolve<TrilinosWrappers::SparseMatrix, TrilinosVector> &checked)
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

      void
      solve_published(const DiffusionKernel<dim>                                   &kernel,
                      CheckedSolve<TrilinosWrappers::SparseMatrix, TrilinosVector> &checked)
      {
        PublishedMGOptions settings = options.published;
        if (solvability.anchor != Anchor::firm && settings.transfer == TransferRule::zero &&
            dof_handler.get_fe().degree > 1 && settings.n_levels != 1)
          {
            settings.transfer = TransferRule::projection;
            const std::string warning =
              "The paper's transfer does not keep constants, which a problem without a Dirichlet "
              "boundary needs. The projection transfer is used.";
            if (std::find(report.warnings.begin(), report.warnings.end(), warning) ==
                report.warnings.end())
              report.warnings.push_back(warning);
          }
        PreconditionPublishedMG<dim> cycle;
        cycle.initialize(
          dof_handler,
          constraints,
          matrix,
          [&](const PolygonalDoFHandler<dim> &dofs,
              AffineConstraints<double>      &level_constraints,
              TrilinosWrappers::SparseMatrix &level_matrix) {
            make_constraints(dofs, level_constraints);
            TrilinosVector unused;
            assemble_full_system(dofs, kernel, level_constraints, level_matrix, unused);
          },
          settings);
        if (options.outer == OuterIteration::stationary)
          iterate<SolverRichardson<TrilinosVector>>(checked, cycle);
        else if (settings.symmetric)
          iterate<SolverCG<TrilinosVector>>(checked, cycle);
        else
          iterate<SolverFlexibleCG<TrilinosVector>>(checked, cycle);
      }

      const PolygonalDoFHandler<dim>       &dof_handler;
      const DiffusionEquation<dim>         &equation;
      const DiffusionSolverOptions         &options;
      std::chrono::steady_clock::time_point lap_start = std::chrono::steady_clock::now();
      Solvability                           solvability;
      AffineConstraints<double>             constraints;
      TrilinosWrappers::SparseMatrix        matrix;
      TrilinosVector                        rhs;
      DiffusionSolverReport                 report;
      /// A vertex value, and no periodic copy of another.
      DoFIndex held_dof = 0;
      /// The largest SolveVerdict::rounding_bound, and the last SolveVerdict::energy.
      double rounding_bound = 0, energy = 0;
      bool   has_warned_of_round_off = false;
    };
  } // namespace

  template <int dim>
  DiffusionSolverReport
  solve_diffusion(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation,
                  const VectorView               &solution,
                  const DiffusionSolverOptions   &options)
  {
    require_mpi("solve_diffusion()");
    require(options.tolerance > 0 && options.tolerance < 1,
            "The tolerance must lie between 0 and 1, not ",
            options.tolerance,
            '.');
    require_fit(solution, vector_layout(dof_handler));
    const bool is_renumbered = static_cast<bool>(DoFAccess::storage(dof_handler).renumbering);
    PolygonalDoFHandler<dim> twin(dof_handler.get_triangulation());
    if (is_renumbered)
      DoFAccess::make_native_twin(dof_handler, twin);
    const PolygonalDoFHandler<dim> &dofs = is_renumbered ? twin : dof_handler;
    DistributedVector               native(dofs.locally_owned_dofs(), dofs.get_communicator());
    DiffusionSolverReport           report;
    try
      {
        report = DiffusionRun<dim>(dofs, equation, options).run(native);
      }
    catch (const ExcVEM &error)
      {
        if (options.solver != LinearSolver::pmg ||
            !boost::algorithm::starts_with(error.what(), "The matrix is not positive definite") ||
            !may_be_indefinite(dofs, equation))
          throw;
        DiffusionSolverOptions direct = options;
        direct.solver                 = LinearSolver::direct;
        report                        = DiffusionRun<dim>(dofs, equation, direct).run(native);
        report.warnings.emplace_back(
          "The negative reaction or Robin coefficient makes the matrix indefinite, so the direct "
          "solver has taken the multigrid's place.");
      }
    write_entries(native.begin(), vector_layout(dof_handler), solution);
    return report;
  }

  template DiffusionSolverReport
  solve_diffusion(const PolygonalDoFHandler<2> &,
                  const DiffusionEquation<2> &,
                  const VectorView &,
                  const DiffusionSolverOptions &);
  template DiffusionSolverReport
  solve_diffusion(const PolygonalDoFHandler<3> &,
                  const DiffusionEquation<3> &,
                  const VectorView &,
                  const DiffusionSolverOptions &);
} // namespace dealvem
