#ifndef dealvem_grid_formats_decks_deck_h
#define dealvem_grid_formats_decks_deck_h

#include "grid/formats/common/named_groups.h"

namespace dealvem::internal
{
  /**
   * The elements and groups of a structural solver's input, and how they become a mesh.
   *
   * If there are solids, they are the cells, and a shell only marks the face that it covers.
   * Otherwise the shells are the cells, and lines mark edges. A *side* is a face of a solid,
   * numbered as in standard_faces(), or the edge of a polygon that starts at the corner of that
   * number.
   */
  class Deck
  {
  public:
    using Indices = std::vector<unsigned int>;

    struct Shape
    {
      unsigned int dimension, n_corners;
    };

    struct Side
    {
      unsigned int element, number;
    };

    struct Group
    {
      std::string name;
      /// See NamedGroups.
      double            wish     = 0;
      Indices           elements = {};
      std::vector<Side> sides    = {};
      /// Solids that stand for their boundary faces, and shells that stand for a face.
      Indices skins = {};
      /// Each stands for the boundary sides whose corners it holds, unless the group has sides.
      std::vector<Indices> node_sets = {};
    };

    /// The @p nodes are vertices of the #mesh: the corners, for a line or a polygon those along
    /// each side in turn, and the rest. Those behind the corners may be invalid_index. Returns the
    /// element's index.
    unsigned int
    add_element(Shape shape, const Indices &nodes, unsigned int line);

    /// That of its quadratic solids.
    NodeOrder node_order = NodeOrder::top_edges_last;

    Shape
    shape(const unsigned int element) const
    {
      return elements[element].shape;
    }

    unsigned int
    corner(const unsigned int element, const unsigned int k) const
    {
      return nodes[elements[element].first_node + k];
    }

    unsigned int
    n_sides(unsigned int element) const;

    Indices
    corners(const Side &side) const;

    /// The highest of the elements so far.
    unsigned int
    dimension() const
    {
      return top_dimension;
    }

    bool
    has_unused_vertices() const;

    /// The group of this name, which is new if there is none yet. Earlier groups take precedence.
    Group &
    group(const std::string &name, double wish);

    /// Instances, ranges and sets of sets repeat what a file has, so their sum needs a limit, which
    /// follows #file_size.
    void
    spend(std::size_t n_entries);

    /// Note something for one warning, which starts with the @p subject and lists the names.
    void
    note(const std::string &subject, const std::string &name);

    /// Add the cells, the groups and the warnings to the #mesh.
    void
    finish();

    /// After finish(): the index in the mesh, or invalid_index for an element that is no cell.
    unsigned int
    cell_of(const unsigned int element) const
    {
      return elements[element].cell;
    }

    FileMesh    mesh{0};
    std::size_t file_size = 0;

  private:
    struct Element
    {
      std::size_t  first_node;
      unsigned int n_nodes;
      Shape        shape;
      unsigned int line, cell;
    };

    /// The distinct corners of a side in rising order, filled up with invalid_index.
    using SideKey = std::array<unsigned int, 4>;

    struct KeyedSide
    {
      SideKey key;
      Side    side;
      bool    is_boundary;
    };

    using SideRange =
      std::pair<std::vector<KeyedSide>::const_iterator, std::vector<KeyedSide>::const_iterator>;

    Indices
    corners(unsigned int element) const;
    static SideKey
    key_of(Indices corners);
    void
    add_cells();
    void
    add_curves(const Element &element);

    /// Fill #sorted_sides with those that shells, skins or node sets may stand for.
    void
    sort_sides();
    SideRange
    sides_between(const SideKey &first, const SideKey &last) const;
    /// Whether a shell lies on a face of a solid.
    bool
    covers_face(unsigned int shell) const;

    /// Append to @p sides those that a node set of the @p source stands for.
    void
    find_sides(const Indices &set, const Group &source, std::vector<Side> &sides);
    void
    add_group(const Group &source, NamedGroups::Group &target);

    std::vector<Element>                         elements;
    Indices                                      nodes;
    unsigned int                                 top_dimension = 0;
    std::deque<Group>                            groups;
    std::map<std::string, std::size_t>           group_places;
    std::size_t                                  n_spent = 0;
    std::map<std::string, std::set<std::string>> notes;
    std::vector<KeyedSide>                       sorted_sides;
    std::vector<bool>                            is_cell_corner, is_in_set;
    std::size_t                                  n_cell_corners = 0;
  };

  /// The indices of nodes or of elements, by the labels that a deck gives them.
  class DeckLabels
  {
  public:
    /// False if the label is taken.
    bool
    add(const std::int64_t label, const unsigned int index)
    {
      return indices.emplace(label, index).second;
    }

    /// invalid_index if there is none.
    unsigned int
    find(const std::int64_t label) const
    {
      const auto found = indices.find(label);
      return found != indices.end() ? found->second : invalid_index;
    }

    /// Append to @p found the indices of the labels that exist in a range, which may be far larger
    /// than the deck. The @p step is positive.
    void
    find_range(std::int64_t   first,
               std::int64_t   last,
               std::int64_t   step,
               Deck          &deck,
               Deck::Indices &found) const;

  private:
    std::unordered_map<std::int64_t, unsigned int> indices;
  };
} // namespace dealvem::internal

#endif
