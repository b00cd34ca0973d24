#include "polynomials/monomials.h"

namespace dealvem::internal
{
  namespace
  {
    // Each has the variable of its parent's last factor, or a later one.
    std::vector<Monomial>
    list_monomials(const unsigned int dim)
    {
      std::vector<Monomial> list = {{0, 0, 0}};
      for (unsigned int parent = 0; list[parent].degree < 16; ++parent)
        for (unsigned int d = list[parent].variable; d < dim; ++d)
          list.push_back({parent, d, list[parent].degree + 1});
      return list;
    }
  } // namespace

  const std::vector<Monomial> &
  monomials(const unsigned int dim)
  {
    static const std::vector<Monomial> plane = list_monomials(2), space = list_monomials(3);
    return dim == 2 ? plane : space;
  }

  void
  multiply_out(const unsigned int dim, const unsigned int n, Dense &values)
  {
    const std::vector<Monomial> &list     = monomials(dim);
    const unsigned int           n_points = values.n();
    std::fill_n(values.row(0), n_points, 1.);
    for (unsigned int a = dim + 1; a < n; ++a)
      {
        const double *parent = values.row(list[a].parent),
                     *factor = values.row(1 + list[a].variable);
        double *row          = values.row(a);
#pragma omp simd
        for (unsigned int q = 0; q < n_points; ++q)
          row[q] = parent[q] * factor[q];
      }
  }
} // namespace dealvem::internal
