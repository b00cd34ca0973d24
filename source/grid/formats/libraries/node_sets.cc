#include <algorithm>

#include "grid/formats/libraries/node_sets.h"

namespace dealvem::internal
{
  void
  NodeSets::resize(const std::size_t n_vertices)
  {
    is_in_set.resize(n_vertices + 1);
    is_corner.resize(n_vertices + 1);
  }

  void
  NodeSets::add(Set set)
  {
    for (const double node : set.nodes)
      is_in_set[static_cast<std::size_t>(node)] = true;
    if (!set.nodes.empty())
      sets.push_back(std::move(set));
  }

  void
  NodeSets::note_side(const Nodes &corners)
  {
    if (sets.empty())
      return;
    bool is_between = true;
    for (const double corner : corners)
      {
        // The check of the mesh refuses a corner that is out of range.
        if (!(corner >= 1 && corner < static_cast<double>(is_corner.size())))
          return;
        is_corner[static_cast<std::size_t>(corner)] = true;
        is_between = is_between && is_in_set[static_cast<std::size_t>(corner)];
      }
    if (!is_between)
      return;
    Nodes key = corners;
    std::sort(key.begin(), key.end());
    key.erase(std::unique(key.begin(), key.end()), key.end());
    // A side of a collapsed cell may have no extent.
    if (key.size() < std::clamp<std::size_t>(corners.size(), 2, 3))
      return;
    Side &side = sides[key];
    side.loop  = corners;
    ++side.n_cells;
  }

  NodeSets::Nodes
  NodeSets::corners_of(const Set &set) const
  {
    Nodes corners;
    for (const double node : set.nodes)
      if (is_corner[static_cast<std::size_t>(node)])
        corners.push_back(node);
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    return corners;
  }

  NodeSets::Cover
  NodeSets::cover(const Nodes &corners) const
  {
    const auto is_member = [&](const double node) {
      return std::binary_search(corners.begin(), corners.end(), node);
    };
    Cover             result;
    std::vector<bool> is_on_boundary(corners.size()), is_on_inner_side(corners.size());
    for (const double lowest : corners)
      for (auto entry = sides.lower_bound({lowest});
           entry != sides.end() && entry->first[0] == lowest;
           ++entry)
        if (const auto &[nodes, side] = *entry; std::all_of(nodes.begin(), nodes.end(), is_member))
          {
            if (side.n_cells == 1)
              result.sides.push_back(side.loop);
            for (const double node : nodes)
              (side.n_cells == 1 ?
                 is_on_boundary :
                 is_on_inner_side)[std::lower_bound(corners.begin(), corners.end(), node) -
                                   corners.begin()] = true;
          }
    for (std::size_t k = 0; k < corners.size(); ++k)
      if (!is_on_boundary[k])
        {
          if (is_on_inner_side[k])
            return {};
          ++result.n_left_over;
        }
    return result;
  }
} // namespace dealvem::internal
