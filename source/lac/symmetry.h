#ifndef dealvem_lac_symmetry_h
#define dealvem_lac_symmetry_h

#include "lac/matrix_splitting.h"

namespace dealvem::internal
{
  /**
   * Throws unless the matrix is finite and symmetric, which all that reads one triangle relies on.
   * @p layout has its rows, and @p user names the caller. Collective.
   */
  void
  require_symmetry(const MatrixRows &rows, const Partitioner &layout, const char *user);
} // namespace dealvem::internal

#endif
