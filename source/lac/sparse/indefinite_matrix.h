#ifndef dealvem_lac_sparse_indefinite_matrix_h
#define dealvem_lac_sparse_indefinite_matrix_h

#include "base/errors.h"

namespace dealvem::internal
{
  /// The error for a matrix that is not positive definite. Other ranks get only an error's text,
  /// so that is what tells it from others.
  struct IndefiniteMatrix
  {
    static constexpr std::string_view
      start = "The matrix is not positive definite",
      advice =
        "Check the signs of the coefficients, and that the stabilisation is added. With a negative "
        "reaction, choose the direct solver.";

    static bool
    is_cause_of(const ExcVEM &error)
    {
      return std::string_view(error.what()).substr(0, start.size()) == start;
    }
  };
} // namespace dealvem::internal

#endif
