#ifndef dealvem_grid_formats_libraries_exodus_blocks_h
#define dealvem_grid_formats_libraries_exodus_blocks_h

#include "grid/formats/libraries/container.h"
#include "grid/formats/libraries/element_mesh.h"

namespace dealvem::internal
{
  /// A block or a set of Exodus II.
  struct ExodusEntity
  {
    /// Its place in the file from 1, with which the names of its arrays end.
    std::size_t number = 0;
    double      id     = 0;
    /// Made up from the id, unless #is_named.
    std::string name;
    bool        is_named = false;
  };

  /// The entities whose ids and names are in the arrays that begin with @p prefix, such as "ss".
  /// No two get the same name.
  std::vector<ExodusEntity>
  read_exodus_entities(Container &file, const std::string &prefix, const std::string &kind);

  /// Elements or faces of one type.
  struct ExodusBlock : ExodusEntity
  {
    /// The nodes of an element, or the faces of a polyhedron.
    ElementMesh::Nodes
    entries_of(std::size_t element) const;

    /// Of the lists with no fixed length, this is the shape of the given @p element.
    ElementShape
    shape_of(std::size_t element) const;

    ElementMesh::Nodes
    corners_of(std::size_t element) const;

    bool
    has_polyhedra() const
    {
      return shape.dimension == 3 && shape.n_corners == 0;
    }

    /// Polygons and polyhedra have no corners here.
    ElementShape shape;
    /// Whether the type's name says that it is a shell.
    bool is_shell = false;
    /// The index of its first element among all blocks', and how many it has.
    std::size_t first = 0, size = 0;
    /// The index of its first element in the mesh, if its elements are cells.
    std::size_t first_cell = 0;

    std::vector<double> entries;
    /// Empty if all elements have the same number of entries.
    std::vector<std::size_t> offsets;
  };

  enum class ExodusBlocks
  {
    elements,
    faces
  };

  /// Those that are not empty.
  std::vector<ExodusBlock>
  read_exodus_blocks(Container &file, ExodusBlocks kind);

  /// Named attributes, and the variables of the last time step.
  void
  read_exodus_arrays(Container &file, const std::vector<ExodusBlock> &blocks, ElementMesh &mesh);

  /// The corners of each side of a standard solid, in the order of Exodus II.
  const SolidFaces &
  exodus_sides(unsigned int n_corners);
} // namespace dealvem::internal

#endif
