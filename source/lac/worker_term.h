#ifndef dealvem_lac_worker_term_h
#define dealvem_lac_worker_term_h

#include <dealvem/lac/condensed_system.h>

#include "dofs/dof_access.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// One thread's copy of a user's loop over a cell.
  template <int dim>
  class WorkerTerm
  {
  public:
    explicit WorkerTerm(typename CondensedSystem<dim>::CellWorker worker)
      : worker(std::move(worker))
    {}

    /// Check its result, and add that to both triangles of the @p matrix and to the @p rhs. Returns
    /// whether it is symmetric to round-off.
    bool
    add(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs)
    {
      const unsigned int n = rhs.size();
      full.reinit(n, n);
      load.reinit(n);
      worker(cell, full, load);
      require(full.m() == n && full.n() == n && load.size() == n,
              "The worker changed the size of the cell matrix or right-hand side.");
      double asymmetry = 0, size = 0, load_size = 0;
      for (unsigned int i = 0; i < n; ++i)
        {
          add_multiple(matrix.row(i), 1, &full(i, 0), n);
          rhs[i] += load[i];
          load_size += std::abs(load[i]);
          for (unsigned int j = 0; j <= i; ++j)
            {
              size += std::abs(full(i, j));
              asymmetry += std::abs(full(i, j) - full(j, i));
            }
        }
      if (!std::isfinite(asymmetry + size + load_size))
        fail(
          "The system of the cell at ", cell->center(), " has an entry that is NaN or infinite.");
      return asymmetry <= 1e-13 * size;
    }

  private:
    typename CondensedSystem<dim>::CellWorker worker;
    dealii::FullMatrix<double>                full;
    dealii::Vector<double>                    load;
  };
} // namespace dealvem::internal

#endif
