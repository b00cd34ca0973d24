#include "base/errors.h"
#include "grid/formats/libraries/cgns_node.h"

namespace dealvem::internal
{
  const std::vector<CgnsNode> &
  CgnsNode::all_children() const
  {
    if (std::exchange(has_listed, true))
      return known_children;
    // meshio writes no labels, but always these names.
    static const std::map<std::string, std::string> implied_labels = {
      {"Base", "CGNSBase_t"}, {"Zone1", "Zone_t"}, {"GridElements", "Elements_t"}};
    for (const std::string &child_name : file->children(place))
      if (child_name[0] != ' ')
        {
          CgnsNode &child = known_children.emplace_back(*file);
          child.name      = unpadded(child_name);
          child.place     = concat(place, '/', child_name);
          for (unsigned int depth = 0; file->text_attribute(child.place, "type") == "LK"; ++depth)
            {
              require(depth < 16, "the link '", place, '/', child_name, "' leads in a circle.");
              child.place += "/ link";
            }
          child.own_label = file->text_attribute(child.place, "label");
          if (child.own_label.empty() && implied_labels.count(child.name) > 0)
            child.own_label = implied_labels.at(child.name);
        }
    return known_children;
  }

  std::vector<const CgnsNode *>
  CgnsNode::children(const std::string &label) const
  {
    std::vector<const CgnsNode *> found;
    for (const CgnsNode &child : all_children())
      if (child.own_label == label)
        found.push_back(&child);
    return found;
  }

  const CgnsNode *
  CgnsNode::find(const std::string &child_name) const
  {
    for (const CgnsNode &child : all_children())
      if (child.name == child_name)
        return &child;
    return nullptr;
  }

  const CgnsNode &
  CgnsNode::at(const std::string &child_name) const
  {
    const CgnsNode *child = find(child_name);
    if (child == nullptr)
      fail("'", place, '/', child_name, "' is missing.");
    return *child;
  }

  std::vector<double>
  CgnsNode::numbers() const
  {
    return file->numbers_if_present(place + "/ data");
  }

  std::vector<double>
  CgnsNode::exactly(const double n) const
  {
    return file->exactly(n, place + "/ data");
  }

  std::vector<std::string>
  CgnsNode::lines() const
  {
    return file->names(place + "/ data");
  }

  std::string
  CgnsNode::text() const
  {
    return file->has(place + "/ data") ? unpadded(file->characters(place + "/ data")) : "";
  }

  std::string
  CgnsNode::text_of(const std::string &label, const std::string &fallback) const
  {
    const std::vector<const CgnsNode *> found = children(label);
    return found.empty() ? fallback : found[0]->text();
  }
} // namespace dealvem::internal
