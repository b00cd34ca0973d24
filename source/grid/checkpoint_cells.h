#ifndef dealvem_grid_checkpoint_cells_h
#define dealvem_grid_checkpoint_cells_h

#include "grid/cell_marks.h"
#include "io/records.h"

namespace dealvem::internal
{
  // The cells in a checkpoint. Whatever the lists become, these bytes stay readable, so nothing
  // here is shared with the messages between ranks.

  void
  encode_cells(Bytes &out, const CellList &cells);

  void
  encode_cells(Bytes &out, const SolidList &cells);

  /// Throws unless all indices are in range.
  void
  decode_cells(Decoder &in, CellList &cells);

  void
  decode_cells(Decoder &in, SolidList &cells);

  /// Without the user pointers.
  void
  encode_marks(Bytes &out, const CellMarks &marks);

  CellMarks
  decode_marks(Decoder &in);
} // namespace dealvem::internal

#endif
