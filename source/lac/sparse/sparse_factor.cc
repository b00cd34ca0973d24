#include "kernels/dense_matrix.h"
#include "lac/sparse/local_factor.h"
#include "lac/sparse/sparse_factor.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    std::vector<DoFIndex>
    all_rows_on_root(const DistributedMatrix &matrix)
    {
      std::vector<DoFIndex> rows(this_rank(matrix.communicator()) == 0 ? matrix.layout->size() : 0);
      std::iota(rows.begin(), rows.end(), 0);
      return rows;
    }
  } // namespace

  SparseFactor::SparseFactor(const DistributedMatrix &matrix, const unsigned int dim)
    : SparseFactor(matrix, dim, all_rows_on_root(matrix))
  {}

  SparseFactor::SparseFactor(const DistributedMatrix     &matrix,
                             const unsigned int           dim,
                             const std::vector<DoFIndex> &rows,
                             const double                 max_entries)
    : values(rows.size())
  {
    const MPI_Comm  comm  = matrix.communicator();
    const IndexSet &owned = matrix.layout->locally_owned_range();
    const IndexSet  taken = with_indices(IndexSet(owned.size()), rows);
    exchange.reinit(owned, with_indices(owned, rows), comm);
    GlobalRows fetched = fetch_rows(*exchange.get_partitioner(), matrix);

    collectively(comm, [&] {
      const std::vector<DoFIndex>                      global = matrix.global_columns();
      LocalFactor::Rows                                part;
      std::vector<std::pair<SuiteSparse_long, double>> entries;
      for (const DoFIndex row : rows)
        {
          const auto add = [&](const DoFIndex column, const double value) {
            if ((column <= row || !matrix.is_symmetric) && taken.is_element(column))
              entries.emplace_back(taken.index_within_set(column), value);
          };
          entries.clear();
          if (const unsigned int i =
                local_rows.emplace_back(exchange.get_partitioner()->global_to_local(row));
              i < matrix.n_rows())
            for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
              add(global[matrix.columns[k]], matrix.values[k]);
          else
            for (std::size_t k = fetched.starts[i - matrix.n_rows()];
                 k < fetched.starts[i - matrix.n_rows() + 1];
                 ++k)
              add(fetched.columns[k], fetched.values[k]);
          std::sort(entries.begin(), entries.end());
          for (const auto &[column, value] : entries)
            part.add(column, value);
          part.close_row();
        }
      fetched = {};
      if (!rows.empty())
        factor = matrix.is_symmetric ? cholesky_factor(part, dim, max_entries) :
                                       lu_factor(part, dim, max_entries);
    });
    fits = !on_any_rank(comm, !rows.empty() && !factor);
  }

  SparseFactor::~SparseFactor() = default;

  void
  SparseFactor::vmult_add(double           *dst,
                          const double      weight,
                          const double     *src,
                          const Orientation orientation) const
  {
    const unsigned int n_owned = exchange.locally_owned_size();
    std::copy_n(src, n_owned, exchange.begin());
    exchange.update_ghost_values();
    for (std::size_t k = 0; k < local_rows.size(); ++k)
      values[k] = exchange.begin()[local_rows[k]];
    exchange = 0.;
    if (factor)
      factor->solve(values.data(), orientation);
    for (std::size_t k = 0; k < local_rows.size(); ++k)
      exchange.begin()[local_rows[k]] = values[k];
    exchange.compress(VectorOperation::add);
    add_multiple(dst, weight, exchange.begin(), n_owned);
  }
} // namespace dealvem::internal
