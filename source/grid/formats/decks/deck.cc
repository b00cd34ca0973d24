#include "grid/formats/decks/deck.h"

namespace dealvem::internal
{
  unsigned int
  Deck::add_element(const Shape shape, const Indices &element_nodes, const unsigned int line)
  {
    elements.push_back(
      {nodes.size(), static_cast<unsigned int>(element_nodes.size()), shape, line, invalid_index});
    nodes.insert(nodes.end(), element_nodes.begin(), element_nodes.end());
    top_dimension = std::max(top_dimension, shape.dimension);
    return elements.size() - 1;
  }

  unsigned int
  Deck::n_sides(const unsigned int element) const
  {
    const auto [dimension, n_corners] = shape(element);
    return dimension == 3 ? standard_faces(n_corners).size() : n_corners;
  }

  Deck::Indices
  Deck::corners(const unsigned int element) const
  {
    const unsigned int *first = &nodes[elements[element].first_node];
    return {first, first + shape(element).n_corners};
  }

  Deck::Indices
  Deck::corners(const Side &side) const
  {
    const auto [dimension, n_corners] = shape(side.element);
    Indices result                    = dimension == 3 ? standard_faces(n_corners)[side.number] :
                                                         Indices{side.number, (side.number + 1) % n_corners};
    for (unsigned int &k : result)
      k = corner(side.element, k);
    return result;
  }

  bool
  Deck::has_unused_vertices() const
  {
    std::vector<bool> is_used(mesh.n_vertices());
    for (const unsigned int node : nodes)
      if (node != invalid_index)
        is_used[node] = true;
    return std::find(is_used.begin(), is_used.end(), false) != is_used.end();
  }

  Deck::Group &
  Deck::group(const std::string &name, const double wish)
  {
    const auto [entry, is_new] = group_places.emplace(name, groups.size());
    return is_new ? groups.emplace_back(Group{name, wish}) : groups[entry->second];
  }

  void
  Deck::spend(const std::size_t n_entries)
  {
    n_spent += n_entries;
    require(n_spent <= 10'000'000 + 20 * file_size,
            "the instances and sets have more entries than the limit of ten million plus 20 times "
            "the file's size.");
  }

  void
  Deck::note(const std::string &subject, const std::string &name)
  {
    notes[subject].insert(name);
  }

  void
  Deck::add_curves(const Element &element)
  {
    const unsigned int *first     = &nodes[element.first_node];
    const unsigned int  n_corners = element.shape.n_corners,
                       n_edges    = element.shape.dimension == 1 ? 1 : n_corners,
                       n_per_edge = (element.n_nodes - n_corners) / n_edges;
    const unsigned int *next      = first + n_corners;
    for (unsigned int k = 0; k < n_edges && n_per_edge > 0; ++k, next += n_per_edge)
      if (std::count(next, next + n_per_edge, invalid_index) == 0)
        {
          std::vector<double> curve(next, next + n_per_edge);
          curve.insert(curve.begin(), first[k]);
          curve.push_back(first[(k + 1) % n_corners]);
          mesh.add_curve(curve);
        }
    for (; next < first + element.n_nodes; ++next)
      if (*next != invalid_index)
        mesh.add_inner_node(*next);
  }

  void
  Deck::add_cells()
  {
    is_cell_corner.resize(mesh.n_vertices());
    std::vector<double> present;
    for (Element &element : elements)
      {
        const unsigned int *first = &nodes[element.first_node];
        if (top_dimension < 3)
          add_curves(element);
        if (element.shape.dimension < std::max(top_dimension, 2U))
          continue;
        for (unsigned int k = 0; k < element.shape.n_corners; ++k)
          is_cell_corner[first[k]] = true;
        if (top_dimension == 2)
          {
            element.cell = mesh.n_cells();
            mesh.add_cell(element.line);
            for (unsigned int k = 0; k < element.shape.n_corners; ++k)
              mesh.add_corner(first[k]);
            continue;
          }
        present.clear();
        for (const unsigned int node : internal::Indices(first, element.n_nodes))
          present.push_back(node != invalid_index ? node :
                                                    std::numeric_limits<double>::quiet_NaN());
        element.cell = mesh.n_solids();
        mesh.add_solid(element.line, 0);
        mesh.add_faces(standard_faces(element.shape.n_corners), present);
        // Gmsh keeps its own order in Nastran's pyramids, and in the solids to which it adds
        // centres.
        const bool has_centers = present.size() > element.shape.n_corners * 5 / 2 + 1;
        NodeOrder  order       = node_order;
        if (order == NodeOrder::top_edges_last && has_centers)
          order = NodeOrder::gmsh;
        else if (element.shape.n_corners == 5 &&
                 std::none_of(present.begin(), present.end(), [](const double node) {
                   return std::isnan(node);
                 }))
          order = NodeOrder::by_places;
        mesh.add_solid_nodes(present, element.shape.n_corners, order);
      }
    n_cell_corners = std::count(is_cell_corner.begin(), is_cell_corner.end(), true);
  }

