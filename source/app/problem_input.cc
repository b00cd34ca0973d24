#include "app/problem_input.h"
#include "base/function_values.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  Problem<dim>::Problem(const Settings &settings, const PolygonalTriangulation<dim> &mesh)
    : source(settings.has("rhs") ? settings.text("rhs") : "0")
    , expressions(mesh)
    , conditions(settings, mesh, expressions)
    , may_take_unit_source(!settings.has("rhs"))
  {
    const auto scalar = [&](const char *flag) {
      return expressions.scalar(settings.text(flag), flag);
    };
    equation.rhs      = expressions.scalar(source, "rhs");
    equation.reaction = scalar("reaction");
    if (split_list(settings.text("diffusion")).size() > 1)
      equation.diffusion_tensor = expressions.tensor(settings.text("diffusion"), "diffusion");
    else
      equation.diffusion = scalar("diffusion");
    if (settings.has("advection"))
      equation.advection = expressions.vector(settings.text("advection"), "advection");
    equation.load = settings.choice<LoadRule>(
      "load", {{"enhanced", LoadRule::enhanced}, {"published", LoadRule::published}});
    if (settings.has("exact"))
      exact = scalar("exact");
    if (settings.has("exact-gradient"))
      exact_gradient = expressions.gradient(settings.text("exact-gradient"), "exact-gradient");
  }

  template <int dim>
  void
  Problem<dim>::fit_to(PolygonalTriangulation<dim> &mesh)
  {
    conditions.apply(mesh, equation);
    match_periodic_boundaries(mesh);
    for (const std::vector<std::string> *list : {&expressions.warnings, &conditions.warnings})
      for (const std::string &warning : *list)
        if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end())
          warnings.push_back(warning);

    // Data that are constants tell without a solve whether the solution is 0.
    const auto is_zero = [](const auto &entry) { return constant_value(entry.second, 0) == 0.; };
    if (std::all_of(equation.dirichlet.begin(), equation.dirichlet.end(), is_zero) &&
        std::all_of(equation.neumann.begin(), equation.neumann.end(), is_zero) &&
        std::all_of(equation.robin.begin(), equation.robin.end(), [](const auto &entry) {
          return constant_value(entry.second.value, 0) == 0.;
        }))
      take_unit_source();
  }

  template <int dim>
  RemovedParts
  Problem<dim>::drop_floating_parts(PolygonalTriangulation<dim> &mesh)
  {
    const RemovedParts           removed = remove_floating_parts(mesh, FE_VEM<dim>(1), equation);
    std::set<types::boundary_id> ids;
    for (const std::vector<types::boundary_id> &list :
         {mesh.get_boundary_ids(), mesh.get_interface_ids()})
      ids.insert(list.begin(), list.end());
    const auto keep_present = [&](auto &by_id) {
      for (auto entry = by_id.begin(); entry != by_id.end();)
        entry = ids.count(entry->first) > 0 ? std::next(entry) : by_id.erase(entry);
    };
    keep_present(equation.neumann);
    keep_present(equation.robin);
    equation.periodic.erase(
      std::remove_if(equation.periodic.begin(),
                     equation.periodic.end(),
                     [&](const PeriodicBoundaries &pair) { return ids.count(pair.first) == 0; }),
      equation.periodic.end());
    return removed;
  }

  template <int dim>
  bool
  Problem<dim>::take_unit_source()
  {
    if (!std::exchange(may_take_unit_source, false))
      return false;
    source       = "1";
    equation.rhs = expressions.scalar(source, "rhs");
    return true;
  }

  template <int dim>
  void
  Problem<dim>::match_periodic_boundaries(PolygonalTriangulation<dim> &mesh) const
  {
    for (const PeriodicBoundaries &pair : equation.periodic)
      PolygonalGridTools::make_periodic(mesh, pair);
  }

  VEMSolverOptions
  solver_options(const Settings &settings)
  {
    VEMSolverOptions options;
    options.solver            = settings.choice<LinearSolver>("solver",
                                                   {{"pmg", LinearSolver::pmg},
                                                               {"published", LinearSolver::published},
                                                               {"amg", LinearSolver::amg},
                                                               {"direct", LinearSolver::direct},
                                                               {"ic", LinearSolver::ic},
                                                               {"cg", LinearSolver::cg}});
    options.pmg.coarse_solver = settings.choice<CoarseSolver>(
      "coarse-solver",
      {{"aggregation", CoarseSolver::aggregation}, {"ml", CoarseSolver::trilinos_ml}});
    options.tolerance = settings.real("tolerance");
    require(options.tolerance > 0 && options.tolerance < 1,
            "--tolerance must lie between 0 and 1, not ",
            options.tolerance,
            '.');
    options.max_iterations = settings.integer("max-iterations", 1);
    options.outer          = settings.choice<OuterIteration>(
      "outer", {{"stationary", OuterIteration::stationary}, {"cg", OuterIteration::cg}});
    options.compute_spectrum = settings.is_on("condition-number");

    PublishedMGOptions &published = options.published;
    published.smoother =
      settings.choice<PublishedSmoother>("smoother",
                                         {{"gauss-seidel", PublishedSmoother::gauss_seidel},
                                          {"richardson", PublishedSmoother::richardson}});
    published.n_smoothing_steps = settings.integer("smoothing-steps", 1);
    published.n_levels =
      settings.has("levels") ? settings.integer("levels", 1, settings.integer("degree", 1)) : 0;
    published.degree_step = settings.integer("degree-step", 1);
    published.cycle =
      settings.choice<CycleType>("cycle", {{"w", CycleType::w}, {"v", CycleType::v}});
    published.transfer = settings.choice<TransferRule>(
      "transfer", {{"zero", TransferRule::zero}, {"projection", TransferRule::projection}});
    published.symmetric          = settings.is_on("symmetric");
    published.n_power_iterations = settings.integer("power-iterations", 1);
    for (const std::string &value : split_list(settings.text("eigenvalues")))
      published.eigenvalues.push_back(Settings::to_real(value, "eigenvalues"));
    return options;
  }

  template <int dim>
  VEMOptions<dim>
  element_options(const Settings &settings)
  {
    VEMOptions<dim> options;
    if (settings.has("moments"))
      options.moments = settings.choice<Moments>("moments",
                                                 {{"scaled", Moments::scaled},
                                                  {"orthonormal", Moments::orthonormal},
                                                  {"monomial", Moments::monomial}});
    else if (settings.text("solver") == "published")
      options.moments = Moments::orthonormal;
    if (settings.has("stabilization"))
      options.stabilization =
        settings.choice<Stabilization>("stabilization",
                                       {{"shape-aware", Stabilization::shape_aware},
                                        {"dof-by-dof", Stabilization::dof_by_dof},
                                        {"auxiliary", Stabilization::auxiliary},
                                        {"diagonal", Stabilization::diagonal},
                                        {"weighted", Stabilization::weighted}});
    else if (settings.text("solver") == "published")
      options.stabilization = dim == 2 ? Stabilization::dof_by_dof : Stabilization::weighted;
    return options;
  }

  template class Problem<2>;
  template VEMOptions<2>
  element_options<2>(const Settings &);
  template class Problem<3>;
  template VEMOptions<3>
  element_options<3>(const Settings &);
} // namespace dealvem::app
