#include <set>

#include "app/boundary_lists.h"
#include "app/problem_input.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    types::boundary_id
    id_of(const std::string &word, const std::string &flag, const PolygonalTriangulation<dim> &mesh)
    {
      if (word.find_first_not_of("0123456789.+-") == std::string::npos)
        return Settings::to_integer(word, "An id of --" + flag, 0, 4'000'000'000);
      try
        {
          return mesh.get_boundary_id(word);
        }
      catch (const ExcVEM &error)
        {
          fail("--", flag, ": ", error.what());
        }
    }
  } // namespace

  template <int dim>
  Problem<dim>::Problem(const Settings &settings, const PolygonalTriangulation<dim> &mesh)
    : expressions(mesh)
  {
    const auto scalar = [&](const char *flag) {
      return expressions.scalar(settings.text(flag), flag);
    };
    equation.rhs      = scalar("rhs");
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

    dirichlet                 = parse_list(settings, "dirichlet", mesh);
    neumann                   = parse_list(settings, "neumann", mesh);
    robin                     = parse_list(settings, "robin", mesh);
    robin_coefficient         = parse_list(settings, "robin-coefficient", mesh);
    const std::array defaults = {dirichlet.otherwise, neumann.otherwise, robin.otherwise};
    require(std::count(defaults.begin(), defaults.end(), nullptr) >= 2,
            "Only one of --dirichlet, --neumann and --robin can serve all other boundary ids. "
            "Write 'ID: EXPR' in the others.");
    has_given_default = std::count(defaults.begin(), defaults.end(), nullptr) == 2;
    if (!has_given_default)
      dirichlet.otherwise = exact != nullptr ? exact : expressions.scalar("0", "dirichlet");

    for (const std::vector<std::string> &words : periodic_items(settings))
      {
        require(dim == 3 || words[2] != "z",
                "--periodic has the direction z, but the mesh is plane.");
        equation.periodic.push_back({id_of(words[0], "periodic", mesh),
                                     id_of(words[1], "periodic", mesh),
                                     static_cast<unsigned int>(words[2][0] - 'x')});
      }
    warnings = expressions.warnings;
  }

  template <int dim>
  auto
  Problem<dim>::parse_list(const Settings                    &settings,
                           const std::string                 &flag,
                           const PolygonalTriangulation<dim> &mesh) -> BoundaryList
  {
    BoundaryList list = {flag};
    for (const ListItem &item : items_of(settings, flag))
      {
        const Function<dim> *function = expressions.scalar(item.expression, flag);
        require(!item.ids.empty() || std::exchange(list.otherwise, function) == nullptr,
                "--",
                flag,
                " has a second entry for the same boundary: '",
                item.expression,
                "'.");
        for (const std::string &word : item.ids)
          require(list.by_id.emplace(id_of(word, flag, mesh), function).second,
                  "--",
                  flag,
                  " has a second entry for the same boundary: '",
                  word,
                  ':',
                  item.expression,
                  "'.");
      }
    return list;
  }

  template <int dim>
  bool
  Problem<dim>::has_condition(const types::boundary_id id) const
  {
    return dirichlet.by_id.count(id) + neumann.by_id.count(id) + robin.by_id.count(id) > 0;
  }

  // A default must not reach inner edges, not even those that share their id with a boundary.
  template <int dim>
  void
  Problem<dim>::free_unused_interfaces(PolygonalTriangulation<dim> &mesh)
  {
    std::string unused;
    for (const types::boundary_id id : mesh.get_interface_ids())
      if (!has_condition(id))
        unused += concat(unused.empty() ? "" : ", ", id);
    if (unused.empty())
      return;
    warnings.push_back(concat("No condition names the ids ",
                              unused,
                              dim == 2 ? ", so their inner lines are ordinary edges." :
                                         ", so their inner faces are ordinary ones."));
    for (const auto &cell : mesh.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (const auto face = cell->face(f);
            face->interface_id() != 0 && !has_condition(face->interface_id()))
          face->set_interface_id(0);
  }

  template <int dim>
  void
  Problem<dim>::add_robin_conditions()
  {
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
    for (const auto &entry : robin_coefficient.by_id)
      if (!robin.by_id.empty() && robin.by_id.count(entry.first) == 0)
        warnings.push_back(concat("--robin-coefficient is not used for the id ",
                                  entry.first,
                                  ", which has no Robin condition."));
  }

  template <int dim>
  void
  Problem<dim>::fit_to(PolygonalTriangulation<dim> &mesh, const MeshRepairs &repairs)
  {
    const std::vector<types::boundary_id> boundary_ids  = mesh.get_boundary_ids(),
                                          interface_ids = mesh.get_interface_ids();
    std::set<types::boundary_id> present(boundary_ids.begin(), boundary_ids.end());
    present.insert(interface_ids.begin(), interface_ids.end());
    // The reader has warned of these.
    for (const types::boundary_id id : repairs.displaced_boundary_ids)
      for (BoundaryList *list : {&dirichlet, &neumann, &robin, &robin_coefficient})
        if (present.count(id) == 0)
          list->by_id.erase(id);
    for (const auto &entry : robin_coefficient.by_id)
      require(present.count(entry.first) > 0,
              "There is a Robin coefficient for the boundary id ",
              entry.first,
              ", but no face has that id.");
    free_unused_interfaces(mesh);

    for (BoundaryList *list : {&dirichlet, &neumann, &robin})
      if (list->otherwise != nullptr)
        {
          const std::size_t n_named = list->by_id.size();
          for (const types::boundary_id id : boundary_ids)
            if (!has_condition(id) && std::none_of(equation.periodic.begin(),
                                                   equation.periodic.end(),
                                                   [id](const PeriodicBoundaries &pair) {
                                                     return pair.first == id || pair.second == id;
                                                   }))
              list->by_id[id] = list->otherwise;
          if (has_given_default && list->by_id.size() == n_named)
            warnings.push_back(
              concat("The entry of --",
                     list->flag,
                     " that has no id is not used: each boundary has another condition."));
        }
    equation.dirichlet = dirichlet.by_id;
    equation.neumann   = neumann.by_id;
    add_robin_conditions();
    match_periodic_boundaries(mesh);
  }

  template <int dim>
  void
  Problem<dim>::match_periodic_boundaries(PolygonalTriangulation<dim> &mesh) const
  {
    for (const PeriodicBoundaries &pair : equation.periodic)
      PolygonalGridTools::make_periodic(mesh, pair);
  }

  DiffusionSolverOptions
  solver_options(const Settings &settings)
  {
    DiffusionSolverOptions options;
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
                                       {{"dof-by-dof", Stabilization::dof_by_dof},
                                        {"auxiliary", Stabilization::auxiliary},
                                        {"diagonal", Stabilization::diagonal},
                                        {"weighted", Stabilization::weighted}});
    return options;
  }

  template class Problem<2>;
  template VEMOptions<2>
  element_options<2>(const Settings &);
  template class Problem<3>;
  template VEMOptions<3>
  element_options<3>(const Settings &);
} // namespace dealvem::app
