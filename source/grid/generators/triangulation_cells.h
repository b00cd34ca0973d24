#ifndef dealvem_grid_generators_triangulation_cells_h
#define dealvem_grid_generators_triangulation_cells_h

#include <dealvem/grid/grid_adaptor.h>

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// This rank's cells of a triangulation, as polygons or polyhedra.
  template <int dim>
  struct TriangulationCells
  {
    /// Collective.
    TriangulationCells(const dealii::Triangulation<dim> &triangulation,
                       MPI_Comm                          comm,
                       CurvedEdges                       curved_edges);

    CellComplex<dim>                                                       cells;
    std::vector<typename dealii::Triangulation<dim>::active_cell_iterator> iterators;
    ManifoldsById<dim>                                                     manifolds;
    bool                                                                   distributed = false;
  };
} // namespace dealvem::internal

#endif
