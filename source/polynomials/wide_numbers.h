#ifndef dealvem_polynomials_wide_numbers_h
#define dealvem_polynomials_wide_numbers_h

#include <limits>
#include <type_traits>

#if !defined(__SIZEOF_FLOAT128__) && __LDBL_MANT_DIG__ < 106
#  include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace dealvem::internal
{
  /// At least 106 bits. Where the compiler has no such type, as on Apple silicon, Boost's is used.
#if defined(__SIZEOF_FLOAT128__)
  __extension__ using Quadruple = __float128;
#elif __LDBL_MANT_DIG__ >= 106
  using Quadruple = long double;
#else
  using Quadruple = boost::multiprecision::cpp_bin_float_quad;
#endif

  /// The fastest type with more bits than double.
  using Extended = std::conditional_t<(std::numeric_limits<long double>::digits >
                                       std::numeric_limits<double>::digits),
                                      long double,
                                      Quadruple>;
} // namespace dealvem::internal

#endif
