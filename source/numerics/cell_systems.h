#ifndef dealvem_numerics_cell_systems_h
#define dealvem_numerics_cell_systems_h

#include <dealvem/numerics/internal/standard_forms.h>

#include "dofs/dof_access.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  /// Threads run their copies of `worker(cell, matrix, load)` on a stretch of owned cells, and one
  /// hands it to the @p sink. So sums do not depend on their number. Collective.
  template <int dim, typename Worker>
  void
  for_each_cell_system(const PolygonalDoFHandler<dim> &dof_handler,
                       const Worker                   &worker,
                       const CellSystemSink           &sink)
  {
    const unsigned int n_cells = dof_handler.get_triangulation().n_locally_owned_active_cells();
    std::vector<std::pair<dealii::FullMatrix<double>, dealii::Vector<double>>> systems(256);
    std::vector<DoFIndex>                                                      indices;
    collectively(dof_handler.get_communicator(), [&] {
      for (unsigned int first = 0; first < n_cells; first += systems.size())
        {
          const unsigned int n = std::min<unsigned int>(systems.size(), n_cells - first);
          parallel_loop(n, worker, [&](const unsigned int k, Worker &own) {
            own(dof_handler.cell(first + k), systems[k].first, systems[k].second);
          });
          for (unsigned int k = 0; k < n; ++k)
            {
              dof_handler.cell(first + k)->get_dof_indices(indices);
              sink(systems[k].first, systems[k].second, indices);
            }
        }
    });
  }
} // namespace dealvem::internal

#endif
