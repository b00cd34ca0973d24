#include "app/expressions/expression.h"
#include "app/input/solver_input.h"
#include "base/instantiation.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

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

  DEALVEM_INSTANTIATE(element_options);
} // namespace dealvem::app
