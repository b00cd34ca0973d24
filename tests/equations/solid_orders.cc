// Optimal orders in space, with each kind of coefficient and boundary condition, and the same
// errors on one rank.

#include "solid_problems.h"

struct Anisotropy : TensorFunction<2, 3>
{
  Tensor<2, 3>
  value(const Point<3> &x) const override
  {
    return Tensor<2, 3>({{2 + x[0], 0.5, 0}, {0.5, 1, 0}, {0, 0, 3}});
  }
};

using Generator = std::function<void(Solid &, unsigned int n_cells)>;

void
check_orders(const std::string          &name,
             const Generator            &generate,
             const unsigned int          degree,
             const DiffusionEquation<3> &equation,
             const Function<3>          &u)
{
  const auto errors = [&](const unsigned int n, const MPI_Comm comm) {
    Solid mesh(comm);
    generate(mesh, n * n * n);
    colorize(mesh);
    return solve_and_compare(mesh, FE_VEM<3>(degree), equation, u);
  };
  const unsigned int n      = degree == 1 ? 4 : 3;
  const Solved       coarse = errors(n, MPI_COMM_WORLD), fine = errors(2 * n, MPI_COMM_WORLD);
  check_close(
    errors(n, MPI_COMM_SELF).l2 / coarse.l2, 1, 1e-7, "the error on one rank over that on all");
  const double l2 = std::log2(coarse.l2 / fine.l2), h1 = std::log2(coarse.h1 / fine.h1);
  check_close(l2, degree + 1, 0.35, "the order in L2 for " + name);
  check_close(h1, degree, 0.25, "the order in H1 for " + name);
  print(name, ", degree ", degree, ": orders ", decimals(l2, 1), " and ", decimals(h1, 1));
}

void
test()
{
  const Generator cubes   = [](Solid             &mesh,
                             const unsigned int n) { PolygonalGridGenerator::cubes(mesh, n); },
                  voronoi = [](Solid &mesh, const unsigned int n) {
                    PolygonalGridGenerator::voronoi(mesh, n);
                  };
  const SolidWave      u;
  DiffusionEquation<3> dirichlet;
  dirichlet.rhs                     = &u.rhs;
  DiffusionEquation<3>      neumann = dirichlet;
  std::deque<SolidFunction> fluxes;
  for (unsigned int id = 0; id < 6; ++id)
    {
      dirichlet.dirichlet[id] = &u;
      neumann.neumann[id]     = &fluxes.emplace_back(
        [&u, id](const Point<3> &x) { return (id % 2 == 0 ? -1 : 1) * u.gradient(x)[id / 2]; });
    }
  for (const unsigned int degree : {1, 2, 3})
    check_orders("Voronoi cells", voronoi, degree, dirichlet, u);
  check_orders("cubes", cubes, 5, dirichlet, u);
  check_orders("pure Neumann", cubes, 3, neumann, u);

  const Functions::ConstantFunction<3> two(2);
  const SolidFunction with_reaction([&](const Point<3> &x) { return 31 * u.value(x); }),
    robin_value([&](const Point<3> &x) { return u.gradient(x)[2] + 2 * u.value(x); });
  DiffusionEquation<3> robin = neumann;
  robin.rhs                  = &with_reaction;
  robin.reaction             = &two;
  robin.neumann.erase(5);
  robin.robin[5] = {&two, &robin_value};
  check_orders("reaction and Robin", voronoi, 2, robin, u);

  const Anisotropy     tensor;
  const SolidFunction  tensor_rhs([&](const Point<3> &x) {
    return (16 * (2 + x[0]) + 9 + 12) * u.value(x) - u.gradient(x)[0] +
           12 * std::cos(4 * x[0] + 1) * std::sin(3 * x[1]) * std::sin(2 * x[2] + 0.5);
  });
  DiffusionEquation<3> anisotropic = dirichlet;
  anisotropic.rhs                  = &tensor_rhs;
  anisotropic.diffusion_tensor     = &tensor;
  check_orders("a tensor", cubes, 3, anisotropic, u);

  struct Periodic : Function<3>
  {
    double
    value(const Point<3> &x, unsigned int = 0) const override
    {
      return std::sin(2 * numbers::PI * (x[0] + x[2]) + 1) * (1 + x[1]);
    }

    Tensor<1, 3>
    gradient(const Point<3> &x, unsigned int = 0) const override
    {
      const double phase = 2 * numbers::PI * (x[0] + x[2]) + 1,
                   slope = 2 * numbers::PI * std::cos(phase) * (1 + x[1]);
      return Point<3>(slope, std::sin(phase), slope);
    }
  } wave;

  const SolidFunction periodic_rhs(
    [&](const Point<3> &x) { return 8 * numbers::PI * numbers::PI * wave.value(x); });
  DiffusionEquation<3> periodic;
  periodic.rhs       = &periodic_rhs;
  periodic.dirichlet = {{2, &wave}, {3, &wave}};
  periodic.periodic  = {{0, 1, 0}, {4, 5, 2}};
  check_orders("periodic", cubes, 4, periodic, wave);
  check_refused([&] { check_orders("periodic", voronoi, 2, periodic, wave); }, "do not match");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
