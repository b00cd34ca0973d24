#ifndef dealvem_fe_component_masks_h
#define dealvem_fe_component_masks_h

#include <deal.II/fe/component_mask.h>

#include <dealvem/fe/internal/dof_layout.h>

#include "base/errors.h"

namespace dealvem::internal
{
  inline void
  require_mask(const dealii::ComponentMask &mask, const DoFLayout &layout)
  {
    require(mask.represents_n_components(layout.n_system_components()),
            "The mask has ",
            mask.size(),
            " components, but the element has ",
            layout.n_system_components(),
            '.');
  }

  /// The components of a field that @p mask selects. Throws if it does not fit the element.
  inline std::vector<unsigned int>
  selected_components(const dealii::ComponentMask &mask, const DoFLayout &layout)
  {
    require_mask(mask, layout);
    std::vector<unsigned int> components;
    for (unsigned int c = 0; c < layout.n_components(); ++c)
      if (mask[layout.system_component(c)])
        components.push_back(c);
    return components;
  }
} // namespace dealvem::internal

#endif
