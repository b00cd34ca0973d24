#ifndef dealvem_lac_sparse_cholesky_h
#define dealvem_lac_sparse_cholesky_h

#include <Epetra_CrsMatrix.h>

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Throws, with the cause, unless CHOLMOD's @p status is good.
  void
  check_cholmod_status(int status, std::size_t n_unknowns);

  /**
   * Each rank factorises a principal submatrix of a distributed matrix with CHOLMOD. With all rows
   * on one rank that is a direct solver; otherwise it is an additive Schwarz method.
   */
  class SparseCholesky
  {
  public:
    /// @p rows are the ascending global indices that this rank takes. The dimension of the mesh
    /// chooses their order. If any rank's factor would have more than @p max_entries, none is made.
    SparseCholesky(const Epetra_CrsMatrix      &matrix,
                   unsigned int                 dim,
                   const std::vector<DoFIndex> &rows,
                   double max_entries = std::numeric_limits<double>::infinity());
    /// Rank 0 takes all rows.
    SparseCholesky(const Epetra_CrsMatrix &matrix, unsigned int dim);
    ~SparseCholesky();

    bool
    is_factorized() const
    {
      return factor != nullptr;
    }

    /// dst += weight (sum of the inverses) src, on the owned entries.
    void
    vmult_add(double *dst, double weight, const double *src) const;

    template <typename VectorType>
    void
    vmult(VectorType &dst, const VectorType &src) const
    {
      std::fill(dst.begin(), dst.end(), 0.);
      vmult_add(dst.begin(), 1, src.begin());
    }

  private:
    struct Factor;
    std::unique_ptr<Factor>   factor;
    std::vector<unsigned int> local_rows;
    mutable DistributedVector exchange;
  };
} // namespace dealvem::internal

#endif
