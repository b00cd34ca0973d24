#ifndef dealvem_grid_formats_vtk_piece_h
#define dealvem_grid_formats_vtk_piece_h

#include <map>

#include "grid/formats/file_mesh.h"

namespace dealvem::internal
{
  /// What the legacy and the XML formats of VTK have in common.
  struct VTKPiece
  {
    /// VTK's cell types for the four lists of a POLYDATA set.
    static constexpr double vertices = 2, lines = 4, strips = 6, polygons = 7;

    /// Whether a cell array of this name holds ids.
    static bool
    is_id_array(const std::string &lower_case_name);

    /// Append cells whose vertices end at @p ends in @p indices.
    void
    add_cells(const std::vector<double> &ends, const std::vector<double> &indices);

    void
    add_to(FileMesh &mesh) const;

    std::vector<double>                        points, types, connectivity;
    std::vector<std::size_t>                   offsets = {0};
    std::map<std::string, std::vector<double>> id_arrays;
  };
} // namespace dealvem::internal

#endif
