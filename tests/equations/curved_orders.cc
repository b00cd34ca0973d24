// Orders of convergence on a disk and an annulus, and the iterations beside those on the chords.

#include "curved_meshes.h"

/// u = sin(3x + 1) cos(2y), and its flux through the circles about the origin.
struct Smooth : Function<2>
{
  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    return std::sin(3 * x[0] + 1) * std::cos(2 * x[1]);
  }

  Tensor<1, 2>
  gradient(const Point<2> &x, unsigned int = 0) const override
  {
    return Point<2>(3 * std::cos(3 * x[0] + 1) * std::cos(2 * x[1]),
                    -2 * std::sin(3 * x[0] + 1) * std::sin(2 * x[1]));
  }

  ScalarFunction rhs{[this](const Point<2> &x) { return 13 * value(x); }},
    rhs_with_reaction{[this](const Point<2> &x) { return 14 * value(x); }};
  /// Both data belong to the circles, so a chord does not get its own exact values.
  ScalarFunction on_circle{[this](const Point<2> &x) { return value(nearest(x)); }},
    flux{[this](const Point<2> &x) {
      return gradient(nearest(x)) * x / x.norm() * (x.norm() > 0.7 ? 1 : -1);
    }};

  static Point<2>
  nearest(const Point<2> &x)
  {
    return x / x.norm() * (x.norm() > 0.7 ? 1 : 0.5);
  }
};

void
make_mesh(Mesh &mesh, const std::string &name, const unsigned int level)
{
  if (name == "disk")
    PolygonalGridGenerator::disk(mesh, 40 << 2 * level);
  else if (name == "annulus")
    PolygonalGridGenerator::voronoi(mesh, annulus(), 40 << 2 * level);
  else if (name == "ball, refined by deal.II")
    adapt_ball(mesh, 2 + level);
  else
    {
      Triangulation<2> triangulation;
      if (name == "shell, refined here")
        GridGenerator::hyper_shell(triangulation, Point<2>(), 0.5, 1, 12);
      else
        GridGenerator::hyper_ball(triangulation);
      PolygonalGridAdaptor::adapt(triangulation, mesh);
      mesh.refine_global(level + (name == "shell, refined here" ? 1 : 2));
    }
}

void
check_orders(const std::string &name)
{
  const Smooth                         exact;
  const Functions::ConstantFunction<2> one(1);
  std::array<Mesh, 2>                  meshes = {{Mesh(MPI_COMM_WORLD), Mesh(MPI_COMM_WORLD)}};
  make_mesh(meshes[0], name, 0);
  make_mesh(meshes[1], name, 2);
  const double log_of_ratio =
    std::log(1. * meshes[1].n_global_active_cells() / meshes[0].n_global_active_cells()) / 2;
  for (const bool is_neumann : {false, true})
    {
      DiffusionEquation<2> equation = poisson(meshes[0], exact.rhs, exact.on_circle);
      if (is_neumann)
        {
          for (const auto &condition : std::exchange(equation.dirichlet, {}))
            equation.neumann[condition.first] = &exact.flux;
          equation.reaction = &one;
          equation.rhs      = &exact.rhs_with_reaction;
        }
      std::string line = name + (is_neumann ? ", Neumann:" : ", Dirichlet:");
      for (unsigned int degree = 2; degree <= 6; ++degree)
        {
          const Solved a        = solve_and_compare(meshes[0], FE_VEM<2>(degree), equation, exact),
                       b        = solve_and_compare(meshes[1], FE_VEM<2>(degree), equation, exact);
          const double l2_order = std::log(a.l2 / b.l2) / log_of_ratio,
                       h1_order = std::log(a.h1 / b.h1) / log_of_ratio;
          check_close(l2_order,
                      degree + 1,
                      0.35,
                      concat("the L2 order at degree ", degree, " on the ", line));
          check_close(
            h1_order, degree, 0.25, concat("the H1 order at degree ", degree, " on the ", line));
          // At degree 5, round-off shows in the first decimal.
          line += concat(' ', decimals(l2_order, degree < 5 ? 1 : 0), '/', decimals(h1_order, 1));
        }
      print(line);
    }

  std::vector<unsigned int> counts;
  for (const bool is_straight : {false, true})
    {
      if (is_straight)
        meshes[1].reset_all_manifolds();
      for (const unsigned int degree : {2, 4, 6})
        counts.push_back(solve_unit_load(meshes[1], FE_VEM<2>(degree)).n_iterations);
    }
  for (unsigned int k = 0; k < 3; ++k)
    check_below(counts[k], counts[3 + k] + 2, "the iterations on the " + name);
  print(name,
        ": ",
        counts[0],
        ' ',
        counts[1],
        ' ',
        counts[2],
        " iterations, and on the chords ",
        counts[3],
        ' ',
        counts[4],
        ' ',
        counts[5]);
}

/// -Δu = 4 with the flux -2 balances on the circle, and on no polynomial that stands for it.
void
pure_neumann()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::disk(mesh, 30);
  const ScalarFunction                 exact([](const Point<2> &x) { return 0.5 - x.square(); });
  const Functions::ConstantFunction<2> four(4), flux(-2), wrong_flux(-2.001);
  DiffusionEquation<2>                 equation;
  equation.rhs = &four;
  for (const unsigned int degree : {1, 2, 4})
    {
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(degree));
      TrilinosVector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      equation.neumann[0] = &flux;
      solve_diffusion(dofs, equation, solution);
      const double error =
        VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm);
      check_below(error, 2 * std::pow(0.03, degree), "the error of the pure Neumann problem");
      print("pure Neumann at degree ", degree, ": log10 of the error ", log10_of(error));
      equation.neumann[0] = &wrong_flux;
      check_refused([&] { solve_diffusion(dofs, equation, solution); }, "incompatible");
    }
}

void
test()
{
  const bool is_serial = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) == 1;
  for (const std::string name :
       {"annulus", "ball, refined here", "disk", "ball, refined by deal.II", "shell, refined here"})
    if (is_serial || name == "annulus" || name == "ball, refined here")
      check_orders(name);
  pure_neumann();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
