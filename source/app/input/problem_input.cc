#include <dealvem/fe/vem_system.h>

#include "app/expressions/constants.h"
#include "app/input/problem_input.h"
#include "base/function_values.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// A null function counts.
    template <typename List>
    bool
    are_all_zero(const List &functions)
    {
      return std::all_of(functions.begin(), functions.end(), [](const auto *function) {
        return constant_value(function, 0) == 0.;
      });
    }
  } // namespace

  template <int dim>
  Problem<dim>::Problem(const Settings                    &settings,
                        const Job                         &job,
                        const PolygonalTriangulation<dim> &mesh)
    : expressions(
        mesh,
        {settings.named_values.constants, job.analysis == Analysis::transient ? &time : nullptr})
    , conditions(settings, job, mesh, expressions)
    , source(settings.has("rhs") ? settings.text("rhs") : "0")
    , settings(settings)
    , job(job)
    , may_take_unit_source(!settings.has("rhs") && !settings.has("gravity") &&
                           !settings.has("point-source") && !settings.has("restart") && has_loads())
  {
    rhs = expressions.components(source, "rhs", n_components());
    read_terms();
    if (settings.has("gravity"))
      gravity = expressions.components(settings.text("gravity"), "gravity", dim);
    for (const std::string &item : split_list(settings.text("point-source")))
      {
        const std::size_t colon = item.find(':');
        require(colon != std::string::npos,
                "--point-source has '",
                item,
                "' where '",
                dim == 2 ? "X, Y" : "X, Y, Z",
                ": Q' is expected.");
        point_sources.emplace_back(
          evaluate_point<dim>(item.substr(0, colon), "point-source", settings.named_values),
          expressions.components(item.substr(colon + 1), "point-source", n_components()));
      }
    initial = expressions.scalar(settings.text("initial"), "initial");
    exact_solution(n_components());
    if (settings.has("exact-gradient"))
      exact_gradient = expressions.gradient(settings.text("exact-gradient"), "exact-gradient");
  }

  template <int dim>
  void
  Problem<dim>::read_terms()
  {
    const auto scalar = [&](const char *flag) -> const Function<dim> & {
      return *expressions.scalar(settings.text(flag), flag);
    };

    const FEValuesExtractors::Vector vector(0);
    density = &scalar("mass-density");
    switch (job.equation)
      {
        case Equation::diffusion:
          if (split_list(settings.text("diffusion")).size() > 1)
            modulus = *expressions.tensor(settings.text("diffusion"), "diffusion");
          else
            modulus = scalar("diffusion");
          bare_form.add_diffusion(*modulus);
          if (settings.has("advection"))
            bare_form.add_advection(*expressions.vector(settings.text("advection"), "advection"));
          if (settings.is_set("reaction"))
            bare_form.add_reaction(scalar("reaction"));
          density = &scalar("capacity");
          break;
        case Equation::elasticity:
          require(dim == 2 || !settings.is_on("plane-stress"),
                  "--plane-stress needs a plane mesh.");
          plane         = settings.is_on("plane-stress") ? PlaneModel::stress : PlaneModel::strain;
          poisson_ratio = &scalar("poisson-ratio");
          bare_form.add_solid(modulus.emplace(scalar("youngs-modulus")), *poisson_ratio, plane);

          break;
        case Equation::stokes:
          bare_form.add_elasticity(
            0.,
            modulus.emplace(VEMCoefficient<dim>(scalar("viscosity")).named("viscosity")),
            vector);
          bare_form.add_pressure(vector, FEValuesExtractors::Scalar(dim));
      }
  }

  template <int dim>
  const Function<dim> *
  Problem<dim>::exact_solution(const unsigned int n)
  {
    if (!settings.has("exact"))
      return nullptr;
    return n == 1 ? expressions.components(settings.text("exact"), "exact", 1)[0] :
                    expressions.padded_vector(settings.text("exact"), "exact", n);
  }

  template <int dim>
  void
  Problem<dim>::fit_to(PolygonalTriangulation<dim> &mesh)
  {
    conditions.apply(mesh);
    const std::vector<std::string> of_matching = match_periodic_boundaries(mesh);
    for (const std::vector<std::string> *list :
         std::initializer_list<const std::vector<std::string> *>{
           &of_matching, &expressions.warnings, &conditions.warnings})
      for (const std::string &warning : *list)
        if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end())
          warnings.push_back(warning);

    // Data that are constants tell without a solve whether the solution is 0.
    if (std::all_of(conditions.by_id.begin(),
                    conditions.by_id.end(),
                    [](const auto &entry) {
                      return are_all_zero(entry.second.values) &&
                             are_all_zero(entry.second.loads) &&
                             constant_value(entry.second.pressure, 0) == 0.;
                    }) &&
        constant_value(initial, 0) == 0.)
      take_unit_source();
  }

  template <int dim>
  VEMForm<dim>
  Problem<dim>::form() const
  {
    VEMForm<dim> result = bare_form;
    if (job.analysis == Analysis::transient || job.analysis == Analysis::modes)
      result.add_mass(
        VEMCoefficient<dim>(*density).named(n_components() == 1 ? "capacity" : "mass density",
                                            CoefficientSign::positive),
        {0, n_components()});
    if (has_loads())
      add_loads(result);
    add_conditions(result);
    return result;
  }

  template <int dim>
  void
  Problem<dim>::add_loads(VEMForm<dim> &result) const
  {
    const LoadRule rule =
      n_components() > 1 ?
        LoadRule::enhanced :
        settings.choice<LoadRule>(
          "load", {{"enhanced", LoadRule::enhanced}, {"published", LoadRule::published}});
    for (unsigned int c = 0; c < n_components(); ++c)
      {
        const FEValuesExtractors::Scalar component(c);
        result.add_load(*rhs[c], component, rule);
        if (!gravity.empty())
          result.add_load(
            VEMCoefficient<dim>::combine(
              VEMCoefficient<dim>(*density).named("mass density", CoefficientSign::nonnegative),
              VEMCoefficient<dim>(*gravity[c]).named("gravity"),
              std::multiplies<>()),
            component);
        for (const auto &[point, strengths] : point_sources)
          result.add_point_load(point, *strengths[c], component);
        for (const auto &[id, condition] : conditions.by_id)
          if (condition.loads[c] != nullptr)
            result.add_boundary_load(id,
                                     VEMCoefficient<dim>(*condition.loads[c])
                                       .named(n_components() > 1 ? "traction" :
                                              condition.robin_coefficient != nullptr ?
                                                                   "Robin value" :
                                                                   "Neumann value"),
                                     component);
      }
    for (const auto &[id, condition] : conditions.by_id)
      if (condition.pressure != nullptr &&
          std::count(condition.values.begin(), condition.values.end(), nullptr) > 0)
        result.add_boundary_pressure(id, *condition.pressure);
  }

  template <int dim>
  void
  Problem<dim>::add_conditions(VEMForm<dim> &result) const
  {
    // Where a moving wall meets one at rest, the corner rests, or fluid would leak there.
    for (const bool is_first_round : {true, false})
      for (const auto &[id, condition] : conditions.by_id)
        for (unsigned int c = 0; c < n_components(); ++c)
          if (const Function<dim> *value = condition.values[c];
              value != nullptr && is_first_round == (job.equation != Equation::stokes ||
                                                     constant_value(value, 0) == 0.))
            result.add_dirichlet(id, *value, FEValuesExtractors::Scalar(c));
    for (const auto &[id, condition] : conditions.by_id)
      {
        const auto n_free = std::count(condition.values.begin(), condition.values.end(), nullptr);
        if (condition.robin_coefficient != nullptr)
          result.add_boundary_reaction(id, *condition.robin_coefficient);
        if (condition.slips && n_free > 0)
          result.add_slip(id);
        else if (job.equation == Equation::stokes && condition.pressure != nullptr &&
                 n_free == dim &&
                 std::count(condition.loads.begin(), condition.loads.end(), nullptr) == dim)
          result.add_normal_flow(id);
      }
    for (const PeriodicBoundaries &pair : conditions.periodic)
      result.add_periodicity(pair);
  }

  template <int dim>
  FE_VEM<dim>
  Problem<dim>::element(const PolygonalTriangulation<dim> &mesh,
                        const unsigned int                 degree,
                        const VEMOptions<dim>             &options) const
  {
    if (job.equation == Equation::diffusion)
      return FE_VEM<dim>(degree, 1, options);
    if (job.equation == Equation::elasticity)
      return solid_element<dim>(mesh, degree, *poisson_ratio, plane, options);
    const unsigned int p = std::max(degree, 2U);
    return VEMSystem<dim>(FE_VEM<dim>(p, 1, options), dim, FE_PolygonalDGP<dim>(p - 1), 1);
  }

  template <int dim>
  RemovedParts
  Problem<dim>::drop_floating_parts(PolygonalTriangulation<dim> &mesh, const FE_VEM<dim> &fe)
  {
    VEMForm<dim> held = bare_form;
    add_conditions(held);
    const RemovedParts           removed = remove_floating_parts(mesh, fe, held);
    std::set<types::boundary_id> ids;
    for (const std::vector<types::boundary_id> &list :
         {mesh.get_boundary_ids(), mesh.get_interface_ids()})
      ids.insert(list.begin(), list.end());
    for (auto entry = conditions.by_id.begin(); entry != conditions.by_id.end();)
      entry = ids.count(entry->first) > 0 ? std::next(entry) : conditions.by_id.erase(entry);
    std::vector<PeriodicBoundaries> &pairs = conditions.periodic;
    pairs.erase(
      std::remove_if(pairs.begin(),
                     pairs.end(),
                     [&](const PeriodicBoundaries &pair) { return ids.count(pair.first) == 0; }),
      pairs.end());
    return removed;
  }

  template <int dim>
  bool
  Problem<dim>::take_unit_source()
  {
    if (!std::exchange(may_take_unit_source, false))
      return false;
    source = n_components() == 1 ? "1" : dim == 2 ? "(1, 1)" : "(1, 1, 1)";
    rhs    = expressions.components(source, "rhs", n_components());
    return true;
  }

  template <int dim>
  std::vector<std::string>
  Problem<dim>::match_periodic_boundaries(PolygonalTriangulation<dim> &mesh) const
  {
    std::vector<std::string> found;
    for (const PeriodicBoundaries &pair : conditions.periodic)
      for (std::string &warning : PolygonalGridTools::make_periodic(mesh, pair))
        found.push_back(std::move(warning));
    return found;
  }

  template <int dim>
  std::vector<std::pair<std::string, std::string>>
  Problem<dim>::describe_coefficients() const
  {
    std::vector<std::string> flags = {job.equation == Equation::diffusion ? "diffusion" :
                                      job.equation == Equation::stokes    ? "viscosity" :
                                                                            "youngs-modulus"};
    if (job.equation == Equation::elasticity)
      flags.emplace_back("poisson-ratio");
    if (job.analysis == Analysis::transient || job.analysis == Analysis::modes ||
        settings.has("gravity"))
      flags.emplace_back(n_components() == 1 ? "capacity" : "mass-density");
    std::vector<std::pair<std::string, std::string>> pairs;
    pairs.reserve(flags.size() + 1);
    for (const std::string &flag : flags)
      pairs.emplace_back(flag, settings.text(flag));
    if (job.equation == Equation::elasticity && dim == 2)
      pairs.emplace_back("plane", plane == PlaneModel::stress ? "stress" : "strain");
    return pairs;
  }

  template <int dim>
  ChangingData
  Problem<dim>::changing_data() const
  {
    ChangingData changing = ChangingData::none;
    for (const std::string &flag : expressions.flags_with_time)
      if (flag == "dirichlet")
        changing = std::max(changing, ChangingData::boundary_values);
      else if (flag == "rhs" || flag == "neumann" || flag == "robin" || flag == "point-source")
        changing = std::max(changing, ChangingData::loads);
      else if (flag != "initial" && flag != "exact" && flag != "exact-gradient")
        changing = ChangingData::coefficients;
    return changing;
  }

  template class Problem<2>;
  template class Problem<3>;
} // namespace dealvem::app
