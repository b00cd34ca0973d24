#include "lac/lanczos.h"
#include "multigrid/coarse/smoothed_aggregation.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    std::shared_ptr<const Partitioner>
    rows_of(const DistributedMatrix &matrix)
    {
      return consecutive_layout(matrix.communicator(), matrix.n_rows());
    }

    /// I - ω D⁻¹ H, with ω = 4 / (3 λ) for the largest eigenvalue λ of D⁻¹ H.
    DistributedMatrix
    jacobi_step(DistributedMatrix symmetric)
    {
      std::vector<double> weights = symmetric.diagonal();
      std::vector<float>  scales;
      for (double &weight : weights)
        {
          scales.push_back(std::sqrt(std::abs(weight)));
          weight = weight > 0 ? 1 / weight : 0;
        }
      const double largest = largest_eigenvalue(
        [&](DistributedVector &dst, const DistributedVector &src) {
          symmetric.vmult(dst.begin(), src.begin());
        },
        [&](DistributedVector &dst, const DistributedVector &src) {
          std::transform(src.begin(), src.end(), weights.begin(), dst.begin(), std::multiplies<>());
        },
        rows_of(symmetric),
        8,
        scales);
      const double omega = 4 / (3 * std::max(largest, 1.));
      for (unsigned int i = 0; i < symmetric.n_rows(); ++i)
        for (std::size_t k = symmetric.starts[i]; k < symmetric.starts[i + 1]; ++k)
          symmetric.values[k] =
            (symmetric.columns[k] == i ? 1 : 0) - omega * weights[i] * symmetric.values[k];
      return symmetric;
    }

    /// For Gauss-Seidel. The diagonal grows where advection, or the entries that lag behind on
    /// other ranks, would outweigh it.
    std::vector<double>
    safe_inverse_diagonal(const DistributedMatrix &matrix, const DistributedMatrix &symmetric)
    {
      const std::vector<DoFIndex> own_columns = matrix.global_columns();
      std::vector<double>         diagonal    = matrix.diagonal(), row(symmetric.n_local_columns());
      for (unsigned int i = 0; i < matrix.n_rows(); ++i)
        {
          for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
            row[symmetric.layout->global_to_local(own_columns[matrix.columns[k]])] =
              matrix.values[k];
          double skew = 0, remote = 0;
          for (std::size_t k = symmetric.starts[i]; k < symmetric.starts[i + 1]; ++k)
            {
              skew += std::abs(std::exchange(row[symmetric.columns[k]], 0.) - symmetric.values[k]);
              remote += symmetric.columns[k] >= matrix.n_rows() ? std::abs(symmetric.values[k]) : 0;
            }
          diagonal[i] =
            1 / std::max(
                  {std::abs(diagonal[i]), 0.6 * (std::abs(diagonal[i]) + remote + skew), 1e-300});
        }
      return diagonal;
    }

    /// Add diffusion between two unknowns of one kind wherever the skew part outweighs the
    /// symmetric one. Without any, coarse levels oscillate under advection; a quarter of the excess
    /// took the fewest iterations.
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
            row[symmetric.layout->global_to_local(own_columns[matrix.columns[k]])] =
              matrix.values[k];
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

    /// A mode that has vanished leaves an empty row, which gets a 1.
    DistributedMatrix
    with_full_diagonal(DistributedMatrix matrix)
    {
      const std::vector<DoFIndex> global = matrix.global_columns();
      GlobalRows                  rows;
      for (unsigned int i = 0; i < matrix.n_rows(); ++i)
        {
          copy_row(matrix, i, global, rows);
          rows.add(global[i], matrix.starts[i] == matrix.starts[i + 1] ? 1 : 0);
          rows.close_row();
        }
      return {rows, *matrix.layout};
    }
  } // namespace

  SmoothedAggregation::SmoothedAggregation(DistributedMatrix  matrix,
                                           Modes              modes,
                                           const unsigned int dim)
  {
    levels.push_front({std::move(matrix)});
    // A vertex in space has some seventy neighbors, each of which weighs less.
    double threshold = dim == 2 ? 0.05 : 0.02;
    while (levels.front().matrix.layout->size() > 3000 && add_coarser_level(modes, threshold))
      threshold /= 2;
    coarsest.emplace(levels.front().matrix, dim);

    std::vector<std::shared_ptr<const Partitioner>> layouts;
    for (const Level &level : levels)
      layouts.push_back(rows_of(level.matrix));
    cycle.emplace(static_cast<const Levels &>(*this), layouts);
  }

  bool
  SmoothedAggregation::add_coarser_level(Modes &modes, const double threshold)
  {
    Level &fine = levels.front();
    if (!fine.matrix.is_symmetric)
      fine.transpose = transpose(fine.matrix, *fine.matrix.layout);
    DistributedMatrix symmetric =
      fine.matrix.is_symmetric ? fine.matrix : mean_of(fine.matrix, fine.transpose);
    const DistributedMatrix tentative = tentative_prolongation(symmetric, threshold, modes);
    if (tentative.layout->size() == 0 ||
        tentative.layout->size() > 0.8 * fine.matrix.layout->size())
      return false;

    fine.inverse_diagonal = safe_inverse_diagonal(fine.matrix, symmetric);
    fine.prolongation     = internal::multiply(jacobi_step(std::move(symmetric)), tentative);
    fine.restriction      = transpose(fine.prolongation, *fine.matrix.layout);
    levels.push_front({with_full_diagonal(
      internal::multiply(fine.restriction, internal::multiply(fine.matrix, fine.prolongation)))});
    if (!fine.matrix.is_symmetric)
      levels.front().matrix = upwinded(levels.front().matrix, modes.node_size);
    levels.front().matrix.is_symmetric = fine.matrix.is_symmetric;
    return true;
  }

  const DistributedMatrix &
  SmoothedAggregation::matrix_of(const unsigned int level) const
  {
    return present == Orientation::plain || levels[level].matrix.is_symmetric ?
             levels[level].matrix :
             levels[level].transpose;
  }

  void
  SmoothedAggregation::multiply(const unsigned int       level,
                                DistributedVector       &dst,
                                const DistributedVector &src) const
  {
    matrix_of(level).vmult(dst.begin(), src.begin());
  }

  // Gauss-Seidel forward and then backward, before and after the correction.
  void
  SmoothedAggregation::smooth(const unsigned int       level,
                              const Sweep              sweep,
                              DistributedVector       &x,
                              const DistributedVector &b) const
  {
    const DistributedMatrix &matrix = matrix_of(level);
    const unsigned int       n      = matrix.n_rows();
    if (sweep == Sweep::from_zero)
      x = 0.;
    for (const bool is_forward : {true, false})
      {
        const double *frozen = matrix.with_ghosts(x.begin());
        for (unsigned int step = 0; step < n; ++step)
          {
            const unsigned int i        = is_forward ? step : n - 1 - step;
            double             residual = b.begin()[i];
            for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
              residual -=
                matrix.values[k] * (matrix.columns[k] < n ? x.begin() : frozen)[matrix.columns[k]];
            x.begin()[i] += levels[level].inverse_diagonal[i] * residual;
          }
      }
  }

  void
  SmoothedAggregation::restrict_and_add(const unsigned int       level,
                                        DistributedVector       &coarse,
                                        const DistributedVector &fine) const
  {
    levels[level].restriction.vmult_add(coarse.begin(), fine.begin());
  }

  void
  SmoothedAggregation::prolongate_and_add(const unsigned int       level,
                                          DistributedVector       &fine,
                                          const DistributedVector &coarse) const
  {
    levels[level].prolongation.vmult_add(fine.begin(), coarse.begin());
  }

  void
  SmoothedAggregation::solve_coarsest(DistributedVector &x, const DistributedVector &b) const
  {
    coarsest->vmult(x, b, present);
  }

  void
  SmoothedAggregation::vmult(DistributedVector       &dst,
                             const DistributedVector &src,
                             const Orientation        orientation) const
  {
    present = orientation;
    std::copy(src.begin(), src.end(), cycle->input().begin());
    const DistributedVector &result = cycle->run();
    std::copy(result.begin(), result.end(), dst.begin());
  }
} // namespace dealvem::internal
