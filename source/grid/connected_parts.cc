#include <set>

#include "base/disjoint_sets.h"
#include "grid/cell_messages.h"
#include "grid/connected_parts.h"
#include "grid/distribution.h"
#include "grid/mesh_topology.h"

namespace dealvem::internal
{
  namespace
  {
    using Link = std::pair<std::uint64_t, std::uint64_t>;

    std::vector<std::uint64_t>
    label_on_this_rank(const MeshStorage &mesh)
    {
      DisjointSets parts(mesh.n_cells());
      for (const Edge &edge : mesh.edges)
        if (edge.cells[1] != invalid_index)
          parts.join(edge.cells[0], edge.cells[1]);
      std::vector<std::uint64_t> labels = mesh.ids;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        labels[parts.find(cell)] = std::min(labels[parts.find(cell)], mesh.ids[cell]);
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        labels[cell] = labels[parts.find(cell)];
      return labels;
    }

    /// Opposite faces have the same place in the order along the boundary.
    void
    add_periodic_links(const MeshStorage                &mesh,
                       const PeriodicBoundaries         &pair,
                       const std::vector<std::uint64_t> &labels,
                       std::vector<Link>                &links)
    {
      std::array<std::vector<std::pair<double, std::uint64_t>>, 2> sides;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
          if (const auto id = mesh.corner_boundary_ids[k]; id == pair.first || id == pair.second)
            {
              const auto [a, b] = mesh.edges[mesh.corner_edges[k]].vertices;
              sides[id == pair.first ? 0 : 1].emplace_back(
                midpoint(mesh.vertices[a], mesh.vertices[b])[pair.direction == 0 ? 1 : 0],
                labels[cell]);
            }
      for (auto &side : sides)
        {
          side = join_all_ranks(mesh.communicator, side);
          std::sort(side.begin(), side.end());
        }
      for (std::size_t i = 0; i < std::min(sides[0].size(), sides[1].size()); ++i)
        links.emplace_back(sides[0][i].second, sides[1][i].second);
    }
  } // namespace

  std::vector<std::uint64_t>
  label_connected_parts(const MeshStorage &mesh, const std::vector<PeriodicBoundaries> &periodic)
  {
    std::vector<std::uint64_t> labels = label_on_this_rank(mesh), of_owners = labels;
    update_ghost_entries(mesh, of_owners);
    std::set<Link> own_links;
    for (unsigned int cell = mesh.n_owned_cells; cell < mesh.n_cells(); ++cell)
      own_links.emplace(labels[cell], of_owners[cell]);
    std::vector<Link> links =
      join_all_ranks(mesh.communicator, std::vector(own_links.begin(), own_links.end()));
    for (const PeriodicBoundaries &pair : periodic)
      add_periodic_links(mesh, pair, labels, links);

    const std::map<std::uint64_t, std::uint64_t> lowest = lowest_linked(links);
    for (std::uint64_t &label : labels)
      if (const auto found = lowest.find(label); found != lowest.end())
        label = found->second;
    return labels;
  }

  std::optional<Point2>
  find_pinch(const MeshStorage &mesh, const std::vector<std::uint64_t> &labels)
  {
    const std::vector<unsigned int> first_cells = MeshTopology(mesh).first_cells(0);
    std::vector<Point2>             found;
    for (unsigned int cell = 0; cell < mesh.n_cells() && found.empty(); ++cell)
      for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
        if (const unsigned int first = first_cells[mesh.corner_vertices[k]];
            first < mesh.n_owned_cells && labels[first] != labels[cell])
          found = {mesh.vertices[mesh.corner_vertices[k]]};
    found = join_all_ranks(mesh.communicator, found);
    return found.empty() ? std::nullopt : std::optional(found[0]);
  }
} // namespace dealvem::internal
