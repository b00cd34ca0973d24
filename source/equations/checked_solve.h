#ifndef dealvem_equations_checked_solve_h
#define dealvem_equations_checked_solve_h

#include <deal.II/lac/solver_gmres.h>

#include <dealvem/numerics/diffusion_solver.h>

#include "base/errors.h"
#include "equations/deflation.h"
#include "lac/residual_norms.h"
#include "parallel/local_entries.h"

namespace dealvem::internal
{
  /// Whether one application of a preconditioner to a residual gives the size of the error.
  enum class Preconditioning
  {
    strong,
    weak
  };

  /// With the preconditioner on the right, so that it sees the true residual.
  template <typename VectorType>
  struct RightGMRES : dealii::SolverGMRES<VectorType>
  {
    explicit RightGMRES(dealii::SolverControl &control)
      : dealii::SolverGMRES<VectorType>(
          control, typename dealii::SolverGMRES<VectorType>::AdditionalData(50, true))
    {}
  };

  /// How a CheckedSolve ended.
  struct SolveVerdict
  {
    SolveHistory history;
    /// Empty unless round-off kept the residual above the tolerance.
    std::string stagnation;
  };

  /// Solves A x = b from x = 0, and believes only the true residual in the ResidualNorms.
  template <typename Matrix, typename VectorType>
  class CheckedSolve
  {
  public:
    using OnStep = std::function<void(const SolveHistory &)>;

    CheckedSolve(const Matrix                 &a,
                 VectorType                   &x,
                 const VectorType             &rhs,
                 std::vector<double>           diagonal,
                 const DiffusionSolverOptions &options)
      : a(a)
      , x(x)
      , options(options)
      , b(in_range(rhs))
      , norms(x.get_mpi_communicator(), std::move(diagonal), local_entries(b))
    {
      r.reinit(x);
    }

    template <typename Solver, typename Preconditioner>
    SolveVerdict
    iterate(const Preconditioner &preconditioner,
            const Preconditioning quality,
            const OnStep         &on_step)
    {
      history = run<Solver>(preconditioner, std::max(options.tolerance, least_tolerance), on_step);
      // The residual that CG updates may have drifted from the true one. A restart mends that.
      while (history.status == SolveStatus::converged &&
             history.n_iterations < options.max_iterations &&
             residual.larger() >
               (std::is_same_v<Solver, RightGMRES<VectorType>> ? 1 : slack) * options.tolerance &&
             !scaled_is_done())
        {
          const double before = residual.larger();
          history.n_iterations += run<Solver>(preconditioner, 1e-3, {}).n_iterations;
          if (!(residual.larger() < before / 2))
            break;
        }
      return judge(preconditioner, quality);
    }

    /// With the inverse at hand, refine as long as that helps.
    template <typename Inverse>
    SolveVerdict
    apply(const Inverse &inverse)
    {
      inverse.vmult(x, b);
      measure();
      while (residual.larger() > options.tolerance && !scaled_is_done())
        {
          const double before = residual.larger();
          x += correction(inverse);
          measure();
          if (!(residual.larger() < before / 2))
            break;
        }
      return judge(inverse, Preconditioning::strong);
    }

  private:
    /// No residual can be asked to fall further, and a true one may miss the tolerance by this
    /// factor.
    static constexpr double least_tolerance = 1e-17, slack = 10;

    /// The solvers square the entries, so very large or small ones are scaled by a power of two.
    const VectorType &
    in_range(const VectorType &rhs)
    {
      const double size = rhs.linfty_norm();
      if (!std::isnormal(size) || std::abs(std::ilogb(size)) < 300)
        return rhs;
      unit       = std::ldexp(1., std::ilogb(size) / 2);
      scaled_rhs = rhs;
      return scaled_rhs /= unit;
    }

    void
    measure()
    {
      a.vmult(r, x);
      r.sadd(-1., b);
      residual = norms.measure(local_entries(r), local_entries(x));
    }

    bool
    scaled_is_done() const
    {
      return residual.scaled <= std::max(options.tolerance, residual.scaled_floor);
    }

