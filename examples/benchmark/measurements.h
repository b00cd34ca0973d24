#ifndef dealvem_examples_benchmark_measurements_h
#define dealvem_examples_benchmark_measurements_h

#include <algorithm>
#include <chrono>
#include <functional>
#include <map>
#include <string>
#include <vector>

using Figures = std::map<std::string, double>;

struct Case
{
  unsigned int degree, n_cells;
  /// Has that many Voronoi cells. The measurements on squares ignore it.
  std::string mesh_file;
};

/// The median wall time of @p n_runs runs.
inline double
seconds(const std::function<void()> &work, const unsigned int n_runs = 1)
{
  std::vector<double> times(n_runs);
  for (double &time : times)
    {
      const auto start = std::chrono::steady_clock::now();
      work();
      time = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
  std::sort(times.begin(), times.end());
  return times[n_runs / 2];
}

constexpr double tolerance = 1e-8;

/// One product with the full Trilinos matrix, as the time of a solve.
template <int dim>
Figures
work_unit(const Case &problem);

/// The memory bandwidth, and the rate at which the condensed operator reads its data.
Figures
operator_rate(const Case &problem);

// -Δu = 1 on a Voronoi mesh, with solvers that the program does not offer.
template <int dim>
Figures
pmg_on_full_matrix(const Case &problem);
template <int dim>
Figures
ml_on_full_matrix(const Case &problem);
template <int dim>
Figures
boomer_amg_on_condensed_matrix(const Case &problem);

/// The size and the speed of the operator in space, with dense cell matrices and with those of low
/// rank.
Figures
low_rank_storage(const Case &problem);

enum class Writing
{
  built_in,
  own_form
};

enum class Data
{
  constant,
  varying
};

/// -div(k ∇u) = k through solve(), as a DiffusionEquation or as a user's form.
template <int dim>
Figures
written_equation(const Case &problem, Writing writing, Data data);

// Stokes flow on a Voronoi mesh. Both solvers get the condensed system.
template <int dim>
Figures
stokes_by_multigrid(const Case &problem);
Figures
stokes_by_mumps(const Case &problem);

/// Plane strain in mixed form, for Poisson's ratio @p nu.
Figures
cantilever(const Case &problem, double nu);

/// u = sin(5x + 1) cos(4y) on squares with FE_Q and matrix-free geometric multigrid.
Figures
matrix_free_finite_elements(const Case &problem);

/// The same with FE_VEM and the default solver.
Figures
virtual_elements_on_squares(const Case &problem);

/// Nanoseconds for each matrix entry of the same loop over VEMValues and over FEValues, on squares.
Figures
assembly_loops(const Case &problem);

/// The time of a library over that of our own code for the same job.
Figures
own_code(const Case &problem);

#endif
