#include "geometry/curved/plane_polynomial.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  std::pair<double, Vector2>
  PlanePolynomial::value_and_gradient(const Point2 &point) const
  {
    double value = 0, along_x = 0, along_y = 0;
    for (unsigned int i = n_powers; i-- > 0;)
      {
        double row = 0, row_slope = 0;
        for (unsigned int j = n_powers; j-- > 0;)
          {
            row_slope = row_slope * point[1] + row;
            row       = row * point[1] + coefficients[i * n_powers + j];
          }
        along_x = along_x * point[0] + value;
        along_y = along_y * point[0] + row_slope;
        value   = value * point[0] + row;
      }
    return {value, Point2(along_x, along_y)};
  }

  // Modified Gram-Schmidt takes one degree after the other, and so finds the lowest that fits.
  std::pair<PlanePolynomial, double>
  fit_polynomial(const std::vector<FitSample> &samples, const FitLimits &limits)
  {
    const unsigned int n = samples.size(), n_powers = limits.max_degree + 1,
                       max_terms = n_powers * n_powers,
                       length    = n + (limits.is_sparse ? max_terms : 0);
    thread_local Dense columns, triangle, powers;
    columns.resize(max_terms, length);
    triangle.resize(max_terms, max_terms);
    powers.resize(2 * n_powers, n);
    std::vector<double> residual(length), solution;
    for (unsigned int q = 0; q < n; ++q)
      {
        residual[q] = samples[q].value;
        for (unsigned int k = 0; k < 2 * n_powers; ++k)
          powers(k, q) = k == 0 ? samples[q].factor :
                         k == 1 ? 1 :
                                  powers(k - 2, q) * samples[q].point[k % 2];
      }
    const auto misfit = [&] {
      double largest = 0;
      for (unsigned int q = 0; q < n; ++q)
        largest = std::max(largest, std::abs(residual[q]));
      return largest;
    };

    std::vector<std::array<unsigned int, 2>> terms;
    const auto add_term = [&](const unsigned int i, const unsigned int j) {
      const unsigned int k      = terms.size();
      double            *column = columns.row(k);
      for (unsigned int q = 0; q < n; ++q)
        column[q] = powers(2 * i, q) * powers(2 * j + 1, q);
      std::fill(column + n, column + length, 0.);
      if (limits.is_sparse && i + j > 2)
        column[n + k] = std::ldexp(1e-3, static_cast<int>(i + j));
      const double whole = std::sqrt(dot_product(column, column, length));
      for (unsigned int l = 0; l < k; ++l)
        {
          triangle(l, k) = dot_product(columns.row(l), column, length);
          add_multiple(column, -triangle(l, k), columns.row(l), length);
        }
      const double rest = triangle(k, k) = std::sqrt(dot_product(column, column, length));
      if (!(rest > 1e-9 * whole))
        return;
      std::transform(column, column + length, column, [rest](const double x) { return x / rest; });
      solution.push_back(dot_product(column, residual.data(), length));
      add_multiple(residual.data(), -solution.back(), column, length);
      terms.push_back({{i, j}});
    };

    PlanePolynomial result;
    for (unsigned int &k = result.n_powers; k < n_powers && misfit() > limits.tolerance; ++k)
      for (unsigned int i = 0; i <= k; ++i)
        if (limits.kind == FitLimits::Degree::total)
          add_term(i, k - i);
        else
          {
            add_term(i, k);
            if (i < k)
              add_term(k, i);
          }
    result.coefficients.resize(std::size_t(result.n_powers) * result.n_powers);
    for (unsigned int k = terms.size(); k-- > 0;)
      {
        for (unsigned int l = k + 1; l < terms.size(); ++l)
          solution[k] -= triangle(k, l) * solution[l];
        solution[k] /= triangle(k, k);
        result.coefficients[terms[k][0] * result.n_powers + terms[k][1]] = solution[k];
      }
    return {result, misfit()};
  }
} // namespace dealvem::internal
