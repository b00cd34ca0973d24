#ifndef dealvem_lac_sparse_lu_h
#define dealvem_lac_sparse_lu_h

#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

namespace dealvem::internal
{
  /// UMFPACK on rank 0, for a distributed matrix that need not be definite.
  class SparseLU
  {
  public:
    explicit SparseLU(const dealii::TrilinosWrappers::SparseMatrix &matrix);

    void
    vmult(dealii::TrilinosWrappers::MPI::Vector       &dst,
          const dealii::TrilinosWrappers::MPI::Vector &src) const;

  private:
    MPI_Comm                    comm;
    dealii::SparseDirectUMFPACK factors;
  };
} // namespace dealvem::internal

#endif
