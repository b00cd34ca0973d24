#ifndef dealvem_equations_kernel_tools_h
#define dealvem_equations_kernel_tools_h

#include <deal.II/base/function.h>

#include "base/function_values.h"
#include "fe/local_space.h"
#include "lac/cell_assembly.h"

namespace dealvem::internal
{
  /// gram(a, b) = Σ_q weights[q] values[q] q_a q_b for a, b < @p n, with the rule that the @p space
  /// has in use.
  template <int dim>
  void
  weighted_gram(LocalSpace<dim>           &space,
                const std::vector<double> &values,
                const unsigned int         n,
                Dense                     &gram,
                Dense                     &work)
  {
    const Dense &basis = space.basis_at_rule();
    work.resize(values.size(), n);
    for (unsigned int q = 0; q < values.size(); ++q)
      for (unsigned int b = 0; b < n; ++b)
        work(q, b) = space.rule.weights[q] * values[q] * basis(b, q);
    gram.set_product(n, values.size(), basis.plain(), work);
  }

  /// The cell systems of a @p Kernel in deal.II's classes.
  template <typename Kernel>
  struct FullKernel
  {
    template <typename Cell>
    void
    operator()(const Cell &cell, dealii::FullMatrix<double> &matrix, dealii::Vector<double> &load)
    {
      const bool is_symmetric = kernel(cell, entries, rhs).is_symmetric;
      matrix.reinit(rhs.size(), rhs.size(), true);
      load.reinit(rhs.size(), true);
      std::copy(rhs.begin(), rhs.end(), load.begin());
      for (unsigned int i = 0; i < rhs.size(); ++i)
        for (unsigned int j = 0; j < rhs.size(); ++j)
          matrix(i, j) = is_symmetric ? entries.symmetric(i, j) : entries(i, j);
    }

    Kernel              kernel;
    Dense               entries = {};
    std::vector<double> rhs     = {};
  };
} // namespace dealvem::internal

#endif