    template <typename Preconditioner>
    VectorType
    correction(const Preconditioner &preconditioner) const
    {
      VectorType result;
      result.reinit(x);
      preconditioner.vmult(result, r);
      return result;
    }

    template <typename Solver, typename Preconditioner>
    SolveHistory
    run(const Preconditioner &preconditioner, const double reduction, const OnStep &on_step)
    {
      using dealii::SolverControl;
      ConvergenceMonitor monitor(options.max_iterations - history.n_iterations, reduction, on_step);
      // A Tpetra vector from deal.II's pool may have served another communicator on some ranks.
      // Those then miss a collective call in reinit().
      dealii::PrimitiveVectorMemory<VectorType> unpooled;
      Solver                                    solver = [&] {
        if constexpr (std::is_same_v<VectorType, dealii::TrilinosWrappers::MPI::Vector>)
          return Solver(monitor, unpooled);
        else
          return Solver(monitor);
      }();
      // The solver ends when both the monitor and this agree. It has a say once the monitor is
      // content.
      constexpr bool updates_solution = !std::is_same_v<Solver, RightGMRES<VectorType>>;
      if constexpr (updates_solution)
        solver.connect([&](const unsigned int step, const double updated, const VectorType &) {
          if (!(updated <= monitor.tolerance()))
            return SolverControl::success;
          measure();
          if (scaled_is_done() || !(updated > monitor.tolerance() * norms.safe_fraction()))
            return SolverControl::success;
          return step < monitor.max_steps() ? SolverControl::iterate : SolverControl::failure;
        });
      try
        {
          solver.solve(a, x, b, preconditioner);
          if (!updates_solution)
            measure();
          return monitor.get_history();
        }
      catch (const SolverControl::NoConvergence &)
        {
          measure();
          SolveHistory failed = monitor.get_history();
          if (failed.status == SolveStatus::converged)
            failed.status = SolveStatus::iteration_limit;
          return failed;
        }
    }

    template <typename Preconditioner>
    SolveVerdict
    judge(const Preconditioner &preconditioner, const Preconditioning quality)
    {
      SolveVerdict verdict              = {history, ""};
      verdict.history.relative_residual = residual.larger();
      const bool has_stopped            = history.status == SolveStatus::converged ||
                               (history.status == SolveStatus::iteration_limit &&
                                residual.scaled <= residual.scaled_floor);
      if (has_stopped)
        verdict.history.status = SolveStatus::converged;
      if (has_stopped && !(residual.larger() <= slack * options.tolerance))
        {
          double error = residual.larger(), matrix_bound = 0;
          if (quality == Preconditioning::strong)
            {
              error = correction(preconditioner).linfty_norm() / x.linfty_norm();
              // The residual knows only the rounded matrix, which may pull to zero a stiff
              // inclusion that the true one lets float. So the bound takes the solution's largest
              // entry for each. It is nearly reached where equal cells round alike.
              norms.get_matrix_rounding(x.linfty_norm(), local_entries(r));
              matrix_bound = correction(undeflated(preconditioner)).linfty_norm() / x.linfty_norm();
            }
          verdict.stagnation = concat(
            "The residual stagnated at ",
            rounded(residual.larger()),
            ", above the tolerance of ",
            options.tolerance,
            ": round-off allows no less. The solution's relative error from round-off is about ",
            rounded(error),
            matrix_bound > error ?
              ", and the rounding of the matrix may add up to " + rounded(matrix_bound) :
              "",
            '.');
          if (!(error <= std::max(1e-4, options.tolerance)) ||
              !(matrix_bound <= std::max(1e-2, options.tolerance)) ||
              options.tolerance < least_tolerance)
            verdict.history.status = SolveStatus::stagnated;
        }
      if (unit != 1)
        x *= unit;
      return verdict;
    }

    const Matrix                 &a;
    VectorType                   &x;
    const DiffusionSolverOptions &options;
    double                        unit = 1;
    VectorType                    scaled_rhs, r;
    const VectorType             &b;
    ResidualNorms                 norms;
    ResidualNorms::Residual       residual;
    SolveHistory                  history;
  };
} // namespace dealvem::internal

#endif
