#include <deal.II/base/utilities.h>

#include "app/expression.h"
#include "app/problem_input.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  Problem::Problem(const Settings &settings)
  {
    equation.rhs      = keep(settings.text("rhs"), "rhs");
    equation.reaction = keep(settings.text("reaction"), "reaction");
    if (split_list(settings.text("diffusion")).size() > 1)
      equation.diffusion_tensor =
        (tensor = parse_tensor(settings.text("diffusion"), "diffusion")).get();
    else
      equation.diffusion = keep(settings.text("diffusion"), "diffusion");
    equation.load = settings.choice<LoadRule>(
      "load", {{"enhanced", LoadRule::enhanced}, {"published", LoadRule::published}});
    if (settings.has("exact"))
      exact = parse_expression(settings.text("exact"), "exact");
    if (settings.has("exact-gradient"))
      exact_gradient = parse_gradient(settings.text("exact-gradient"), "exact-gradient");

    dirichlet                 = parse_list(settings, "dirichlet");
    neumann                   = parse_list(settings, "neumann");
    robin                     = parse_list(settings, "robin");
    robin_coefficient         = parse_list(settings, "robin-coefficient");
    const std::array defaults = {dirichlet.otherwise, neumann.otherwise, robin.otherwise};
    require(std::count(defaults.begin(), defaults.end(), nullptr) >= 2,
            "Only one of --dirichlet, --neumann and --robin can serve all other boundary ids. "
            "Write 'ID: EXPR' in the others.");
    if (std::count(defaults.begin(), defaults.end(), nullptr) == 3)
      dirichlet.otherwise = exact ? exact.get() : keep("0", "dirichlet");

    for (const std::string &pair : split_list(settings.text("periodic")))
      {
        const std::vector<std::string> words = Utilities::split_string_list(pair);
        require(words.size() == 3 && (words[2] == "x" || words[2] == "y"),
                "--periodic has '",
                pair,
                "' where 'ID, ID, x' or 'ID, ID, y' is expected.");
        const auto id = [&](const unsigned int i) {
          return static_cast<types::boundary_id>(
            Settings::to_integer(words[i], "An id of --periodic", 0, 4'000'000'000));
        };
        equation.periodic.push_back({id(0), id(1), words[2] == "x" ? 0U : 1U});
      }
  }

  const Function<2> *
  Problem::keep(const std::string &text, const std::string &flag)
  {
    return functions.emplace_back(parse_expression(text, flag)).get();
  }

  Problem::BoundaryList
  Problem::parse_list(const Settings &settings, const std::string &flag)
  {
    BoundaryList list;
    for (const std::string &item : split_list(settings.text(flag)))
      {
        const std::size_t   colon  = item.find_first_not_of("0123456789 ");
        const bool          has_id = colon != std::string::npos && item[colon] == ':';
        const Function<2> *&target =
          has_id ?
            list.by_id[Settings::to_integer(
              Utilities::trim(item.substr(0, colon)), "An id of --" + flag, 0, 4'000'000'000)] :
            list.otherwise;
        require(target == nullptr,
                "--",
                flag,
                " has a second entry for the same boundary: '",
                item,
                "'.");
        target = keep(has_id ? item.substr(colon + 1) : item, flag);
      }
    return list;
  }

  void
  Problem::fit_to(PolygonalTriangulation<2> &mesh)
  {
    for (const types::boundary_id id : mesh.get_boundary_ids())
      if (dirichlet.by_id.count(id) + neumann.by_id.count(id) + robin.by_id.count(id) == 0 &&
          std::none_of(
            equation.periodic.begin(),
            equation.periodic.end(),
            [id](const PeriodicBoundaries &pair) { return pair.first == id || pair.second == id; }))
        for (BoundaryList *list : {&dirichlet, &neumann, &robin})
          if (list->otherwise != nullptr)
            list->by_id[id] = list->otherwise;
    equation.dirichlet = dirichlet.by_id;
    equation.neumann   = neumann.by_id;
    for (const auto &[id, value] : robin.by_id)
      {
        equation.robin[id] = {robin_coefficient.by_id.count(id) > 0 ? robin_coefficient.by_id[id] :
                                                                      robin_coefficient.otherwise,
                              value};
        require(equation.robin[id].coefficient != nullptr,
                "--robin-coefficient has no entry for the boundary id ",
                id,
                '.');
      }
    for (const PeriodicBoundaries &pair : equation.periodic)
      PolygonalGridTools::make_periodic(mesh, pair);
  }

  DiffusionSolverOptions
  solver_options(const Settings &settings)
  {
    DiffusionSolverOptions options;
    options.solver    = settings.choice<LinearSolver>("solver",
                                                   {{"pmg", LinearSolver::pmg},
                                                       {"published", LinearSolver::published},
                                                       {"amg", LinearSolver::amg},
                                                       {"direct", LinearSolver::direct},
                                                       {"ic", LinearSolver::ic},
                                                       {"cg", LinearSolver::cg}});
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

  VEMOptions<2>
  element_options(const Settings &settings)
  {
    VEMOptions<2> options;
    if (settings.has("moments"))
      options.moments = settings.choice<Moments>("moments",
                                                 {{"scaled", Moments::scaled},
                                                  {"orthonormal", Moments::orthonormal},
                                                  {"monomial", Moments::monomial}});
    else if (settings.text("solver") == "published")
      options.moments = Moments::orthonormal;
    options.stabilization =
      settings.choice<Stabilization>("stabilization",
                                     {{"dof-by-dof", Stabilization::dof_by_dof},
                                      {"auxiliary", Stabilization::auxiliary},
                                      {"diagonal", Stabilization::diagonal}});
    return options;
  }
} // namespace dealvem::app
