#ifndef dealvem_app_boundary_lists_h
#define dealvem_app_boundary_lists_h

#include "app/settings.h"

namespace dealvem::app
{
  /// An item 'ID, ID: EXPR' of a list of conditions. Its ids are numbers or names; with none, it
  /// serves all others.
  struct ListItem
  {
    std::vector<std::string> ids;
    std::string              expression;
  };

  std::vector<ListItem>
  items_of(const Settings &settings, const std::string &flag);

  /// The pairs of --periodic, each as two ids and a direction.
  std::vector<std::vector<std::string>>
  periodic_items(const Settings &settings);

  /// The ids that the conditions name, those of Dirichlet conditions first.
  std::vector<std::string>
  named_boundaries(const Settings &settings);
} // namespace dealvem::app

#endif
