#ifndef dealvem_grid_internal_ancestry_h
#define dealvem_grid_internal_ancestry_h

#include <cstdint>
#include <vector>

namespace dealvem::internal
{
  /// One cut on the way from a cell of the first mesh to a present cell, with what it takes to undo
  /// that cut.
  struct Generation
  {
    /// Which of the children leads on, and how many there were.
    std::uint8_t child, n_children;
    /// The highest level among the parent's neighbors when it was cut.
    std::uint16_t neighbor_level;
    /// For a polygon, a hash that tells which vertex was its first. For a polyhedron, 1 if its
    /// children are not of its own kind.
    std::uint32_t detail;
  };

  /// Where a cell comes from.
  struct Ancestry
  {
    /// The number of the cell in the first mesh.
    std::uint64_t root = 0;
    /// Empty for a cell of the first mesh.
    std::vector<Generation> generations = {};
  };

  /// The same for a list of cells. It is empty on a mesh that was never cut, whose cells are their
  /// own roots.
  struct Ancestries
  {
    unsigned int
    level(const unsigned int cell) const
    {
      return empty() ? 0 : offsets[cell + 1] - offsets[cell];
    }

    bool
    empty() const
    {
      return roots.empty();
    }

    std::vector<std::uint64_t> roots;
    std::vector<std::uint64_t> offsets;
    std::vector<Generation>    generations;
  };
} // namespace dealvem::internal

#endif
