#include <numeric>

#include "base/errors.h"
#include "base/hash.h"
#include "grid/cell_list.h"

namespace dealvem::internal
{
  std::uint64_t
  vertex_hash(const Point2 &point, const std::uint64_t tag)
  {
    return mix_bits(mix_bits(bits_of(point[0]) + tag) ^ bits_of(point[1]));
  }

  CurvedPolygon
  curved_polygon_of(const Corners &corners)
  {
    CurvedPolygon polygon;
    for (const Corner &corner : corners)
      polygon.add(corner.point, corner.shape.curve);
    return polygon;
  }

  CurvedPolygon
  curved_polygon_of(const CellList &list, const unsigned int cell)
  {
    CurvedPolygon polygon;
    for (unsigned int k = list.offsets[cell]; k < list.offsets[cell + 1]; ++k)
      polygon.add(list.vertices[list.corner_vertices[k]], list.shape(k).curve);
    return polygon;
  }

  void
  pack_curve(Bytes &bytes, const CurvePointer &curve)
  {
    pack(bytes, curve != nullptr);
    if (curve == nullptr)
      return;
    pack(bytes, curve->start);
    pack(bytes, curve->end);
    pack(bytes, curve->coefficients);
    pack(bytes, curve->misfit);
  }

  CurvePointer
  unpack_curve(Unpacker &in)
  {
    if (!in.get<bool>())
      return nullptr;
    Curve curve = {in.get<Point2>(), in.get<Point2>(), {}};
    in.append_to(curve.coefficients);
    curve.misfit = in.get<double>();
    return std::make_shared<const Curve>(std::move(curve));
  }

  void
  pack_shape(Bytes &bytes, const FaceShape &shape)
  {
    pack_curve(bytes, shape.curve);
    pack(bytes, shape.manifold_id);
    pack(bytes, shape.awaits_manifold);
  }

  FaceShape
  unpack_shape(Unpacker &in)
  {
    return {unpack_curve(in), in.get<dealii::types::manifold_id>(), in.get<bool>()};
  }

  void
  read_ancestry(const CellLabels &cells, const unsigned int cell, Ancestry &ancestry)
  {
    const Ancestries &all = cells.ancestries;
    ancestry.root         = all.empty() ? cells.ids[cell] : all.roots[cell];
    ancestry.generations.clear();
    if (!all.empty())
      ancestry.generations.assign(all.generations.data() + all.offsets[cell],
                                  all.generations.data() + all.offsets[cell + 1]);
  }

  void
  CellRecord::read(const CellList &list, const unsigned int cell)
  {
    corners.clear();
    for (unsigned int k = list.offsets[cell]; k < list.offsets[cell + 1]; ++k)
      corners.push_back({list.vertices[list.corner_vertices[k]],
                         list.vertex_tags[list.corner_vertices[k]],
                         list.corner_boundary_ids[k],
                         list.interface_id(k)});
    if (list.has_shapes(cell))
      for (unsigned int v = 0; v < corners.size(); ++v)
        corners[v].shape = list.shape(list.offsets[cell] + v);
    material_id = list.material_ids[cell];
    id          = list.ids[cell];
    if (list.ancestries.empty())
      ancestry.reset();
    else
      read_ancestry(list, cell, ancestry ? *ancestry : ancestry.emplace());
  }

  namespace
  {
    auto
    matches_vertex(const CellList &list, const Point2 &point, const std::uint64_t tag)
    {
      return [&list, &point, tag](const unsigned int v) {
        return list.vertices[v] == point && list.vertex_tags[v] == tag;
      };
    }
  } // namespace

  CellListBuilder::CellListBuilder(CellList &list)
    : list(list)
  {
    for (unsigned int v = 0; v < list.vertices.size(); ++v)
      find_or_add(list.vertices[v], list.vertex_tags[v], v);
  }

  unsigned int
  CellListBuilder::find_or_add(const Point2       &point,
                               const std::uint64_t tag,
                               const unsigned int  new_index)
  {
    return table.find_or_add(vertex_hash(point, tag), new_index, matches_vertex(list, point, tag));
  }

  bool
  CellListBuilder::has_vertex(const Point2 &point, const std::uint64_t tag) const
  {
    return table.contains(vertex_hash(point, tag), matches_vertex(list, point, tag));
  }

  unsigned int
  CellListBuilder::vertex_index(const Point2 &point, const std::uint64_t tag)
  {
    const unsigned int index = find_or_add(point, tag, list.vertices.size());
    if (index == list.vertices.size())
      {
        list.vertices.push_back(point);
        list.vertex_tags.push_back(tag);
      }
    return index;
  }

