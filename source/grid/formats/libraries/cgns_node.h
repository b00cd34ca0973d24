#ifndef dealvem_grid_formats_libraries_cgns_node_h
#define dealvem_grid_formats_libraries_cgns_node_h

#include "grid/formats/libraries/container.h"

namespace dealvem::internal
{
  /// A node of the tree of CGNS. Its label is its type, such as "Zone_t". Links are followed.
  class CgnsNode
  {
  public:
    /// The root.
    explicit CgnsNode(Container &file)
      : file(&file)
    {}

    std::vector<const CgnsNode *>
    children(const std::string &label) const;

    /// Null if there is none.
    const CgnsNode *
    find(const std::string &child_name) const;

    /// Throws if there is none.
    const CgnsNode &
    at(const std::string &child_name) const;

    /// None if the node has no data.
    std::vector<double>
    numbers() const;
    std::vector<double>
    exactly(double n) const;

    /// The rows of a table of text.
    std::vector<std::string>
    lines() const;

    /// Empty if the node has no data.
    std::string
    text() const;

    /// The text of the first child with this @p label, or the @p fallback.
    std::string
    text_of(const std::string &label, const std::string &fallback = "") const;

    /// Where its values or indices belong.
    std::string
    location() const
    {
      return text_of("GridLocation_t", "Vertex");
    }

    std::string name, place;

  private:
    const std::vector<CgnsNode> &
    all_children() const;

    Container                    *file;
    std::string                   own_label;
    mutable std::vector<CgnsNode> known_children;
    mutable bool                  has_listed = false;
  };
} // namespace dealvem::internal

#endif
