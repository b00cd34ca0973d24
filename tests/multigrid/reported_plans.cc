// The plan that a solve reports is true of its mesh and its coefficient, on any number of ranks,
// and follows a matrix that changes.

#include "flow_problems.h"

std::string
choice_of(const SolverPlan &plan, const std::string &subject)
{
  const auto found =
    std::find_if(plan.decisions.begin(),
                 plan.decisions.end(),
                 [&](const SolverPlan::Decision &decision) { return decision.subject == subject; });
  check(found != plan.decisions.end(), "a decision on the " + subject);
  return found->choice;
}

VEMForm<2>
with_jump(const double position, const double contrast)
{
  VEMForm<2> form;
  form.add_diffusion([=](const Point<2> &x) { return x[0] < position ? contrast : 1; });
  form.add_load(1.);
  form.add_dirichlet(0, 0.);
  return form;
}

/// The jump lies on the sides of the squares, inside one column of them, and then goes.
void
test_refresh(const Handler &dofs, const unsigned int n_in_column)
{
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, with_jump(0, 1), constraints);
  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  VEMMatrixTools::assemble(with_jump(0.5, 1e6), system);
  PreconditionPMG<2> refreshed, fresh;
  refreshed.initialize(system);
  check(choice_of(refreshed.get_plan(), "factorised cells") == "none",
        "a jump between cells is easy");
  for (const double contrast : {1e6, 1.})
    {
      VEMMatrixTools::assemble(with_jump(0.5 + 0.5 / n_in_column, contrast), system);
      refreshed.refresh(system);
      fresh.initialize(system);
      check(choice_of(refreshed.get_plan(), "factorised cells")
                .rfind(contrast > 1 ? concat(n_in_column, " with") : "none", 0) == 0,
            "the cells that the jump cuts");
      Solution x, y;
      system.initialize_vector(x);
      system.initialize_vector(y);
      refreshed.vmult(x, system.get_rhs());
      fresh.vmult(y, system.get_rhs());
      check_below((x -= y).l2_norm(), 1e-12 * y.l2_norm(), "a refreshed cycle beside a new one");
      print("degree ", dofs.get_fe().degree, ", contrast ", contrast, '\n', refreshed.get_plan());
    }
}

void
test()
{
  Mesh    mesh(MPI_COMM_WORLD);
  Handler dofs(mesh);
  for (const auto &[n, degree] : {std::pair(60U, 1U), {8U, 3U}})
    {
      PolygonalGridGenerator::squares(mesh, n * n);
      dofs.distribute_dofs(FE_VEM<2>(degree));
      test_refresh(dofs, n);
    }

  // 81 vertices, and 144 edges with two DoFs each.
  Solution         solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  const SolverPlan plan = solve(dofs, with_jump(0, 1), solution).plan;
  check(choice_of(plan, "method").find(concat("the ", 81 + 2 * 144, " unknowns")) !=
          std::string::npos,
        "the size");
  check(choice_of(plan, "coarse solver") == "a direct solver for 81 vertex unknowns",
        "the vertices");

  dofs.distribute_dofs(stokes_pair<2>(2));
  solution.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  const ExactFlow<2> exact;
  StokesEquation<2>  cavity;
  cavity.rhs = &exact.force;
  const Functions::ZeroFunction<2> wall(2);
  cavity.dirichlet[0] = &wall;
  print("Stokes flow\n", solve(dofs, cavity, solution).plan);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
