#include "grid/formats/libraries/cgns_sections.h"

namespace dealvem::internal
{
  namespace
  {
    class UnstructuredCgnsReader
    {
    public:
      UnstructuredCgnsReader(const CgnsZone &zone, ElementMesh &mesh)
        : zone(zone)
        , mesh(mesh)
        , regions(zone.read_regions())
      {
        for (const CgnsNode *node : zone.node.children("Elements_t"))
          if (sections.emplace_back(*node, zone).size() == 0)
            sections.pop_back();
        std::stable_sort(sections.begin(), sections.end(), [](const auto &a, const auto &b) {
          return a.first < b.first;
        });
        for (CgnsSection &section : sections)
          if (section.lacks_nodes())
            section.take_nodes_from_parents([&](const double number) {
              const auto [parent, e] = find_element(number, section.node->place);
              require(parent->shape_of(e).dimension == 3 && parent->shape_of(e).n_corners > 0,
                      "'",
                      section.node->place,
                      "' has no nodes, and its parent ",
                      number,
                      " is not a standard solid.");
              return parent->corners_of(e);
            });
      }

      void
      read()
      {
        for (const CgnsRegion &region : regions)
          if (region.kind == Kind::contact)
            note_contact(region);
        for (const CgnsRegion &region : regions)
          if (region.kind != Kind::contact && is_on_vertices(region))
            add_vertex_region(region);
        add_cells();
        if (mesh.n_cells() == zone.first_cell && mesh.dimension == 3)
          add_cells_from_parents();
        has_material.resize(mesh.n_cells() - zone.first_cell);
        check_cell_count();
        for (const CgnsRegion &region : regions)
          if (region.kind != Kind::contact && !is_on_vertices(region))
            add_element_region(region);
        add_materials();
        add_side_sections();
      }

    private:
      using Nodes = ElementMesh::Nodes;
      using Kind  = CgnsRegion::Kind;

      /// Some programs count the faces and lines too.
      void
      check_cell_count()
      {
        double n_elements = 0;
        for (const CgnsSection &section : sections)
          n_elements += static_cast<double>(section.size());
        const double n = zone.n_declared_cells;
        if (has_material.empty())
          mesh.note_unused("zones without cells", zone.node.name);
        else if (n > static_cast<double>(has_material.size()) && n != n_elements)
          mesh.file.warn("The zone '",
                         zone.node.name,
                         "' declares ",
                         n,
                         " cells, but its sections have only ",
                         has_material.size(),
                         '.');
      }

      /// The section of an element, and its index there.
      std::pair<const CgnsSection *, std::size_t>
      find_element(const double number, const std::string &place) const
      {
        const auto next = std::partition_point(
          sections.begin(), sections.end(), [&](const auto &s) { return s.first <= number; });
        if (next == sections.begin() ||
            number - next[-1].first >= static_cast<double>(next[-1].size()))
          fail("'", place, "' refers to the element ", number, ", which no section has.");
        // An index would be ambiguous.
        if (next - sections.begin() > 1 &&
            number - next[-2].first < static_cast<double>(next[-2].size()))
          fail("'",
               place,
               "' refers to the element ",
               number,
               ", which both '",
               next[-2].node->name,
               "' and '",
               next[-1].node->name,
               "' have.");
        return {&next[-1], static_cast<std::size_t>(number - next[-1].first)};
      }

      /// Some programs list faces and leave out the location.
      bool
      is_on_vertices(const CgnsRegion &region) const
      {
        const std::vector<double> &indices = region.range.empty() ? region.list : region.range;
        return region.location == "Vertex" &&
               std::all_of(indices.begin(), indices.end(), [&](const double k) {
                 return k <= static_cast<double>(zone.n_vertices);
               });
      }

      /// Vertices get the numbers of the whole mesh.
      Nodes
      indices_of(const CgnsRegion &region) const
      {
        Nodes indices = region.list;
        // Gmsh gives an entity without elements a range that ends before it starts.
        if (region.range.size() == 2 && region.range[1] == region.range[0] - 1)
          return {};
        if (!region.range.empty())
          {
            const double length =
              region.range.size() == 2 ? std::abs(region.range[1] - region.range[0]) + 1 : 0;
            require(length >= 1 && length <= 100 * static_cast<double>(zone.n_vertices),
                    "'",
                    region.node->place,
                    "' has no range that fits its zone.");
            mesh.count_members(static_cast<std::size_t>(length));
            indices.resize(static_cast<std::size_t>(length));
            std::iota(indices.begin(), indices.end(), std::min(region.range[0], region.range[1]));
          }
        if (is_on_vertices(region))
          for (double &index : indices)
            index = static_cast<double>(zone.first_vertex + 1 +
                                        index_among(index, 1, zone.n_vertices, region.node->place));
        return indices;
      }

