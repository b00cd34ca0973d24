#include "base/hash.h"
#include "multigrid/published/published_smoother.h"
#include "parallel/local_entries.h"

namespace dealvem::internal
{
  using namespace dealii;

  // Owned columns come first, in the order of the rows.
  template <typename Visitor>
  void
  PublishedLevel::for_each_entry(const int i, const Visitor &visit) const
  {
    const MatrixRows::Row row = rows[i];
    for (unsigned int k = 0; k < row.size; ++k)
      visit(static_cast<int>(row.columns[k]), row.values[k]);
  }

  PublishedLevel::PublishedLevel(const TrilinosWrappers::SparseMatrix &matrix,
                                 const AffineConstraints<double>      &constraints,
                                 const PublishedMGOptions             &options,
                                 const double                          eigenvalue)
    : matrix(matrix)
    , rows(matrix)
    , smoother(options.smoother)
    , eigenvalue(eigenvalue)
    , diagonal(matrix.local_size())
    , residual(rows.layout->locally_owned_range(), matrix.get_mpi_communicator())
  {
    if (smoother == PublishedSmoother::richardson && eigenvalue == 0)
      estimate_eigenvalue(constraints, options.n_power_iterations);
    // Half of the couplings to other ranks, on the diagonal, keeps simultaneous sweeps convergent.
    const int n = static_cast<int>(diagonal.size());
    for (int i = 0; i < n; ++i)
      for_each_entry(i, [&](const int j, const double value) {
        diagonal[i] += j == i ? value : j >= n ? std::abs(value) / 2 : 0;
      });
  }

  void
  PublishedLevel::estimate_eigenvalue(const AffineConstraints<double> &constraints,
                                      const unsigned int               n_iterations)
  {
    TrilinosVector iterate = residual;
    double        *start   = local_entries(iterate);
    for (types::global_dof_index i = 0, first = rows.layout->local_range().first;
         i < diagonal.size();
         ++i)
      start[i] = constraints.is_constrained(first + i) ? 0 : random_number(0, first + i) - 0.5;
    eigenvalue = iterate.l2_norm();
    for (unsigned int k = 0; k < n_iterations && eigenvalue > 0; ++k)
      {
        iterate /= eigenvalue;
        matrix.vmult(residual, iterate);
        iterate    = residual;
        eigenvalue = iterate.l2_norm();
      }
    eigenvalue = eigenvalue > 0 ? eigenvalue : 1;
  }

  void
  PublishedLevel::solve_triangle(const bool lower) const
  {
    double   *x = local_entries(residual);
    const int n = static_cast<int>(diagonal.size());
    for (int k = 0; k < n; ++k)
      {
        const int i = lower ? k : n - 1 - k, first = lower ? 0 : i + 1, last = lower ? i : n;
        double    sum = x[i];
        for_each_entry(i, [&](const int j, const double value) {
          sum -= j >= first && j < last ? value * x[j] : 0;
        });
        x[i] = sum / diagonal[i];
      }
  }

  void
  PublishedLevel::step(const unsigned int    number,
                       const bool            adjoint,
                       TrilinosVector       &u,
                       const TrilinosVector &rhs) const
  {
    matrix.vmult(residual, u);
    residual.sadd(-1., 1., rhs);
    if (smoother == PublishedSmoother::gauss_seidel)
      solve_triangle((number % 2 == 1) != adjoint);
    u.add(smoother == PublishedSmoother::richardson ? 1 / eigenvalue : 1, residual);
  }
} // namespace dealvem::internal
