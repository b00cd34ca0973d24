#include "base/errors.h"
#include "base/hash.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  std::uint64_t
  vertex_hash(const Point3 &point, const std::uint64_t tag)
  {
    return mix_bits(mix_bits(mix_bits(bits_of(point[0]) + tag) ^ bits_of(point[1])) ^
                    bits_of(point[2]));
  }

  void
  SolidRecord::add_side(const SolidList &list, const unsigned int side)
  {
    const unsigned int face = list.face_index(side);
    for (unsigned int k = list.face_offsets[face]; k < list.face_offsets[face + 1]; ++k)
      corners.push_back(
        {list.vertices[list.face_vertices[k]], list.vertex_tags[list.face_vertices[k]]});
    if (list.is_inward(side))
      std::reverse(corners.begin() + face_offsets.back(), corners.end());
    close_face(list.face_ids[face]);
  }

  void
  SolidRecord::read(const SolidList &list, const unsigned int cell)
  {
    clear();
    for (unsigned int side = list.offsets[cell]; side < list.offsets[cell + 1]; ++side)
      add_side(list, side);
    material_id = list.material_ids[cell];
    id          = list.ids[cell];
  }

  bool
  bring_into_order(std::vector<SolidCorner> &loop)
  {
    const auto is_lower = [](const SolidCorner &a, const SolidCorner &b) {
      return lexicographically_less(a.point, b.point);
    };
    std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end(), is_lower), loop.end());
    // The normal is taken in a direction that both cells agree on, so that its round-off is the
    // same.
    const bool is_backward = is_lower(loop.back(), loop[1]);
    if (is_backward)
      std::reverse(loop.begin() + 1, loop.end());
    Vector3 normal;
    for (std::size_t i = 2; i < loop.size(); ++i)
      normal += cross_product_3d(loop[i - 1].point - loop[0].point, loop[i].point - loop[0].point);
    // No face of a usual mesh is parallel to this, so shifted copies of a face get the same normal.
    const bool is_averted = normal * Point3(1, 0.7853981633974483, 0.5772156649015329) < 0;
    if (is_averted)
      std::reverse(loop.begin() + 1, loop.end());
    return is_backward != is_averted;
  }

  SolidListBuilder::SolidListBuilder(SolidList &list)
    : list(list)
  {
    for (unsigned int v = 0; v < list.vertices.size(); ++v)
      vertex_index({list.vertices[v], list.vertex_tags[v]}, v);
    for (unsigned int f = 0; f < list.n_faces(); ++f)
      face_index(list.face_vertices.data() + list.face_offsets[f],
                 list.face_vertices.data() + list.face_offsets[f + 1],
                 f);
  }

  unsigned int
  SolidListBuilder::vertex_index(const SolidCorner &corner, const unsigned int new_index)
  {
    return vertex_table.find_or_add(
      vertex_hash(corner.point, corner.tag), new_index, [&](const unsigned int v) {
        return list.vertices[v] == corner.point && list.vertex_tags[v] == corner.tag;
      });
  }

  unsigned int
  SolidListBuilder::face_index(const unsigned int *first,
                               const unsigned int *last,
                               const unsigned int  new_index)
  {
    return face_table.find_or_add(
      mix_bits(mix_bits(std::uint64_t(first[0]) << 32 | first[1]) + first[2]),
      new_index,
      [&](const unsigned int f) {
        return std::equal(first,
                          last,
                          list.face_vertices.data() + list.face_offsets[f],
                          list.face_vertices.data() + list.face_offsets[f + 1]);
      });
  }

  void
  SolidListBuilder::add(const SolidRecord &cell)
  {
    require(list.face_vertices.size() + cell.corners.size() < invalid_index / 2,
            "The mesh is too large for one rank. Use more ranks.");
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      {
        loop.assign(cell.corners.begin() + cell.face_offsets[f],
                    cell.corners.begin() + cell.face_offsets[f + 1]);
        const bool is_inward = bring_into_order(loop);
        indices.clear();
        for (const SolidCorner &corner : loop)
          if (indices.emplace_back(vertex_index(corner, list.vertices.size())) ==
              list.vertices.size())
            {
              list.vertices.push_back(corner.point);
              list.vertex_tags.push_back(corner.tag);
            }
        const unsigned int face =
          face_index(indices.data(), indices.data() + indices.size(), list.n_faces());
        if (face == list.n_faces())
          {
            list.face_vertices.insert(list.face_vertices.end(), indices.begin(), indices.end());
            list.face_offsets.push_back(list.face_vertices.size());
            list.face_ids.push_back(0);
          }
        list.face_ids[face] = std::max(list.face_ids[face], cell.face_ids[f]);
        list.sides.push_back(2 * face + (is_inward ? 1 : 0));
      }
    list.offsets.push_back(list.sides.size());
    list.material_ids.push_back(cell.material_id);
    list.ids.push_back(cell.id);
  }

  void
  SolidListBuilder::add(const SolidList &source, const unsigned int cell)
  {
    record.read(source, cell);
    add(record);
  }

  namespace
  {
    auto
    members_of(SolidList &list)
    {
      return std::tie(list.vertices,
                      list.vertex_tags,
                      list.face_offsets,
                      list.face_vertices,
                      list.face_ids,
                      list.offsets,
                      list.sides,
                      list.material_ids,
                      list.ids);
    }
  } // namespace

  Bytes
  pack_cells(const SolidList &list, const std::vector<unsigned int> &cells)
  {
    SolidList        part;
    SolidListBuilder builder(part);
    for (const unsigned int cell : cells)
      builder.add(list, cell);
    Bytes bytes;
    std::apply([&](const auto &...members) { (pack(bytes, members), ...); }, members_of(part));
    return bytes;
  }

  void
  unpack_cells(const Bytes &bytes, SolidList &list)
  {
    Unpacker in(bytes);
    std::apply([&](auto &...members) { ((members.clear(), in.append_to(members)), ...); },
               members_of(list));
  }

  void
  get_loop(const SolidList &list, const unsigned int face, Loop &loop)
  {
    loop.clear();
    for (unsigned int k = list.face_offsets[face]; k < list.face_offsets[face + 1]; ++k)
      loop.push_back(list.vertices[list.face_vertices[k]]);
  }

  Point3
  place_of_face(const SolidList &list, const unsigned int face)
  {
    Point3 sum;
    for (unsigned int k = list.face_offsets[face]; k < list.face_offsets[face + 1]; ++k)
      sum += list.vertices[list.face_vertices[k]];
    return sum / (list.face_offsets[face + 1] - list.face_offsets[face]);
  }

  std::vector<std::array<unsigned int, 2>>
  find_face_cells(
    const SolidList &list,
    const std::function<void(unsigned int, const std::array<unsigned int, 2> &, unsigned int)>
      &on_conflict)
  {
    std::vector<std::array<unsigned int, 2>> face_cells(list.n_faces(),
                                                        {{invalid_index, invalid_index}});
    std::vector<bool>                        is_taken(2 * std::size_t(list.n_faces()));
    for (unsigned int cell = 0; cell < list.n_cells(); ++cell)
      for (unsigned int side = list.offsets[cell]; side < list.offsets[cell + 1]; ++side)
        {
          std::array<unsigned int, 2> &cells = face_cells[list.face_index(side)];
          if (is_taken[list.sides[side]])
            on_conflict(list.face_index(side), cells, cell);
          is_taken[list.sides[side]]               = true;
          cells[cells[0] == invalid_index ? 0 : 1] = cell;
        }
    return face_cells;
  }

  void
  find_edges(SolidMesh &mesh)
  {
    IndexTable table;
    mesh.face_edges.reserve(mesh.face_vertices.size());
    for (unsigned int face = 0; face < mesh.n_faces(); ++face)
      for (unsigned int k = mesh.face_offsets[face], end = mesh.face_offsets[face + 1]; k < end;
           ++k)
        {
          std::array<unsigned int, 2> ends = {
            {mesh.face_vertices[k],
             mesh.face_vertices[k + 1 < end ? k + 1 : mesh.face_offsets[face]]}};
          if (lexicographically_less(mesh.vertices[ends[1]], mesh.vertices[ends[0]]))
            std::swap(ends[0], ends[1]);
          mesh.face_edges.push_back(
            table.find_or_add(mix_bits(std::uint64_t(ends[0]) << 32 | ends[1]),
                              mesh.edges.size(),
                              [&](const unsigned int e) { return mesh.edges[e] == ends; }));
          if (mesh.face_edges.back() == mesh.edges.size())
            mesh.edges.push_back(ends);
        }

    const auto list_for_cells = [&](const std::vector<unsigned int> &of_faces,
                                    const std::size_t                n_entities,
                                    std::vector<unsigned int>       &offsets,
                                    std::vector<unsigned int>       &of_cells) {
      std::vector<unsigned int> last_cell(n_entities, invalid_index);
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
            for (unsigned int k = mesh.face_offsets[mesh.face_index(side)];
                 k < mesh.face_offsets[mesh.face_index(side) + 1];
                 ++k)
              if (std::exchange(last_cell[of_faces[k]], cell) != cell)
                of_cells.push_back(of_faces[k]);
          offsets.push_back(of_cells.size());
        }
      of_cells.shrink_to_fit();
    };
    list_for_cells(
      mesh.face_vertices, mesh.vertices.size(), mesh.vertex_offsets, mesh.cell_vertices);
    list_for_cells(mesh.face_edges, mesh.edges.size(), mesh.edge_offsets, mesh.cell_edges);
  }

  void
  get_polyhedron(const SolidMesh &mesh, const unsigned int cell, Polyhedron &polyhedron)
  {
    const unsigned int *first = mesh.cell_vertices.data() + mesh.vertex_offsets[cell],
                       *last  = first + mesh.n_vertices_of_cell(cell);
    polyhedron.vertices.clear();
    for (const unsigned int *v = first; v != last; ++v)
      polyhedron.vertices.push_back(mesh.vertices[*v]);
    polyhedron.face_offsets.assign(1, 0);
    polyhedron.face_vertices.clear();
    polyhedron.is_inward.clear();
    for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
      {
        for (unsigned int k = mesh.face_offsets[mesh.face_index(side)];
             k < mesh.face_offsets[mesh.face_index(side) + 1];
             ++k)
          polyhedron.face_vertices.push_back(std::find(first, last, mesh.face_vertices[k]) - first);
        polyhedron.face_offsets.push_back(polyhedron.face_vertices.size());
        polyhedron.is_inward.push_back(mesh.is_inward(side));
      }
  }
} // namespace dealvem::internal
