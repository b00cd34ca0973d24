#ifndef dealvem_grid_cells_cell_samples_h
#define dealvem_grid_cells_cell_samples_h

#include "grid/cells/cell_record.h"

namespace dealvem::internal
{
  /**
   * The values that point arrays have at the vertices of one cell, and the function between them.
   *
   * That is linear on each simplex that joins the mean of the cell's vertices to an edge, and in 3D
   * to the mean of a face. So it is continuous from cell to cell, reproduces linear functions, and
   * stays between the values at the vertices.
   */
  template <int dim>
  struct CellSamples
  {
    void
    read(const CellComplex<dim> &cells, unsigned int cell);

    /// Set @p result to the values at the @p point, or outside the cell to those nearby. Returns a
    /// measure of how far outside that is, which is zero inside.
    double
    interpolate(const dealii::Point<dim> &point, double *result) const;

    std::vector<dealii::Point<dim>> points;
    /// The faces, as loops of indices into #points.
    std::vector<unsigned int> face_offsets, face_vertices;
    /// A row for each of the #points.
    ValueTable values;
  };
} // namespace dealvem::internal

#endif
