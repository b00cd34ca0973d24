// The basis recurrence in wide numbers, also in Boost's, which serve where the compiler has none.

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "polynomials/basis_recurrence.h"
#include "polynomials/wide_numbers.h"
#include "tests.h"

/// How far the basis of degree 8 is from orthonormal on points near a parabola, where y - x² is
/// tiny.
template <typename Number>
double
defect_on_a_thin_arc()
{
  constexpr std::size_t degree = 8, size = 45, n = 240;
  std::vector<Number>   weights(n, Number(1) / n), coefficients(size * 3 * (degree + 1)),
    values(size * n);
  for (std::size_t q = 0; q < n; ++q)
    {
      const std::size_t column = q / 8, row = q % 8;
      const double      x = static_cast<double>(column) / 30;
      values[n + q]       = x;
      values[2 * n + q]   = x * x + 1e-3 * static_cast<double>(row) + 1e-4 * std::sin(q);
    }
  dealvem::internal::run_basis_recurrence(
    degree, n, weights.data(), coefficients.data(), values.data());
  double defect = 0;
  for (std::size_t a = 0; a < size; ++a)
    for (std::size_t b = 0; b < a; ++b)
      defect = std::max(defect,
                        std::abs(static_cast<double>(dealvem::internal::weighted_product(
                          n, weights.data(), &values[a * n], &values[b * n]))));
  return defect;
}

void
wide_types_keep_the_basis_orthonormal()
{
  const double plain = defect_on_a_thin_arc<double>();
  check(plain > 1e-10, concat("double precision is not enough here, with ", plain));
  check_below(defect_on_a_thin_arc<dealvem::internal::Extended>(),
              0.02 * plain,
              "the defect in extended precision");
  check_below(defect_on_a_thin_arc<dealvem::internal::Quadruple>(),
              1e-14,
              "the defect in quadruple precision");
  check_below(defect_on_a_thin_arc<boost::multiprecision::cpp_bin_float_quad>(),
              1e-14,
              "the defect with Boost's type");
  print("the defect is above 1e-10 in double precision, and below 1e-14 with ",
        std::numeric_limits<boost::multiprecision::cpp_bin_float_quad>::digits,
        " bits");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, wide_types_keep_the_basis_orthonormal);
}
