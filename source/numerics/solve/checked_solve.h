#ifndef dealvem_numerics_solve_checked_solve_h
#define dealvem_numerics_solve_checked_solve_h

#include <deal.II/lac/solver_gmres.h>

#include <dealvem/numerics/solve.h>

#include <chrono>

#include "lac/sparse/residual_norms.h"
#include "numerics/solve/deflation.h"
#include "parallel/local_entries.h"

namespace dealvem::internal
{
  /// With the preconditioner on the right, so that it sees the true residual.
  template <typename VectorType>
  struct RightGMRES : dealii::SolverGMRES<VectorType>
  {
    explicit RightGMRES(dealii::SolverControl &control)
      : dealii::SolverGMRES<VectorType>(
          control, typename dealii::SolverGMRES<VectorType>::AdditionalData(50, true))
    {}
  };

  /// No residual can be asked to fall further.
  constexpr double least_tolerance = 1e-17;

  /// A solution with a larger relative error is not trusted.
  constexpr double max_trusted_error = 1e-4;

  /// Iterations go on for a relative error above this. Ordinary problems are well below it.
  inline double
  error_target(const VEMSolverOptions &options)
  {
    return 1000 * std::max(options.tolerance, least_tolerance);
  }

  /// Whether xᵀA x says how near a problem is to a resonance. That of a saddle point may cancel
  /// anyway.
  enum class Energy
  {
    telling,
    meaningless
  };

  /// How a CheckedSolve ended.
  struct SolveVerdict
  {
    SolveHistory history;
    /// Relative to the solution's largest entry: what the residual leaves, and the most that the
    /// rounding of the matrix may add. If their sum is harmless, it stands for both.
    double error = 0, rounding_bound = 0;
    /// xᵀA x.
    double energy = 0;
    /// Whether round-off kept the residual above the tolerance.
    bool   has_stagnated = false;
    double check_seconds = 0;
  };

  /// Solves A x = b from x = 0, and believes only the true residual in the ResidualNorms, and the
  /// error that an approximate inverse of A makes of it.
  template <typename Matrix, typename VectorType>
  class CheckedSolve
  {
  public:
    using OnStep = std::function<void(const SolveHistory &)>;

    CheckedSolve(const Matrix           &a,
                 VectorType             &x,
                 const VectorType       &rhs,
                 std::vector<double>     diagonal,
                 const VEMSolverOptions &options,
                 const Energy            energy = Energy::telling)
      : a(a)
      , x(x)
      , options(options)
      , energy(energy)
      , b(in_range(rhs))
      , norms(x.get_mpi_communicator(), std::move(diagonal), local_entries(b))
    {
      r.reinit(x);
    }

    /// The @p inverse is the preconditioner itself, if that is a multigrid.
    template <typename Solver, typename Preconditioner, typename Inverse>
    SolveVerdict
    iterate(const Preconditioner &preconditioner, const Inverse &inverse, const OnStep &on_step)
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
      // A small residual may hide a large error in a mode of little energy.
      for (double before = std::numeric_limits<double>::infinity(); has_stopped();
           before        = verdict.error)
        {
                 estimate_error(inverse);
                 if (verdict.error <= error_target(options) || !(verdict.error < before / 2) ||
              history.n_iterations >= options.max_iterations)
            break;
          history.n_iterations += run<Solver>(preconditioner, 1e-3, {}).n_iterations;
        }
      return judge();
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
      estimate_error(inverse);
      return judge();
    }

  private:
    /// A true residual may miss the tolerance by this factor.
    static constexpr double slack = 10;

    bool
    has_stopped() const
    {
      return history.status == SolveStatus::converged ||
             (history.status == SolveStatus::iteration_limit &&
              residual.scaled <= residual.scaled_floor);
    }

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

    /**
     * The residual knows only the rounded matrix, which may pull to zero a stiff inclusion that the
     * true one lets float. So the bound on rounding takes the solution's largest entry for each. It
     * is nearly reached where equal cells round alike. As a rule, one application of the @p inverse
     * to residual and rounding together shows that both are harmless.
     */
    template <typename Inverse>
    void
    estimate_error(const Inverse &inverse)
    {
      const auto   start = std::chrono::steady_clock::now();
      const double size  = x.linfty_norm();
      if (size == 0 && residual.larger() == 0)
        return;
      const auto relative_size = [&](const auto &of, const bool with_rounding) {
        if (with_rounding)
          norms.add_matrix_rounding(size, local_entries(r));
        return correction(of).linfty_norm() / size;
      };
      verdict.error = verdict.rounding_bound = relative_size(undeflated(inverse), true);
      if (!(verdict.error <= std::min(error_target(options), 1e-7)) ||
          !(residual.larger() <= slack * options.tolerance))
        {
          r                      = 0;
          verdict.rounding_bound = relative_size(undeflated(inverse), true);
          measure();
          verdict.error = relative_size(inverse, false);
        }
      // A multigrid does not see a resonance, at which the solution's own energy nearly vanishes.
      verdict.energy = x * b;
      if (const double of_energy =
            norms.energy_rounding(local_entries(x)) / std::abs(verdict.energy);
          energy == Energy::telling && std::isfinite(verdict.energy) &&
          of_energy > verdict.rounding_bound)
        verdict.rounding_bound = of_energy;
      verdict.check_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }

    SolveVerdict
    judge()
    {
      verdict.history                   = history;
      verdict.history.relative_residual = residual.larger();
      if (has_stopped())
        {
          verdict.has_stagnated = !(residual.larger() <= slack * options.tolerance);
          const bool is_accurate =
            verdict.error <=
              std::max(max_trusted_error,
                       verdict.has_stagnated ? options.tolerance : error_target(options)) &&
            verdict.rounding_bound <= std::max(1e-2, options.tolerance) &&
            (!verdict.has_stagnated || options.tolerance >= least_tolerance);
          verdict.history.status = is_accurate           ? SolveStatus::converged :
                                   verdict.has_stagnated ? SolveStatus::stagnated :
                                                           SolveStatus::ill_posed;
        }
      if (unit != 1)
        x *= unit;
      verdict.energy *= unit * unit;
      return verdict;
    }

    const Matrix           &a;
    VectorType             &x;
    const VEMSolverOptions &options;
    Energy                  energy;
    double                  unit = 1;
    VectorType              scaled_rhs, r;
    const VectorType       &b;
    ResidualNorms           norms;
    ResidualNorms::Residual residual;
    SolveHistory            history;
    SolveVerdict            verdict;
  };
} // namespace dealvem::internal

#endif
