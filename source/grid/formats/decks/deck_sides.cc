// The sides of cells that a deck's shells and node sets stand for.

#include <unordered_set>

#include "grid/formats/decks/deck.h"

namespace dealvem::internal
{
  Deck::SideKey
  Deck::key_of(Indices corners)
  {
    std::sort(corners.begin(), corners.end());
    SideKey key = {{invalid_index, invalid_index, invalid_index, invalid_index}};
    std::unique_copy(corners.begin(), corners.end(), key.begin());
    return key;
  }

  void
  Deck::sort_sides()
  {
    std::vector<bool> is_wanted(mesh.n_vertices());
    const auto        want = [&](const Indices &vertices) {
      for (const unsigned int vertex : vertices)
        is_wanted[vertex] = true;
    };
    for (unsigned int element = 0; element < elements.size() && top_dimension == 3; ++element)
      if (shape(element).dimension == 2)
        want(corners(element));
    for (Group &source : groups)
      {
        for (const unsigned int element : source.skins)
          want(corners(element));
        for (Indices &set : source.node_sets)
          {
            std::sort(set.begin(), set.end());
            set.erase(std::unique(set.begin(), set.end()), set.end());
            set.erase(std::remove_if(set.begin(),
                                     set.end(),
                                     [&](const unsigned int v) { return !is_cell_corner[v]; }),
                      set.end());
            if (set.size() < n_cell_corners)
              want(set);
          }
      }

    const auto wanted = [&](const unsigned int v) -> bool { return is_wanted[v]; };
    for (unsigned int element = 0; element < elements.size(); ++element)
      if (const unsigned int *first = &nodes[elements[element].first_node];
          cell_of(element) != invalid_index &&
          std::any_of(first, first + shape(element).n_corners, wanted))
        for (unsigned int number = 0; number < n_sides(element); ++number)
          if (const Indices vertices = corners(Side{element, number});
              std::all_of(vertices.begin(), vertices.end(), wanted))
            // A side of a collapsed cell may have too few corners to be one.
            if (const SideKey key = key_of(vertices); key[top_dimension - 1] != invalid_index)
              sorted_sides.push_back({key, {element, number}, true});
    std::stable_sort(sorted_sides.begin(),
                     sorted_sides.end(),
                     [](const KeyedSide &a, const KeyedSide &b) { return a.key < b.key; });
    for (std::size_t i = 1; i < sorted_sides.size(); ++i)
      if (sorted_sides[i - 1].key == sorted_sides[i].key)
        sorted_sides[i - 1].is_boundary = sorted_sides[i].is_boundary = false;
    is_in_set.resize(mesh.n_vertices());
  }

  Deck::SideRange
  Deck::sides_between(const SideKey &first, const SideKey &last) const
  {
    return {std::partition_point(sorted_sides.begin(),
                                 sorted_sides.end(),
                                 [&](const KeyedSide &side) { return side.key < first; }),
            std::partition_point(sorted_sides.begin(),
                                 sorted_sides.end(),
                                 [&](const KeyedSide &side) { return side.key <= last; })};
  }

  bool
  Deck::covers_face(const unsigned int shell) const
  {
    if (top_dimension < 3 || shape(shell).dimension != 2)
      return false;
    const SideKey key        = key_of(corners(shell));
    const auto [first, last] = sides_between(key, key);
    return first != last;
  }

  // Decks also have node sets for whole bodies, whose outside is not meant as a boundary group.
  // Such a set holds whole cells, and either nothing else or nodes off its boundary sides.
  void
  Deck::find_sides(const Indices &set, const Group &source, std::vector<Side> &sides)
  {
    const std::string &name = source.name;
    if (set.size() == n_cell_corners)
      return;
    for (const unsigned int vertex : set)
      is_in_set[vertex] = true;
    const auto holds = [&](const auto &vertices) {
      return std::all_of(vertices.begin(), vertices.end(), [&](const unsigned int v) {
        return v == invalid_index || is_in_set[v];
      });
    };
    std::vector<Side>                found;
    std::unordered_set<unsigned int> on_sides, in_cells;
    for (const unsigned int vertex : set)
      {
        const auto [first, last] = sides_between(
          {{vertex, 0, 0, 0}}, {{vertex, invalid_index, invalid_index, invalid_index}});
        spend(last - first);
        for (auto entry = first; entry != last; ++entry)
          if (holds(entry->key))
            {
              if (const Indices of_cell = corners(entry->side.element); holds(of_cell))
                in_cells.insert(of_cell.begin(), of_cell.end());
              if (entry->is_boundary)
                {
                  found.push_back(entry->side);
                  on_sides.insert(entry->key.begin(), entry->key.end());
                }
            }
      }
    for (const unsigned int vertex : set)
      is_in_set[vertex] = false;
    on_sides.erase(invalid_index);

    const bool has_others = on_sides.size() < set.size();
    if (!in_cells.empty() && (has_others || in_cells.size() == set.size()))
      {
        if (source.elements.empty())
          note("These node sets give no boundary ids, since they hold whole cells", name);
      }
    else if (found.empty())
      note("These node sets are not used, since they cover no whole side of a cell on the boundary",
           name);
    else
      {
        sides.insert(sides.end(), found.begin(), found.end());
        if (has_others)
          note("These node sets are used in part, since some of their nodes lie on no side that "
               "they cover on the boundary",
               name);
      }
  }
} // namespace dealvem::internal
