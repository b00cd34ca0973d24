#include "grid/formats/libraries/cgns_zone.h"

namespace dealvem::internal
{
  namespace
  {
    std::optional<CgnsRegion>
    read_cgns_region(const CgnsNode &node, const CgnsRegion::Kind kind)
    {
      CgnsRegion region = {&node, kind, {}, node.location(), {}, {}};
      for (const std::string name : {"PointRange", "PointList", "ElementRange", "ElementList"})
        if (const CgnsNode *indices = node.find(name))
          {
            (name.find("Range") != std::string::npos ? region.range : region.list) =
              indices->numbers();
            if (starts_with(name, "Element"))
              region.location = "FaceCenter";
            return region;
          }
      return std::nullopt;
    }

    /// The vertices that a region of a structured zone spans: the lowest and the highest index in
    /// each direction, from 0. Nothing if the indices are those of cells.
    std::optional<std::array<GridSize, 2>>
    cgns_box(const CgnsRegion &region, const CgnsZone &zone, const unsigned int dimension)
    {
      const std::string &place = region.node->place;
      require(region.range.size() == 2 * dimension,
              "'",
              place,
              "' has a range of ",
              counted(region.range.size(), "value"),
              ", not of ",
              2 * dimension,
              '.');
      // For IFaceCenter and its like, the other directions count cells.
      const std::size_t       normal = region.location.find("FaceCenter") == 1 ?
                                         std::string("IJK").find(region.location[0]) :
                                         std::string::npos;
      std::array<GridSize, 2> box{};
      bool                    reaches_last_vertex = false;
      for (unsigned int d = 0; d < dimension; ++d)
        {
          const std::size_t n_more = normal < dimension && d != normal ? 1 : 0,
                            a      = index_among(region.range[d], 1, zone.size[d] - n_more, place),
                            b      = index_among(
                              region.range[dimension + d], 1, zone.size[d] - n_more, place);
          box[0][d] = std::min(a, b);
          box[1][d] = std::max(a, b) + n_more;
          reaches_last_vertex |= a != b && box[1][d] + 1 == zone.size[d];
        }
      // Some programs say FaceCenter, and give vertices all the same.
      if (region.location == "Vertex" || normal < dimension || reaches_last_vertex)
        return box;
      return std::nullopt;
    }

    double
    cgns_vertex(const CgnsZone &zone, const GridSize &index)
    {
      return static_cast<double>(zone.first_vertex + 1 + index[0] +
                                 zone.size[0] * (index[1] + zone.size[1] * index[2]));
    }

