#ifndef dealvem_grid_formats_vtk_vtk_xml_geometry_h
#define dealvem_grid_formats_vtk_vtk_xml_geometry_h

#include "grid/formats/vtk/vtk_document.h"
#include "grid/formats/vtk/vtk_piece.h"

namespace dealvem::internal
{
  /// The points and cells of the Piece @p node of an UnstructuredGrid or of PolyData.
  void
  read_unstructured(VTKDocument &document, const pugi::xml_node &node, VTKPiece &piece);

  /// Fill the lattice of a @p piece, which has its kind. As in VTK, an image lies where the @p
  /// record of a parallel file says, if there is one.
  void
  read_lattice(VTKDocument          &document,
               const pugi::xml_node &node,
               const pugi::xml_node &record,
               VTKPiece             &piece);
} // namespace dealvem::internal

#endif
