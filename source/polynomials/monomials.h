#ifndef dealvem_polynomials_monomials_h
#define dealvem_polynomials_monomials_h

#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// The dimension of P_degree in @p dim variables; 0 for the degree -1.
  inline unsigned int
  n_polynomials(const unsigned int dim, const int degree)
  {
    return (degree + 1) * (degree + 2) * (dim == 2 ? 3 : degree + 3) / 6;
  }

  /// A monomial is its parent times a variable. In the graded order 1, x, y, z, x², xy, xz, y², ...
  /// the parent comes earlier.
  struct Monomial
  {
    unsigned int parent, variable, degree;
  };

  /// Up to degree 16. A lower degree is a prefix.
  const std::vector<Monomial> &
  monomials(unsigned int dim);

  /// Fill the first @p n rows of @p values with the monomials, from the variables in its rows 1 to
  /// @p dim.
  void
  multiply_out(unsigned int dim, unsigned int n, Dense &values);
} // namespace dealvem::internal

#endif
