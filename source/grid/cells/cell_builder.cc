#include "base/errors.h"
#include "base/hash.h"
#include "base/instantiation.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  namespace
  {
    template <int dim>
    auto
    packed_tables(CellComplex<dim> &cells)
    {
      return std::tie(cells.vertices,
                      cells.vertex_tags,
                      cells.face_offsets,
                      cells.face_vertices,
                      cells.face_ids,
                      cells.offsets,
                      cells.sides,
                      cells.vertex_offsets,
                      cells.cell_vertices,
                      cells.material_ids,
                      cells.ids,
                      cells.ancestries.roots,
                      cells.ancestries.offsets,
                      cells.ancestries.generations,
                      cells.cell_values.values,
                      cells.corner_values.values);
    }
  } // namespace

  template <int dim>
  CellBuilder<dim>::CellBuilder(CellComplex<dim> &cells)
    : cells(cells)
  {
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      find_or_add_face(cells.vertices_of(dim - 1, face), face);
  }

  template <int dim>
  void
  CellBuilder<dim>::reserve(const std::size_t n_cells, const std::size_t n_sides)
  {
    for (auto *list : {&cells.sides, &cells.cell_vertices, &cells.face_offsets, &cells.face_ids})
      list->reserve(n_sides + 1);
    cells.face_vertices.reserve(dim * n_sides);
    for (auto *list : {&cells.offsets, &cells.vertex_offsets, &cells.material_ids})
      list->reserve(n_cells + 1);
    cells.ids.reserve(n_cells);
  }

  template <int dim>
  unsigned int
  CellBuilder<dim>::vertex_index(const dealii::Point<dim> &point, const std::uint64_t tag)
  {
    const auto find_or_add = [this](const dealii::Point<dim> &place, const std::uint64_t its_tag) {
      return vertex_table.find_or_add(
        vertex_hash(place, its_tag), n_hashed, [&](const unsigned int v) {
          return cells.vertices[v] == place && cells.vertex_tags[v] == its_tag;
        });
    };
    for (; n_hashed < cells.vertices.size(); ++n_hashed)
      find_or_add(cells.vertices[n_hashed], cells.vertex_tags[n_hashed]);
    const unsigned int index = find_or_add(point, tag);
    if (index == n_hashed)
      {
        cells.vertices.push_back(point);
        cells.vertex_tags.push_back(tag);
        ++n_hashed;
      }
    return index;
  }

  template <int dim>
  unsigned int
  CellBuilder<dim>::find_or_add_face(const Indices &vertices, const unsigned int new_index)
  {
    const std::uint64_t hash = mix_bits(std::uint64_t(vertices[0]) << 32 | vertices[1]);
    return face_table.find_or_add(dim == 2 ? hash : mix_bits(hash + vertices[dim - 1]),
                                  new_index,
                                  [&](const unsigned int face) {
                                    const Indices known = cells.vertices_of(dim - 1, face);
                                    return std::equal(
                                      vertices.begin(), vertices.end(), known.begin(), known.end());
                                  });
  }

  template <int dim>
  void
  CellBuilder<dim>::add_ordered_side(const bool                       is_inward,
                                     const dealii::types::boundary_id id,
                                     const FaceShape                 &shape)
  {
    const unsigned int face = find_or_add_face(indices, cells.n_faces());
    if (face == cells.n_faces())
      {
        require(cells.face_vertices.size() + indices.size() < invalid_index / 2,
                "The mesh is too large for one rank. Use more ranks.");
        cells.face_vertices.insert(cells.face_vertices.end(), indices.begin(), indices.end());
        cells.face_offsets.push_back(cells.face_vertices.size());
        cells.face_ids.push_back(0);
        cells.is_boundary_face.push_back(false);
        cells.has_shape.push_back(false);
      }
    cells.face_ids[face] = std::max(cells.face_ids[face], id);
    if (!shape.is_plain() && !cells.has_shape[face])
      cells.set_shape(face, shape);
    cells.sides.push_back(2 * face + (is_inward ? 1 : 0));
  }

  template <int dim>
  void
  CellBuilder<dim>::add_side(const Indices                   &vertices,
                             const dealii::types::boundary_id id,
                             const FaceShape                 &shape)
  {
    indices.assign(vertices.begin(), vertices.end());
    if constexpr (dim == 2)
      {
        const bool is_inward =
          lexicographically_less(cells.vertices[indices[1]], cells.vertices[indices[0]]);
        if (is_inward)
          std::swap(indices[0], indices[1]);
        add_ordered_side(is_inward, id, shape);
      }
    else
      {
        loop.clear();
        for (const unsigned int v : vertices)
          loop.push_back({cells.vertices[v], v});
        const bool is_inward = bring_into_order(loop);
        std::transform(loop.begin(), loop.end(), indices.begin(), std::mem_fn(&Corner<3>::tag));
        add_ordered_side(is_inward, id, shape);
      }
  }

  template <int dim>
  void
  CellBuilder<dim>::close_cell(const CellLabel &label)
  {
    const unsigned int cell = cells.n_cells();
    cells.offsets.push_back(cells.sides.size());
    last_cells.resize(dim == 3 ? cells.vertices.size() : 0, invalid_index);
    for (const unsigned int side : cells.sides_of(cell))
      if constexpr (dim == 2)
        cells.cell_vertices.push_back(cells.vertex_of_side(side, 0));
      else
        for (const unsigned int v : cells.vertices_of(2, cells.face_index(side)))
          if (std::exchange(last_cells[v], cell) != cell)
            cells.cell_vertices.push_back(v);
    cells.vertex_offsets.push_back(cells.cell_vertices.size());
    cells.material_ids.push_back(label.material_id);
    cells.ids.push_back(label.id);
    if (!label.ancestry)
      return;
    Ancestries &all = cells.ancestries;
    if (all.empty())
      all.offsets = {0};
    all.roots.push_back(label.ancestry->root);
    all.generations.insert(all.generations.end(),
                           label.ancestry->generations.begin(),
                           label.ancestry->generations.end());
    all.offsets.push_back(all.generations.size());
  }

  template <int dim>
  void
  CellBuilder<dim>::add(const CellRecord<dim> &cell)
  {
    const auto number = [this](const std::vector<Corner<dim>> &corners,
                               std::vector<unsigned int>      &numbers) {
      numbers.clear();
      for (const Corner<dim> &corner : corners)
        numbers.push_back(vertex_index(corner.point, corner.tag));
    };
    if constexpr (dim == 2)
      {
        number(cell.corners, new_indices);
        new_indices.push_back(new_indices[0]);
        for (unsigned int f = 0; f < cell.corners.size(); ++f)
          add_side({&new_indices[f], 2}, cell.corners[f].face_id, cell.corners[f].shape);
      }
    else
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          loop.assign(cell.corners.begin() + cell.face_offsets[f],
                      cell.corners.begin() + cell.face_offsets[f + 1]);
          const bool is_inward = bring_into_order(loop);
          number(loop, indices);
          add_ordered_side(is_inward, cell.face_ids[f], cell.face_shapes[f]);
        }
    close_cell(cell);
  }

  template <int dim>
  void
  CellBuilder<dim>::add(const CellComplex<dim> &source, const unsigned int cell)
  {
    new_indices.resize(std::max(new_indices.size(), source.vertices.size()));
    for (const unsigned int v : source.vertices_of(dim, cell))
      new_indices[v] = vertex_index(source.vertices[v], source.vertex_tags[v]);
    for (const unsigned int side : source.sides_of(cell))
      {
        const unsigned int face = source.face_index(side);
        indices.clear();
        for (const unsigned int v : source.vertices_of(dim - 1, face))
          indices.push_back(new_indices[v]);
        add_ordered_side(source.is_inward(side), source.face_ids[face], source.shape(side));
        cells.is_boundary_face[cells.sides.back() / 2] = source.is_boundary_face[face];
      }
    copied_label.read_label(source, cell);
    close_cell(copied_label);
    cells.cell_values.append(source.cell_values, cell);
    cells.corner_values.append(
      source.corner_values, source.vertex_offsets[cell], source.n_vertices_of_cell(cell));
  }

  template <int dim>
  void
  CellBuilder<dim>::add_with_same_vertices(const CellTopology &source, const unsigned int cell)
  {
    for (const unsigned int side : source.sides_of(cell))
      {
        new_indices.resize(source.n_vertices_of_side(side));
        for (unsigned int v = 0; v < new_indices.size(); ++v)
          new_indices[v] = source.vertex_of_side(side, v);
        add_side(new_indices, source.face_ids[source.face_index(side)], source.shape(side));
      }
    copied_label.read_label(source, cell);
    close_cell(copied_label);
    cells.cell_values.append(source.cell_values, cell);
    if (source.corner_values.width == 0)
      return;
    const Indices before = source.vertices_of(dim, cell);
    for (const unsigned int v : cells.vertices_of(dim, cells.n_cells() - 1))
      cells.corner_values.append(source.corner_values,
                                 std::find(before.begin(), before.end(), v) -
                                   source.cell_vertices.data());
  }

  template <int dim>
  unsigned int
  CellBuilder<dim>::add_packed(const Bytes &bytes)
  {
    CellComplex<dim> part;
    Unpacker         in(bytes);
    std::apply([&](auto &...tables) { ((tables.clear(), in.append_to(tables)), ...); },
               packed_tables(part));
    part.cell_values.width   = in.get<unsigned int>();
    part.corner_values.width = in.get<unsigned int>();
    part.has_shape.resize(part.n_faces());
    for (unsigned int face = 0; face < part.n_faces(); ++face)
      part.is_boundary_face.push_back(in.get<bool>());
    for (auto n = in.get<std::uint64_t>(); n > 0; --n)
      {
        const auto face = in.get<unsigned int>();
        part.set_shape(face, unpack_shape(in));
      }
    for (unsigned int cell = 0; cell < part.n_cells(); ++cell)
      add(part, cell);
    return part.n_cells();
  }

  template <int dim>
  CellComplex<dim>
  select_cells(const CellComplex<dim> &cells, const std::vector<unsigned int> &selected)
  {
    CellComplex<dim> part;
    CellBuilder<dim> builder(part);
    for (const unsigned int cell : selected)
      builder.add(cells, cell);
    return part;
  }

  template <int dim>
  CellComplex<dim>
  with_vertices(const CellTopology &cells, std::vector<dealii::Point<dim>> vertices)
  {
    CellComplex<dim> moved;
    moved.vertex_tags = cells.vertex_tags;
    moved.vertices    = std::move(vertices);
    CellBuilder<dim> builder(moved);
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      builder.add_with_same_vertices(cells, cell);
    moved.is_boundary_face = cells.is_boundary_face;
    moved.face_cells       = cells.face_cells;
    find_edges(moved);
    return moved;
  }

  template <int dim>
  Bytes
  pack_cells(const CellComplex<dim> &cells, const std::vector<unsigned int> &selected)
  {
    CellComplex<dim> part = select_cells(cells, selected);
    Bytes            bytes;
    std::apply([&](const auto &...tables) { (pack(bytes, tables), ...); }, packed_tables(part));
    pack(bytes, part.cell_values.width);
    pack(bytes, part.corner_values.width);
    for (const bool flag : part.is_boundary_face)
      pack(bytes, flag);
    pack<std::uint64_t>(bytes, part.face_shapes.size());
    for (const auto &[face, shape] : part.face_shapes)
      {
        pack(bytes, face);
        pack_shape(bytes, shape);
      }
    return bytes;
  }

  template class CellBuilder<2>;
  template class CellBuilder<3>;
  DEALVEM_INSTANTIATE(select_cells);
  DEALVEM_INSTANTIATE(with_vertices);
  DEALVEM_INSTANTIATE(pack_cells);
} // namespace dealvem::internal
