#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "base/errors.h"
#include "grid/curved_cells.h"
#include "grid/generators/agglomeration.h"

namespace dealvem::internal
{
  namespace
  {
    std::vector<unsigned int>
    find_neighbors(const CellList &cells)
    {
      std::vector<unsigned int> behind;
      std::vector<Edge>         edges;
      find_edges(cells, behind, edges, [](const Edge &, unsigned int) {});
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          behind[k] = edges[behind[k]].other_cell(cell);
      return behind;
    }

    std::vector<unsigned int>
    find_neighbors(const SolidList &cells)
    {
      const auto face_cells = find_face_cells(
        cells, [](unsigned int, const std::array<unsigned int, 2> &, unsigned int) {});
      std::vector<unsigned int> behind;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
          behind.push_back(face_cells[cells.face_index(side)]
                                     [face_cells[cells.face_index(side)][0] == cell ? 1 : 0]);
      return behind;
    }

    std::nullopt_t
    refuse(std::string &defect, const char *reason)
    {
      defect = reason;
      return std::nullopt;
    }
  } // namespace

  template <typename List>
  Agglomerator<List>::Agglomerator(const List &cells)
    : cells(cells)
    , neighbors(find_neighbors(cells))
    , marks(cells.n_cells())
  {}

  template <typename List>
  void
  Agglomerator<List>::mark(const std::vector<unsigned int> &members)
  {
    ++current_mark;
    for (const unsigned int cell : members)
      marks[cell] = current_mark;
  }

  template <typename List>
  std::vector<unsigned int>
  Agglomerator<List>::grow(const std::vector<unsigned int> &members, const std::size_t limit)
  {
    mark(members);
    std::vector<unsigned int> grown = {members[0]};
    marks[members[0]]               = 0;
    for (std::size_t i = 0; i < grown.size(); ++i)
      for (unsigned int k = cells.offsets[grown[i]];
           k < cells.offsets[grown[i] + 1] && grown.size() < limit;
           ++k)
        if (const unsigned int other = neighbors[k];
            is_marked(other) && cells.material_ids[other] == cells.material_ids[grown[0]])
          {
            marks[other] = 0;
            grown.push_back(other);
          }
    return grown;
  }

  template <>
  std::optional<CellRecord>
  Agglomerator<CellList>::join(const std::vector<unsigned int> &members, std::string &defect)
  {
    std::map<unsigned int, OpenFace> leaving;
    unsigned int                     start = invalid_index;
    for (const unsigned int cell : members)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        if (const OpenFace face = {cell,
                                   k,
                                   cells.corner_vertices[k],
                                   cells.corner_vertices[cells.next_corner(cell, k)]};
            !is_marked(neighbors[k]))
          {
            start = leaving.empty() ? face.from : start;
            if (!leaving.emplace(face.from, face).second)
              return refuse(defect, "has a hole that touches its outline");
          }

    CellRecord record;
    record.material_id = cells.material_ids[members[0]];
    Polygon      polygon;
    unsigned int vertex = start;
    do
      {
        const OpenFace &face = leaving.at(vertex);
        polygon.push_back(cells.vertices[vertex]);
        record.corners.push_back({polygon.back(),
                                  cells.vertex_tags[vertex],
                                  cells.corner_boundary_ids[face.corner],
                                  0,
                                  cells.shape(face.corner)});
        vertex = face.to;
    } while (vertex != start);
    if (polygon.size() < leaving.size())
      return refuse(defect, "has a hole");
    if (members.size() > 1 && find_self_intersection(curved_polygon_of(record.corners)))
      return refuse(defect, "wraps around a slit");
    return record;
  }

  template <>
  std::optional<SolidRecord>
  Agglomerator<SolidList>::join(const std::vector<unsigned int> &members, std::string & /*defect*/)
  {
    SolidRecord record;
    record.material_id = cells.material_ids[members[0]];
    for (const unsigned int cell : members)
      for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
        if (!is_marked(neighbors[side]))
          record.add_side(cells, side);
    return record;
  }

  template <typename List>
  auto
  Agglomerator<List>::outline(const std::vector<unsigned int> &members, std::string &defect)
    -> std::optional<Record>
  {
    for (const unsigned int cell : members)
      if (cells.material_ids[cell] != cells.material_ids[members[0]])
        return refuse(defect, "mixes material ids");
    if (grow(members, members.size()).size() < members.size())
      return refuse(defect, "is disconnected");

    mark(members);
    return join(members, defect);
  }

  template <typename List>
  std::vector<std::vector<unsigned int>>
  Agglomerator<List>::split(const std::vector<unsigned int> &members)
  {
    std::vector<std::vector<unsigned int>> groups, pending = {members};
    while (!pending.empty())
      {
        std::vector<unsigned int> group = std::move(pending.back());
        pending.pop_back();
        if (std::string defect; outline(group, defect))
          {
            groups.push_back(std::move(group));
            continue;
          }
        // Take off a connected component, or else the nearer half.
        std::vector<unsigned int> part = grow(group, group.size());
        if (part.size() == group.size())
          part.resize(group.size() / 2);
        mark(part);
        group.erase(std::remove_if(group.begin(),
                                   group.end(),
                                   [&](const unsigned int cell) { return is_marked(cell); }),
                    group.end());
        pending.push_back(std::move(group));
        pending.push_back(std::move(part));
      }
    return groups;
  }

  template <typename List>
  std::vector<unsigned int>
  Agglomerator<List>::partition(const unsigned int n_parts) const
  {
    std::vector<unsigned int> labels(cells.n_cells());
    if (n_parts >= cells.n_cells())
      {
        std::iota(labels.begin(), labels.end(), 0);
        return labels;
      }
    dealii::DynamicSparsityPattern pairs(cells.n_cells());
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        if (neighbors[k] != invalid_index)
          pairs.add(cell, neighbors[k]);
    dealii::SparsityPattern graph;
    graph.copy_from(pairs);
    dealii::SparsityTools::partition(graph, n_parts, labels);
    return labels;
  }

  template class Agglomerator<CellList>;
  template class Agglomerator<SolidList>;
} // namespace dealvem::internal
