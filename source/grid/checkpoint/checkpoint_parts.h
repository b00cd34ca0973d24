#ifndef dealvem_grid_checkpoint_checkpoint_parts_h
#define dealvem_grid_checkpoint_checkpoint_parts_h

#include "grid/cells/cell_builder.h"
#include "grid/checkpoint/checkpoint_cells.h"

namespace dealvem::internal
{
  /// The first record of a checkpoint. The cells of each rank follow it, in pieces.
  struct CheckpointHeader
  {
    /// Collective.
    CheckpointHeader(const MeshCore &mesh, std::uint64_t piece_size, std::string note);

    /// Throws unless it is for a mesh of this dimension.
    CheckpointHeader(const Bytes &bytes, unsigned int dim);

    Bytes
    encode() const;

    unsigned int dim;
    /// The most cells in one piece.
    std::uint64_t                   piece_size = 0;
    std::vector<std::uint64_t>      cells_per_rank;
    MeshIdNames                     names;
    std::vector<PeriodicBoundaries> periodic_pairs;
    ArrayNames                      array_names;
    std::vector<Attachment::Kind>   attachments;
    std::string                     note;
  };

  /// The owned cells from @p first up to @p last, with their arrays, their marks and the first @p
  /// n_attachments attachments.
  template <int dim>
  Bytes
  encode_piece(const CellComplex<dim> &mesh,
               unsigned int            first,
               unsigned int            last,
               unsigned int            n_attachments);

  /// Collects a rank's cells from pieces.
  template <int dim>
  class PieceReader
  {
  public:
    explicit PieceReader(const CheckpointHeader &header);

    /// Take the cells from @p first up to @p last of a piece of @p n cells.
    void
    add(const Bytes &piece, std::uint64_t n, std::uint64_t first, std::uint64_t last);

    /// Replace the cells of @p mesh, which keeps its manifolds. Collective.
    void
    move_into(CellComplex<dim> &mesh);

  private:
    const CheckpointHeader         &header;
    CellComplex<dim>                cells;
    std::optional<CellBuilder<dim>> builder;
    std::vector<CellMarks>          marks;
    std::vector<Attachment>         attachments;
  };
} // namespace dealvem::internal

#endif
