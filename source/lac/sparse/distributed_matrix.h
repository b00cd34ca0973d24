#ifndef dealvem_lac_sparse_distributed_matrix_h
#define dealvem_lac_sparse_distributed_matrix_h

#include "base/errors.h"
#include "base/large_array.h"
#include "parallel/column_sweep.h"
#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// Whether an operator is applied as it is.
  enum class Orientation
  {
    plain,
    transposed
  };

  /// Compressed rows.
  template <typename Index>
  struct SparseRows
  {
    unsigned int
    n_rows() const
    {
      return starts.size() - 1;
    }

    void
    add(const Index column, const double value)
    {
      columns.push_back(column);
      values.push_back(value);
    }

    void
    close_row()
    {
      starts.push_back(columns.size());
    }

    LargeVector<std::size_t> starts = {0};
    LargeVector<Index>       columns;
    LargeVector<double>      values;
  };

  /// With global columns, in any order. Entries in one place count as their sum.
  using GlobalRows = SparseRows<DoFIndex>;

  /// A rank's consecutive rows of a sparse matrix. The columns are local indices of #layout.
  struct DistributedMatrix : SparseRows<unsigned int>
  {
    DistributedMatrix() = default;

    /// @p column_owners tells which columns each rank owns. The rows come out sorted. Collective.
    DistributedMatrix(const GlobalRows &rows, const Partitioner &column_owners);

    MPI_Comm
    communicator() const
    {
      return layout->get_mpi_communicator();
    }

    unsigned int
    n_local_columns() const
    {
      return layout->locally_owned_size() + layout->n_ghost_indices();
    }

    /// False for the unit row of a constrained DoF, whose size has nothing to do with the others'.
    bool
    is_coupled(const unsigned int i) const
    {
      return starts[i + 1] - starts[i] > 1;
    }

    /// The global index of each local column.
    std::vector<DoFIndex>
    global_columns() const;

    /// Of a square matrix.
    std::vector<double>
    diagonal() const;

    /// The @p owned entries of a vector followed by its ghosts, valid until the next call.
    /// Collective.
    const double *
    with_ghosts(const double *owned) const;

    /// dst = A src or dst += A src, on the owned entries. Collective.
    void
    vmult(double *dst, const double *src) const;

    void
    vmult_add(double *dst, const double *src) const;

    /// dst += Aᵀ src. The pattern must not change after the first call.
    void
    Tvmult_add(double *dst, const double *src) const;

    std::shared_ptr<const Partitioner> layout;
    bool                               is_symmetric = false;

  private:
    mutable DistributedVector          ghosted;
    mutable std::optional<ColumnSweep> sweep;
  };

  /// One that owns @p n indices on this rank, and has no ghosts. Collective.
  std::shared_ptr<const Partitioner>
  consecutive_layout(MPI_Comm comm, unsigned int n);

  /// Append row @p i of a matrix whose columns have these @p global indices.
  inline void
  copy_row(const DistributedMatrix     &matrix,
           const unsigned int           i,
           const std::vector<DoFIndex> &global,
           GlobalRows                  &rows,
           const double                 factor = 1)
  {
    for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
      rows.add(global[matrix.columns[k]], factor * matrix.values[k]);
  }

  /// The rows of the ghost indices of @p wanted, which `copy(i, rows)` gives on their owners.
  /// Collective.
  GlobalRows
  fetch_rows(const Partitioner                                     &wanted,
             const std::function<void(unsigned int, GlobalRows &)> &copy);

  GlobalRows
  fetch_rows(const Partitioner &wanted, const DistributedMatrix &matrix);

  /// The transpose of a matrix whose rows are those of @p row_owners. Collective.
  DistributedMatrix
  transpose(const DistributedMatrix &matrix, const Partitioner &row_owners);

  class RowSums;

  /// a b, whose rows are not sorted. `finish(i, row)` may change each, in the local columns of b.
  /// Collective.
  DistributedMatrix
  multiply(const DistributedMatrix                            &a,
           const DistributedMatrix                            &b,
           const std::function<void(unsigned int, RowSums &)> &finish = {});

  /// (a + b) / 2. Collective.
  DistributedMatrix
  mean_of(const DistributedMatrix &a, const DistributedMatrix &b);
} // namespace dealvem::internal

#endif
