#include "multigrid/amg/advection.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  DistributedMatrix
  upwinded(const DistributedMatrix &matrix, const unsigned int node_size)
  {
    const DistributedMatrix mirrored        = transpose(matrix, *matrix.layout),
                            symmetric       = mean_of(matrix, mirrored);
    const std::vector<DoFIndex> own_columns = matrix.global_columns(),
                                columns     = symmetric.global_columns();
    std::vector<double> row(columns.size());
    GlobalRows          rows;
    for (unsigned int i = 0; i < matrix.n_rows(); ++i)
      {
        for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
          row[symmetric.layout->global_to_local(own_columns[matrix.columns[k]])] = matrix.values[k];
        double sum = 0;
        for (std::size_t k = symmetric.starts[i]; k < symmetric.starts[i + 1]; ++k)
          {
            const unsigned int j     = symmetric.columns[k];
            const double       entry = std::exchange(row[j], 0.),
                         diffusion   = columns[j] % node_size != i % node_size ?
                                         0 :
                                         std::max(0.,
                                                std::abs(entry - symmetric.values[k]) -
                                                  std::abs(symmetric.values[k])) /
                                         4;
            rows.add(columns[j], entry - diffusion);
            sum += diffusion;
          }
        rows.add(columns[i], sum);
        rows.close_row();
      }
    return {rows, *matrix.layout};
  }

  // The diagonal grows where advection, or the entries that lag behind, would outweigh it.
  GaussSeidel::GaussSeidel(const DistributedMatrix &matrix, const DistributedMatrix &symmetric)
    : lagging(matrix.n_rows())
  {
    const std::vector<DoFIndex> own_columns = matrix.global_columns();
    std::vector<double>         diagonal    = matrix.diagonal(), row(symmetric.n_local_columns());
    for (unsigned int i = 0; i < matrix.n_rows(); ++i)
      {
        for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
          row[symmetric.layout->global_to_local(own_columns[matrix.columns[k]])] = matrix.values[k];
        double skew = 0, remote = 0;
        for (std::size_t k = symmetric.starts[i]; k < symmetric.starts[i + 1]; ++k)
          {
            skew += std::abs(std::exchange(row[symmetric.columns[k]], 0.) - symmetric.values[k]);
            remote +=
              symmetric.columns[k] >= matrix.n_rows() || symmetric.columns[k] / piece != i / piece ?
                std::abs(symmetric.values[k]) :
                0;
          }
        diagonal[i] =
          1 /
          std::max({std::abs(diagonal[i]), 0.6 * (std::abs(diagonal[i]) + remote + skew), 1e-300});
      }
    inverse_diagonal = std::move(diagonal);
  }

  void
  GaussSeidel::sweep(const DistributedMatrix &matrix, double *x, const double *b) const
  {
    const unsigned int n = matrix.n_rows();
    for (const bool is_forward : {true, false})
      {
        parallel_copy(x, n, lagging.data());
        const double *frozen = matrix.with_ghosts(lagging.data());
        parallel_ranges(
          (n + piece - 1) / piece, 1, [&](const std::size_t begin, const std::size_t end) {
            for (unsigned int first = begin * piece; first < end * piece; first += piece)
              for (unsigned int step = 0, length = std::min(piece, n - first); step < length;
                   ++step)
                {
                  const unsigned int i        = first + (is_forward ? step : length - 1 - step);
                  double             residual = b[i];
                  for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
                    residual -=
                      matrix.values[k] *
                      (matrix.columns[k] - first < length ? x : frozen)[matrix.columns[k]];
                  x[i] += inverse_diagonal[i] * residual;
                }
          });
      }
  }
} // namespace dealvem::internal
