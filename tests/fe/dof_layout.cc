// An entity has as many nodes as P_{p-2} has monomials, and components alternate.

#include <dealvem/fe/internal/cell_description.h>

#include "tests.h"

using dealvem::internal::DoFLayout;
using dealvem::internal::n_conforming_nodes;

/// The monomials in @p d variables up to this @p degree, counted one by one.
unsigned int
count_monomials(const unsigned int d, const int degree)
{
  if (d == 0)
    return 1;
  unsigned int n = 0;
  for (int k = 0; k <= degree; ++k)
    n += count_monomials(d - 1, degree - k);
  return n;
}

void
test()
{
  for (unsigned int degree = 1; degree <= FE_VEM<2>::max_degree; ++degree)
    {
      for (unsigned int d = 0; d <= 3; ++d)
        check(n_conforming_nodes(d, degree) == count_monomials(d, static_cast<int>(degree) - 2),
              "the count is that of P_{p-2}");
      print("degree ",
            degree,
            ": ",
            n_conforming_nodes(1, degree),
            ' ',
            n_conforming_nodes(2, degree),
            ' ',
            n_conforming_nodes(3, degree));
    }
  for (unsigned int n_components = 1; n_components <= 3; ++n_components)
    {
      const DoFLayout layout = dealvem::internal::layout_of(FE_VEM<2>(5, n_components));
      for (unsigned int i = 0; i < layout.n_dofs_of_nodes(layout.n_nodes(2, 5)); ++i)
        check(layout.dof(layout.node_of(i), layout.component_of(i)) == i &&
                FE_VEM<2>(5, n_components).system_to_component_index(i) ==
                  std::pair(i % n_components, i / n_components),
              "the order is the documented one");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
