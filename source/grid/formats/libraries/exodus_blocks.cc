#include "grid/formats/libraries/exodus_blocks.h"

namespace dealvem::internal
{
  namespace
  {
    /// The first letters of a @p type tell the shape, and the number of nodes tells the order.
    ElementShape
    exodus_shape(const std::string &type, const std::size_t n_nodes, const std::string &place)
    {
      static const std::map<std::string, ElementShape> shapes = {{"sph", {0, 1}},
                                                                 {"cir", {0, 1}},
                                                                 {"poi", {0, 1}},
                                                                 {"nod", {0, 1}},
                                                                 {"par", {0, 1}},
                                                                 {"bar", {1, 2}},
                                                                 {"bea", {1, 2}},
                                                                 {"tru", {1, 2}},
                                                                 {"edg", {1, 2}},
                                                                 {"rod", {1, 2}},
                                                                 {"lin", {1, 2}},
                                                                 {"spr", {1, 2}},
                                                                 {"tri", {2, 3}},
                                                                 {"qua", {2, 4}},
                                                                 {"she", {2, 4}},
                                                                 {"tet", {3, 4}},
                                                                 {"pyr", {3, 5}},
                                                                 {"wed", {3, 6}},
                                                                 {"hex", {3, 8}}};
      const auto                                       found  = shapes.find(type.substr(0, 3));
      require(found != shapes.end(),
              "'",
              place,
              "' has elements of the type '",
              type,
              "', which is not known.");
      ElementShape shape = found->second;
      if (starts_with(type, "she") && (n_nodes == 2 || starts_with(type, "shellline")))
        shape = {1, 2};
      else if (starts_with(type, "she") && (n_nodes == 3 || n_nodes == 6 || n_nodes == 7))
        shape = {2, 3};
      require(n_nodes >= shape.n_corners,
              "the elements of '",
              place,
              "' have ",
              counted(n_nodes, "node"),
              ", too few for the type '",
              type,
              "'.");
      if (shape.dimension == 2)
        shape.n_per_side = std::min<std::size_t>(n_nodes / shape.n_corners - 1, 2);
      return shape;
    }

    std::vector<std::size_t>
    offsets_from_counts(Container &file, const std::string &place, const std::size_t total)
    {
      std::vector<std::size_t> offsets = {0};
      for (const double count : file.numbers(place))
        {
          require(count >= 1 && count <= static_cast<double>(total - offsets.back()),
                  "'",
                  place,
                  "' has the count ",
                  count,
                  " for its entry ",
                  offsets.size(),
                  ", but ",
                  total - offsets.back(),
                  " values are left.");
          offsets.push_back(offsets.back() + static_cast<std::size_t>(count));
        }
      require(offsets.back() == total,
              "the counts in '",
              place,
              "' add up to ",
              offsets.back(),
              ", not to ",
              total,
              '.');
      return offsets;
    }
  } // namespace

  std::vector<ExodusEntity>
  read_exodus_entities(Container &file, const std::string &prefix, const std::string &kind)
  {
    const std::vector<double>      ids   = file.numbers_if_present(prefix + "_prop1");
    const std::vector<std::string> names = file.names(prefix + "_names");
    std::vector<ExodusEntity>      entities;
    std::set<std::string>          taken;
    for (std::size_t k = 0; k < ids.size(); ++k)
      {
        const bool  is_named = k < names.size() && !names[k].empty();
        std::string name     = is_named ? names[k] : concat(kind, '_', ids[k]);
        if (taken.count(name) > 0)
          name += concat('_', ids[k]);
        while (!taken.insert(name).second)
          name += concat('_', k + 1);
        entities.push_back({k + 1, ids[k], name, is_named});
      }
    return entities;
  }

  ElementMesh::Nodes
  ExodusBlock::entries_of(const std::size_t element) const
  {
    const std::size_t width = entries.size() / size;
    return {entries.data() + (offsets.empty() ? element * width : offsets[element]),
            entries.data() + (offsets.empty() ? (element + 1) * width : offsets[element + 1])};
  }

  ElementShape
  ExodusBlock::shape_of(const std::size_t element) const
  {
    return offsets.empty() ?
             shape :
             ElementShape{shape.dimension,
                          static_cast<unsigned int>(offsets[element + 1] - offsets[element])};
  }

  ElementMesh::Nodes
  ExodusBlock::corners_of(const std::size_t element) const
  {
    ElementMesh::Nodes nodes = entries_of(element);
    nodes.resize(shape_of(element).n_corners);
    return nodes;
  }

  std::vector<ExodusBlock>
  read_exodus_blocks(Container &file, const ExodusBlocks kind)
  {
    const bool               of_faces = kind == ExodusBlocks::faces;
    const std::string        prefix   = of_faces ? "fb" : "eb";
    std::vector<ExodusBlock> blocks;
    std::size_t              n_elements = 0;
    for (const ExodusEntity &entity : read_exodus_entities(file, of_faces ? "fa" : "eb", "block"))
      {
        const std::string nodes = concat(of_faces ? "fbconn" : "connect", entity.number),
                          faces = concat("facconn", entity.number);
        const std::string place = file.has(nodes) || of_faces ? nodes : faces;
        if (!file.has(place))
          continue;
        ExodusBlock block;
        static_cast<ExodusEntity &>(block) = entity;
        block.entries                      = file.numbers(place);
        if (block.entries.empty())
          continue;
        const std::string type = to_lower(file.text_attribute(place, "elem_type"));
        if (type == "nsided" || type == "nfaced")
          {
            require((type == "nfaced") == (place == faces),
                    "'",
                    place,
                    "' cannot hold elements of the type '",
                    type,
                    "'.");
            block.shape   = {type == "nsided" ? 2U : 3U, 0};
            block.offsets = offsets_from_counts(
              file, concat(prefix, "epecnt", entity.number), block.entries.size());
            block.size = block.offsets.size() - 1;
          }
        else
          {
            const std::vector<std::size_t> extents = file.shape(place);
            require(place == nodes && extents.size() == 2 &&
                      extents[0] * extents[1] == block.entries.size(),
                    "'",
                    place,
                    "' is not a table of the nodes of elements.");
            block.shape    = exodus_shape(type, extents[1], place);
            block.is_shell = type.find("shell") != std::string::npos;
            block.size     = block.entries.size() / extents[1];
          }
        block.first = std::exchange(n_elements, n_elements + block.size);
        blocks.push_back(std::move(block));
      }
    if (const std::optional<double> declared = file.number_attribute("", "num_elem"); !of_faces)
      require(!declared || *declared == static_cast<double>(n_elements),
              "the file declares ",
              declared.value_or(0),
              " elements, but its blocks have ",
              n_elements,
              '.');
    return blocks;
  }

  const SolidFaces &
  exodus_sides(const unsigned int n_corners)
  {
    static const std::map<unsigned int, SolidFaces> sides = {
      {4, {{0, 1, 3}, {1, 2, 3}, {0, 3, 2}, {0, 2, 1}}},
      {5, {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {0, 3, 2, 1}}},
      {6, {{0, 1, 4, 3}, {1, 2, 5, 4}, {0, 3, 5, 2}, {0, 2, 1}, {3, 4, 5}}},
      {8, {{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {0, 3, 2, 1}, {4, 5, 6, 7}}}};
    return sides.at(n_corners);
  }
} // namespace dealvem::internal