      void
      note_contact(const CgnsRegion &region)
      {
        if (region.location == "CellCenter")
          return;
        const Nodes indices = indices_of(region);
        (is_on_vertices(region) ? contact_vertices : contact_elements)
          .insert(indices.begin(), indices.end());
      }

      bool
      is_contact(const CgnsSection &section, const std::size_t e) const
      {
        const Nodes corners = section.corners_of(e);
        return contact_elements.count(section.first + static_cast<double>(e)) > 0 ||
               std::all_of(corners.begin(), corners.end(), [&](const double corner) {
                 return contact_vertices.count(corner) > 0;
               });
      }

      bool
      is_side(const CgnsSection &section, const std::size_t e) const
      {
        return section.shape_of(e).dimension + 1 == mesh.dimension;
      }

      /// The section of sides that has the name or the @p nodes of a region. It is the more exact,
      /// since nodes may span further sides.
      const CgnsSection *
      twin_of(const CgnsRegion &region, const Nodes &nodes)
      {
        if (twins_by_name.empty())
          for (const CgnsSection &section : sections)
            {
              std::set<double> own;
              std::size_t      e = 0;
              for (; e < section.size() && is_side(section, e); ++e)
                for (const double node : section.nodes_of(e))
                  own.insert(node);
              twins_by_name[section.node->name] = e == section.size() ? &section : nullptr;
              if (e == section.size() && own.size() < zone.n_vertices)
                twins_by_nodes[own] = &section;
            }
        for (const std::string &name : {region.node->name, region.names[0]})
          if (const auto found = twins_by_name.find(name);
              found != twins_by_name.end() && found->second != nullptr)
            return found->second;
        const auto found = twins_by_nodes.find(std::set(nodes.begin(), nodes.end()));
        return found != twins_by_nodes.end() ? found->second : nullptr;
      }

      void
      add_vertex_region(const CgnsRegion &region)
      {
        const Nodes nodes = indices_of(region);
        if (const CgnsSection *twin = twin_of(region, nodes))
          {
            std::vector<Nodes> sides(twin->size());
            for (std::size_t e = 0; e < sides.size(); ++e)
              sides[e] = twin->corners_of(e);
            put_sides(region, sides);
          }
        else
          for (const std::string &name : region.names)
            mesh.add_node_set({name,
                               0,
                               nodes,
                               region.kind == Kind::periodic ? NodeSets::Role::numbered :
                                                               NodeSets::Role::part_of_group});
      }

      /// A periodic connection names only sides that have no condition.
      void
      put_sides(const CgnsRegion &region, const std::vector<Nodes> &sides)
      {
        for (const std::string &name : region.names)
          if (region.kind == Kind::periodic)
            mesh.add_spare_group(name, sides);
          else
            for (const Nodes &side : sides)
              mesh.put_side(mesh.boundaries.get(name, id_in_name(name)), side);
      }

      /// A negative number reverses the face.
      void
      add_polyhedron(const Nodes &faces, const std::string &place)
      {
        require(mesh.dimension == 3,
                "'",
                place,
                "' lists polygons by their edges. Save them as NGON_n, by their vertices.");
        mesh.add_polyhedron();
        for (const double face : faces)
          {
            const auto [section, e]             = find_element(std::abs(face), place);
            std::vector<unsigned char> &n_cells = n_cells_of_faces[section];
            n_cells.resize(section->size());
            require(is_side(*section, e) && ++n_cells[e] <= 2,
                    "'",
                    place,
                    "' refers to the element ",
                    std::abs(face),
                    ", which is not a face, or belongs to three cells.");
            Nodes loop = section->corners_of(e);
            if (face < 0)
              std::reverse(loop.begin(), loop.end());
            mesh.add_face(loop);
          }
      }

      void
      add_cells()
      {
        for (CgnsSection &section : sections)
          for (std::size_t e = 0; e < section.size(); ++e)
            if (const ElementShape shape = section.shape_of(e); shape.dimension >= mesh.dimension)
              {
                section.cells.resize(section.size(), invalid_index);
                section.cells[e] = mesh.n_cells();
                if (shape.n_corners == 0)
                  add_polyhedron(section.nodes_of(e), section.node->place);
                else if (shape.dimension == mesh.dimension)
                  mesh.add_cell(shape, section.nodes_of(e));
                else
                  fail("'",
                       section.node->place,
                       "' has solids, but its base declares cells of two dimensions.");
              }
      }

