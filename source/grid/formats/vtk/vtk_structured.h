#ifndef dealvem_grid_formats_vtk_vtk_structured_h
#define dealvem_grid_formats_vtk_vtk_structured_h

#include "grid/formats/vtk/vtk_piece.h"

namespace dealvem::internal
{
  /// Add all @p pieces of a structured data set. A cell that several have is added once.
  void
  add_structured(std::vector<VTKPiece> pieces, MeshRepairOptions options, FileMesh &mesh);
} // namespace dealvem::internal

#endif
