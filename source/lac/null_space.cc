#include <deal.II/lac/trilinos_index_access.h>

#include "lac/null_space.h"
#include "lac/sparse_assembly.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  pin_constant_modes(Epetra_CrsMatrix &matrix, const unsigned int n_components)
  {
    const MPI_Comm comm = communicator_of(matrix);
    for (unsigned int c = 0; c < n_components; ++c)
      {
        bool    anchored    = false;
        double *first_pivot = nullptr, *pivot = nullptr;
        for (unsigned int i = c; static_cast<int>(i) < matrix.NumMyRows() && !anchored;
             i += n_components)
          {
            int     size = 0, *columns = nullptr;
            double *values = nullptr, sum = 0, magnitude = 0;
            matrix.ExtractMyRowView(static_cast<int>(i), size, values, columns);
            for (int k = 0; k < size && size > 1; ++k)
              {
                sum +=
                  TrilinosWrappers::global_column_index(matrix, columns[k]) % n_components == c ?
                    values[k] :
                    0;
                magnitude += std::abs(values[k]);
                pivot = columns[k] == static_cast<int>(i) ? values + k : pivot;
              }
            anchored    = std::abs(sum) > 1e-6 * magnitude;
            first_pivot = first_pivot != nullptr ? first_pivot : pivot;
          }
        if (!on_any_rank(comm, anchored) && sum_below(comm, pivot != nullptr ? 1 : 0) == 0 &&
            pivot != nullptr)
          {
            *pivot *= 2;
            if (n_components > 1)
              *first_pivot *= 2;
          }
      }
  }
} // namespace dealvem::internal
