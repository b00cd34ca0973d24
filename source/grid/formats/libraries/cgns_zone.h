#ifndef dealvem_grid_formats_libraries_cgns_zone_h
#define dealvem_grid_formats_libraries_cgns_zone_h

#include "grid/formats/libraries/cgns_node.h"
#include "grid/formats/libraries/element_mesh.h"

namespace dealvem::internal
{
  /// What the zones of a base share.
  struct CgnsBase
  {
    /// The families of a zone, a section or a boundary condition.
    std::vector<std::string>
    families_of(const CgnsNode &node) const;

    double      version = 0;
    std::size_t n_zones = 0;
    /// Gmsh makes a family of each entity, and lists the physical groups in it.
    std::map<std::string, std::vector<std::string>> physical_groups = {};
  };

  /// A part of a zone that has a name: a boundary condition, a subregion or a connection.
  struct CgnsRegion
  {
    enum class Kind
    {
      condition,
      subregion,
      /// To another zone that it touches.
      contact,
      periodic
    };

    const CgnsNode *node;
    Kind            kind;
    /// Of its groups.
    std::vector<std::string> names;
    std::string              location;
    /// The first and the last index, or else all of them.
    std::vector<double> range, list;
  };

  struct CgnsZone
  {
    std::vector<CgnsRegion>
    read_regions() const;

    /// The groups that all its cells are in, unless their sections tell more.
    std::vector<std::string>
    material_names() const;

    const CgnsNode &node;
    const CgnsBase &base;
    bool            is_structured = false;
    GridSize        size          = {{1, 1, 1}};
    /// How many the zones before it have, and how many it has.
    std::size_t first_vertex = 0, first_cell = 0, n_vertices = 0;
    double      n_declared_cells = 0;
  };

  /// These add the cells and the groups, after the vertices.
  void
  read_structured_cgns(const CgnsZone &zone, ElementMesh &mesh);
  void
  read_unstructured_cgns(const CgnsZone &zone, ElementMesh &mesh);
} // namespace dealvem::internal

#endif
