#include <deal.II/lac/trilinos_index_access.h>

#include "lac/null_space.h"
#include "lac/sparse_assembly.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// What the owned rows of one component show.
    struct Pivots
    {
      /// Whether a row does not annihilate the component's constants.
      bool is_anchored = false;

      /// The diagonal entries of the first few coupled rows, and of the last.
      std::vector<double *> first;
      double               *last = nullptr;
    };

    Pivots
    examine_rows(Epetra_CrsMatrix &matrix, const DoFLayout &layout, const unsigned int component)
    {
      Pivots pivots;
      for (int i = 0; i < matrix.NumMyRows() && !pivots.is_anchored; ++i)
        {
          int     size = 0, *columns = nullptr;
          double *values = nullptr, sum = 0, magnitude = 0;
          matrix.ExtractMyRowView(i, size, values, columns);
          if (layout.component_of(i) != component || size <= 1)
            continue;
          for (int k = 0; k < size; ++k)
            {
              if (layout.component_of(TrilinosWrappers::global_column_index(matrix, columns[k])) ==
                  component)
                sum += values[k];
              magnitude += std::abs(values[k]);
              if (columns[k] == i)
                pivots.last = values + k;
            }
          pivots.is_anchored = std::abs(sum) > 1e-6 * magnitude;
          // One vertex holds a rotation in the plane. In space, three more are unlikely to lie on a
          // line.
          if (pivots.first.size() < (layout.n_components() == 1 ? 0U :
                                     layout.n_components() == 2 ? 1U :
                                                                  3U) &&
              pivots.last != nullptr)
            pivots.first.push_back(pivots.last);
        }
      return pivots;
    }
  } // namespace

  void
  pin_constant_modes(Epetra_CrsMatrix &matrix, const DoFLayout &layout)
  {
    const MPI_Comm comm = communicator_of(matrix);
    for (unsigned int c = 0; c < layout.n_components(); ++c)
      {
        const Pivots pivots = examine_rows(matrix, layout, c);
        if (on_any_rank(comm, pivots.is_anchored))
          continue;
        // The lowest rank that has a coupled row pins it.
        if (sum_below(comm, pivots.last != nullptr ? 1 : 0) > 0 || pivots.last == nullptr)
          continue;
        *pivots.last *= 2;
        for (double *entry : pivots.first)
          *entry *= 2;
      }
  }
} // namespace dealvem::internal
