#include "lac/sparse/residual_norms.h"

namespace dealvem::internal
{
  using dealii::Utilities::MPI::max, dealii::Utilities::MPI::sum;

  namespace
  {
    /// 1 if all entries are zero.
    double
    largest_magnitude(const MPI_Comm comm, const double *entries, const std::size_t n)
    {
      double largest = 0;
      for (std::size_t i = 0; i < n; ++i)
        largest = std::max(largest, std::abs(entries[i]));
      largest = max(largest, comm);
      return largest > 0 ? largest : 1;
    }
  } // namespace

  ResidualNorms::ResidualNorms(const MPI_Comm comm, std::vector<double> diagonal, const double *rhs)
    : comm(comm)
    , weights(std::move(diagonal))
    , rhs_unit(largest_magnitude(comm, rhs, weights.size()))
    , diagonal_unit(largest_magnitude(comm, weights.data(), weights.size()))
  {
    for (double &weight : weights)
      weight = weight != 0 ? diagonal_unit / std::abs(weight) : 0;
    largest_weight = largest_magnitude(comm, weights.data(), weights.size());
    rhs_norms      = norms(rhs, rhs);
  }

  std::array<double, 3>
  ResidualNorms::norms(const double *residual, const double *solution) const
  {
    const double to_unit = 1 / rhs_unit, solution_to_unit = diagonal_unit / rhs_unit;
    double       plain = 0, scaled = 0, size = 0;
#pragma omp simd reduction(+ : plain, scaled, size)
    for (std::size_t i = 0; i < weights.size(); ++i)
      {
        const double r = to_unit * residual[i], weighted = weights[i] * r,
                     x = solution_to_unit * solution[i];
        plain += r * r;
        scaled += weighted * weighted;
        size += x * x;
      }
    std::vector<double> squares = {plain, scaled, size};
    sum(squares, comm, squares);
    return {{std::sqrt(squares[0]), std::sqrt(squares[1]), std::sqrt(squares[2])}};
  }

  void
  ResidualNorms::add_matrix_rounding(const double size, double *rows) const
  {
    const double unit = 4 * std::numeric_limits<double>::epsilon() * diagonal_unit * size;
    for (std::size_t i = 0; i < weights.size(); ++i)
      rows[i] += weights[i] != 0 ? unit / weights[i] : 0;
  }

  double
  ResidualNorms::energy_rounding(const double *solution) const
  {
    double energy = 0;
    for (std::size_t i = 0; i < weights.size(); ++i)
      energy += weights[i] != 0 ? diagonal_unit * solution[i] / weights[i] * solution[i] : 0;
    return 4 * std::numeric_limits<double>::epsilon() * sum(energy, comm);
  }

  ResidualNorms::Residual
  ResidualNorms::measure(const double *residual, const double *solution) const
  {
    const auto [plain, scaled, size] = norms(residual, solution);
    if (plain == 0)
      return {};
    return {plain / rhs_norms[0],
            scaled / rhs_norms[1],
            10 * std::numeric_limits<double>::epsilon() * size / rhs_norms[1]};
  }
} // namespace dealvem::internal
