#include <dealvem/grid/grid_tools.h>

#include "app/commands.h"
#include "app/input/mesh_input.h"
#include "app/input/solver_input.h"
#include "app/solve_run.h"
#include "grid/mesh_access.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {

    std::string
    explain_failure(const VEMSolverOptions &options, const VEMSolverReport &report)
    {
      if (report.history.status != SolveStatus::iteration_limit &&
          report.history.status != SolveStatus::diverged)
        return report.failure;
      return concat(report.failure,
                    " Try ",
                    options.solver == LinearSolver::published ?
                      "more --smoothing-steps, or --transfer projection --moments scaled, or "
                      "--outer cg, or --solver pmg." :
                    options.solver == LinearSolver::pmg ?
                      "more --max-iterations, a larger --tolerance, or --solver direct." :
                      "more --max-iterations, or --solver pmg.");
    }

    /// Of a cell's several groups, those that the problem speaks of are the ones to keep.
    MeshRepairOptions
    preferred_groups(const Settings &settings)
    {
      MeshRepairOptions options;
      for (const char *flag :
           {"diffusion",    "advection",      "reaction",          "rhs",       "dirichlet",
            "neumann",      "robin",          "robin-coefficient", "exact",     "exact-gradient",
            "boundary-ids", "youngs-modulus", "poisson-ratio",     "viscosity", "mass-density",
            "gravity",      "traction",       "pressure",          "capacity",  "initial"})
        for (const ComparedMaterial &compared : compared_materials(settings.text(flag)))
          options.preferred_materials.push_back(compared.word);
      return options;
    }

    template <int dim>
    class SolveCommand
    {
    public:
      explicit SolveCommand(const Settings &settings)
        : settings(settings)
        , run(settings)
        , degree(settings.integer("degree", 1, FE_VEM<dim>::max_degree))
        , max_degree(settings.choice<unsigned int>(
            "adapt",
            {{"none", degree}, {"h", degree}, {"hp", std::max(degree, dim == 2 ? 12U : 8U)}}))
        , element_settings(element_options<dim>(settings))
      {
        require(
          settings.text("adapt") != "hp" || run.options.solver != LinearSolver::published,
          "--solver published needs one degree on all cells, so it cannot go with --adapt hp.");
      }

      Outcome
      execute(MeshInput &input, const Timer &timer)
      {
        if (settings.names_generator())
          run.problem.emplace(settings, run.job, run.mesh);
        repairs = input.move_into(run.mesh);
        if (run.job.analysis == Analysis::effective_tensor && !settings.has("periodic") &&
            run.mesh.get_id_names().periodic_boundaries.size() < dim)
          MeshAccess::storage(run.mesh).names.periodic_boundaries =
            run.box
              .emplace(
                PolygonalGridTools::make_box_periodic(run.mesh, repairs.box_with_omitted_cells))
              .pairs;
        Problem<dim> &problem = run.problem.emplace(settings, run.job, run.mesh);
        problem.fit_to(run.mesh);
        choose_elements(problem);
        if (settings.is_on("drop-floating"))
          dropped = problem.drop_floating_parts(run.mesh, problem.element(run.mesh, 1, {}));
        run.seconds.mesh = timer.wall_time();

        run.distribute_dofs();
        const std::map<Analysis, void (*)(SolveRun<dim> &)> analyses = {
          {Analysis::steady, run_steady<dim>},
          {Analysis::modes, run_modes<dim>},
          {Analysis::transient, run_transient<dim>},
          {Analysis::effective_tensor, run_effective_tensor<dim>}};
        analyses.at(run.job.analysis)(run);

        std::vector<std::string> warnings = repairs.warnings;
        if (const unsigned int order = repairs.order_of_curved_solids;
            order > 0 && order < run.elements[0].degree)
          warnings.push_back(
            internal::concat("The mesh's curved cells have the order ",
                             order,
                             ", which limits the accuracy of degree ",
                             run.elements[0].degree,
                             ". A thin shell may even be far off, since that degree resolves the "
                             "waves of the file's surface. Mesh at order ",
                             run.elements[0].degree,
                             '.'));
        for (const std::vector<std::string> &more : {problem.warnings, run.last_solve.warnings})
          warnings.insert(warnings.end(), more.begin(), more.end());
        return {report(problem), explain_failure(run.options, run.last_solve), warnings};
      }

    private:
      void
      choose_elements(Problem<dim> &problem)
      {
        run.elements.push_back(problem.element(run.mesh, degree, element_settings));
        if (run.elements[0].degree > degree)
          problem.warnings.emplace_back("The degree is 2, since degree 1 would lock in a material "
                                        "that is incompressible or nearly so.");
        for (unsigned int p = run.elements[0].degree + 1; p <= max_degree; ++p)
          run.elements.push_back(problem.element(run.mesh, p, element_settings));
      }

      void
      report_solver(Report &all) const
      {
        const VEMSolverReport &result = run.last_solve;
        all.add_text("solver", "Solver", settings.text("solver"));
        all.add_plan("plan", "Plan", result.plan);
        all.add_flag("converged", "Converged", result.history.status == SolveStatus::converged);
        all.add_flag("diverged", "", result.history.status == SolveStatus::diverged);
        all.add_flag("stagnated", result.stagnated ? "Stagnated" : "", result.stagnated);
        all.add_real("residual", "Residual", result.history.relative_residual);
        all.add_real("algebraic_error", "Algebraic error", result.algebraic_error);
        all.add_real("convergence_factor", "Convergence factor", result.history.convergence_factor);
        if (result.is_pure_neumann)
          all.add_flag("zero_mean", "Mean set to zero", true);
        if (result.spectrum)
          {
            all.add_real(
              "smallest_eigenvalue", "Smallest eigenvalue", result.spectrum->smallest_eigenvalue);
            all.add_real(
              "largest_eigenvalue", "Largest eigenvalue", result.spectrum->largest_eigenvalue);
            all.add_real(
              "condition_number", "Condition number", result.spectrum->condition_number());
          }
        if (!result.free_motions.empty())
          all.add_texts("free_motions", "Free motions", result.free_motions);
      }

      Report
      report(const Problem<dim> &problem) const
      {
        Report all = run.counts, times;
        all.add_count("dim", "", dim);
        all.add_text("equation",
                     run.job.equation != Equation::diffusion ? "Equation" : "",
                     settings.text("equation"));
        all.add_pairs("coefficients", "Coefficients", problem.describe_coefficients());
        if (run.job.analysis == Analysis::steady || run.job.analysis == Analysis::transient)
          all.add_text("rhs", "Source", problem.source);
        all.add_pairs("boundaries", "Boundaries", problem.conditions.descriptions);
        all.append(run.findings);
        report_solver(all);
        all.add_texts("repairs", "Mesh repairs", repairs.descriptions());
        if (dropped)
          {
            all.add_count("n_dropped_parts", "Dropped parts", dropped->n_parts);
            all.add_count("n_dropped_cells", "Dropped cells", dropped->n_cells);
          }
        for (const auto &[name, value] : {std::pair("mesh", run.seconds.mesh),
                                          {"assembly", run.seconds.assembly},
                                          {"setup", run.seconds.setup},
                                          {"solve", run.seconds.solve}})
          times.add_real(name, name, Utilities::MPI::max(value, MPI_COMM_WORLD));
        all.add_group("seconds", "Seconds", times);
        all.add_real("check_seconds", "Seconds for checks", run.seconds.check);
        Utilities::System::MemoryStats memory = {};
        Utilities::System::get_memory_stats(memory);
        all.add_real("peak_memory_mb",
                     "Peak memory (MB)",
                     Utilities::MPI::max(static_cast<double>(memory.VmHWM) / 1024, MPI_COMM_WORLD));
        if (!run.output_name.empty())
          all.add_text("output", "Wrote", run.output_name);
        if (settings.is_set("adapt"))
          all.add_table("rounds", "Rounds", run.rounds);
        return all;
      }

      const Settings             &settings;
      SolveRun<dim>               run;
      unsigned int                degree, max_degree;
      VEMOptions<dim>             element_settings;
      MeshRepairs                 repairs;
      std::optional<RemovedParts> dropped;
    };
  } // namespace

  Outcome
  run_solve(const Settings &settings)
  {
    // What needs no mesh is checked before a large file is read.
    solver_options(settings);
    if (Job(settings).analysis == Analysis::transient)
      check_output(settings, {".pvd", ".vtu", ".pvtu"});
    else
      check_output(settings, {".vtu", ".pvtu"});
    check_output(settings, {".csv"}, "line-output");
    check_output(settings, {".csv"}, "history");
    check_output(settings, {}, "checkpoint");
    const Timer timer;
    MeshInput   input(settings, preferred_groups(settings));
    return input.dimension() == 2 ? SolveCommand<2>(settings).execute(input, timer) :
                                    SolveCommand<3>(settings).execute(input, timer);
  }
} // namespace dealvem::app
