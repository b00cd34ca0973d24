#ifndef dealvem_grid_formats_libraries_cgns_sections_h
#define dealvem_grid_formats_libraries_cgns_sections_h

#include "grid/formats/libraries/cgns_zone.h"

namespace dealvem::internal
{
  /// The elements with consecutive numbers that one node of an unstructured zone has.
  class CgnsSection
  {
  public:
    CgnsSection(const CgnsNode &node, const CgnsZone &zone);

    std::size_t
    size() const
    {
      return starts.size() - 1;
    }

    /// A polyhedron has no corners here.
    ElementShape
    shape_of(std::size_t element) const;

    /// With the numbers of the whole mesh. For a polyhedron, the signed numbers of its faces.
    ElementMesh::Nodes
    nodes_of(std::size_t element) const;

    ElementMesh::Nodes
    corners_of(std::size_t element) const;

    /// Sandia's programs may leave the nodes of faces at 0, and tell only whose faces they are.
    bool
    lacks_nodes() const;

    /// @p corners_of_solid takes the number of an element.
    void
    take_nodes_from_parents(const std::function<ElementMesh::Nodes(double)> &corners_of_solid);

    const CgnsNode *node;
    /// The number of its first element, and the code of its ElementType_t.
    double       first = 0;
    unsigned int type  = 0;
    /// The index in the mesh of each element that has become a cell.
    std::vector<unsigned int> cells;

  private:
    unsigned int
    current_type(double code) const;

    void
    find_starts(double n_elements);

    const CgnsZone          *zone;
    std::vector<double>      entries;
    std::vector<std::size_t> starts = {0};
    /// Whether each element begins with its type or its length.
    bool has_heads = false;
  };
} // namespace dealvem::internal

#endif
