#include "grid/formats/libraries/cgns_zone.h"
#include "grid/formats/libraries/library_formats.h"

namespace dealvem::internal
{
  namespace
  {
    /// The values of an @p array on a grid of this @p size, without the layers of ghosts that its
    /// @p parent declares. Nothing if their number is another.
    std::optional<std::vector<double>>
    cgns_values(const CgnsNode &array, const CgnsNode &parent, const GridSize &size)
    {
      const std::vector<const CgnsNode *> rinds = parent.children("Rind_t");
      std::vector<double>       rind = rinds.empty() ? std::vector<double>() : rinds[0]->numbers();
      const std::vector<double> values = array.numbers();
      rind.resize(6);
      GridSize before{}, whole{};
      double   n = 1;
      for (std::size_t d = 0; d < 3; ++d)
        {
          before[d] = index_among(rind[2 * d], 0, values.size() + 1, parent.place);
          whole[d] =
            before[d] + size[d] + index_among(rind[2 * d + 1], 0, values.size() + 1, parent.place);
          n *= static_cast<double>(whole[d]);
        }
      if (n != static_cast<double>(values.size()))
        return std::nullopt;
      std::vector<double> inner;
      for (std::size_t k = before[2]; k < before[2] + size[2]; ++k)
        for (std::size_t j = before[1]; j < before[1] + size[1]; ++j)
          {
            const double *row = values.data() + before[0] + whole[0] * (j + whole[1] * k);
            inner.insert(inner.end(), row, row + size[0]);
          }
      return inner;
    }

    void
    read_cgns_vertices(CgnsZone &zone, ElementMesh &mesh)
    {
      const CgnsNode &grid = zone.node.at("GridCoordinates");
      // meshio does not write the sizes.
      std::vector<double> sizes = zone.node.numbers();
      if (sizes.empty())
        sizes = {static_cast<double>(grid.at("CoordinateX").numbers().size()), 0, 0};
      const std::size_t n_directions = zone.is_structured ? mesh.dimension : 1;
      require(sizes.size() == 3 * n_directions,
              "'",
              zone.node.place,
              "' has ",
              sizes.size(),
              " sizes, not ",
              3 * n_directions,
              '.');
      for (std::size_t d = 0; d < n_directions; ++d)
        {
          require(sizes[d] >= 2 && sizes[d] < invalid_index,
                  "'",
                  zone.node.place,
                  "' declares ",
                  sizes[d],
                  " vertices.");
          zone.size[d] = static_cast<std::size_t>(sizes[d]);
        }

      zone.n_declared_cells = zone.is_structured ? 0 : sizes[1];

      std::array<std::vector<double>, 3> coordinates;
      unsigned int                       n_axes = 0;
      for (unsigned int d = 0; d < 3; ++d)
        if (const CgnsNode *axis = grid.find(concat("Coordinate", "XYZ"[d])))
          {
            std::optional<std::vector<double>> values = cgns_values(*axis, grid, zone.size);
            if (!values)
              fail("'",
                   axis->place,
                   "' does not have the ",
                   sizes[0] * static_cast<double>(zone.size[1] * zone.size[2]),
                   " values that its zone declares.");
            coordinates[d] = std::move(*values);
            ++n_axes;
          }
      require(n_axes >= mesh.dimension,
              "'",
              grid.place,
              "' lacks one of CoordinateX, CoordinateY and CoordinateZ. Only "
              "Cartesian coordinates are read.");
      mesh.add_vertices(coordinates);
      zone.n_vertices = mesh.file.n_vertices() - zone.first_vertex;
    }