      /// Each face may name the cells on its two sides, or 0. It points out of the first.
      void
      add_cells_from_parents()
      {
        std::map<double, Nodes> faces_of_cells;
        for (const CgnsSection &section : sections)
          {
            const CgnsNode *table   = section.node->find("ParentElements");
            const auto      n       = static_cast<double>(section.size());
            const Nodes     parents = table != nullptr ? table->exactly(2 * n) :
                                      section.node->find("ParentData") != nullptr ?
                                                         section.node->at("ParentData").exactly(4 * n) :
                                                         Nodes();
            for (std::size_t e = 0; e < section.size() && !parents.empty(); ++e)
              for (const std::size_t side : {0, 1})
                if (const double cell = parents[side * section.size() + e]; cell > 0)
                  faces_of_cells[cell].push_back((side == 0 ? 1 : -1) *
                                                 (section.first + static_cast<double>(e)));
          }
        for (const auto &[number, faces] : faces_of_cells)
          {
            cells_without_section[number] = mesh.n_cells();
            add_polyhedron(faces, zone.node.place);
          }
      }

      void
      add_element_region(const CgnsRegion &region)
      {
        std::vector<Nodes> sides;
        bool               is_all_contact = true;
        for (const double number : indices_of(region))
          {
            const auto put_cell = [&](const std::size_t cell) {
              for (const std::string &name : region.names)
                mesh.put_cell(mesh.materials.get(name, id_in_name(name)), cell);
              if (region.kind == Kind::condition)
                has_material[cell - zone.first_cell] = true;
            };
            if (region.location == "CellCenter" && cells_without_section.count(number) > 0)
              put_cell(cells_without_section[number]);
            else if (const auto [section, e] = find_element(number, region.node->place);
                     is_side(*section, e))
              {
                is_all_contact = is_all_contact && is_contact(*section, e);
                sides.push_back(section->corners_of(e));
              }
            else if (section->shape_of(e).dimension == mesh.dimension)
              put_cell(section->cells[e]);
            else
              mesh.note_unused("conditions on lines or points", region.names[0]);
          }
        put_sides(region, sides);
        // With ids on both of its sides, a contact of two zones would be taken for a wall.
        if (!sides.empty() && is_all_contact)
          for (const std::string &name : region.names)
            mesh.file.source.tied_groups.insert(to_lower(name));
      }

      /// Sections that only part the cells by their type do not hide the zone's name.
      void
      add_materials()
      {
        std::set<unsigned int> types;
        bool                   are_parts = false;
        for (const CgnsSection &section : sections)
          are_parts |= !section.cells.empty() && !types.insert(section.type).second;
        const auto put = [&](const std::vector<std::string>  &names,
                             const std::vector<unsigned int> &cells) {
          for (const std::string &name : names)
            {
              ElementMesh::Group &group = mesh.materials.get(name, 0);
              for (const unsigned int cell : cells)
                if (cell != invalid_index && !has_material[cell - zone.first_cell])
                  mesh.put_cell(group, cell);
            }
        };
        const std::vector<std::string> of_zone = zone.material_names();
        for (const CgnsSection &section : sections)
          if (const std::vector<std::string> families = zone.base.families_of(*section.node);
              !families.empty())
            put(families, section.cells);
          else
            put(of_zone.empty() || are_parts ? std::vector{section.node->name} : of_zone,
                section.cells);
        std::vector<unsigned int> others(cells_without_section.size());
        std::iota(others.begin(), others.end(), zone.first_cell);
        put(of_zone, others);
      }

      /// A section names its sides where no condition does. The faces of polyhedra count only if
      /// all in the section are boundary.
      void
      add_side_sections()
      {
        for (const CgnsSection &section : sections)
          {
            const std::vector<unsigned char> &n_cells = n_cells_of_faces[&section];
            // Salome names a section for its type and range, as in "QUAD_4 41 - 65".
            const bool is_unnamed =
              section.node->name.find(concat(' ', section.first, " - ")) != std::string::npos;
            if (is_unnamed || std::count(n_cells.begin(), n_cells.end(), 2) > 0)
              continue;
            std::vector<Nodes> sides;
            for (std::size_t e = 0; e < section.size(); ++e)
              if (section.shape_of(e).dimension + 1 < mesh.dimension)
                mesh.note_unused("sections of lines or points", section.node->name);
              else if (is_side(section, e) && !is_contact(section, e))
                sides.push_back(section.corners_of(e));
            mesh.add_spare_group(section.node->name, std::move(sides));
          }
      }

      const CgnsZone          &zone;
      ElementMesh             &mesh;
      std::vector<CgnsRegion>  regions;
      std::vector<CgnsSection> sections;
      /// Where the zone touches others.
      std::set<double>                                          contact_vertices, contact_elements;
      std::map<std::string, const CgnsSection *>                twins_by_name;
      std::map<std::set<double>, const CgnsSection *>           twins_by_nodes;
      std::map<const CgnsSection *, std::vector<unsigned char>> n_cells_of_faces;
      std::map<double, unsigned int>                            cells_without_section;
      /// For each of the zone's cells, whether a condition names it.
      std::vector<bool> has_material;
    };
  } // namespace

  void
  read_unstructured_cgns(const CgnsZone &zone, ElementMesh &mesh)
  {
    UnstructuredCgnsReader(zone, mesh).read();
  }
} // namespace dealvem::internal
