#include <deal.II/base/timer.h>

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/vector_tools.h>

#include <iomanip>
#include <iostream>

#include "app/commands.h"
#include "app/expression_syntax.h"
#include "app/mesh_input.h"
#include "app/problem_input.h"
#include "fe/cell/cell_geometry.h"
#include "io/tokenizer.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    enum class Adaptivity
    {
      none,
      h,
      hp
    };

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
      for (const char *flag : {"diffusion",
                               "advection",
                               "reaction",
                               "rhs",
                               "dirichlet",
                               "neumann",
                               "robin",
                               "robin-coefficient",
                               "exact",
                               "exact-gradient",
                               "boundary-ids"})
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
        , degree(settings.integer("degree", 1, FE_VEM<dim>::max_degree))

        , options(solver_options(settings))
        , adaptivity(settings.choice<Adaptivity>(
            "adapt", {{"none", Adaptivity::none}, {"h", Adaptivity::h}, {"hp", Adaptivity::hp}}))
        , max_dofs(settings.integer("max-dofs", 1))
      {
        require(dim == 2 || adaptivity == Adaptivity::none,
                "--adapt is for plane meshes, since a polyhedron cannot be cut. In a program, "
                "refine a dealii::Triangulation and adapt it anew, as step 11 does.");
        for (unsigned int p = degree;
             p <= (adaptivity == Adaptivity::hp ? std::max(degree, 12U) : degree);
             ++p)
          elements.push_back(FE_VEM<dim>(p, 1, element_options<dim>(settings)));
        require(
          adaptivity != Adaptivity::hp || options.solver != LinearSolver::published,
          "--solver published needs one degree on all cells, so it cannot go with --adapt hp.");
        options.progress = [this](const std::string &message) { tell(message); };
      }

      Outcome
      run(MeshInput &input, const Timer &timer)
      {
        if (settings.names_generator())
          problem.emplace(settings, mesh);
        repairs = input.move_into(mesh);
        problem.emplace(settings, mesh).fit_to(mesh);
        if (settings.is_on("drop-floating"))
          dropped = problem->drop_floating_parts(mesh);
        seconds.mesh = timer.wall_time();
        distribute_dofs();
        require(adaptivity == Adaptivity::none || dof_handler.n_dofs() <= max_dofs,
                "The first mesh already has ",
                dof_handler.n_dofs(),
                " DoFs, more than --max-dofs ",
                max_dofs,
                '.');
        try
          {
            do
              solve();
            while (adaptivity != Adaptivity::none &&
                   result.history.status == SolveStatus::converged && refine());
          }
        catch (const ExcVEM &error)
          {
            const bool is_due_to_source = !settings.has("rhs") && problem->source != "0" &&
                                          starts_with(error.what(), "The data of the pure Neumann");
            fail(error.what(),
                 is_due_to_source ?
                   " With no --rhs and no boundary data, the right-hand side is 1." :
                 starts_with(error.what(), "The mesh is disconnected") ?
                   " --drop-floating removes such parts." :
                   "");
          }
        std::vector<std::string> warnings = repairs.warnings;
        for (const std::vector<std::string> &more : {problem->warnings, result.warnings})
          warnings.insert(warnings.end(), more.begin(), more.end());
        return {report(), explain_failure(options, result), warnings};
      }

    private:
      /// A run that has taken two seconds gets a line a second at most.
      void
      tell(const std::string &message)
      {
        if (const double now = clock.wall_time();
            now > next_message && Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
          {
            std::cerr << concat('[', std::fixed, std::setprecision(1), now, " s] ", message, '\n');
            next_message = now + 1;
          }
      }

      void
      distribute_dofs()
      {
        const Timer timer;
        dof_handler.distribute_dofs(elements);
        solution.reinit(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
        seconds.assembly += timer.wall_time();
      }

      void
      solve()
      {
        const std::string first_source = problem->source;
        do
          {
            result = dealvem::solve(dof_handler, problem->equation, solution, options);
            seconds.assembly += result.assembly_seconds;
            seconds.setup += result.setup_seconds;
            seconds.solve += result.solve_seconds;
            seconds.check += result.check_seconds;
        } while (result.history.status == SolveStatus::converged && solution.linfty_norm() == 0 &&
                 problem->take_unit_source());
        if (problem->source != first_source)
          problem->warnings.emplace_back(
            "The boundary data are 0 at all points where this mesh evaluates them, so the source "
            "is 1. If they are not meant to vanish, refine the mesh or give their faces an id of "
            "their own.");

        tell("evaluating the solution");
        last = {};
        last.add_count("n_cells", "Cells", mesh.n_global_active_cells());
        last.add_count("n_dofs", "DoFs", dof_handler.n_dofs());
        unsigned int max_degree = 0;
        for (const auto &cell : dof_handler.active_cell_iterators())
          max_degree = std::max(max_degree, cell->degree());
        last.add_count("max_degree",
                       adaptivity == Adaptivity::hp ? "Top degree" : "Degree",
                       Utilities::MPI::max(max_degree, MPI_COMM_WORLD));
        last.add_count("iterations", "Iterations", result.history.n_iterations);
        if (problem->exact != nullptr)
          last.add_real("error_l2",
                        "L2 error",
                        VEMVectorTools::compute_error(
                          dof_handler, solution, *problem->exact, VectorTools::L2_norm));
        if (problem->exact_gradient != nullptr)
          last.add_real(
            "error_h1",
            "H1 error",
            VEMVectorTools::compute_error(
              dof_handler, solution, *problem->exact_gradient, VectorTools::H1_seminorm));
        if (adaptivity != Adaptivity::none)
          {
            VEMErrorEstimator::estimate(dof_handler, problem->equation, solution, indicators);
            last.add_real(
              "estimate",
              "Estimate",
              estimates.emplace_back(VEMVectorTools::compute_global_error(mesh, indicators)));
            rounds.push_back(last);
          }
        // Which round is the last is known only once its mesh is gone, so each is written.
        if (settings.has("output") && result.history.status == SolveStatus::converged)
          write_output();
      }

      void
      write_output()
      {
        tell("writing " + settings.text("output"));
        VEMDataOut<dim> data_out;
        data_out.attach_dof_handler(dof_handler);
        data_out.add_data_vector(solution, "solution");
        if (adaptivity != Adaptivity::none)
          data_out.add_cell_data(indicators, "indicator");
        output_name = data_out.write(settings.text("output"));
      }

      /// The size of the solution in the units of the estimate: √k times its root mean square, for
      /// the least k.
      double
      energy_scale() const
      {
        double least = std::numeric_limits<double>::max();
        collectively(MPI_COMM_WORLD, [&] {
          CellGeometry<dim>             geometry;
          const DiffusionEquation<dim> &equation = problem->equation;
          const VEMCoefficient<dim>     k        = equation.diffusion != nullptr ?
                                                     VEMCoefficient<dim>(*equation.diffusion) :
                                                     *equation.diffusion_tensor;
          std::vector<double>           entries;
          for (const auto &cell : dof_handler.active_cell_iterators())
            {
              geometry.reinit_geometry(*cell);
              Point<dim> inside = geometry.origin();
              if constexpr (dim == 2)
                inside += geometry.get_patches()[0].at(0.47, 0.41);
              else
                inside += geometry.get_patches()[0].at(0.47, 0.41, 0.43);
              k.value_list(cell, {inside}, entries);
              double mean = 0;
              for (unsigned int d = 0; d < dim; ++d)
                mean += entries[k.is_tensor() ? d * (dim + 1) : 0] / dim;
              least = std::min(least, mean);
            }
        });
        return std::sqrt(Utilities::MPI::min(least, MPI_COMM_WORLD) /
                         PolygonalGridTools::statistics(mesh).area) *
               VEMVectorTools::compute_error(
                 dof_handler, solution, Functions::ZeroFunction<dim>(), VectorTools::L2_norm);
      }

      /// False if there is nothing left to gain, or no room for it.
      bool
      refine()
      {
        if (rounds.size() == 1)
          round_off = 3e-12 * energy_scale();
        if (estimates.back() <= round_off || rounds.size() >= 300)
          return false;
        const Timer timer;
        PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.5);
        if (adaptivity == Adaptivity::hp)
          {
            Vector<double> decay;
            VEMErrorEstimator::coefficient_decay(dof_handler, solution, decay);
            VEMErrorEstimator::choose_p_over_h(dof_handler, decay);
          }
        mesh.execute_refinement();
        problem->match_periodic_boundaries(mesh);
        seconds.mesh += timer.wall_time();
        distribute_dofs();
        return dof_handler.n_dofs() <= max_dofs;
      }

      Report
      report() const
      {
        Report all = last, times;
        all.add_count("dim", "", dim);
        all.add_text("rhs", "Source", problem->source);
        all.add_pairs("boundaries", "Boundaries", problem->boundary_descriptions());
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
        all.add_texts("repairs", "Mesh repairs", repairs.descriptions());
        if (dropped)
          {
            all.add_count("n_dropped_parts", "Dropped parts", dropped->n_parts);
            all.add_count("n_dropped_cells", "Dropped cells", dropped->n_cells);
          }
        for (const auto &[name, value] : {std::pair("mesh", seconds.mesh),
                                          {"assembly", seconds.assembly},
                                          {"setup", seconds.setup},
                                          {"solve", seconds.solve}})
          times.add_real(name, name, Utilities::MPI::max(value, MPI_COMM_WORLD));
        all.add_group("seconds", "Seconds", times);
        all.add_real("check_seconds", "Seconds for checks", seconds.check);
        Utilities::System::MemoryStats memory = {};
        Utilities::System::get_memory_stats(memory);
        all.add_real("peak_memory_mb",
                     "Peak memory (MB)",
                     Utilities::MPI::max(static_cast<double>(memory.VmHWM) / 1024, MPI_COMM_WORLD));
        if (!output_name.empty())
          all.add_text("output", "Wrote", output_name);
        if (adaptivity != Adaptivity::none)
          all.add_table("rounds", "Rounds", rounds);
        return all;
      }

      const Settings             &settings;
      unsigned int                degree;
      std::optional<Problem<dim>> problem;
      VEMSolverOptions            options;
      Adaptivity                  adaptivity;
      std::uint64_t               max_dofs;
      VEMCollection<dim>          elements;

      PolygonalTriangulation<dim>                mesh{MPI_COMM_WORLD};
      PolygonalDoFHandler<dim>                   dof_handler{mesh};
      LinearAlgebra::distributed::Vector<double> solution;
      Vector<double>                             indicators;

      MeshRepairs                 repairs;
      std::optional<RemovedParts> dropped;
      VEMSolverReport             result;
      Report                      last;
      std::vector<Report>         rounds;
      std::vector<double>         estimates;
      /// An estimate below this is noise.
      double      round_off = 0;
      std::string output_name;

      struct
      {
        double mesh = 0, assembly = 0, setup = 0, solve = 0, check = 0;
      } seconds;

      Timer  clock;
      double next_message = 2;
    };
  } // namespace

  Outcome
  run_solve(const Settings &settings)
  {
    // What needs no mesh is checked before a large file is read.
    solver_options(settings);
    check_output(settings, {".vtu", ".pvtu"});
    const Timer timer;
    MeshInput   input(settings, preferred_groups(settings));
    return input.dimension() == 2 ? SolveCommand<2>(settings).run(input, timer) :
                                    SolveCommand<3>(settings).run(input, timer);
  }
} // namespace dealvem::app
