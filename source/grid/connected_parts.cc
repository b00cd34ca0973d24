#include <set>

#include "base/disjoint_sets.h"
#include "base/instantiation.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/cell_tables.h"
#include "grid/cells/periodic_places.h"
#include "grid/connected_parts.h"
#include "grid/distribution.h"

namespace dealvem::internal
{
  namespace
  {
    using Link = std::pair<std::uint64_t, std::uint64_t>;

    std::vector<std::uint64_t>
    label_on_this_rank(const MeshCore &mesh)
    {
      const std::vector<std::uint64_t> &ids = mesh.ids;
      DisjointSets                      parts(mesh.n_cells());
      for (const auto &[first, second] : mesh.face_cells)
        if (second != invalid_index)
          parts.join(first, second);
      std::vector<std::uint64_t> labels = ids;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        labels[parts.find(cell)] = std::min(labels[parts.find(cell)], ids[cell]);
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        labels[cell] = labels[parts.find(cell)];
      return labels;
    }

    /// The labels of opposite faces, with the shift between them. They have the same place in the
    /// order along a slanted line.
    std::vector<std::pair<Link, Vector3>>
    periodic_links(const MeshCore                   &mesh,
                   const PeriodicBoundaries         &pair,
                   const std::vector<std::uint64_t> &labels)
    {
      struct Face
      {
        double        place;
        std::uint64_t label;
        Point3        center;
      };

      std::array<std::vector<Face>, 2> sides;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
          if (const auto id = mesh.boundary_id(k); id == pair.first || id == pair.second)
            {
              const Point3 center = with_coordinates(mesh, [&](const auto &cells) {
                return in_3d(face_measure_and_center(cells, k).second);
              });
              const double place  = common_place(pair, id == pair.second, center) *
                                   Point3(dealii::numbers::E, dealii::numbers::PI, 1);
              sides[id == pair.first ? 0 : 1].push_back({place, labels[cell], center});
            }
      for (auto &side : sides)
        {
          side = join_all_ranks(mesh.communicator, side);
          std::sort(side.begin(), side.end(), [](const Face &a, const Face &b) {
            return std::pair(a.place, a.label) < std::pair(b.place, b.label);
          });
        }
      std::vector<std::pair<Link, Vector3>> links;
      for (std::size_t i = 0; i < std::min(sides[0].size(), sides[1].size()); ++i)
        links.emplace_back(Link(sides[0][i].label, sides[1][i].label),
                           sides[1][i].center - sides[0][i].center);
      return links;
    }
  } // namespace

  std::vector<std::uint64_t>
  label_connected_parts(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &periodic)
  {
    std::vector<std::uint64_t> labels = label_on_this_rank(mesh), of_owners = labels;
    update_ghost_entries(mesh, of_owners);
    std::set<Link> own_links;
    for (unsigned int cell = mesh.n_owned_cells; cell < mesh.n_cells(); ++cell)
      own_links.emplace(labels[cell], of_owners[cell]);
    std::vector<Link> links =
      join_all_ranks(mesh.communicator, std::vector(own_links.begin(), own_links.end()));
    for (const PeriodicBoundaries &pair : periodic)
      for (const auto &entry : periodic_links(mesh, pair, labels))
        links.push_back(entry.first);

    const std::map<std::uint64_t, std::uint64_t> lowest = lowest_linked(links);
    for (std::uint64_t &label : labels)
      if (const auto found = lowest.find(label); found != lowest.end())
        label = found->second;
    return labels;
  }

  // The pieces that hang together without periodic faces are placed one by one, from the lowest
  // label on.
  UnwrappedParts
  unwrap_parts(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &periodic)
  {
    const std::vector<std::uint64_t> pieces = label_connected_parts(mesh, {});
    std::map<std::uint64_t, std::vector<std::pair<std::uint64_t, Vector3>>> steps;
    double least_shift = std::numeric_limits<double>::max();
    for (const PeriodicBoundaries &pair : periodic)
      {
        std::set<Link> seen;
        for (const auto &[link, shift] : periodic_links(mesh, pair, pieces))
          if (seen.insert(link).second)
            {
              steps[link.first].emplace_back(link.second, -shift);
              steps[link.second].emplace_back(link.first, shift);
              least_shift = std::min(least_shift, shift.norm());
            }
      }

    UnwrappedParts                   result;
    std::map<std::uint64_t, Vector3> offsets;
    for (const auto &entry : steps)
      if (offsets.emplace(entry.first, Vector3()).second)
        for (std::vector<std::uint64_t> pending = {entry.first}; !pending.empty();)
          {
            const std::uint64_t piece = pending.back();
            pending.pop_back();
            for (const auto &[next, step] : steps[piece])
              if (const auto [known, is_new] = offsets.emplace(next, offsets[piece] + step); is_new)
                pending.push_back(next);
              else if (const Vector3 period = offsets[piece] + step - known->second;
                       period.norm() > 1e-3 * least_shift)
                result.periods.emplace_back(entry.first, period);
          }
    for (const std::uint64_t piece : pieces)
      result.offsets.push_back(offsets[piece]);
    return result;
  }

  template <int dim>
  void
  remove_parts(CellComplex<dim>                 &mesh,
               const std::vector<std::uint64_t> &labels,
               const std::set<std::uint64_t>    &parts)
  {
    std::vector<unsigned int>  kept;
    std::vector<std::uint64_t> removed_ids;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      if (parts.count(labels[cell]) == 0)
        kept.push_back(cell);
      else
        removed_ids.push_back(mesh.ids[cell]);
    removed_ids = join_all_ranks(mesh.communicator, removed_ids);
    std::sort(removed_ids.begin(), removed_ids.end());

    CellComplex<dim> cells = select_cells(mesh, kept);
    for (std::uint64_t &id : cells.ids)
      id -= std::lower_bound(removed_ids.begin(), removed_ids.end(), id) - removed_ids.begin();
    cells.array_names                  = mesh.array_names;
    const ManifoldsById<dim> manifolds = mesh.manifolds;
    set_owned_cells(mesh, std::move(cells), mesh.names, {}, mesh.periodic_pairs);
    mesh.manifolds = manifolds;
  }

  DEALVEM_INSTANTIATE(remove_parts);
} // namespace dealvem::internal