    /// Of the arrays with one name, that of the last time step counts, or else the last one.
    void
    read_cgns_arrays(const CgnsZone &zone, ElementMesh &mesh)
    {
      std::set<std::string> latest;
      for (const CgnsNode *history : zone.node.children("ZoneIterativeData_t"))
        for (const CgnsNode *pointers : history->children("DataArray_t"))
          if (pointers->name.find("Pointers") != std::string::npos)
            if (const std::vector<std::string> names = pointers->lines(); !names.empty())
              latest.insert(names.back());
      std::vector<const CgnsNode *> solutions = zone.node.children("DiscreteData_t");
      for (const CgnsNode *solution : zone.node.children("FlowSolution_t"))
        solutions.push_back(solution);
      std::reverse(solutions.begin(), solutions.end());
      std::stable_partition(solutions.begin(), solutions.end(), [&](const CgnsNode *solution) {
        return latest.count(solution->name) > 0;
      });

      GridSize cells = {{mesh.n_cells() - zone.first_cell, 1, 1}};
      for (unsigned int d = 0; d < mesh.dimension && zone.is_structured; ++d)
        cells[d] = zone.size[d] - 1;
      std::set<std::pair<std::string, std::string>> known;
      for (const CgnsNode *solution : solutions)
        {
          const std::string location = solution->location();
          const bool        is_whole = (location == "Vertex" || location == "CellCenter") &&
                                solution->find("PointList") == nullptr &&
                                solution->find("PointRange") == nullptr;
          for (const CgnsNode *array : solution->children("DataArray_t"))
            if (!known.emplace(location, array->name).second)
              continue;
            else if (const auto values =
                       is_whole ?
                         cgns_values(*array, *solution, location == "Vertex" ? zone.size : cells) :
                         std::nullopt;
                     !values)
              mesh.note_unused("arrays, which do not have one value for each cell or vertex,",
                               array->name);
            else if (location == "Vertex")
              mesh.file.add_array(
                FileMesh::ArrayPlace::vertices, array->name, 1, zone.first_vertex, *values);
            else
              mesh.add_cell_array(array->name, 1, zone.first_cell, *values);
        }
    }

    /// 0 for a base without zones. meshio does not write the dimension.
    unsigned int
    cgns_cell_dimension(const CgnsNode &base)
    {
      const std::vector<double> dimensions = base.numbers();
      return base.children("Zone_t").empty() ? 0 :
             dimensions.empty()              ? 3 :
                                               index_among(dimensions[0], 0, 4, base.place);
    }

    CgnsBase
    read_cgns_base(const CgnsNode &root, const CgnsNode &node)
    {
      const CgnsNode *version = root.find("CGNSLibraryVersion");
      CgnsBase        base    = {version != nullptr ? version->exactly(1)[0] : 4,
                       node.children("Zone_t").size()};
      for (const CgnsNode *family : node.children("Family_t"))
        if (const std::string &name = family->name;
            name.find_first_of("PLSV") == 0 && name.find('_') == 1 &&
            name.find_first_not_of("0123456789", 2) == std::string::npos)
          for (const CgnsNode *group : family->children("FamilyName_t"))
            base.physical_groups[name].push_back(group->text());
      return base;
    }
  } // namespace

  FileMesh
  parse_cgns(Container &file)
  {
    const CgnsNode                      root(file);
    const std::vector<const CgnsNode *> bases = root.children("CGNSBase_t");
    require(!bases.empty(), "the file has no mesh: no node has the type CGNSBase_t.");
    const CgnsNode &chosen =
      **std::max_element(bases.begin(), bases.end(), [](const auto *a, const auto *b) {
        return cgns_cell_dimension(*a) < cgns_cell_dimension(*b);
      });
    ElementMesh mesh(cgns_cell_dimension(chosen));
    for (const CgnsNode *other : bases)
      if (other != &chosen && cgns_cell_dimension(*other) > 0)
        mesh.file.warn("The base '",
                       other->name,
                       "' is not used. Of the file's bases, only '",
                       chosen.name,
                       "' is read.");

    const CgnsBase base = read_cgns_base(root, chosen);
    for (const CgnsNode *node : chosen.children("Zone_t"))
      {
        CgnsZone zone     = {*node, base, node->text_of("ZoneType_t") == "Structured"};
        zone.first_vertex = mesh.file.n_vertices();
        zone.first_cell   = mesh.n_cells();
        read_cgns_vertices(zone, mesh);
        (zone.is_structured ? read_structured_cgns : read_unstructured_cgns)(zone, mesh);
        read_cgns_arrays(zone, mesh);
        // The repair joins the zones, and closes the seam of a grid that runs round a body.
        mesh.file.source.repeats_vertices |= zone.is_structured || base.n_zones > 1;
      }
    return mesh.finish();
  }
} // namespace dealvem::internal
