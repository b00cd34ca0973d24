#include "grid/repair/pillars/column_faces.h"

namespace dealvem::internal
{
  void
  ColumnFaces::add(const Face &face, std::vector<unsigned int> &loop)
  {
    loop.erase(std::unique(loop.begin(), loop.end()), loop.end());
    if (loop.size() > 1 && loop.back() == loop[0])
      loop.pop_back();
    if (loop.size() < 3)
      return;
    faces.push_back(face);
    vertices.insert(vertices.end(), loop.begin(), loop.end());
    offsets.push_back(vertices.size());
  }

  std::pair<std::vector<std::size_t>, std::vector<std::size_t>>
  ColumnFaces::sides_by_cell(const std::size_t n_cells) const
  {
    std::vector<std::size_t> starts(n_cells + 1);
    for (const Face &face : faces)
      for (const unsigned int cell : face.cells)
        if (cell != invalid_index)
          ++starts[cell];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::size_t> sides(starts.back());
    for (std::size_t side = 2 * faces.size(); side-- > 0;)
      if (const unsigned int cell = faces[side / 2].cells[side % 2]; cell != invalid_index)
        sides[--starts[cell]] = side;
    return {std::move(starts), std::move(sides)};
  }
} // namespace dealvem::internal
