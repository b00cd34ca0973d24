#include <deal.II/base/timer.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_richardson.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include "equations/checked_solve.h"
#include "equations/deflation.h"
#include "equations/diffusion_assembly.h"
#include "equations/floating_advection.h"
#include "equations/solvability.h"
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
      run(const VectorView &solution)
      {
        tell("assembling");
        check_equation(dof_handler, equation);
        require(equation.advection == nullptr || options.solver == LinearSolver::pmg ||
                  options.solver == LinearSolver::direct,
                "With advection the matrix is not symmetric, so the solver must be pmg or direct.");
        require(equation.advection == nullptr || !options.compute_spectrum,
                "With advection the matrix is not symmetric, so its spectrum is not computed.");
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

        if (options.compute_spectrum)
          {
            tell("computing the spectrum");
            if (solvability.anchor == Anchor::weak)
              VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
            if (matrix.m() == 0 || solvability.anchor == Anchor::weak)
              assemble_full_system(
                dof_handler, DiffusionKernel<dim>(equation), constraints, matrix, rhs);
            report.spectrum = compute_spectrum(matrix, constraints);
          }
        return report;
      }

    private:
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

      /// Where nothing holds the constant firmly, DoF 0 is held at zero. It is a vertex value, and
      /// no periodic slave. The default solver copes with a singular matrix itself.
      void
      make_constraints(const PolygonalDoFHandler<dim> &dofs,
                       AffineConstraints<double>      &result) const
      {
        start_constraints(dofs, equation, result);
        if (solvability.anchor == Anchor::weak ||
            (solvability.anchor == Anchor::none &&
             (options.solver != LinearSolver::pmg || equation.advection != nullptr)))
          pin_first_dof(result);
        result.close();
      }

      static void
      pin_first_dof(AffineConstraints<double> &result)
      {
        AffineConstraints<double> pinned;
        pinned.copy_from(result);
        const IndexSet lines = result.get_local_lines();
        reinit_constraints(result, lines, lines);
        for (const auto &line : pinned.get_lines())
          {
            result.add_line(line.index);
            if (line.entries[0].first != 0)
              result.add_entries(line.index, line.entries);
          }
        if (result.can_store_line(0))
          result.add_line(0);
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
        solve(equation, y);
        solve(second, z);
        const double factor = residual_of_first_dof(dof_handler, equation, y) /
                              residual_of_first_dof(dof_handler, second, z);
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
        if (total.status == SolveStatus::converged)
          total.status = verdict.history.status;
        total.n_iterations += verdict.history.n_iterations;
        total.convergence_factor =
          std::max(verdict.history.convergence_factor, total.convergence_factor);
        total.relative_residual =
          std::max(verdict.history.relative_residual, total.relative_residual);
        if (!verdict.stagnation.empty() && !std::exchange(report.stagnated, true))
          report.warnings.push_back(verdict.stagnation);
        if (verdict.history.status != SolveStatus::converged)
          tell("the solver has given up");
      }

      template <typename Solver, typename Checked, typename Preconditioner>
      void
      iterate(Checked             &&checked,
              const Preconditioner &preconditioner,
              const Preconditioning quality = Preconditioning::strong)
      {
        report.setup_seconds += lap();
        record(checked.template iterate<Solver>(
          preconditioner, quality, [this](const SolveHistory &history) {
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
            else if (solvability.anchor == Anchor::none && equation.advection == nullptr)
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
          iterate<SolverCG<TrilinosVector>>(checked, PreconditionIdentity(), Preconditioning::weak);
        else if (options.solver == LinearSolver::ic)
          solve_by_incomplete_factor(checked);
        else
          solve_published(kernel, checked);
        constraints.distribute(x);
        write_entries(local_entries(x), vector_layout(dof_handler), solution);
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
        iterate<SolverCG<TrilinosVector>>(checked, preconditioner, Preconditioning::weak);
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
    if (!DoFAccess::storage(dof_handler).renumbering)
      return DiffusionRun<dim>(dof_handler, equation, options).run(solution);

    PolygonalDoFHandler<dim> twin(dof_handler.get_triangulation());
    DoFAccess::make_native_twin(dof_handler, twin);
    DistributedVector     native(twin.locally_owned_dofs(), twin.get_communicator());
    DiffusionSolverReport report = DiffusionRun<dim>(twin, equation, options).run(native);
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
