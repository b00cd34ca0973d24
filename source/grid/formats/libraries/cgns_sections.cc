#include "grid/formats/libraries/cgns_sections.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr unsigned int cgns_tetrahedron = 10, cgns_mixed = 20, cgns_polygon = 22,
                           cgns_polyhedron = 23;

    struct CgnsType
    {
      unsigned int n_nodes = 0;
      ElementShape shape;
    };

    /// By the codes of ElementType_t. Those without a fixed number of nodes have 0.
    const std::vector<CgnsType> &
    cgns_types()
    {
      // clang-format off
      static const std::vector<CgnsType> types = {
        {}, {}, {1, {0, 1}}, {2, {1, 2}}, {3, {1, 2}},
        {3, {2, 3}}, {6, {2, 3, 1}}, {4, {2, 4}}, {8, {2, 4, 1}}, {9, {2, 4, 1}},
        {4, {3, 4}}, {10, {3, 4}}, {5, {3, 5}}, {14, {3, 5}}, {6, {3, 6}},
        {15, {3, 6}}, {18, {3, 6}}, {8, {3, 8}}, {20, {3, 8}}, {27, {3, 8}},
        {}, {13, {3, 5}}, {0, {2, 0}}, {0, {3, 0}}, {4, {1, 2}},
        {9, {2, 3, 2}}, {10, {2, 3, 2}}, {12, {2, 4, 2}}, {16, {2, 4, 2}}, {16, {3, 4, 2}},
        {20, {3, 4, 2}}, {21, {3, 5, 2}}, {29, {3, 5, 2}}, {30, {3, 5, 2}}, {24, {3, 6, 2}},
        {38, {3, 6, 2}}, {40, {3, 6, 2}}, {32, {3, 8, 2}}, {56, {3, 8, 2}}, {64, {3, 8, 2}},
        {5, {1, 2}}, {12, {2, 3, 3}}, {15, {2, 3, 3}}, {16, {2, 4, 3}}, {25, {2, 4, 3}},
        {22, {3, 4, 3}}, {34, {3, 4, 3}}, {35, {3, 4, 3}}, {29, {3, 5, 3}}, {50, {3, 5, 3}},
        {55, {3, 5, 3}}, {33, {3, 6, 3}}, {66, {3, 6, 3}}, {75, {3, 6, 3}}, {44, {3, 8, 3}},
        {98, {3, 8, 3}}, {125, {3, 8, 3}}};
      // clang-format on
      return types;
    }
  } // namespace

  CgnsSection::CgnsSection(const CgnsNode &node, const CgnsZone &zone)
    : node(&node)
    , zone(&zone)
  {
    // meshio writes no type, and only tetrahedra.
    const std::vector<double> header = node.numbers(), range = node.at("ElementRange").exactly(2);
    type  = header.empty() ? cgns_tetrahedron : current_type(header[0]);
    first = range[0];
    require(first >= 0 && range[1] >= first - 1 && range[1] < 1e15,
            "'",
            node.place,
            "' has the elements from ",
            first,
            " to ",
            range[1],
            '.');
    if (range[1] < first)
      return;
    entries = node.at("ElementConnectivity").numbers();
    find_starts(range[1] - first + 1);
    if (lacks_nodes())
      return;

    const auto n_before = static_cast<double>(zone.first_vertex);
    for (std::size_t e = 0; e < size() && type != cgns_polyhedron; ++e)
      for (std::size_t k = starts[e] + (has_heads ? 1 : 0); k < starts[e + 1]; ++k)
        entries[k] = n_before + 1 +
                     static_cast<double>(index_among(entries[k], 1, zone.n_vertices, node.place));
  }

  bool
  CgnsSection::lacks_nodes() const
  {
    return std::all_of(
             entries.begin(), entries.end(), [](const double entry) { return entry == 0; }) &&
           node->find("ParentElementsPosition") != nullptr;
  }

  void
  CgnsSection::take_nodes_from_parents(
    const std::function<ElementMesh::Nodes(double)> &corners_of_solid)
  {
    static const std::map<std::size_t, SolidFaces> faces_by_corners = {
      {4, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
      {5, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
      {6, {{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 2, 1}, {3, 4, 5}}},
      {8, {{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {4, 5, 6, 7}}}};
    const std::size_t         n = size();
    const std::vector<double> parents =
                                node->at("ParentElements").exactly(2 * static_cast<double>(n)),
                              positions = node->at("ParentElementsPosition")
                                            .exactly(2 * static_cast<double>(n));
    std::vector<double>      loops;
    std::vector<std::size_t> loop_starts = {0};
    for (std::size_t e = 0; e < n; ++e)
      {
        const ElementMesh::Nodes corners = corners_of_solid(parents[e]);
        const SolidFaces        &faces   = faces_by_corners.at(corners.size());
        for (const unsigned int k : faces[index_among(positions[e], 1, faces.size(), node->place)])
          loops.push_back(corners[k]);
        loop_starts.push_back(loops.size());
      }
    entries = std::move(loops);
    starts  = std::move(loop_starts);
    type    = cgns_polygon;
  }

  unsigned int
  CgnsSection::current_type(const double code) const
  {
    // Before version 3, the codes after MIXED were polygons. Version 3.0 alone has PYRA_13 before
    // PYRA_14, and so MIXED at 21.
    const double version = zone->base.version;
    const bool   is_3_0  = version > 2.99 && version < 3.09;
    if (version < 2.99 && code > cgns_mixed)
      return cgns_polygon;
    const double current = !is_3_0 || code < 13 || code > 21 ? code : code == 13 ? 21 : code - 1;
    if (!(current >= 2 && current < static_cast<double>(cgns_types().size())))
      fail("'", node->place, "' has elements of the type ", code, ", which is not known.");
    return static_cast<unsigned int>(current);
  }

  // Since version 3.4 an array has the starts. Polygons and polyhedra then lack their heads.
  void
  CgnsSection::find_starts(const double n_elements)
  {
    const unsigned int n_nodes = cgns_types()[type].n_nodes;
    const CgnsNode    *offsets =
      n_nodes > 0 || type == cgns_mixed ? nullptr : node->find("ElementStartOffset");
    has_heads = n_nodes == 0 && offsets == nullptr;
    const std::vector<double> ends =
      offsets != nullptr ? offsets->exactly(n_elements + 1) : std::vector<double>();
    while (static_cast<double>(size()) < n_elements)
      {
        const std::size_t start  = starts.back();
        double            length = offsets != nullptr ? ends[size() + 1] - ends[size()] : n_nodes;
        if (has_heads && start < entries.size())
          {
            length = entries[start];
            if (type == cgns_mixed)
              {
                const unsigned int own_type = current_type(entries[start]);
                length = own_type == cgns_polygon ? entries[start] - (cgns_mixed + 1) :
                                                    cgns_types()[own_type].n_nodes;
                if (own_type == cgns_polygon && zone->base.version > 2.99)
                  length = 0;
              }
          }
        const double n_entries = length + (has_heads ? 1 : 0);
        if (!(length >= 1 && n_entries <= static_cast<double>(entries.size() - start)))
          fail("'",
               node->place,
               "' declares ",
               n_elements,
               " elements, but number ",
               size() + 1,
               " of them does not fit its ",
               counted(entries.size(), "value"),
               '.');
        starts.push_back(start + static_cast<std::size_t>(n_entries));
      }
    require(starts.back() == entries.size(),
            "'",
            node->place,
            "' has ",
            counted(entries.size(), "value"),
            ", but its ",
            n_elements,
            " elements take ",
            starts.back(),
            '.');
  }

  ElementShape
  CgnsSection::shape_of(const std::size_t element) const
  {
    const unsigned int own_type =
      type == cgns_mixed ? current_type(entries[starts[element]]) : type;
    ElementShape shape = cgns_types()[own_type].shape;
    if (own_type == cgns_polygon)
      shape.n_corners = starts[element + 1] - starts[element] - (has_heads ? 1 : 0);
    return shape;
  }

  ElementMesh::Nodes
  CgnsSection::nodes_of(const std::size_t element) const
  {
    return {entries.data() + starts[element] + (has_heads ? 1 : 0),
            entries.data() + starts[element + 1]};
  }

  ElementMesh::Nodes
  CgnsSection::corners_of(const std::size_t element) const
  {
    ElementMesh::Nodes nodes = nodes_of(element);
    nodes.resize(shape_of(element).n_corners);
    return nodes;
  }
} // namespace dealvem::internal
