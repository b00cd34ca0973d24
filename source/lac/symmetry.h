#ifndef dealvem_lac_symmetry_h
#define dealvem_lac_symmetry_h

#include "lac/matrix_rows.h"

namespace dealvem::internal
{
  /// An owned row that differs from its column, if there is one. Columns marked in @p ignored do
  /// not count. Throws unless the matrix is finite. Collective.
  std::optional<DoFIndex>
  find_asymmetry(const MatrixRows &rows, const std::vector<bool> &ignored = {});

  /// Throws unless the matrix is symmetric, which all that reads one triangle relies on. @p user
  /// names the caller. Collective.
  void
  require_symmetry(const MatrixRows &rows, const char *user);
} // namespace dealvem::internal

#endif
