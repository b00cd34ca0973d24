#include <charconv>

#include "grid/formats/libraries/element_mesh.h"

namespace dealvem::internal
{
  namespace
  {
    template <typename Visit>
    void
    for_each_side(const NamedGroups::Group &group, const Visit &visit)
    {
      for (const auto &[first, second] : group.edges)
        visit(std::vector<double>{first, second});
      for (const std::vector<double> &face : group.faces)
        visit(face);
    }

    std::vector<double>
    sorted_corners(std::vector<double> corners)
    {
      std::sort(corners.begin(), corners.end());
      corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
      return corners;
    }
  } // namespace

  ElementMesh::ElementMesh(const unsigned int dimension)
    : dimension(dimension)
  {
    require(dimension == 2 || dimension == 3, "the file has no cells of two or three dimensions.");
  }

  void
  ElementMesh::add_vertices(const std::array<std::vector<double>, 3> &coordinates)
  {
    const auto &[x, y, z] = coordinates;
    for (std::size_t v = 0; v < std::max({x.size(), y.size(), z.size()}); ++v)
      file.add_vertex(x.empty() ? 0 : x.at(v), y.empty() ? 0 : y.at(v), z.empty() ? 0 : z.at(v));
    node_sets.resize(file.n_vertices());
  }

  void
  ElementMesh::add_node_set(NodeSets::Set set)
  {
    for (const double node : set.nodes)
      {
        index_among(node, 1, file.n_vertices(), set.name);
        count_members(1);
      }
    node_sets.add(std::move(set));
  }

  void
  ElementMesh::add_cell(const ElementShape &shape, const Nodes &nodes, const BaseTurn turn)
  {
    if (nodes.size() < shape.n_corners * (1 + std::size_t(shape.n_per_side)))
      fail("cell ", n_cells(), " has ", counted(nodes.size(), "node"), ", too few for its type.");
    thread_local Nodes side;
    if (dimension == 2)
      {
        file.add_cell();
        for (unsigned int k = 0; k < shape.n_corners; ++k)
          {
            file.add_corner(nodes[k]);
            node_sets.note_side(side = {nodes[k], nodes[next_of(k, shape.n_corners)]});
          }
        file.add_element_curves(nodes, shape.n_corners, shape.n_per_side);
        return;
      }

    static const SolidFaces hexagonal_prism = prism_faces(6);
    const SolidFaces       &faces =
      shape.n_corners == 12 ? hexagonal_prism : standard_faces(shape.n_corners);
    thread_local Nodes turned;
    turned = nodes;
    if (turn == BaseTurn::clockwise)
      {
        const std::size_t n_base = faces[0].size();
        for (std::size_t first = 0; first + n_base <= shape.n_corners; first += n_base)
          std::reverse(turned.data() + first + 1, turned.data() + first + n_base);
      }
    file.add_solid(0, 0);
    file.add_faces(faces, turned);
    // MED alone turns clockwise.
    const unsigned int order = std::max(shape.n_per_side + 1, 2U);
    file.add_solid_nodes(nodes,
                         shape.n_corners,
                         turn == BaseTurn::clockwise ? NodeOrder::upright_edges_last :
                                                       NodeOrder::top_edges_last,
                         {{order, order, order}});
    for (const std::vector<unsigned int> &face : faces)
      {
        side.clear();
        for (const unsigned int corner : face)
          side.push_back(turned[corner]);
        node_sets.note_side(side);
      }
  }

  void
  ElementMesh::add_polyhedron()
  {
    file.add_solid(0, 0);
  }

  void
  ElementMesh::add_face(const Nodes &loop)
  {
    file.add_face(loop);
    node_sets.note_side(loop);
  }

  void
  ElementMesh::add_grid(const GridSize &size, const std::size_t first)
  {
    const auto row = static_cast<double>(size[0]), layer = row * static_cast<double>(size[1]);
    Nodes      nodes;
    for (std::size_t k = 0; k + (dimension == 3 ? 1 : 0) < size[2]; ++k)
      for (std::size_t j = 0; j + 1 < size[1]; ++j)
        for (std::size_t i = 0; i + 1 < size[0]; ++i)
          {
            const auto v = static_cast<double>(first + i + size[0] * (j + size[1] * k));
            nodes        = {v, v + 1, v + 1 + row, v + row};
            for (unsigned int corner = 0; corner < 4 && dimension == 3; ++corner)
              nodes.push_back(nodes[corner] + layer);
            add_cell({dimension, 1U << dimension}, nodes);
          }
  }

  void
  ElementMesh::count_members(const std::size_t n)
  {
    require((n_members += n) <= 1'000'000 + 200 * file.n_vertices(),
            "the groups have more members in all than the limit of 200 for each vertex.");
  }

  void
  ElementMesh::put_cell(Group &material, const std::size_t cell)
  {
    count_members(1);
    (dimension == 2 ? material.cells : material.solids).push_back(cell);
  }

