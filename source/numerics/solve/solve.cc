#include <dealvem/numerics/solve.h>
#include <dealvem/numerics/vector_tools.h>

#include <list>

#include "base/instantiation.h"
#include "lac/sparse/indefinite_matrix.h"
#include "numerics/forms/cell_integrator.h"
#include "numerics/solve/floating_advection.h"
#include "numerics/solve/free_motions.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/native_problem.h"
#include "numerics/solve/sensitivity.h"
#include "numerics/solve/solvability.h"
#include "numerics/solve/solve_messages.h"
#include "numerics/solve/wall_pressure.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Examines a problem, solves it by one or two linear systems, and checks the result. The
    /// handler has the native numbering.
    template <int dim>
    class FormRun
    {
    public:
      FormRun(const PolygonalDoFHandler<dim> &dof_handler,
              const CheckedForm<dim>         &form,
              const VEMSolverOptions         &options)
        : dof_handler(dof_handler)
        , form(form)
        , options(options)
        , linear(dof_handler, options)
      {}

      VEMSolverReport
      run(const VectorView &solution)
      {
        solve_problem(solution);
        report.solve_seconds += linear.lap();
        if (report.history.status == SolveStatus::converged && !form.has_own_code() &&
            dof_handler.get_fe().n_fields() == 1)
          check_sensitivity(solution);
        if (const SolveStatus status = report.history.status; status != SolveStatus::converged)
          {
            if (has_negative_terms() || status == SolveStatus::ill_posed ||
                (status == SolveStatus::stagnated && options.tolerance >= least_tolerance) ||
                form.has_advection() || form.has_own_code() || !form.is_scalar)
              report.failure += ' ' + likely_cause(form, has_negative_terms());
          }
        report.check_seconds += linear.lap();
        if (options.compute_spectrum)
          find_spectrum();
        return report;
      }

    private:
      /// Whether a reaction or a Robin coefficient is negative somewhere. Collective.
      bool
      has_negative_terms()
      {
        if (!is_negative)
          is_negative = may_be_indefinite(dof_handler, form);
        return *is_negative;
      }

      void
      solve_problem(const VectorView &solution)
      {
        linear.tell("assembling");
        // Sides that do not match would otherwise be reported as data that do not balance.
        if (AffineConstraints<double> unused; !form.periodic.empty())
          form.start_constraints(dof_handler, unused);
        solvability            = examine_solvability(dof_handler, form);
        report.warnings        = solvability.warnings;
        report.is_pure_neumann = solvability.anchor == Anchor::none;
        require(!report.is_pure_neumann || !options.compute_spectrum,
                "The matrix of a pure Neumann problem is singular, so it has no condition number.");
        if (!form.is_scalar)
          solve_body(solution);
        else if (!solvability.is_symmetric)
          solve_floating_advection(solution);
        else if (solvability.anchor == Anchor::weak)
          solve_with_weak_anchor(solution);
        else if (solvability.load_shift == 0)
          solve_system(form, solution);
        else
          {
            CheckedForm<dim> balanced         = form;
            balanced.components[0].load_shift = solvability.load_shift;
            solve_system(balanced, solution);
          }
        if (report.is_pure_neumann)
          VEMVectorTools::add_constant(
            dof_handler, solution, -VEMVectorTools::compute_mean_value(dof_handler, solution));
      }

      /// A body that can move freely is held at single DoFs, which carry no force if its loads
      /// balance.
      void
      solve_body(const VectorView &solution)
      {
        const bool is_free =
          !form.has_own_code() && !free_motions.emplace(dof_handler, form).empty();
        CheckedForm<dim>             balanced = form;
        std::list<WallPressure<dim>> wall_pressures;
        for (const unsigned int vector : form.vectors())
          if ((is_free || !form.pressures.empty()) && WallPressure<dim>::is_needed(form, vector))
            wall_pressures.emplace_back(dof_handler, form, vector).add_to(balanced);
        if (!is_free)
          return solve_system(balanced, solution);
        report.free_motions = free_motions->names();
        const std::vector<VEMCoefficient<dim>> relief =
          free_motions->balance_loads(balanced, report.warnings);
        for (unsigned int c = 0; c < form.components.size(); ++c)
          balanced.components[c].load += CoefficientSum<dim>(relief[c]);
        DistributedVector u(DoFAccess::storage(dof_handler).partitioner);
        solve_system(balanced, u);
        free_motions->remove_from(u);
        write_entries(u.begin(), vector_layout(dof_handler), solution);
      }

      /// Only a problem that may magnify errors pays for solves at other degrees: one whose energy
      /// cancels to a tenth, or whose flow makes it far worse conditioned than diffusion is.
      void
      check_sensitivity(const ConstVectorView &solution)
      {
        const double condition_of_diffusion = std::pow(dof_handler.n_dofs(), 2. / dim);
        if (!((form.has_advection() && linear.rounding_bound > 1e-13 * condition_of_diffusion) ||
              (solvability.anchor == Anchor::firm &&
               std::abs(linear.energy) < 0.1 * negative_energy(dof_handler, form, solution))))
          return;
        linear.tell("checking whether the problem is well-posed");
        VEMSolverOptions settings = options;
        settings.tolerance        = 1e-8;
        if (settings.solver != LinearSolver::direct)
          settings.solver = DoFAccess::storage(dof_handler).is_conforming() ? LinearSolver::pmg :
                                                                              LinearSolver::direct;
        if (const std::optional<double> change = change_with_degree<dim>(
              dof_handler,
              ghosted_copy(dof_handler, solution),
              [&](const PolygonalDoFHandler<dim> &other, DistributedVector &u) {
                // The multigrid may give up on the very problems that are sought here.
                VEMSolverOptions own = settings;
                if (other.n_dofs() <= (dim == 2 ? 100000 : 10000))
                  own.solver = LinearSolver::direct;
                FormRun again(other, form, own);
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
        linear.tell("computing the spectrum");
        AffineConstraints<double> constraints;
        form.start_constraints(dof_handler, constraints);
        constraints.close();
        TrilinosWrappers::SparseMatrix matrix;
        TrilinosWrappers::MPI::Vector  unused;
        assemble_full_system(dof_handler, form, constraints, matrix, unused);
        report.spectrum = compute_spectrum(matrix, constraints);
      }

      /// @p data has the form's matrix. @p load, if given, gets the right-hand side over all DoFs.
      void
      solve_system(const CheckedForm<dim> &data,
                   const VectorView       &solution,
                   DistributedVector      *load = nullptr)
      {
        // The default solver copes with a singular matrix, unless a single periodic cell leaves it
        // nothing but the constant. Otherwise one DoF is held.
        const bool is_floating = solvability.anchor != Anchor::firm,
                   is_singular = solvability.anchor == Anchor::none && solvability.is_symmetric &&
                                 options.solver == LinearSolver::pmg &&
                                 dof_handler.get_triangulation().n_global_active_cells() > 1;
        linear.solve({data,
                      [&](const PolygonalDoFHandler<dim> &dofs, AffineConstraints<double> &result) {
                        form.start_constraints(dofs, result);
                        if (is_floating && !is_singular)
                          hold_at_zero(held_dof, result);
                        if (free_motions)
                          free_motions->hold(result);
                        result.close();
                      },
                      is_floating,
                      is_singular,
                      options.solver == LinearSolver::direct &&
                        !DoFAccess::storage(dof_handler).has_means_on_skeleton() &&
                        (form.has_own_code() || has_negative_terms())},
                     solution,
                     load);
      }

      /// The form whose load is A 1. The workers' matrices annihilate the constant.
      CheckedForm<dim>
      load_of_constant() const
      {
        CheckedForm<dim>  absorption = form.without_loads();
        ScalarTerms<dim> &terms      = absorption.components[0];
        terms.load                   = terms.whole_reaction();
        terms.load_rule              = LoadRule::enhanced;
        for (auto &entry : terms.fluxes)
          entry.second.load = entry.second.reaction;
        for (auto &worker : absorption.workers)
          worker = [whole = worker](const auto &cell, auto &matrix, Vector<double> &rhs) {
            whole(cell, matrix, rhs);
            rhs = 0.;
          };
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
        CheckedForm<dim> second         = load_of_constant();
        second.components[0].load_shift = solvability.anchor == Anchor::none ? 1 : 0;
        DistributedVector y(dof_handler.locally_owned_dofs(), dof_handler.get_communicator()), z(y);
        held_dof = find_upstream_dof(dof_handler, form);
        solve_system(form, y);
        solve_system(second, z);
        const double factor = residual_of_dof(dof_handler, form, y, held_dof) /
                              residual_of_dof(dof_handler, second, z, held_dof);
        y.add(-factor, z);
        const SourceBalance &sources = solvability.sources;
        if (solvability.anchor == Anchor::weak)
          {
            VEMVectorTools::add_constant(dof_handler, y, factor);
            linear.warn(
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
            linear.warn(cause + " That has been done.");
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
        solve_system(form, y);
        solve_system(load_of_constant(), z, &m);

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
          linear.warn(cause);
        write_entries(y.begin(), vector_layout(dof_handler), solution);
      }

      const PolygonalDoFHandler<dim> &dof_handler;
      const CheckedForm<dim>         &form;
      const VEMSolverOptions         &options;
      LinearSolve<dim>                linear;
      VEMSolverReport                &report = linear.report;
      Solvability                     solvability;
      std::optional<bool>             is_negative;
      std::optional<FreeMotions<dim>> free_motions;
      /// A point value or a mean, and no periodic copy of another.
      DoFIndex held_dof = 0;
    };

    template <int dim>
    VEMSolverReport
    run_with_fallback(const PolygonalDoFHandler<dim> &dof_handler,
                      const CheckedForm<dim>         &form,
                      const VectorView               &solution,
                      const VEMSolverOptions         &options)
    {
      const auto run_direct = [&](const char *reason) {
        VEMSolverOptions direct = options;
        direct.solver           = LinearSolver::direct;
        VEMSolverReport report  = FormRun<dim>(dof_handler, form, direct).run(solution);
        report.plan.decisions.front().reason = reason;
        return report;
      };
      if (options.solver == LinearSolver::pmg && !DoFAccess::storage(dof_handler).is_conforming())
        return run_direct("the multigrid needs DoFs at the vertices");
      try
        {
          // At a resonance, round-off decides whether the matrix is found to be indefinite.
          VEMSolverReport first = FormRun<dim>(dof_handler, form, options).run(solution);
          if (first.history.status != SolveStatus::diverged ||
              options.solver != LinearSolver::pmg || !may_be_indefinite(dof_handler, form))
            return first;
        }
      catch (const ExcVEM &error)
        {
          if (options.solver != LinearSolver::pmg || !IndefiniteMatrix::is_cause_of(error) ||
              !may_be_indefinite(dof_handler, form))
            throw;
        }
      VEMSolverReport report = run_direct("the matrix is indefinite");
      report.warnings.emplace_back(
        "The negative reaction or Robin coefficient makes the matrix indefinite, so the direct "
        "solver has taken the multigrid's place.");
      return report;
    }
  } // namespace

  template <int dim>
  VEMSolverReport
  internal::solve_form(const PolygonalDoFHandler<dim>    &dof_handler,
                       const VEMForm<dim>                &form,
                       const ConstVectorView             &solution,
                       const std::function<VectorView()> &open_solution,
                       const VEMSolverOptions            &options)
  {
    require_mpi("solve()");
    require_fit(solution, vector_layout(dof_handler));
    const NativeProblem<dim> problem(dof_handler, form, options);
    DistributedVector        result(problem.dof_handler().locally_owned_dofs(),
                             dof_handler.get_communicator());
    VEMSolverReport          report =
      run_with_fallback(problem.dof_handler(), problem.form, result, options);
    write_entries(result.begin(), vector_layout(dof_handler), open_solution());
    return report;
  }

  DEALVEM_INSTANTIATE(internal::solve_form);
} // namespace dealvem
