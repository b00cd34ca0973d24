#include <dealvem/numerics/vector_tools.h>

#include <boost/algorithm/string/join.hpp>

#include "app/expressions/constants.h"
#include "app/findings.h"
#include "base/instantiation.h"
#include "grid/id_names.h"
#include "io/output_file.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;
  using Json = nlohmann::ordered_json;

  namespace
  {
    template <int dim>
    Json
    list_of(const Tensor<1, dim> &vector)
    {
      Json list = Json::array();
      for (unsigned int d = 0; d < dim; ++d)
        list.push_back(vector[d]);
      return list;
    }

    /// The entries of a stress or a strain that are not zero by the dimension, by their names.
    template <int dim>
    Json
    tensor_entries(const SymmetricTensor<2, 3> &tensor)
    {
      Json entries;
      for (const std::string_view name : {"xx", "yy", "zz", "xy", "yz", "xz"})
        if (dim == 3 || name[0] == name[1] || name[1] != 'z')
          entries[std::string(name)] = tensor[name[0] - 'x'][name[1] - 'x'];
      return entries;
    }

    template <int dim>
    std::string
    describe_extent(const PolygonalTriangulation<dim> &mesh)
    {
      Point<dim> lower, upper;
      for (unsigned int d = 0; d < dim; ++d)
        {
          lower[d] = std::numeric_limits<double>::max();
          upper[d] = -lower[d];
          for (const Point<dim> &vertex : mesh.get_vertices())
            {
              lower[d] = std::min(lower[d], vertex[d]);
              upper[d] = std::max(upper[d], vertex[d]);
            }
          lower[d] = Utilities::MPI::min(lower[d], MPI_COMM_WORLD);
          upper[d] = Utilities::MPI::max(upper[d], MPI_COMM_WORLD);
        }
      return concat(
        " lies outside the mesh, whose vertices reach from ", lower, " to ", upper, '.');
    }
  } // namespace

  template <int dim>
  Findings<dim>::Findings(SolveRun<dim> &run)
    : run(run)
  {
    const Settings &settings = run.settings;
    for (const std::string &item : split_list(settings.text("probe")))
      probes.push_back(evaluate_point<dim>(item, "probe", settings.named_values));
    if (settings.has("line"))
      {
        const std::vector<std::string> ends =
          Utilities::split_string_list(settings.text("line"), ':');
        require(ends.size() == 2,
                "--line is '",
                settings.text("line"),
                "', but must be two points with a colon between them.");
        const Point<dim> from = evaluate_point<dim>(ends[0], "line", settings.named_values),
                         to   = evaluate_point<dim>(ends[1], "line", settings.named_values);
        const unsigned int n  = settings.integer("line-samples", 2, 1'000'000);
        for (unsigned int k = 0; k < n; ++k)
          line.push_back(from + k / (n - 1.) * (to - from));
      }
    if (probes.empty() && line.empty())
      return;

    const VEMResults<dim> nothing(run.dof_handler, run.problem->form(), run.new_vector());
    const auto            at_probes = nothing.evaluate(probes), on_line = nothing.evaluate(line);
    for (unsigned int k = 0; k < probes.size(); ++k)
      if (!at_probes[k])
        fail("--probe: the point ", probes[k], describe_extent(run.mesh));
    if (!line.empty() && std::none_of(on_line.begin(), on_line.end(), [](const auto &state) {
          return state.has_value();
        }))
      fail("--line: the whole line", describe_extent(run.mesh));
  }

  template <int dim>
  Json
  Findings<dim>::value_of(const Tensor<1, dim> &value) const
  {
    return is_scalar() ? Json(value[0]) : list_of(value);
  }

  template <int dim>
  Json
  Findings<dim>::probe_values(const VEMResults<dim> &results) const
  {
    Json values = Json::array();
    for (const auto &state : results.evaluate(probes))
      values.push_back(value_of(state.value_or(SolutionState<dim>()).value));
    return values;
  }

  template <int dim>
  Vector<double>
  Findings<dim>::report(const VEMResults<dim> &results) const
  {
    run.tell("computing the fluxes");
    report_boundaries(results);
    run.tell("computing the extremes and means");
    const SolutionSummary<dim> summary = results.summarize();
    report_summary(summary);
    report_materials(summary);
    if (!probes.empty())
      report_probes(results);
    if (!line.empty())
      write_line(results);
    run.tell("estimating the error");
    Vector<double> indicators = results.estimate_errors();
    report_estimate(run, indicators, summary.energy_norm);
    return indicators;
  }

  template <int dim>
  void
  Findings<dim>::add_fields(const VEMResults<dim> &results, VEMDataOut<dim> &data_out)
  {
    results.add_solution_to(data_out, "solution");
    results.add_derived_fields_to(data_out);
  }

  template <int dim>
  void
  Findings<dim>::report_boundaries(const VEMResults<dim> &results) const
  {
    std::map<types::boundary_id, BoundaryTotals<dim>> by_group;
    for (const auto &[id, totals] : results.compute_boundary_totals())
      for (const types::boundary_id group :
           groups_of(run.mesh.get_id_names().combined_boundaries, id))
        {
          by_group[group].flux += totals.flux;
          by_group[group].force += totals.force;
        }
    Json fluxes = Json::object(), forces = Json::object();
    for (const auto &[group, totals] : by_group)
      {
        fluxes[run.problem->conditions.name_of(group)] = totals.flux;
        forces[run.problem->conditions.name_of(group)] = list_of(totals.force);
      }
    if (run.job.equation != Equation::elasticity)
      run.findings.add_numbers("fluxes", "Outward fluxes", fluxes);
    if (!is_scalar())
      run.findings.add_numbers("forces", "Forces on boundaries", forces);
  }

  template <int dim>
  void
  Findings<dim>::report_summary(const SolutionSummary<dim> &summary) const
  {
    Report &findings = run.findings;
    for (const auto &[key, label, extremes] :
         {std::tuple("min", "Minimum", &summary.min), {"max", "Maximum", &summary.max}})
      {
        Tensor<1, dim> values;
        Json           places = Json::array();
        for (const auto &extreme : *extremes)
          {
            values[places.size()] = extreme.value;
            places.push_back(list_of(extreme.place));
          }
        findings.add_numbers(key, label, value_of(values));
        findings.add_numbers(
          concat(key, "_at").c_str(), is_scalar() ? "  at" : "", is_scalar() ? places[0] : places);
      }
    findings.add_numbers("integral", "Integral", value_of(summary.integral));
    if (is_scalar())
      return;
    findings.add_numbers("max_magnitude",
                         run.job.equation == Equation::stokes ? "Largest speed" :
                                                                "Largest displacement",
                         summary.max_magnitude.value);
    findings.add_numbers("max_magnitude_at", "  at", list_of(summary.max_magnitude.place));
    if (run.job.equation == Equation::stokes)
      return;
    findings.add_numbers("max_von_mises", "Largest von Mises", summary.max_von_mises.value);
    findings.add_numbers("max_von_mises_at", "  at", list_of(summary.max_von_mises.place));
  }

  template <int dim>
  void
  Findings<dim>::report_materials(const SolutionSummary<dim> &summary) const
  {
    const MeshIdNames &names = run.mesh.get_id_names();
    std::map<types::material_id, typename SolutionSummary<dim>::Material> groups;
    for (const auto &[id, material] : summary.materials)
      for (const types::material_id group : groups_of(names.combined_materials, id))
        {
          auto &[measure, mean] = groups[group];
          const double share    = material.measure / (measure += material.measure);
          mean.value += share * (material.mean.value - mean.value);
          mean.flux += share * (material.mean.flux - mean.flux);
          mean.strain += share * (material.mean.strain - mean.strain);
          mean.stress += share * (material.mean.stress - mean.stress);
          mean.pressure += share * (material.mean.pressure - mean.pressure);
        }
    std::map<types::material_id, std::string> name_of;
    for (const auto &[name, id] : names.materials)
      name_of.emplace(id, name);
    Json all, means;
    for (const auto &[id, material] : groups)
      {
        const std::string name = name_of.emplace(id, concat(id)).first->second;
        Json             &own = all[name] = {{"volume", material.measure},
                                             {"mean", means[name] = value_of(material.mean.value)}};
        if (is_scalar())
          own["flux"] = list_of(material.mean.flux);
        else
          {
            own["strain"] = tensor_entries<dim>(material.mean.strain);
            own["stress"] = tensor_entries<dim>(material.mean.stress);
          }
        if (run.job.equation == Equation::stokes)
          own["pressure"] = material.mean.pressure;
      }
    run.findings.add_numbers("means", "Means by material", means);
    run.findings.add_numbers("materials", "", all);
  }

  template <int dim>
  void
  Findings<dim>::report_probes(const VEMResults<dim> &results) const
  {
    Json values, fluxes, stresses, von_mises, pressures;
    for (const auto &found : results.evaluate(probes))
      {
        const SolutionState<dim> state = found.value_or(SolutionState<dim>());
        values.push_back(value_of(state.value));
        fluxes.push_back(list_of(state.flux));
        stresses.push_back(tensor_entries<dim>(state.stress));
        von_mises.push_back(state.von_mises());
        pressures.push_back(state.pressure);
      }
    run.findings.add_numbers("probes", "Probes", values);
    if (is_scalar())
      return run.findings.add_numbers("probe_fluxes", "  flux", fluxes);
    run.findings.add_numbers(
      "probe_stresses", run.job.equation == Equation::stokes ? "" : "  stress", stresses);
    if (run.job.equation == Equation::stokes)
      run.findings.add_numbers("probe_pressures", "  pressure", pressures);
    else
      run.findings.add_numbers("probe_von_mises", "  von Mises", von_mises);
  }

  template <int dim>
  void
  Findings<dim>::write_line(const VEMResults<dim> &results) const
  {
    const auto                       states = results.evaluate(line);
    std::vector<std::string>         headings;
    std::vector<std::vector<double>> rows(line.size());
    for (unsigned int k = 0; k < line.size(); ++k)
      {
        const SolutionState<dim> state = states[k].value_or(SolutionState<dim>());
        const auto               add   = [&](const std::string &heading, const double value) {
          if (k == 0)
            headings.push_back(heading);
          rows[k].push_back(
            states[k] || rows[k].size() <= dim ? value : std::numeric_limits<double>::quiet_NaN());
        };
        const auto add_vector = [&](const std::string &prefix, const Tensor<1, dim> &vector) {
          for (unsigned int d = 0; d < dim; ++d)
            add(prefix + "xyz"[d], vector[d]);
        };
        add("distance", line[k].distance(line[0]));
        add_vector("", line[k]);
        if (is_scalar())
          {
            add("u", state.value[0]);
            add_vector("flux_", state.flux);
            continue;
          }
        add_vector("u_", state.value);
        const Json stress = tensor_entries<dim>(state.stress);
        for (const auto &[name, value] : stress.items())
          add("stress_" + name, value);
        if (run.job.equation == Equation::stokes)
          add("pressure", state.pressure);
        else
          add("von_mises", state.von_mises());
      }
    write_csv(run.settings.text("line-output"), headings, rows);
  }

  template <int dim>
  void
  report_estimate(SolveRun<dim> &run, const Vector<double> &indicators, const double energy_norm)
  {
    const double estimate = VEMVectorTools::compute_global_error(run.mesh, indicators);
    run.counts.add_real("estimate", "Estimate", estimate);
    if (energy_norm > 0)
      run.findings.add_real("relative_estimate", "Relative estimate", estimate / energy_norm);
  }

  void
  write_csv(const std::string                      &path,
            const std::vector<std::string>         &headings,
            const std::vector<std::vector<double>> &rows)
  {
    collectively(MPI_COMM_WORLD, [&] {
      if (this_rank(MPI_COMM_WORLD) == 0)
        write_file(path, [&](std::ostream &out) {
          out << boost::algorithm::join(headings, ",") << '\n';
          for (const std::vector<double> &row : rows)
            for (std::size_t k = 0; k < row.size(); ++k)
              out << (std::isnan(row[k]) ? "" : Json(row[k]).dump())
                  << (k + 1 < row.size() ? ',' : '\n');
        });
    });
  }

  template class Findings<2>;
  template class Findings<3>;
  DEALVEM_INSTANTIATE(report_estimate);
} // namespace dealvem::app
