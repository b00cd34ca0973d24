#include "lac/null_space.h"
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
    examine_rows(DistributedMatrix &matrix, const DoFLayout &layout, const unsigned int component)
    {
      Pivots pivots;
      for (unsigned int i = 0; i < matrix.n_rows() && !pivots.is_anchored; ++i)
        {
          if (layout.component_of(i) != component || matrix.starts[i + 1] - matrix.starts[i] <= 1)
            continue;
          double sum = 0, magnitude = 0;
          for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
            {
              if (layout.component_of(matrix.layout->local_to_global(matrix.columns[k])) ==
                  component)
                sum += matrix.values[k];
              magnitude += std::abs(matrix.values[k]);
              if (matrix.columns[k] == i)
                pivots.last = &matrix.values[k];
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
  pin_constant_modes(DistributedMatrix &matrix, const DoFLayout &layout)
  {
    const MPI_Comm comm = matrix.communicator();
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
