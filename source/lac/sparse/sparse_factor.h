#ifndef dealvem_lac_sparse_sparse_factor_h
#define dealvem_lac_sparse_sparse_factor_h

#include "lac/sparse/distributed_matrix.h"
#include "parallel/local_entries.h"

namespace dealvem::internal
{
  class LocalFactor;

  /**
   * Each rank factorises a principal submatrix of a distributed matrix: by Cholesky's method if
   * that is marked as symmetric, and else with pivoting. With all rows on one rank it is a direct
   * solver; otherwise it is an additive Schwarz method.
   */
  class SparseFactor
  {
  public:
    /// @p rows are the ascending global indices that this rank takes. The dimension of the mesh
    /// chooses their order. If any rank's factor would have more than @p max_entries, none is made.
    SparseFactor(const DistributedMatrix     &matrix,
                 unsigned int                 dim,
                 const std::vector<DoFIndex> &rows,
                 double max_entries = std::numeric_limits<double>::infinity());

    /// Rank 0 takes all rows.
    SparseFactor(const DistributedMatrix &matrix, unsigned int dim);
    ~SparseFactor();

    bool
    is_factorized() const
    {
      return fits;
    }

    /// dst += weight (sum of the inverses) src, on the owned entries.
    void
    vmult_add(double       *dst,
              double        weight,
              const double *src,
              Orientation   orientation = Orientation::plain) const;

    template <typename VectorType>
    void
    vmult(VectorType       &dst,
          const VectorType &src,
          const Orientation orientation = Orientation::plain) const
    {
      std::fill_n(local_entries(dst), exchange.locally_owned_size(), 0.);
      vmult_add(local_entries(dst), 1, local_entries(src), orientation);
    }

  private:
    bool                         fits = true;
    std::unique_ptr<LocalFactor> factor;
    std::vector<unsigned int>    local_rows;
    mutable std::vector<double>  values;
    mutable DistributedVector    exchange;
  };
} // namespace dealvem::internal

#endif
