#include "grid/checkpoint_cells.h"

namespace dealvem::internal
{
  namespace
  {
    static_assert(sizeof(unsigned int) == 4 && sizeof(dealii::types::boundary_id) == 4 &&
                    sizeof(dealii::types::material_id) == 4 && sizeof(Generation) == 8 &&
                    sizeof(Point3) == 24,
                  "Version 1 of the checkpoint has these sizes.");

    template <typename List>
    auto
    saved_tables(List &cells)
    {
      if constexpr (std::is_same_v<std::decay_t<List>, CellList>)
        return std::tie(cells.ids,
                        cells.material_ids,
                        cells.vertices,
                        cells.vertex_tags,
                        cells.offsets,
                        cells.corner_vertices,
                        cells.corner_boundary_ids,
                        cells.corner_interface_ids,
                        cells.ancestries.roots,
                        cells.ancestries.offsets,
                        cells.ancestries.generations);
      else
        return std::tie(cells.ids,
                        cells.material_ids,
                        cells.vertices,
                        cells.vertex_tags,
                        cells.face_offsets,
                        cells.face_vertices,
                        cells.face_ids,
                        cells.offsets,
                        cells.sides);
    }

    /// They must cut @p n_entries into @p n_lists lists of at least this @p length.
    template <typename Offset>
    void
    require_offsets(const std::vector<Offset> &offsets,
                    const std::size_t          n_lists,
                    const std::size_t          n_entries,
                    const unsigned int         length)
    {
      require_intact(offsets.size() == n_lists + 1 && offsets[0] == 0 &&
                     offsets.back() == n_entries);
      for (std::size_t k = 0; k < n_lists; ++k)
        require_intact(offsets[k] <= offsets[k + 1] && offsets[k + 1] - offsets[k] >= length);
    }

    void
    require_indices(const std::vector<unsigned int> &indices, const std::size_t end)
    {
      for (const unsigned int index : indices)
        require_intact(index < end);
    }

    template <typename List>
    void
    decode_tables(Decoder &in, List &cells)
    {
      cells = {};
      std::apply([&](auto &...tables) { (in.get(tables), ...); }, saved_tables(cells));
      require_intact(cells.material_ids.size() == cells.ids.size() &&
                     cells.vertex_tags.size() == cells.vertices.size());
      for (const auto &vertex : cells.vertices)
        require_intact(std::isfinite(vertex.norm_square()));
    }

    void
    encode_user_data(Bytes &out, const UserData &data)
    {
      pack<std::uint32_t>(out, data.index);
      pack<std::uint8_t>(out, data.flag ? 1 : 0);
    }

    UserData
    decode_user_data(Decoder &in)
    {
      return {nullptr, in.get<std::uint32_t>(), in.get<std::uint8_t>() != 0};
    }
  } // namespace

  void
  encode_cells(Bytes &out, const CellList &cells)
  {
    std::apply([&](const auto &...tables) { (pack(out, tables), ...); }, saved_tables(cells));
    pack<std::uint64_t>(out, cells.corner_shapes.size());
    for (const auto &[corner, shape] : cells.corner_shapes)
      {
        pack<std::uint32_t>(out, corner);
        pack<std::uint32_t>(out, shape.manifold_id);
        pack(out, shape.curve != nullptr ? shape.curve->coefficients : std::vector<Vector2>());
        pack<double>(out, shape.curve != nullptr ? shape.curve->misfit : 0);
      }
  }

  void
  encode_cells(Bytes &out, const SolidList &cells)
  {
    std::apply([&](const auto &...tables) { (pack(out, tables), ...); }, saved_tables(cells));
  }

  void
  decode_cells(Decoder &in, CellList &cells)
  {
    decode_tables(in, cells);
    const std::size_t n_corners = cells.corner_vertices.size();
    require_offsets(cells.offsets, cells.ids.size(), n_corners, 3);
    require_indices(cells.corner_vertices, cells.vertices.size());
    require_intact(cells.corner_boundary_ids.size() == n_corners &&
                   cells.corner_interface_ids.size() <= n_corners);
    if (const Ancestries &all = cells.ancestries; !all.empty())
      {
        require_intact(all.roots.size() == cells.ids.size());
        require_offsets(all.offsets, cells.ids.size(), all.generations.size(), 0);
        for (const Generation &generation : all.generations)
          require_intact(generation.child < generation.n_children);
      }

    for (std::uint64_t n = in.get_count(24); n > 0; --n)
      {
        const auto corner = in.get<std::uint32_t>();
        FaceShape  shape  = {nullptr, in.get<std::uint32_t>()};
        require_intact(corner < n_corners);
        const unsigned int cell =
          std::upper_bound(cells.offsets.begin(), cells.offsets.end(), corner) -
          cells.offsets.begin() - 1;
        const auto [start, end] = std::minmax(
          cells.vertices[cells.corner_vertices[corner]],
          cells.vertices[cells.corner_vertices[cells.next_corner(cell, corner)]],
          [](const Point2 &a, const Point2 &b) { return lexicographically_less(a, b); });
        Curve curve = {start, end, {}};
        in.get(curve.coefficients);
        curve.misfit = in.get<double>();
        require_intact(curve.degree() <= Curve::max_degree);
        if (curve.degree() > 1)
          shape.curve = std::make_shared<const Curve>(std::move(curve));
        cells.set_shape(corner, shape);
      }
  }

  void
  decode_cells(Decoder &in, SolidList &cells)
  {
    decode_tables(in, cells);
    require_offsets(cells.face_offsets, cells.face_ids.size(), cells.face_vertices.size(), 3);
    require_offsets(cells.offsets, cells.ids.size(), cells.sides.size(), 4);
    require_indices(cells.face_vertices, cells.vertices.size());
    require_indices(cells.sides, 2 * cells.face_ids.size());
  }

  void
  encode_marks(Bytes &out, const CellMarks &marks)
  {
    pack<std::uint8_t>(out, (marks.refine ? 1 : 0) + (marks.coarsen ? 2 : 0));
    encode_user_data(out, marks.own);
    pack<std::uint64_t>(out, marks.faces.size());
    for (const CellMarks::Face &face : marks.faces)
      {
        pack<std::uint64_t>(out, face.key);
        encode_user_data(out, face.data);
      }
  }

  CellMarks
  decode_marks(Decoder &in)
  {
    const auto flags = in.get<std::uint8_t>();
    CellMarks  marks = {(flags & 1) != 0, (flags & 2) != 0, decode_user_data(in)};
    for (std::uint64_t n = in.get_count(13); n > 0; --n)
      marks.faces.push_back({in.get<std::uint64_t>(), decode_user_data(in)});
    return marks;
  }
} // namespace dealvem::internal
