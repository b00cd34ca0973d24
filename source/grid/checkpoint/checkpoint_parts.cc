#include "base/instantiation.h"
#include "grid/checkpoint/checkpoint_parts.h"
#include "grid/distribution.h"
#include "grid/id_names.h"
#include "grid/mesh_arrays.h"

namespace dealvem::internal
{
  CheckpointHeader::CheckpointHeader(const MeshCore     &mesh,
                                     const std::uint64_t piece_size,
                                     std::string         note)
    : dim(mesh.dim)
    , piece_size(piece_size)
    , cells_per_rank(join_all_ranks<std::uint64_t>(mesh.communicator, {mesh.n_owned_cells}))
    , names(mesh.names)
    , periodic_pairs(mesh.periodic_pairs)
    , array_names(mesh.array_names)
    , note(std::move(note))
  {}

  CheckpointHeader::CheckpointHeader(const Bytes &bytes, const unsigned int dim)
    : dim(dim)
  {
    Decoder    in(bytes);
    const auto found = in.get<std::uint32_t>();
    require(found == dim, "it has a mesh in ", found, " dimensions, not in ", dim, '.');
    piece_size = in.get<std::uint64_t>();
    in.get(cells_per_rank);
    unpack_names(in, names);
    std::vector<std::array<std::uint32_t, 3>> pairs_of_version_1;
    in.get(pairs_of_version_1);
    for (const auto &[first, second, direction] : pairs_of_version_1)
      periodic_pairs.push_back({first, second, direction});
    in.get(attachments);
    note = in.get_text();
    if (!in.at_end())
      unpack_groups(in, names);
    if (!in.at_end())
      {
        unpack_pairs(in, periodic_pairs);
        unpack_pairs(in, names.periodic_boundaries);
        unpack_array_names(in, array_names);
      }
    require_intact(piece_size > 0 && piece_size <= invalid_index && !cells_per_rank.empty());
    for (const std::uint64_t n : cells_per_rank)
      require_intact(n < invalid_index);
    for (const PeriodicBoundaries &pair : periodic_pairs)
      require_intact(pair.map || pair.direction < dim);
  }

  Bytes
  CheckpointHeader::encode() const
  {
    Bytes out;
    pack<std::uint32_t>(out, dim);
    pack(out, piece_size);
    pack(out, cells_per_rank);
    pack_names(out, names);
    // The list of pairs that have no maps, from version 1.
    pack<std::uint64_t>(out, 0);
    pack(out, attachments);
    pack_text(out, note);
    pack_groups(out, names);
    pack_pairs(out, periodic_pairs);
    pack_pairs(out, names.periodic_boundaries);
    pack_array_names(out, array_names);
    return out;
  }

  template <int dim>
  Bytes
  encode_piece(const CellComplex<dim> &mesh,
               const unsigned int      first,
               const unsigned int      last,
               const unsigned int      n_attachments)
  {
    Bytes out;
    // A whole list keeps the order of its vertices, and so that of its DoFs.
    std::optional<CellComplex<dim>> part;
    if (last - first < mesh.n_cells())
      {
        std::vector<unsigned int> selected(last - first);
        std::iota(selected.begin(), selected.end(), first);
        part = select_cells(mesh, selected);
      }
    encode_cells(out, part ? *part : mesh);
    if (mesh.cell_values.width + mesh.corner_values.width > 0)
      {
        pack(out, std::vector(mesh.cell_values.row(first), mesh.cell_values.row(last)));
        pack(out,
             std::vector(mesh.corner_values.row(mesh.vertex_offsets[first]),
                         mesh.corner_values.row(mesh.vertex_offsets[last])));
      }
    for (unsigned int cell = first; cell < last; ++cell)
      {
        encode_marks(out, read_marks(mesh, cell, CellMarks::Key::by_number));
        for (unsigned int k = 0; k < n_attachments; ++k)
          pack(out, mesh.to_save[k].of_cells[cell]);
      }
    if constexpr (dim == 3)
      encode_surfaces(out, part ? *part : mesh);
    return out;
  }

  template <int dim>
  PieceReader<dim>::PieceReader(const CheckpointHeader &header)
    : header(header)
  {
    for (const Attachment::Kind kind : header.attachments)
      attachments.push_back({kind, {}});
  }

  template <int dim>
  void
  PieceReader<dim>::add(const Bytes        &piece,
                        const std::uint64_t n,
                        const std::uint64_t first,
                        const std::uint64_t last)
  {
    Decoder          in(piece);
    CellComplex<dim> part;
    decode_cells(in, part);
    part.cell_values.width   = width_of(header.array_names.of_cells);
    part.corner_values.width = width_of(header.array_names.of_points);
    if (part.cell_values.width + part.corner_values.width > 0)
      {
        in.get(part.cell_values.values);
        in.get(part.corner_values.values);
      }
    require_intact(part.cell_values.values.size() == n * part.cell_values.width &&
                   part.corner_values.values.size() ==
                     part.cell_vertices.size() * part.corner_values.width);
    require_intact(part.n_cells() == n);
    const bool is_first = marks.empty();
    Bytes      skipped;
    for (std::uint64_t cell = 0; cell < n; ++cell)
      {
        CellMarks  own      = decode_marks(in);
        const bool is_taken = cell >= first && cell < last;
        if (is_taken)
          marks.push_back(std::move(own));
        for (Attachment &attachment : attachments)
          in.get(is_taken ? attachment.of_cells.emplace_back() : skipped);
      }
    if constexpr (dim == 3)
      decode_surfaces(in, part);
    require_intact(is_first || part.ancestries.empty() == cells.ancestries.empty());

    if (is_first && last - first == n)
      cells = std::move(part);
    else
      {
        if (!builder)
          builder.emplace(cells);
        for (std::uint64_t cell = first; cell < last; ++cell)
          builder->add(part, cell);
      }
  }

  template <int dim>
  void
  PieceReader<dim>::move_into(CellComplex<dim> &mesh)
  {
    CellComplex<dim> next;
    next.communicator = mesh.communicator;
    next.rank         = mesh.rank;
    next.revision     = mesh.revision;
    cells.array_names = header.array_names;
    set_owned_cells(next, std::move(cells), header.names, {}, header.periodic_pairs);
    for (unsigned int cell = 0; cell < next.n_owned_cells; ++cell)
      write_marks(next, cell, CellMarks::Key::by_number, marks[cell]);
    next.loaded = std::move(attachments);
    for (Attachment &attachment : next.loaded)
      attachment.revision = next.revision.geometry;
    next.manifolds = mesh.manifolds;
    mesh           = std::move(next);
  }

  DEALVEM_INSTANTIATE(encode_piece);
  template class PieceReader<2>;
  template class PieceReader<3>;
} // namespace dealvem::internal
