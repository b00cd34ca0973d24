#include <deal.II/base/timer.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_richardson.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/vector_tools.h>

#include "base/errors.h"
#include "lac/condensed_storage.h"
#include "lac/sparse_assembly.h"
#include "lac/sparse_cholesky.h"
#include "multigrid/algebraic_multigrid.h"
#include "numerics/diffusion_assembly.h"
#include "numerics/solvability.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    using TrilinosVector = TrilinosWrappers::MPI::Vector;

    class DiffusionRun
    {
    public:
      DiffusionRun(const PolygonalDoFHandler<2> &dof_handler,
                   const DiffusionEquation<2>   &equation,
                   const DiffusionSolverOptions &options)
        : dof_handler(dof_handler)
        , equation(equation)
        , options(options)
        , monitor(options.max_iterations, options.tolerance, [this](const SolveHistory &history) {
          tell(concat("iteration ",
                      history.n_iterations,
                      ", relative residual ",
                      static_cast<float>(history.relative_residual)));
        })
      {}

      DiffusionSolverReport
      run(const VectorView &solution)
      {
        tell("assembling");
        check_equation(dof_handler, equation);
        load_shift             = pure_neumann_load_shift(dof_handler, equation);
        report.is_pure_neumann = load_shift.has_value();
        require(!report.is_pure_neumann || !options.compute_spectrum,
                "The matrix of a pure Neumann problem is singular, so it has no condition number.");
        make_constraints(dof_handler, constraints);
        if (options.solver == LinearSolver::pmg || options.solver == LinearSolver::amg ||
            options.solver == LinearSolver::direct)
          solve_condensed(solution);
        else
          solve_full(solution);
        if (report.is_pure_neumann)
          VEMVectorTools::add_constant(
            dof_handler, solution, -VEMVectorTools::compute_mean_value(dof_handler, solution));
        report.history = monitor.get_history();

        if (options.compute_spectrum)
          {
            tell("computing the spectrum");
            if (matrix.m() == 0)
              assemble_full_system(dof_handler, kernel(), constraints, matrix, rhs);
            report.spectrum = compute_spectrum(matrix, constraints);
          }
        return report;
      }

    private:
      void
      tell(const std::string &message) const
      {
        if (options.progress)
          options.progress(message);
      }

      double
      lap()
      {
        const auto now = std::chrono::steady_clock::now();
        return Utilities::MPI::max(
          std::chrono::duration<double>(now - std::exchange(lap_start, now)).count(),
          dof_handler.get_communicator());
      }

      DiffusionKernel
      kernel() const
      {
        return DiffusionKernel(equation, load_shift.value_or(0));
      }

      /// In a pure Neumann problem DoF 0 is held at zero. It is a vertex value, and no periodic
      /// slave.
      void
      make_constraints(const PolygonalDoFHandler<2> &dofs, AffineConstraints<double> &result) const
      {
        start_constraints(dofs, equation, result);
        if (report.is_pure_neumann && options.solver != LinearSolver::pmg)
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

      template <typename Solver, typename Matrix, typename VectorType, typename Preconditioner>
      void
      iterate(const Matrix         &a,
              VectorType           &x,
              const VectorType     &b,
              const Preconditioner &preconditioner)
      {
        report.setup_seconds = lap();
        try
          {
            Solver(monitor).solve(a, x, b, preconditioner);
          }
        catch (const SolverControl::NoConvergence &)
          {
            tell("the solver has given up");
          }
      }

      void
      solve_condensed(const VectorView &solution)
      {
        CondensedSystem<2> system;
        system.reinit(dof_handler, constraints);
        CondensedStorage::of(system).assemble(kernel());
        report.assembly_seconds = lap();

        tell("setting up the solver");
        DistributedVector x;
        system.initialize_vector(x);
        using CG = SolverCG<DistributedVector>;
        if (options.solver == LinearSolver::pmg)
          {
            PreconditionPMG<2> preconditioner;
            preconditioner.initialize(system, options.pmg);
            iterate<CG>(system, x, system.get_rhs(), preconditioner);
          }
        else if (const auto sparse = skeleton_matrix(CondensedStorage::of(system).skeleton);
                 options.solver == LinearSolver::amg)
          iterate<CG>(system, x, system.get_rhs(), AlgebraicMultigrid(*sparse, {1, 0.02}));
        else
          {
            const SparseCholesky factor(*sparse);
            report.setup_seconds = lap();
            factor.vmult(x, system.get_rhs());
          }
        system.recover_solution(x, solution);
        report.solve_seconds = lap();
      }

      void
      solve_full(const VectorView &solution)
      {
        assemble_full_system(dof_handler, kernel(), constraints, matrix, rhs);
        report.assembly_seconds = lap();

        tell("setting up the solver");
        TrilinosVector x(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
        if (options.solver == LinearSolver::cg)
          iterate<SolverCG<TrilinosVector>>(matrix, x, rhs, PreconditionIdentity());
        else if (options.solver == LinearSolver::ic)
          {
            // On a symmetric matrix ILU(0) is IC(0). Ifpack's own IC drops entries by size instead.
            TrilinosWrappers::PreconditionILU preconditioner;
            preconditioner.initialize(matrix);
            iterate<SolverCG<TrilinosVector>>(matrix, x, rhs, preconditioner);
          }
        else
          {
            PreconditionPublishedMG<2> cycle;
            cycle.initialize(
              dof_handler,
              constraints,
              matrix,
              [&](const PolygonalDoFHandler<2>   &dofs,
                  AffineConstraints<double>      &level_constraints,
                  TrilinosWrappers::SparseMatrix &level_matrix) {
                make_constraints(dofs, level_constraints);
                TrilinosVector unused;
                assemble_full_system(dofs, kernel(), level_constraints, level_matrix, unused);
              },
              options.published);
            if (options.outer == OuterIteration::stationary)
              iterate<SolverRichardson<TrilinosVector>>(matrix, x, rhs, cycle);
            else if (options.published.symmetric)
              iterate<SolverCG<TrilinosVector>>(matrix, x, rhs, cycle);
            else
              iterate<SolverFlexibleCG<TrilinosVector>>(matrix, x, rhs, cycle);
          }
        constraints.distribute(x);
        std::copy(x.begin(),
                  x.end(),
                  solution.writable_entries(*DoFAccess::storage(dof_handler).partitioner).begin());
        report.solve_seconds = lap();
      }

      const PolygonalDoFHandler<2>         &dof_handler;
      const DiffusionEquation<2>           &equation;
      const DiffusionSolverOptions         &options;
      std::chrono::steady_clock::time_point lap_start = std::chrono::steady_clock::now();
      ConvergenceMonitor                    monitor;
      std::optional<double>                 load_shift;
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
    solution.owned_entries(*DoFAccess::storage(dof_handler).partitioner);
    return DiffusionRun(dof_handler, equation, options).run(solution);
  }

  template DiffusionSolverReport
  solve_diffusion(const PolygonalDoFHandler<2> &,
                  const DiffusionEquation<2> &,
                  const VectorView &,
                  const DiffusionSolverOptions &);
} // namespace dealvem
