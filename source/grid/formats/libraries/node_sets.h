#ifndef dealvem_grid_formats_libraries_node_sets_h
#define dealvem_grid_formats_libraries_node_sets_h

#include <map>
#include <string>
#include <vector>

namespace dealvem::internal
{
  /// Finds the boundary faces, or in 2D edges, that sets of nodes stand for. Nodes are numbered
  /// from 1. The sets come before the cells, so that only the sides between their nodes are kept.
  class NodeSets
  {
  public:
    using Nodes = std::vector<double>;

    enum class Role
    {
      /// The file has a name for it.
      named,
      /// The file has only a number.
      numbered,
      /// Its sides join the group of its name.
      part_of_group
    };

    struct Set
    {
      std::string name;
      /// See NamedGroups::Group.
      double wish = 0;
      Nodes  nodes;
      Role   role = Role::named;
    };

    void
    resize(std::size_t n_vertices);

    void
    add(Set set);

    /// Called for each side of each cell.
    void
    note_side(const Nodes &corners);

    const std::vector<Set> &
    all() const
    {
      return sets;
    }

    /// The nodes that are corners of cells, sorted.
    Nodes
    corners_of(const Set &set) const;

    struct Cover
    {
      std::vector<Nodes> sides;
      /// How many corners are on none of the #sides.
      std::size_t n_left_over = 0;
    };

    /// The boundary sides between sorted @p corners. None if these fill a volume, or lie on an
    /// inner surface.
    Cover
    cover(const Nodes &corners) const;

  private:
    struct Side
    {
      Nodes        loop;
      unsigned int n_cells = 0;
    };

    std::vector<Set>  sets;
    std::vector<bool> is_in_set, is_corner;
    /// By their sorted corners.
    std::map<Nodes, Side> sides;
  };
} // namespace dealvem::internal

#endif