  void
  Deck::add_group(const Group &source, NamedGroups::Group &target)
  {
    const auto add_side = [&](const Indices &vertices) {
      if (top_dimension == 3)
        target.faces.emplace_back(vertices.begin(), vertices.end());
      else
        target.edges.push_back(
          {{static_cast<double>(vertices[0]), static_cast<double>(vertices[1])}});
    };
    for (const unsigned int element : source.elements)
      if (cell_of(element) != invalid_index)
        (top_dimension == 3 ? target.solids : target.cells).push_back(cell_of(element));
      else if (top_dimension < 3 || covers_face(element))
        add_side(corners(element));

    std::vector<Side> sides = source.sides;
    for (const unsigned int element : source.skins)
      if (covers_face(element))
        add_side(corners(element));
      else if (shape(element).dimension == 3)
        for (unsigned int number = 0; number < n_sides(element); ++number)
          {
            const SideKey key = key_of(corners(Side{element, number}));
            if (const auto [first, last] = sides_between(key, key);
                first != last && first->is_boundary)
              sides.push_back({element, number});
          }
    if (sides.empty() && target.faces.empty() && target.edges.empty())
      for (const Indices &set : source.node_sets)
        find_sides(set, source, sides);
    const auto place = [](const Side &side) { return std::pair(side.element, side.number); };
    std::sort(sides.begin(), sides.end(), [&](const Side &a, const Side &b) {
      return place(a) < place(b);
    });
    sides.erase(std::unique(sides.begin(),
                            sides.end(),
                            [&](const Side &a, const Side &b) { return place(a) == place(b); }),
                sides.end());
    for (const Side &side : sides)
      if (top_dimension < 3 || shape(side.element).dimension == 3)
        add_side(corners(side));

    if (source.node_sets.empty() && target.faces.empty() && target.edges.empty() &&
        target.cells.empty() && target.solids.empty())
      note(top_dimension == 3 ?
             "These groups are not used, since they have neither faces nor cells" :
             "These groups are not used, since they have neither edges nor cells",
           source.name);
  }

  void
  Deck::finish()
  {
    require(top_dimension >= 2,
            "the file has no cells: it defines neither solids nor shells. It may be cut off.");
    add_cells();
    sort_sides();
    NamedGroups named;
    for (const Group &source : groups)
      add_group(source, named.get(source.name, source.wish));
    named.add_to(mesh);

    std::size_t n_lines = 0, n_shells = 0;
    for (unsigned int element = 0; element < elements.size() && top_dimension == 3; ++element)
      if (shape(element).dimension == 1)
        ++n_lines;
      else if (shape(element).dimension == 2 && !covers_face(element))
        ++n_shells;
    if (n_lines > 0)
      mesh.warn(
        "The mesh consists of the solids. It leaves out ", counted(n_lines, "line element"), '.');
    if (n_shells > 0)
      mesh.warn("The mesh consists of the solids. It leaves out ",
                counted(n_shells, "shell element"),
                " that no solid has as a face.");
    for (const auto &[subject, names] : notes)
      {
        constexpr std::size_t n_shown = 8;
        std::string           list;
        auto                  name = names.begin();
        for (std::size_t i = 0; i < std::min(n_shown, names.size()); ++i)
          list += concat(i > 0 ? ", '" : "'", *name++, '\'');
        mesh.warn(subject,
                  ": ",
                  list,
                  names.size() > n_shown ? concat(" and ", names.size() - n_shown, " more.") : ".");
      }
  }

  void
  DeckLabels::find_range(const std::int64_t first,
                         const std::int64_t last,
                         const std::int64_t step,
                         Deck              &deck,
                         Deck::Indices     &found) const
  {
    const double length = std::floor((static_cast<double>(last) - static_cast<double>(first)) /
                                     static_cast<double>(step)) +
                          1;
    if (last < first)
      return;
    if (length <= static_cast<double>(indices.size()) && first >= 0 &&
        std::max(last, step) <= invalid_index)
      {
        deck.spend(static_cast<std::size_t>(length));
        for (std::int64_t label = first; label <= last; label += step)
          if (const unsigned int index = find(label); index != invalid_index)
            found.push_back(index);
        return;
      }
    deck.spend(indices.size());
    for (const auto &[label, index] : indices)
      if (label >= first && label <= last &&
          (static_cast<std::uint64_t>(label) - static_cast<std::uint64_t>(first)) % step == 0)
        found.push_back(index);
  }
} // namespace dealvem::internal
