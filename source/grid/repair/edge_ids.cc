#include <set>

#include "base/errors.h"
#include "grid/repair/edge_ids.h"
#include "grid/repair/group_choice.h"

namespace dealvem::internal
{
  namespace
  {
    using VertexPair = std::pair<unsigned int, unsigned int>;

    struct ListedEdge
    {
      std::vector<unsigned int> ids;
      bool                      may_be_inner = false, is_used = false;
    };

    void
    warn_of_stray_lines(const std::map<VertexPair, ListedEdge> &listed,
                        const CellList                         &cells,
                        const GroupChoice                      &choice,
                        std::vector<std::string>               &warnings)
    {
      std::map<unsigned int, std::pair<VertexPair, std::size_t>> strays;
      for (const auto &[ends, edge] : listed)
        if (!edge.is_used && edge.may_be_inner && ends.first != ends.second)
          ++strays.emplace(edge.ids[0], std::pair(ends, 0)).first->second.second;
      for (const auto &[id, stray] : strays)
        warnings.push_back(concat("The id ",
                                  choice.label(id),
                                  " is not used on ",
                                  counted(stray.second, "line"),
                                  " that no cell has as an edge, such as the one from ",
                                  cells.vertices[stray.first.first],
                                  " to ",
                                  cells.vertices[stray.first.second],
                                  '.'));
    }
  } // namespace

  void
  assign_edge_ids(const PolygonalMeshData<2>  &data,
                  const MeshSource            &source,
                  const MeshRepairOptions     &options,
                  const std::vector<OpenFace> &boundary,
                  DisjointSets                &welds,
                  WholeMesh                   &mesh)
  {
    CellList &cells = mesh.cells;
    cells.corner_boundary_ids.assign(cells.corner_vertices.size(), 0);
    std::map<VertexPair, ListedEdge> listed;
    std::vector<bool>                is_listed_end(cells.vertices.size());
    for (const auto *edges : {&data.boundary_edges, &data.interface_edges})
      for (const auto &edge : *edges)
        {
          const VertexPair ends = std::minmax({welds.find(edge.first), welds.find(edge.second)});
          // In a file, 0 stands for no group. In a program's list it takes an earlier entry back.
          if (edge.boundary_id == 0 ||
              edge.boundary_id == dealii::numbers::internal_face_boundary_id)
            {
              if (!source.is_file)
                listed.erase(ends);
              continue;
            }
          ListedEdge &entry = listed[ends];
          entry.ids.insert(entry.ids.begin(), edge.boundary_id);
          entry.may_be_inner =
            entry.may_be_inner || source.is_file || edges == &data.interface_edges;
          is_listed_end[ends.first] = true;
        }
    if (listed.empty())
      return;

    std::vector<bool> is_open(cells.corner_vertices.size());
    for (const OpenFace &face : boundary)
      is_open[face.corner] = true;
    GroupChoice            choice(data.names.boundaries, options.preferred_boundaries);
    std::set<unsigned int> used_ids;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        {
          const VertexPair ends = std::minmax(
            {cells.corner_vertices[k], cells.corner_vertices[cells.next_corner(cell, k)]});
          const auto entry = is_listed_end[ends.first] ? listed.find(ends) : listed.end();
          if (entry != listed.end() && (is_open[k] || entry->second.may_be_inner) &&
              !std::exchange(entry->second.is_used, true))
            {
              cells.corner_boundary_ids[k] = choice.choose(entry->second.ids);
              used_ids.insert(cells.corner_boundary_ids[k]);
            }
        }

    choice.add_warnings("edge", mesh.repairs.warnings);
    warn_of_stray_lines(listed, cells, choice, mesh.repairs.warnings);
    for (const unsigned int id : choice.losers())
      if (used_ids.insert(id).second)
        mesh.repairs.displaced_boundary_ids.push_back(id);
  }

  void
  separate_interface_ids(const std::vector<OpenFace> &boundary, WholeMesh &mesh)
  {
    CellList   &cells = mesh.cells;
    const auto &ids   = cells.corner_boundary_ids;
    if (std::count_if(ids.begin(), ids.end(), [](const unsigned int id) { return id != 0; }) ==
        std::count_if(boundary.begin(), boundary.end(), [&](const OpenFace &face) {
          return ids[face.corner] != 0;
        }))
      return;
    std::vector<unsigned int> corner_edges;
    std::vector<Edge>         edges;
    find_edges(cells, corner_edges, edges, [](const Edge &, unsigned int) {});
    std::vector<dealii::types::boundary_id> edge_ids(edges.size());
    for (unsigned int k = 0; k < ids.size(); ++k)
      if (edges[corner_edges[k]].cells[1] != invalid_index && ids[k] != 0)
        edge_ids[corner_edges[k]] = ids[k];
    for (unsigned int k = 0; k < ids.size(); ++k)
      cells.set_interface_id(k, edge_ids[corner_edges[k]]);

    std::set<unsigned int> boundary_ids;
    for (const OpenFace &face : boundary)
      boundary_ids.insert(ids[face.corner]);
    for (unsigned int e = 0; e < edges.size(); ++e)
      if (edge_ids[e] != 0 && boundary_ids.erase(edge_ids[e]) > 0)
        mesh.repairs.warnings.push_back(concat(
          "The boundary id ",
          GroupChoice(mesh.names.boundaries, {}).label(edge_ids[e]),
          " is also on inner edges, such as the one at ",
          midpoint(cells.vertices[edges[e].vertices[0]], cells.vertices[edges[e].vertices[1]]),
          ". A condition that names it holds there too."));
  }
} // namespace dealvem::internal
