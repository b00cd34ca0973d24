#ifndef dealvem_grid_mesh_checks_h
#define dealvem_grid_mesh_checks_h

#include <string>

#include "grid/cell_list.h"

namespace dealvem::internal
{
  constexpr unsigned int max_vertices_per_cell = 10000;

  /// Where the cells came from, so that a message can point there.
  struct MeshSource
  {
    std::vector<unsigned int> cell_lines;
    unsigned int              first_vertex_number = 0;

    std::string
    cell_name(unsigned int cell) const;
  };

  /// Throws unless each cell is simple and has an area. Orients them, and counts those it reversed.
  unsigned int
  orient_and_check_cells(CellList &cells, const MeshSource &source);

  /// Throws if an edge has three cells, or two on one side.
  std::vector<OpenFace>
  checked_open_faces(const CellList &cells, const MeshSource &source);

  /// Throws if two cells cover the same area. @p sizes is the local length scale at each vertex.
  void
  check_no_overlap(const CellList              &cells,
                   const std::vector<OpenFace> &boundary,
                   const std::vector<double>   &sizes,
                   const MeshSource            &source);
} // namespace dealvem::internal

#endif
