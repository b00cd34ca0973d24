#ifndef dealvem_grid_checkpoint_checkpoint_cells_h
#define dealvem_grid_checkpoint_checkpoint_cells_h

#include "grid/cell_marks.h"
#include "io/records.h"

namespace dealvem::internal
{
  // The cells in a checkpoint. Whatever the lists become, these bytes stay readable, so nothing
  // here is shared with the messages between ranks.

  void
  encode_cells(Bytes &out, const CellComplex<2> &cells);

  void
  encode_cells(Bytes &out, const CellComplex<3> &cells);

  /// Throws unless all indices are in range.
  void
  decode_cells(Decoder &in, CellComplex<2> &cells);

  void
  decode_cells(Decoder &in, CellComplex<3> &cells);

  /// The faces in 3D that are not plain, if there are any.
  void
  encode_surfaces(Bytes &out, const CellComplex<3> &cells);

  void
  decode_surfaces(Decoder &in, CellComplex<3> &cells);

  /// Without the user pointers.
  void
  encode_marks(Bytes &out, const CellMarks &marks);

  CellMarks
  decode_marks(Decoder &in);
} // namespace dealvem::internal

#endif