    /// False unless the @p box is flat in just one direction.
    bool
    put_cgns_box(const std::array<GridSize, 2> &box,
                 const CgnsZone                &zone,
                 const std::string             &name,
                 ElementMesh                   &mesh)
    {
      std::vector<unsigned int> along;
      for (unsigned int d = 0; d < mesh.dimension; ++d)
        if (box[0][d] < box[1][d])
          along.push_back(d);
      if (along.size() + 1 != mesh.dimension)
        return false;
      ElementMesh::Group &group = mesh.boundaries.get(name, 0);
      const unsigned int  u = along[0], v = mesh.dimension == 3 ? along[1] : 2;
      const auto          corner = [&](const std::size_t i, const std::size_t j) {
        GridSize index = box[0];
        index[u]       = i;
        index[v]       = j;
        return cgns_vertex(zone, index);
      };
      for (std::size_t i = box[0][u]; i < box[1][u]; ++i)
        if (mesh.dimension == 2)
          mesh.put_side(group, {corner(i, 0), corner(i + 1, 0)});
        else
          for (std::size_t j = box[0][v]; j < box[1][v]; ++j)
            mesh.put_side(group,
                          {corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)});
      return true;
    }
  } // namespace

  std::vector<std::string>
  CgnsBase::families_of(const CgnsNode &node) const
  {
    std::vector<std::string> names;
    for (const char *label : {"FamilyName_t", "AdditionalFamilyName_t"})
      for (const CgnsNode *family : node.children(label))
        {
          std::string name = family->text();
          name.erase(0, name.rfind('/') + 1);
          if (const auto found = physical_groups.find(name); found != physical_groups.end())
            names.insert(names.end(), found->second.begin(), found->second.end());
          // Pointwise has this family for all that the user has put into none.
          else if (!name.empty() && name != "Unspecified")
            names.push_back(name);
        }
    return names;
  }

  std::vector<CgnsRegion>
  CgnsZone::read_regions() const
  {
    using Kind = CgnsRegion::Kind;
    std::vector<CgnsRegion> regions;
    const auto              add = [&](const CgnsNode &part, const Kind kind) {
      if (std::optional<CgnsRegion> region = read_cgns_region(part, kind))
        {
          region->names = base.families_of(part);
          regions.push_back(std::move(*region));
        }
    };
    for (const CgnsNode *conditions : node.children("ZoneBC_t"))
      for (const CgnsNode *condition : conditions->children("BC_t"))
        add(*condition, Kind::condition);
    for (const CgnsNode *subregion : node.children("ZoneSubRegion_t"))
      add(*subregion, Kind::subregion);
    for (const CgnsNode *connections : node.children("ZoneGridConnectivity_t"))
      for (const char *label : {"GridConnectivity1to1_t", "GridConnectivity_t"})
        for (const CgnsNode *connection : connections->children(label))
          {
            const auto properties = connection->children("GridConnectivityProperty_t");
            add(*connection,
                !properties.empty() && !properties[0]->children("Periodic_t").empty() ?
                  Kind::periodic :
                  Kind::contact);
          }

    // A family stands for its conditions. Where several lists of elements share one, their own
    // names tell them apart. Those of structured patches and of lists of vertices are made up by
    // the programs.
    std::map<std::string, unsigned int> n_members;
    for (const CgnsRegion &region : regions)
      if (!region.names.empty())
        ++n_members[region.names[0]];
    for (CgnsRegion &region : regions)
      if (region.names.empty() ||
          (!is_structured && region.location != "Vertex" && n_members[region.names[0]] > 1 &&
           region.names[0] != region.node->name && base.physical_groups.empty()))
        region.names.push_back(region.node->name);
    return regions;
  }

  std::vector<std::string>
  CgnsZone::material_names() const
  {
    const std::vector<std::string> families = base.families_of(node);
    return families.empty() && (is_structured || base.n_zones > 1) ? std::vector{node.name} :
                                                                     families;
  }

  void
  read_structured_cgns(const CgnsZone &zone, ElementMesh &mesh)
  {
    for (const CgnsRegion &region : zone.read_regions())
      for (const std::string &name : region.names)
        if (region.kind == CgnsRegion::Kind::contact)
          break;
        else if (region.location == "Vertex" && region.range.empty())
          {
            ElementMesh::Nodes nodes;
            for (std::size_t k = 0; k + mesh.dimension <= region.list.size(); k += mesh.dimension)
              {
                GridSize index{};
                for (unsigned int d = 0; d < mesh.dimension; ++d)
                  index[d] = index_among(region.list[k + d], 1, zone.size[d], region.node->place);
                nodes.push_back(cgns_vertex(zone, index));
              }
            mesh.add_node_set({name, 0, nodes, NodeSets::Role::part_of_group});
          }
        else if (const auto box =
                   region.range.empty() ? std::nullopt : cgns_box(region, zone, mesh.dimension);
                 !box || !put_cgns_box(*box, zone, name, mesh))
          mesh.note_unused("conditions or regions, which are not ranges of faces,",
                           region.node->name);

    mesh.add_grid(zone.size, zone.first_vertex + 1);
    for (const std::string &name : zone.material_names())
      {
        ElementMesh::Group &group = mesh.materials.get(name, 0);
        for (std::size_t cell = zone.first_cell; cell < mesh.n_cells(); ++cell)
          mesh.put_cell(group, cell);
      }
  }
} // namespace dealvem::internal
