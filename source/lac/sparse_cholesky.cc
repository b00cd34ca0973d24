#include <deal.II/lac/trilinos_index_access.h>

#include <Epetra_Import.h>
#include <Epetra_Map.h>
#include <cholmod.h>

#include "base/errors.h"
#include "lac/sparse_assembly.h"
#include "lac/sparse_cholesky.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  check_cholmod_status(const int status, const std::size_t n_unknowns)
  {
    require(status != CHOLMOD_NOT_POSDEF,
            "The matrix is not positive definite. Check the boundary conditions. ",
            indefinite_matrix_advice);
    require(status != CHOLMOD_OUT_OF_MEMORY,
            "There is not enough memory for the sparse Cholesky factor of ",
            n_unknowns,
            " unknowns.");
    require(status >= CHOLMOD_OK,
            "CHOLMOD cannot factorise or solve for ",
            n_unknowns,
            " unknowns: ",
            status == CHOLMOD_TOO_LARGE     ? "the factor is too large for its integers" :
            status == CHOLMOD_NOT_INSTALLED ? "it was built without a method that is needed" :
            status == CHOLMOD_INVALID       ? "it finds its input invalid" :
                                              "it reports an error",
            " (status ",
            status,
            ").");
  }

  struct SparseCholesky::Factor
  {
    explicit Factor(const unsigned int dim)
    {
      cholmod_l_start(&common);
      common.print    = 0;
      common.final_ll = 1;
      // In two dimensions, METIS takes longer to order than it saves in factorising.
      common.nmethods           = dim == 2 ? 1 : 2;
      common.method[0].ordering = CHOLMOD_AMD;
      common.method[1].ordering = CHOLMOD_METIS;
    }

    ~Factor()
    {
      for (cholmod_dense **dense : {&rhs, &solution, &work_1, &work_2})
        cholmod_l_free_dense(dense, &common);
      cholmod_l_free_factor(&lower, &common);
      cholmod_l_finish(&common);
    }

    bool
    factorize(std::vector<SuiteSparse_long> &starts,
              std::vector<SuiteSparse_long> &columns,
              std::vector<double>           &values,
              const double                   max_entries)
    {
      // The rows of the lower triangle are the columns of the upper one.
      const std::size_t n     = starts.size() - 1;
      cholmod_sparse    upper = {n,
                                 n,
                                 values.size(),
                                 starts.data(),
                                 columns.data(),
                                 nullptr,
                                 values.data(),
                                 nullptr,
                                 1,
                                 CHOLMOD_LONG,
                                 CHOLMOD_REAL,
                                 CHOLMOD_DOUBLE,
                                 0,
                                 1};
      lower                   = cholmod_l_analyze(&upper, &common);
      if (lower != nullptr && common.lnz > max_entries)
        return false;
      if (lower != nullptr)
        cholmod_l_factorize(&upper, lower, &common);
      check_cholmod_status(common.status, n);
      rhs = cholmod_l_zeros(n, 1, CHOLMOD_REAL, &common);
      check_cholmod_status(common.status, n);
      return true;
    }

    cholmod_common  common = {};
    cholmod_factor *lower  = nullptr;
    cholmod_dense  *rhs = nullptr, *solution = nullptr, *work_1 = nullptr, *work_2 = nullptr;
  };

  namespace
  {
    std::vector<DoFIndex>
    all_rows_on_root(const Epetra_CrsMatrix &matrix)
    {
      std::vector<DoFIndex> rows(
        matrix.Comm().MyPID() == 0 ? TrilinosWrappers::n_global_elements(matrix.RowMap()) : 0);
      std::iota(rows.begin(), rows.end(), 0);
      return rows;
    }
  } // namespace

  SparseCholesky::SparseCholesky(const Epetra_CrsMatrix &matrix, const unsigned int dim)
    : SparseCholesky(matrix, dim, all_rows_on_root(matrix))
  {}

  SparseCholesky::SparseCholesky(const Epetra_CrsMatrix      &matrix,
                                 const unsigned int           dim,
                                 const std::vector<DoFIndex> &rows,
                                 const double                 max_entries)
    : factor(std::make_unique<Factor>(dim))
  {
    using TrilinosIndex = TrilinosWrappers::types::int_type;
    const MPI_Comm comm = communicator_of(matrix);
    IndexSet       owned(TrilinosWrappers::n_global_elements(matrix.RowMap()));
    const DoFIndex first = sum_below(comm, matrix.NumMyRows());
    owned.add_range(first, first + matrix.NumMyRows());
    exchange.reinit(owned, with_indices(owned, rows), comm);
    for (const DoFIndex row : rows)
      local_rows.push_back(exchange.get_partitioner()->global_to_local(row));

    const std::vector<TrilinosIndex> wanted(rows.begin(), rows.end());
    const Epetra_Map                 map(
      TrilinosIndex(-1), static_cast<int>(wanted.size()), wanted.data(), 0, matrix.Comm());
    std::unique_ptr<Epetra_CrsMatrix> imported;
    if (matrix.Comm().NumProc() > 1)
      {
        imported = std::make_unique<Epetra_CrsMatrix>(Copy, map, 0);
        imported->Import(matrix, Epetra_Import(map, matrix.RowMap()), Insert);
      }
    const Epetra_CrsMatrix &source = imported ? *imported : matrix;

    bool fits = true;
    collectively(comm, [&] {
      std::vector<SuiteSparse_long> starts = {0}, columns;
      std::vector<double>           values, row_values;
      std::vector<TrilinosIndex>    row_columns;
      for (const TrilinosIndex row : wanted)
        {
          int size = source.NumGlobalEntries(row);
          row_columns.resize(size);
          row_values.resize(size);
          source.ExtractGlobalRowCopy(row, size, size, row_values.data(), row_columns.data());
          for (int k = 0; k < size; ++k)
            if (const int column = row_columns[k] <= row ? map.LID(row_columns[k]) : -1;
                column >= 0)
              {
                columns.push_back(column);
                values.push_back(row_values[k]);
              }
          starts.push_back(static_cast<SuiteSparse_long>(columns.size()));
        }
      imported.reset();
      fits = rows.empty() || factor->factorize(starts, columns, values, max_entries);
    });
    if (on_any_rank(comm, !fits))
      factor.reset();
  }

  SparseCholesky::~SparseCholesky() = default;

  void
  SparseCholesky::vmult_add(double *dst, const double weight, const double *src) const
  {
    const unsigned int n_owned = exchange.locally_owned_size();
    std::copy_n(src, n_owned, exchange.begin());
    exchange.update_ghost_values();
    for (std::size_t k = 0; k < local_rows.size(); ++k)
      static_cast<double *>(factor->rhs->x)[k] = exchange.begin()[local_rows[k]];
    exchange = 0.;
    if (!local_rows.empty() && cholmod_l_solve2(CHOLMOD_A,
                                                factor->lower,
                                                factor->rhs,
                                                nullptr,
                                                &factor->solution,
                                                nullptr,
                                                &factor->work_1,
                                                &factor->work_2,
                                                &factor->common) == 0)
      check_cholmod_status(factor->common.status < CHOLMOD_OK ? factor->common.status :
                                                                CHOLMOD_INVALID,
                           local_rows.size());
    for (std::size_t k = 0; k < local_rows.size(); ++k)
      exchange.begin()[local_rows[k]] = static_cast<const double *>(factor->solution->x)[k];
    exchange.compress(VectorOperation::add);
    add_multiple(dst, weight, exchange.begin(), n_owned);
  }
} // namespace dealvem::internal
