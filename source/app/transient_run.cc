#include <dealvem/grid/grid_tools.h>
#include <dealvem/numerics/solution_transfer.h>
#include <dealvem/numerics/vector_tools.h>

#include "app/expressions/constants.h"
#include "app/findings.h"
#include "base/instantiation.h"
#include "io/output_file.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// What a checkpoint keeps beside the mesh and the last two solutions. It is the checkpoint's
    /// note, as JSON.
    struct Progress
    {
      double                                      time = 0, time_step = 0;
      unsigned int                                n_steps = 0;
      std::vector<std::pair<double, std::string>> outputs;
      /// A row for each step: its time, and the value at each probe.
      std::vector<std::vector<double>> history;
      std::string                      probes;
    };

    NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Progress, time, time_step, n_steps, outputs, history, probes)

    template <int dim>
    class TransientRun
    {
    public:
      explicit TransientRun(SolveRun<dim> &run)
        : run(run)
        , settings(run.settings)
        , problem(*run.problem)
        , form(problem.form())
        , findings(run)
        , solution(run.new_vector())
        , previous(solution)
        , rate(solution)
      {
        progress.probes = settings.text("probe");
        if (settings.has("restart"))
          load();
        else
          VEMVectorTools::interpolate(run.dof_handler, *problem.initial, solution);
        if (extension_of(settings.text("output")) == ".pvd")
          series.emplace(settings.text("output"), progress.outputs);
      }

      void
      step_to_end()
      {
        const double end_time = evaluate_number(
                       settings.text("end-time"), "end-time", settings.named_values),
                     span = end_time - progress.time;
        require(span > 1e-12 * end_time && end_time > 0,
                "--end-time must be after ",
                progress.time,
                ", but is ",
                end_time,
                '.');
        const double longest =
          settings.has("time-step") ?
            evaluate_number(settings.text("time-step"), "time-step", settings.named_values) :
          progress.n_steps > 0 ? progress.time_step :
                                 span / 100;
        require(longest > 0 && span / longest <= 1e8,
                "--time-step is ",
                longest,
                ", but must be positive and give at most 100 million steps.");
        const auto          n = static_cast<unsigned int>(std::ceil(span / longest * (1 - 1e-9)));
        const std::uint64_t output_period     = settings.integer("output-every", 1),
                            checkpoint_period = settings.integer("checkpoint-every", 1);

        VEMSolverOptions options = run.options;
        options.progress         = [&, last = progress.n_steps + n](const std::string &message) {
          run.tell(concat("step ", progress.n_steps + 1, " of ", last, ", ", message));
        };
        const ChangingData  changing = problem.changing_data();
        VEMTimeStepper<dim> stepper(run.dof_handler,
                                    form,
                                    span / n,
                                    options,
                                    changing,
                                    changing != ChangingData::none ?
                                      std::function([this](const double t) { problem.time = t; }) :
                                      nullptr);
        if (progress.n_steps > 1 &&
            std::abs(span / n - progress.time_step) < 1e-9 * progress.time_step)
          stepper.resume(solution, previous, progress.time);
        else
          stepper.start(solution, progress.time);
        if (progress.n_steps == 0)
          note_step(true);
        progress.time_step = span / n;

        for (unsigned int step = 1; step <= n && stepper.advance(); ++step)
          {
            ++progress.n_steps;
            problem.time = progress.time = step == n ? end_time : stepper.get_time();
            stepper.get_solution(solution);
            stepper.get_rate(rate);
            note_step(step == n || progress.n_steps % output_period == 0);
            if (settings.has("checkpoint") &&
                (step == n || progress.n_steps % checkpoint_period == 0))
              {
                stepper.get_previous_solution(previous);
                save();
              }
          }
        if (settings.has("history"))
          write_history();
        if (run.record(stepper.get_report()))
          report();
      }

    private:
      void
      note_step(const bool is_output_due)
      {
        if (!settings.has("probe") && !(series && is_output_due))
          return;
        const VEMResults<dim> results(run.dof_handler, form, solution, rate);
        if (settings.has("probe"))
          {
            std::vector<double> &row = progress.history.emplace_back(
              findings.probe_values(results).template get<std::vector<double>>());
            row.insert(row.begin(), progress.time);
          }
        if (!series || !is_output_due)
          return;
        VEMDataOut<dim> data_out;
        Findings<dim>::add_fields(results, data_out);
        data_out.add_cell_data(progress.n_steps > 0 ? results.estimate_errors() :
                                                      Vector<double>(run.mesh.n_active_cells()),
                               "indicator");
        series->write_step(data_out, progress.time);
        progress.outputs = series->get_steps();
        run.output_name  = settings.text("output");
      }

      void
      write_history() const
      {
        std::vector<std::string> headings = {"time"};
        while (!progress.history.empty() && headings.size() < progress.history[0].size())
          headings.push_back(concat("probe_", headings.size()));
        write_csv(settings.text("history"), headings, progress.history);
      }

      void
      report()
      {
        run.compare_with_exact(solution);
        run.findings.add_numbers("time", "Time", progress.time);
        run.findings.add_numbers("time_step", "Time step", progress.time_step);
        run.findings.add_count("n_steps", "Steps", progress.n_steps);
        const VEMResults<dim> results(run.dof_handler, form, solution, rate);
        const Vector<double>  indicators = findings.report(results);
        if (settings.has("probe"))
          run.findings.add_numbers("history", "", progress.history);
        if (series || !settings.has("output"))
          return;
        VEMDataOut<dim> data_out;
        data_out.set_time(progress.time);
        Findings<dim>::add_fields(results, data_out);
        run.write(data_out, indicators);
      }

      void
      save() const
      {
        VEMSolutionTransfer<dim>(run.dof_handler)
          .prepare_for_serialization(std::vector{&solution, &previous});
        run.mesh.save(settings.text("checkpoint"), nlohmann::json(progress).dump());
      }

      /// The checkpoint's mesh takes the place of the one that the settings give, which it must
      /// equal.
      void
      load()
      {
        const std::string path = settings.text("restart"), probes = progress.probes;
        const auto        fingerprint = [this] {
          const MeshStatistics sizes = PolygonalGridTools::statistics(run.mesh);
          return concat(run.mesh.n_global_active_cells(),
                        " cells, ",
                        run.mesh.n_global_vertices(),
                        " vertices, a volume of ",
                        std::setprecision(7),
                        sizes.volume,
                        " and a widest cell of ",
                        sizes.max_diameter);
        };
        const auto ids = [this] {
          return std::pair(run.mesh.get_boundary_ids(), run.mesh.get_interface_ids());
        };
        const std::string given     = fingerprint();
        const auto        given_ids = ids();
        const std::string note = run.mesh.load(path), saved = fingerprint();
        require(saved == given,
                "--restart: the mesh of ",
                path,
                " has ",
                saved,
                ", but that of the settings has ",
                given,
                '.');
        require(ids() == given_ids,
                "--restart: the mesh of ",
                path,
                " has other boundary ids than the settings give.");
        try
          {
            progress = nlohmann::json::parse(note).get<Progress>();
          }
        catch (const nlohmann::json::exception &)
          {
            fail("--restart: ", path, " is no checkpoint of a transient run of this program.");
          }
        if (std::exchange(progress.probes, probes) != probes &&
            !std::exchange(progress.history, {}).empty())
          {
            std::error_code ignored;
            require_on_all_ranks(MPI_COMM_WORLD,
                                 !std::filesystem::exists(settings.text("history"), ignored),
                                 "--restart: the probes differ from those of ",
                                 path,
                                 ", so their history starts anew, and would replace ",
                                 settings.text("history"),
                                 ". Give --history another name.");
          }

        run.distribute_dofs();
        for (Solution *vector : {&solution, &previous, &rate})
          vector->reinit(run.new_vector());
        std::vector vectors = {&solution, &previous};
        VEMSolutionTransfer<dim>(run.dof_handler).deserialize(vectors);
      }

      SolveRun<dim>               &run;
      const Settings              &settings;
      Problem<dim>                &problem;
      VEMForm<dim>                 form;
      Findings<dim>                findings;
      Solution                     solution, previous, rate;
      Progress                     progress;
      std::optional<VEMTimeSeries> series;
    };
  } // namespace

  template <int dim>
  void
  run_transient(SolveRun<dim> &run)
  {
    TransientRun<dim>(run).step_to_end();
  }

  DEALVEM_INSTANTIATE(run_transient);
} // namespace dealvem::app
