#ifndef dealvem_grid_repair_pillars_column_faces_h
#define dealvem_grid_repair_pillars_column_faces_h

#include "grid/repair/pillars/pillar_columns.h"

namespace dealvem::internal
{
  /// The faces of a conforming mesh of a corner-point grid, each stored once.
  struct ColumnFaces
  {
    struct Face
    {
      /// The grid's cells, of which one may be invalid_index. The normal points out of the first.
      std::array<unsigned int, 2> cells;
      /// The side of each cell that the face is a part of.
      std::array<unsigned char, 2> sides;
      /// Whether it is on the first or the last horizon of a column.
      bool ends_column;
    };

    /// Nothing is added if fewer than three vertices of the @p loop differ.
    void
    add(const Face &face, std::vector<unsigned int> &loop);

    /// Twice the index of each face, plus 1 for its second cell, sorted by those cells. The
    /// result's first list has the start of each of the @p n_cells, and the end.
    std::pair<std::vector<std::size_t>, std::vector<std::size_t>>
    sides_by_cell(std::size_t n_cells) const;

    std::vector<Face>         faces;
    std::vector<std::size_t>  offsets = {0};
    std::vector<unsigned int> vertices;

    /// For an edge of a horizon, by its ends in ascending order, the vertices on it in that order.
    std::map<std::pair<unsigned int, unsigned int>, std::vector<unsigned int>> crossings;
  };

  /// Match the two columns at each pair of pillars. Adds the vertices where their edges cross.
  void
  add_side_faces(PillarColumns                                  &stacks,
                 const std::function<std::string(unsigned int)> &cell_name,
                 ColumnFaces                                    &faces);

  /// Add the tops and bottoms of the cells, after their sides.
  void
  add_horizon_faces(PillarColumns &stacks, ColumnFaces &faces);
} // namespace dealvem::internal

#endif
