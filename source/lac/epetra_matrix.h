#ifndef dealvem_lac_epetra_matrix_h
#define dealvem_lac_epetra_matrix_h

#include <Epetra_CrsMatrix.h>

#include "lac/distributed_matrix.h"

namespace dealvem::internal
{
  /// The same square matrix for Trilinos. Its rows must be sorted. Collective.
  std::unique_ptr<Epetra_CrsMatrix>
  to_epetra(const DistributedMatrix &matrix);
} // namespace dealvem::internal

#endif
