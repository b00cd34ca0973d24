// Orders of convergence with the default load, and then with the paper's.

#include <deal.II/dofs/dof_tools.h>

#include "equations/orders.h"
#include "tests.h"

void
poisson_orders()
{
  const WaveSolution exact;
  for (const LoadRule load : {LoadRule::enhanced, LoadRule::published})
    check_orders(
      [&](const Mesh &mesh) {
        DiffusionEquation<2> equation = poisson(mesh, exact.rhs, exact);
        equation.load                 = load;
        return equation;
      },
      load == LoadRule::published ? 1 : 0);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, poisson_orders);
}
