#ifndef dealvem_grid_formats_reservoir_corner_point_grid_h
#define dealvem_grid_formats_reservoir_corner_point_grid_h

#include "grid/formats/common/parsers.h"
#include "grid/formats/reservoir/cell_properties.h"

namespace dealvem::internal
{
  /// What a deck says about its grid. Each cell has its corners on four straight lines, the
  /// pillars. The sides of a cell are numbered I-, I+, J-, J+, K-, K+.
  struct CornerPointGrid
  {
    std::size_t
    n(const unsigned int direction) const
    {
      return properties.grid.end[direction];
    }

    /// Counted from 0.
    std::array<std::size_t, 3>
    ijk(const std::size_t cell) const
    {
      return {{cell % n(0), cell / n(0) % n(1), cell / n(0) / n(1)}};
    }

    std::string
    cell_name(const std::size_t cell) const
    {
      const auto [i, j, k] = ijk(cell);
      return concat("the cell I, J, K = ", i + 1, ", ", j + 1, ", ", k + 1);
    }

    /// The place in #zcorn. The bits of @p corner tell the far side along I, J and K.
    std::size_t
    corner_index(const std::size_t cell, const unsigned int corner) const
    {
      const auto [i, j, k] = ijk(cell);
      return 2 * i + corner % 2 +
             2 * n(0) * (2 * j + corner / 2 % 2 + 2 * n(1) * (2 * k + corner / 4));
    }

    /// Two points on each pillar, and the z of each corner.
    std::vector<double> coord, zcorn;
    CellProperties      properties;
    std::vector<bool>   is_active;

    std::vector<std::string> fault_names;
    /// Pairs of 6 cell + side and the index of a fault, sorted.
    std::vector<std::pair<std::size_t, unsigned int>> fault_sides;
  };

  /// Read a file and those that it includes. The @p mesh takes the warnings.
  CornerPointGrid
  read_corner_point_grid(const MeshFile &file, FileMesh &mesh);

  /// Make pillars and corners from the arrays DX, DY, DZ and TOPS.
  void
  place_blocks(CornerPointGrid &grid, FileMesh &mesh);
} // namespace dealvem::internal

#endif
