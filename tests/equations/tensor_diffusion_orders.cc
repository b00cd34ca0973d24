// Orders of convergence with a variable tensor, a reaction and all kinds of boundary.

#include <deal.II/dofs/dof_tools.h>

#include "equations/orders.h"
#include "tests.h"

void
tensor_diffusion_orders()
{
  struct Conductivity : TensorFunction<2, 2>
  {
    Tensor<2, 2>
    value(const Point<2> &x) const override
    {
      return Tensor<2, 2>(
        {{2 + x[0] * x[0], x[0] * x[1] / 2}, {x[0] * x[1] / 2, 1 + std::exp(x[1])}});
    }
  } k;

  const WaveSolution   u;
  const ScalarFunction reaction([](const Point<2> &x) { return 1 + x[1]; });
  const ScalarFunction rhs([&](const Point<2> &x) {
    const double u_xy = -20 * std::cos(5 * x[0] + 1) * std::sin(4 * x[1]);
    return (reaction.value(x) + 25 * k.value(x)[0][0] + 16 * k.value(x)[1][1]) * u.value(x) -
           2 * k.value(x)[0][1] * u_xy -
           Point<2>(2.5 * x[0], x[1] / 2 + std::exp(x[1])) * u.gradient(x);
  });
  const ScalarFunction right([&](const Point<2> &x) { return (k.value(x) * u.gradient(x))[0]; });
  const ScalarFunction top([&](const Point<2> &x) {
    return (k.value(x) * u.gradient(x))[1] + reaction.value(x) * u.value(x);
  });
  check_orders([&](const Mesh &) {
    return DiffusionEquation<2>{&rhs,
                                nullptr,
                                &k,
                                &reaction,
                                {{0, &u}, {2, &u}},
                                {{1, &right}},
                                {{3, {&reaction, &top}}},
                                {}};
  });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, tensor_diffusion_orders);
}
