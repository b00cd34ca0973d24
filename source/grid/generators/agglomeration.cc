#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "base/errors.h"
#include "grid/curved_cells.h"
#include "grid/generators/agglomeration.h"

namespace dealvem::internal
{
  Agglomerator::Agglomerator(const CellList &cells)
    : cells(cells)
    , marks(cells.n_cells())
  {
    find_edges(cells, corner_edges, edges, [](const Edge &, unsigned int) {});
  }

  void
  Agglomerator::mark(const std::vector<unsigned int> &members)
  {
    ++current_mark;
    for (const unsigned int cell : members)
      marks[cell] = current_mark;
  }

  std::vector<unsigned int>
  Agglomerator::grow(const std::vector<unsigned int> &members, const std::size_t limit)
  {
    mark(members);
    std::vector<unsigned int> grown = {members[0]};
    marks[members[0]]               = 0;
    for (std::size_t i = 0; i < grown.size(); ++i)
      for (unsigned int k = cells.offsets[grown[i]];
           k < cells.offsets[grown[i] + 1] && grown.size() < limit;
           ++k)
        if (const unsigned int other = neighbor(grown[i], k);
            is_marked(other) && cells.material_ids[other] == cells.material_ids[grown[0]])
          {
            marks[other] = 0;
            grown.push_back(other);
          }
    return grown;
  }

  std::optional<CellRecord>
  Agglomerator::outline(const std::vector<unsigned int> &members, std::string &defect)
  {
    const auto refuse = [&](const char *reason) {
      defect = reason;
      return std::nullopt;
    };
    for (const unsigned int cell : members)
      if (cells.material_ids[cell] != cells.material_ids[members[0]])
        return refuse("mixes material ids");
    if (grow(members, members.size()).size() < members.size())
      return refuse("is disconnected");

    mark(members);
    std::map<unsigned int, OpenFace> leaving;
    unsigned int                     start = invalid_index;
    for (const unsigned int cell : members)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        if (const OpenFace face = {cell,
                                   k,
                                   cells.corner_vertices[k],
                                   cells.corner_vertices[cells.next_corner(cell, k)]};
            !is_marked(neighbor(cell, k)))
          {
            start = leaving.empty() ? face.from : start;
            if (!leaving.emplace(face.from, face).second)
              return refuse("has a hole that touches its outline");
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
      return refuse("has a hole");
    if (members.size() > 1 && find_self_intersection(curved_polygon_of(record.corners)))
      return refuse("wraps around a slit");
    return record;
  }

  std::vector<std::vector<unsigned int>>
  Agglomerator::split(const std::vector<unsigned int> &members)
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

  std::vector<unsigned int>
  Agglomerator::partition(const unsigned int n_parts) const
  {
    std::vector<unsigned int> labels(cells.n_cells());
    if (n_parts >= cells.n_cells())
      {
        std::iota(labels.begin(), labels.end(), 0);
        return labels;
      }
    dealii::DynamicSparsityPattern neighbors(cells.n_cells());
    for (const Edge &edge : edges)
      if (edge.cells[1] != invalid_index)
        neighbors.add(edge.cells[0], edge.cells[1]);
    neighbors.symmetrize();
    dealii::SparsityPattern graph;
    graph.copy_from(neighbors);
    dealii::SparsityTools::partition(graph, n_parts, labels);
    return labels;
  }
} // namespace dealvem::internal
