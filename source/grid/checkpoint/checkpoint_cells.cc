#include "geometry/curved/curved_face.h"
#include "grid/checkpoint/checkpoint_cells.h"

namespace dealvem::internal
{
  namespace
  {
    static_assert(sizeof(unsigned int) == 4 && sizeof(dealii::types::boundary_id) == 4 &&
                    sizeof(dealii::types::material_id) == 4 && sizeof(Generation) == 8 &&
                    sizeof(Point3) == 24,
                  "Version 1 of the checkpoint has these sizes.");

    /// A polygon is saved as its corners, each with the ids of the face that starts there.
    struct SavedCorners
    {
      std::vector<unsigned int> vertices;
      /// The second may end early.
      std::vector<dealii::types::boundary_id> boundary_ids, interface_ids;
    };

    template <typename Cells, typename Saved>
    auto
    polygon_tables(Cells &cells, Saved &corners)
    {
      return std::tie(cells.ids,
                      cells.material_ids,
                      cells.vertices,
                      cells.vertex_tags,
                      cells.offsets,
                      corners.vertices,
                      corners.boundary_ids,
                      corners.interface_ids,
                      cells.ancestries.roots,
                      cells.ancestries.offsets,
                      cells.ancestries.generations);
    }

    template <typename Cells>
    auto
    polyhedron_tables(Cells &cells)
    {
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

    void
    require_ancestries(const CellTopology &cells)
    {
      const Ancestries &all = cells.ancestries;
      if (all.empty())
        return;
      require_intact(all.roots.size() == cells.ids.size());
      require_offsets(all.offsets, cells.ids.size(), all.generations.size(), 0);
      for (const Generation &generation : all.generations)
        require_intact(generation.child < generation.n_children);
    }

    /// In place of a side, it announces the history of refined polyhedra.
    constexpr std::uint32_t history_follows = 0xffffffff;

    void
    encode_history(Bytes &out, const CellComplex<3> &cells)
    {
      pack(out, history_follows);
      pack(out, cells.ancestries.roots);
      pack(out, cells.ancestries.offsets);
      pack(out, cells.ancestries.generations);
      std::vector<std::array<std::uint32_t, 2>> labels;
      for (unsigned int side = 0; side < cells.sides.size(); ++side)
        if (cells.shape(side).label != 0)
          labels.push_back({{side, cells.shape(side).label}});
      pack(out, labels);
    }

    void
    decode_history(Decoder &in, CellComplex<3> &cells)
    {
      in.get(cells.ancestries.roots);
      in.get(cells.ancestries.offsets);
      in.get(cells.ancestries.generations);
      require_ancestries(cells);
      std::vector<std::array<std::uint32_t, 2>> labels;
      in.get(labels);
      for (const auto &[side, label] : labels)
        {
          require_intact(side < cells.sides.size());
          FaceShape shape = cells.shape(side);
          shape.label     = label;
          cells.set_shape(cells.face_index(side), shape);
        }
    }

    /// Start the @p cells with the vertices that were @p saved.
    template <int dim>
    void
    take_vertices(CellComplex<dim> &saved, CellComplex<dim> &cells)
    {
      require_intact(saved.material_ids.size() == saved.ids.size() &&
                     saved.vertex_tags.size() == saved.vertices.size());
      for (const auto &vertex : saved.vertices)
        require_intact(std::isfinite(vertex.norm_square()));
      cells             = {};
      cells.vertices    = std::move(saved.vertices);
      cells.vertex_tags = std::move(saved.vertex_tags);
    }

    void
    decode_shapes(Decoder &in, CellComplex<2> &cells)
    {
      for (std::uint64_t n = in.get_count(24); n > 0; --n)
        {
          const auto side  = in.get<std::uint32_t>();
          FaceShape  shape = {nullptr, in.get<std::uint32_t>()};
          require_intact(side < cells.sides.size());
          const Indices ends  = cells.vertices_of(1, cells.face_index(side));
          Curve         curve = {cells.vertices[ends[0]], cells.vertices[ends[1]], {}};
          in.get(curve.coefficients);
          curve.misfit = in.get<double>();
          require_intact(curve.degree() <= Curve::max_degree);
          if (curve.degree() > 1)
            shape.curve = std::make_shared<const Curve>(std::move(curve));
          cells.set_shape(cells.face_index(side), shape);
        }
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
  encode_cells(Bytes &out, const CellComplex<2> &cells)
  {
    SavedCorners              corners = {cells.cell_vertices, {}, {}};
    std::vector<unsigned int> shaped;
    for (unsigned int side = 0; side < cells.sides.size(); ++side)
      {
        corners.boundary_ids.push_back(cells.boundary_id(side));
        if (cells.interface_id(side) != 0)
          {
            corners.interface_ids.resize(side);
            corners.interface_ids.push_back(cells.interface_id(side));
          }
        if (cells.has_shape[cells.face_index(side)])
          shaped.push_back(side);
      }
    std::apply([&](const auto &...tables) { (pack(out, tables), ...); },
               polygon_tables(cells, corners));
    pack<std::uint64_t>(out, shaped.size());
    for (const unsigned int side : shaped)
      {
        const FaceShape &shape = cells.shape(side);
        pack<std::uint32_t>(out, side);
        pack<std::uint32_t>(out, shape.manifold_id);
        pack(out, shape.curve != nullptr ? shape.curve->coefficients : std::vector<Vector2>());
        pack<double>(out, shape.curve != nullptr ? shape.curve->misfit : 0);
      }
  }

  void
  encode_cells(Bytes &out, const CellComplex<3> &cells)
  {
    std::apply([&](const auto &...tables) { (pack(out, tables), ...); }, polyhedron_tables(cells));
  }

  void
  decode_cells(Decoder &in, CellComplex<2> &cells)
  {
    CellComplex<2> saved;
    SavedCorners   corners;
    std::apply([&](auto &...tables) { (in.get(tables), ...); }, polygon_tables(saved, corners));
    take_vertices(saved, cells);
    const std::size_t n_corners = corners.vertices.size();
    require_offsets(saved.offsets, saved.ids.size(), n_corners, 3);
    require_indices(corners.vertices, cells.vertices.size());
    require_intact(corners.boundary_ids.size() == n_corners &&
                   corners.interface_ids.size() <= n_corners);
    corners.interface_ids.resize(n_corners);
    require_ancestries(saved);

    CellBuilder<2> builder(cells);
    CellLabel      label;
    for (unsigned int cell = 0; cell < saved.n_cells(); ++cell)
      {
        for (const unsigned int k : saved.sides_of(cell))
          {
            const std::array ends = {
              corners.vertices[k],
              corners.vertices[k + 1 < saved.offsets[cell + 1] ? k + 1 : saved.offsets[cell]]};
            const bool is_inner =
              corners.boundary_ids[k] == dealii::numbers::internal_face_boundary_id;
            builder.add_side({ends.data(), 2},
                             (is_inner ? corners.interface_ids : corners.boundary_ids)[k]);
          }
        label.read_label(saved, cell);
        builder.close_cell(label);
      }
    decode_shapes(in, cells);
  }

  void
  decode_cells(Decoder &in, CellComplex<3> &cells)
  {
    CellComplex<3> saved;
    std::apply([&](auto &...tables) { (in.get(tables), ...); }, polyhedron_tables(saved));
    take_vertices(saved, cells);
    require_offsets(saved.face_offsets, saved.face_ids.size(), saved.face_vertices.size(), 3);
    require_offsets(saved.offsets, saved.ids.size(), saved.sides.size(), 4);
    require_indices(saved.face_vertices, cells.vertices.size());
    require_indices(saved.sides, 2 * saved.face_ids.size());
    saved.has_shape.resize(saved.n_faces());
    CellBuilder<3> builder(cells);
    for (unsigned int cell = 0; cell < saved.n_cells(); ++cell)
      builder.add_with_same_vertices(saved, cell);
  }

  void
  encode_surfaces(Bytes &out, const CellComplex<3> &cells)
  {
    std::vector<bool> is_done(cells.n_faces());
    for (unsigned int side = 0; side < cells.sides.size(); ++side)
      if (const unsigned int face = cells.face_index(side); cells.has_shape[face] && !is_done[face])
        {
          is_done[face]          = true;
          const FaceShape &shape = cells.shape(side);
          pack<std::uint32_t>(out, side);
          pack<std::uint32_t>(out, shape.manifold_id);
          pack<std::uint8_t>(out, shape.surface != nullptr ? 1 : 0);
          if (shape.surface == nullptr)
            continue;
          for (const SpaceCurvePointer &curve : shape.surface->curves)
            {
              pack(out, curve != nullptr ? curve->coefficients : std::vector<Vector3>());
              pack<double>(out, curve != nullptr ? curve->misfit : 0);
            }
          pack(out, shape.surface->chart);
          pack<std::uint32_t>(out, shape.surface->heights.n_powers);
          pack(out, shape.surface->heights.coefficients);
          pack<double>(out, shape.surface->misfit);
        }
    if (!cells.ancestries.empty() ||
        std::any_of(cells.face_shapes.begin(), cells.face_shapes.end(), [](const auto &entry) {
          return entry.second.label != 0;
        }))
      encode_history(out, cells);
  }

  void
  decode_surfaces(Decoder &in, CellComplex<3> &cells)
  {
    while (!in.at_end())
      {
        const auto side = in.get<std::uint32_t>();
        if (side == history_follows)
          return decode_history(in, cells);
        FaceShape shape = {nullptr, in.get<std::uint32_t>()};
        require_intact(side < cells.sides.size());
        if (in.get<std::uint8_t>() != 0)
          {
            Loop corners;
            get_loop(cells, cells.face_index(side), corners);
            std::vector<SpaceCurvePointer> curves;
            for (unsigned int k = 0; k < corners.size(); ++k)
              {
                SpaceCurve curve = {corners[k], corners[next_of(k, corners.size())], {}};
                if (lexicographically_less(curve.end, curve.start))
                  std::swap(curve.start, curve.end);
                in.get(curve.coefficients);
                curve.misfit = in.get<double>();
                require_intact(curve.degree() <= Curve::max_degree &&
                               std::isfinite(curve.height()));
                curves.push_back(curve.degree() > 1 ?
                                   std::make_shared<const SpaceCurve>(std::move(curve)) :
                                   nullptr);
              }
            const auto      chart   = in.get<CurvedFace::Chart>();
            PlanePolynomial heights = {in.get<std::uint32_t>()};
            in.get(heights.coefficients);
            require_intact(heights.n_powers <= PlanePolynomial::max_degree + 1 &&
                           heights.coefficients.size() ==
                             std::size_t(heights.n_powers) * heights.n_powers);
            shape.surface = std::make_shared<const CurvedFace>(
              std::move(corners), std::move(curves), std::move(heights), in.get<double>());
            require_intact(shape.surface->chart == chart);
          }
        cells.set_shape(cells.face_index(side), shape);
      }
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