  void
  ElementMesh::put_side(Group &boundary, const Nodes &corners)
  {
    for (const double corner : corners)
      {
        index_among(corner, 1, file.n_vertices(), boundary.name);
        count_members(1);
      }
    if (corners.size() < dimension)
      return;
    if (boundary.edges.empty() && boundary.faces.empty())
      filled.push_back(&boundary);
    if (dimension == 2)
      boundary.edges.push_back({{corners[0], corners[1]}});
    else
      boundary.faces.push_back(corners);
  }

  void
  ElementMesh::add_spare_group(const std::string &name, std::vector<Nodes> sides)
  {
    spare_groups.emplace_back(name, std::move(sides));
  }

  void
  ElementMesh::add_cell_array(const std::string         &name,
                              const unsigned int         n_components,
                              const std::size_t          first,
                              const std::vector<double> &values)
  {
    file.add_array(dimension == 2 ? FileMesh::ArrayPlace::polygons : FileMesh::ArrayPlace::solids,
                   name,
                   n_components,
                   first,
                   values);
  }

  void
  ElementMesh::note_unused(const std::string &kind, const std::string &name)
  {
    unused[kind].insert(name);
  }

  void
  ElementMesh::use_node_sets()
  {
    if (node_sets.all().empty())
      return;
    // Many programs write a node set beside each set of sides, which is the more exact of the two.
    std::map<Nodes, std::string> names_by_corners;
    std::set<std::string>        names;
    for (const Group *group : filled)
      {
        Nodes corners;
        for_each_side(*group, [&](const Nodes &side) {
          corners.insert(corners.end(), side.begin(), side.end());
        });
        names_by_corners.emplace(sorted_corners(corners), group->name);
        names.insert(group->name);
      }

    const std::string sides = dimension == 2 ? "edges" : "faces";
    for (const NodeSets::Set &set : node_sets.all())
      {
        const Nodes corners = node_sets.corners_of(set);
        if (const auto twin = names_by_corners.find(corners);
            twin != names_by_corners.end() && set.role != NodeSets::Role::part_of_group)
          {
            if (twin->second != set.name && set.role == NodeSets::Role::named)
              note_unused("node sets, which repeat a group of " + sides + ",", set.name);
          }
        else if (names.count(set.name) > 0 && set.role != NodeSets::Role::part_of_group)
          note_unused("node sets, which have the name of a group of " + sides + ",", set.name);
        else if (const NodeSets::Cover cover = node_sets.cover(corners); cover.sides.empty())
          note_unused("node sets, which are not made of boundary " + sides + ",", set.name);
        else
          {
            Group &group = boundaries.get(set.name, set.wish);
            for (const Nodes &side : cover.sides)
              put_side(group, side);
            if (cover.n_left_over > 0)
              file.warn("The node set '",
                        set.name,
                        "' stands for the boundary ",
                        sides,
                        " between its nodes, which leaves out ",
                        counted(cover.n_left_over, "node"),
                        '.');
          }
      }
  }

  FileMesh
  ElementMesh::finish()
  {
    require(n_cells() > 0,
            "the file declares a mesh in ",
            dimension,
            "D, but has no cells of that dimension.");
    use_node_sets();
    std::set<Nodes> grouped;
    if (!spare_groups.empty())
      for (const Group *group : filled)
        for_each_side(*group, [&](const Nodes &side) { grouped.insert(sorted_corners(side)); });
    for (const auto &[name, sides] : spare_groups)
      if (std::any_of(sides.begin(), sides.end(), [&](const Nodes &side) {
            return grouped.count(sorted_corners(side)) == 0;
          }))
        for (const Nodes &side : sides)
          put_side(boundaries.get(name, 0), side);
    materials.add_to(file);
    boundaries.add_to(file);

    for (const auto &[kind, names] : unused)
      {
        constexpr std::size_t n_shown = 8;
        std::string           list;
        std::size_t           n = 0;
        for (const std::string &name : names)
          if (n++ < n_shown)
            list += concat(n > 1 ? ", '" : "'", name, '\'');
        file.warn("These ",
                  kind,
                  " are not used: ",
                  list,
                  n > n_shown ? concat(" and ", n - n_shown, " more.") : ".");
      }
    return std::move(file);
  }

  double
  id_in_name(std::string_view name)
  {
    if (name.size() > 5 && starts_with(name, "G_") && name.substr(3, 2) == "D_")
      name.remove_prefix(5);
    unsigned int id  = 0;
    const char  *end = name.data() + name.size();
    return std::from_chars(name.data(), end, id).ptr == end ? id : 0;
  }

  std::size_t
  index_among(const double       number,
              const double       first,
              const std::size_t  n,
              const std::string &place)
  {
    if (!(number >= first && number - first < static_cast<double>(n) &&
          number == std::floor(number)))
      fail("'",
           place,
           "' has the index ",
           number,
           ", which is out of range: it must be from ",
           first,
           " to ",
           first + static_cast<double>(n) - 1,
           '.');
    return static_cast<std::size_t>(number - first);
  }
} // namespace dealvem::internal