  void
  CellListBuilder::add(const CellRecord &cell)
  {
    require(list.corner_vertices.size() + cell.corners.size() < invalid_index,
            "The mesh is too large for one rank. Use more ranks.");
    for (const Corner &corner : cell.corners)
      {
        list.corner_vertices.push_back(vertex_index(corner.point, corner.tag));
        list.corner_boundary_ids.push_back(corner.boundary_id);
        list.set_interface_id(list.corner_vertices.size() - 1, corner.interface_id);
        if (!corner.shape.is_plain())
          list.set_shape(list.corner_vertices.size() - 1, corner.shape);
      }
    list.offsets.push_back(list.corner_vertices.size());
    list.material_ids.push_back(cell.material_id);
    list.ids.push_back(cell.id);
    if (!cell.ancestry)
      return;
    Ancestries &all = list.ancestries;
    if (all.empty())
      all.offsets = {0};
    all.roots.push_back(cell.ancestry->root);
    all.generations.insert(
      all.generations.end(), cell.ancestry->generations.begin(), cell.ancestry->generations.end());
    all.offsets.push_back(all.generations.size());
  }

  void
  CellListBuilder::add(const CellList &source, const unsigned int cell)
  {
    record.read(source, cell);
    add(record);
  }

  namespace
  {
    auto
    members_of(CellList &list)
    {
      return std::tie(list.vertices,
                      list.vertex_tags,
                      list.offsets,
                      list.corner_vertices,
                      list.corner_boundary_ids,
                      list.material_ids,
                      list.ids,
                      list.corner_interface_ids,
                      list.ancestries.roots,
                      list.ancestries.offsets,
                      list.ancestries.generations);
    }
  } // namespace

  Bytes
  pack_cells(const CellList &list, const std::vector<unsigned int> &cells)
  {
    CellList        part;
    CellListBuilder builder(part);
    for (const unsigned int cell : cells)
      builder.add(list, cell);
    Bytes bytes;
    std::apply([&](const auto &...members) { (pack(bytes, members), ...); }, members_of(part));
    pack<std::uint64_t>(bytes, part.corner_shapes.size());
    for (const auto &[corner, shape] : part.corner_shapes)
      {
        pack(bytes, corner);
        pack_shape(bytes, shape);
      }
    return bytes;
  }

  void
  unpack_cells(const Bytes &bytes, CellList &list)
  {
    list = {};
    list.offsets.clear();
    Unpacker in(bytes);
    std::apply([&](auto &...members) { (in.append_to(members), ...); }, members_of(list));
    for (auto n = in.get<std::uint64_t>(); n > 0; --n)
      {
        const auto corner = in.get<unsigned int>();
        list.set_shape(corner, unpack_shape(in));
      }
  }

  void
  find_edges(const CellList                                        &list,
             std::vector<unsigned int>                             &corner_edges,
             std::vector<Edge>                                     &edges,
             const std::function<void(const Edge &, unsigned int)> &on_conflict)
  {
    // Each edge is chained to its end of lower valence, so that the centre of a fan has no long
    // chain.
    std::vector<unsigned int> valence(list.vertices.size()),
      last_edge(list.vertices.size(), invalid_index), previous_edge, first_start;
    for (const unsigned int vertex : list.corner_vertices)
      ++valence[vertex];
    corner_edges.resize(list.corner_vertices.size());
    edges.clear();

    for (unsigned int cell = 0; cell < list.n_cells(); ++cell)
      for (unsigned int k = list.offsets[cell]; k < list.offsets[cell + 1]; ++k)
        {
          const unsigned int from = list.corner_vertices[k],
                             to   = list.corner_vertices[list.next_corner(cell, k)];
          const unsigned int key =
            std::pair(valence[from], from) < std::pair(valence[to], to) ? from : to;
          unsigned int e = last_edge[key];
          while (e != invalid_index && edges[e].vertices[0] + edges[e].vertices[1] != from + to)
            e = previous_edge[e];
          if (e == invalid_index)
            {
              const bool ordered = lexicographically_less(list.vertices[from], list.vertices[to]);
              e                  = edges.size();
              edges.push_back(
                {{{ordered ? from : to, ordered ? to : from}}, {{cell, invalid_index}}});
              previous_edge.push_back(std::exchange(last_edge[key], e));
              first_start.push_back(from);
            }
          else
            {
              if (edges[e].cells[1] != invalid_index || first_start[e] == from)
                on_conflict(edges[e], cell);
              edges[e].cells[1] = cell;
            }
          corner_edges[k] = e;
        }
  }

  std::vector<OpenFace>
  find_open_faces(const CellList                                        &list,
                  const std::function<void(const Edge &, unsigned int)> &on_conflict)
  {
    std::vector<unsigned int> corner_edges;
    std::vector<Edge>         edges;
    find_edges(list, corner_edges, edges, on_conflict);
    std::vector<OpenFace> faces;
    for (unsigned int cell = 0; cell < list.n_cells(); ++cell)
      for (unsigned int k = list.offsets[cell]; k < list.offsets[cell + 1]; ++k)
        if (edges[corner_edges[k]].cells[1] == invalid_index)
          faces.push_back(
            {cell, k, list.corner_vertices[k], list.corner_vertices[list.next_corner(cell, k)]});
    return faces;
  }
} // namespace dealvem::internal
