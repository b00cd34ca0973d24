#ifndef dealvem_grid_generators_agglomeration_h
#define dealvem_grid_generators_agglomeration_h

#include <optional>

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// Joins cells of a list into polygons.
  class Agglomerator
  {
  public:
    explicit Agglomerator(const CellList &cells);

    /// Cut @p members into groups that are simple polygons of one material; one group if possible.
    std::vector<std::vector<unsigned int>>
    split(const std::vector<unsigned int> &members);

    /// The union of @p members if it is a simple polygon; otherwise @p defect says why not.
    std::optional<CellRecord>
    outline(const std::vector<unsigned int> &members, std::string &defect);

    /// A label below @p n_parts for each cell, from METIS.
    std::vector<unsigned int>
    partition(unsigned int n_parts) const;

  private:
    unsigned int
    neighbor(const unsigned int cell, const unsigned int corner) const
    {
      return edges[corner_edges[corner]].other_cell(cell);
    }

    /// Up to @p limit members of one material that hang together with the first, nearest first.
    std::vector<unsigned int>
    grow(const std::vector<unsigned int> &members, std::size_t limit);
    void
    mark(const std::vector<unsigned int> &members);

    bool
    is_marked(const unsigned int cell) const
    {
      return cell != invalid_index && marks[cell] == current_mark;
    }

    const CellList           &cells;
    std::vector<unsigned int> corner_edges, marks;
    std::vector<Edge>         edges;
    unsigned int              current_mark = 0;
  };
} // namespace dealvem::internal

#endif
