// A form that does not fit its element or its mesh, or whose solution is not unique, is refused
// with the cause.

#include "flow_problems.h"

/// The conditions hold one component on one side each, as (side, component).
template <int dim>
void
check_support(const PolygonalTriangulation<dim>                        &mesh,
              const std::vector<std::pair<unsigned int, unsigned int>> &conditions,
              const std::string                                        &phrase)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(1, dim));
  VEMForm<dim> form;
  form.add_elasticity(1., 1.);
  form.add_load(Point<dim>::unit_vector(0) + 3 * Point<dim>::unit_vector(1));
  for (const auto &[side, component] : conditions)
    form.add_dirichlet(side, 0., FEValuesExtractors::Scalar(component));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  if (phrase.empty())
    check(solve(dofs, form, solution).history.status == SolveStatus::converged, "a held body");
  else
    show_refusal([&] { solve(dofs, form, solution); }, phrase);
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 9);
  colorize(mesh);
  Handler          dofs(mesh);
  VEMSolverOptions options;
  const auto       refused = [&](const FE_VEM<2>                         &fe,
                           const std::function<void(VEMForm<2> &)> &add_terms,
                           const std::string                       &phrase) {
    dofs.distribute_dofs(fe);
    Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    check_refused(
      [&] {
        VEMForm<2> form;
        add_terms(form);
        solve(dofs, form, solution, options);
      },
      phrase);
    print("refused: ", phrase);
  };
  using Scalar = FEValuesExtractors::Scalar;
  const FE_VEM<2>    scalar(2), vector(2, 2);
  const VEMSystem<2> pair = stokes_pair<2>(2);
  const Tensor<2, 2> unit = unit_symmetric_tensor<2>();
  const Point<2>     wind(1, 0);
  const auto         nothing = [](const auto &...) {};

  refused(
    scalar, [](auto &form) { form.add_load(1.); }, "only loads");
  refused(
    scalar, [](auto &form) { form.add_diffusion(-1.); }, "must be positive, but is -1 at");
  refused(
    scalar, [&](auto &form) { form.add_diffusion(-unit); }, "positive definite");
  refused(
    scalar, [&](auto &form) { form.add_diffusion(wind); }, "has 2 components, but needs 1");
  refused(
    scalar, [](auto &form) { form.add_diffusion(Vector<double>(100)); }, "100 cell values");
  refused(
    scalar,
    [](auto &form) { form.add_diffusion(VEMCoefficient<2>(0.).named("permeability")); },
    "The permeability must be positive");
  refused(
    scalar, [&](auto &form) { form.add_reaction(unit); }, "cannot be a tensor");
  refused(
    scalar, [](auto &form) { form.add_reaction(std::nan("")); }, "is NaN at");
  refused(
    scalar, [](auto &form) { form.add_reaction(1., Scalar(1)); }, "from number 1 on");
  refused(
    scalar, [](auto &form) { form.add_advection(1.); }, "has 1 component, but needs 2");
  refused(
    scalar, [](auto &form) { form.add_elasticity(1., 1.); }, "of one continuous field");
  refused(
    scalar, [](auto &form) { form.add_dirichlet(7, 0.); }, "no face has that id");
  refused(
    scalar, [](auto &form) { form.add_dirichlet(0, Vector<double>(9)); }, "given by the cell");
  refused(
    scalar,
    [](auto &form) {
      form.add_boundary_load(0, 1.);
      form.add_dirichlet(0, 0.);
    },
    "more than one condition");
  refused(
    scalar,
    [&](auto &form) {
      form.add_advection(wind);
      form.add_cell_term(nothing);
    },
    "Upwinding::none");
  refused(
    vector, [](auto &form) { form.add_load(1.); }, "has 1 component, but needs 2");
  refused(
    vector,
    [](auto &form) { form.add_pressure(FEValuesExtractors::Vector(0), Scalar(1)); },
    "must be an FE_PolygonalDGP");
  refused(
    pair, [](auto &form) { form.add_diffusion(1.); }, "pass an extractor");
  refused(
    pair, [](auto &form) { form.add_dirichlet(0, 0., Scalar(2)); }, "takes no Dirichlet value");
  refused(
    FE_PolygonalDGP<2>(1), [](auto &form) { form.add_mass(1.); }, "needs a continuous field");
  options.solver = LinearSolver::amg;
  refused(
    vector, [](auto &form) { form.add_reaction(1.); }, "must be pmg or direct");
  options.solver = LinearSolver::pmg;
  refused(
    scalar, [](auto &form) { form.add_cell_term({}); }, "an empty function");
  refused(
    vector,
    [](auto &form) {
      form.add_elasticity(-1.5, 1.);
      form.add_dirichlet(0, 0.);
    },
    "makes the bulk modulus negative");

  check_support(mesh, {{0, 0}}, "Nothing holds the translation along y");
  check_support(mesh, {{2, 0}, {0, 1}}, "Nothing holds the rotation about");
  check_support(mesh, {{0, 0}, {0, 1}}, "");
  check_support(mesh, {{2, 0}, {3, 0}, {0, 1}}, "");
  Solid solid(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(solid, 8);
  colorize(solid);
  check_support(solid, {{0, 0}, {4, 1}, {2, 2}}, "Nothing holds the rotation about");
  check_support(solid, {{0, 0}, {2, 1}, {4, 2}}, "");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
