#include <dealvem/dofs/internal/dof_storage.h>

#include "base/errors.h"

namespace dealvem::internal
{
  bool
  DoFStorage::has_means_on_skeleton() const
  {
    return std::any_of(fields.begin(), fields.end(), [](const FieldDoFs &field) {
      return field.layout.keeps_means();
    });
  }

  bool
  DoFStorage::is_conforming() const
  {
    return std::none_of(fields.begin(), fields.end(), [](const FieldDoFs &field) {
      return field.layout.continuity() == Continuity::in_moments;
    });
  }

  unsigned int
  DoFStorage::field_on_skeleton(const DoFIndex dof) const
  {
    const std::size_t owner =
      std::partition_point(ranks.begin(),
                           ranks.end(),
                           [dof](const RankDoFs &rank) { return rank.first + rank.n <= dof; }) -
      ranks.begin();
    unsigned int k = fields.size() - 1;
    while (fields[k].ranks[owner].first > dof)
      --k;
    return k;
  }

  void
  DoFStorage::refuse() const
  {
    require(revision > 0 && geometry_revision != cleared,
            "The DoF handler has no DoFs. Call distribute_dofs() first.");
    require(geometry_revision != invalid_index,
            "The last distribute_dofs() has failed. Call it again.");
    fail("The mesh has changed since its DoFs were distributed. Call distribute_dofs() again.");
  }

  template <int dim>
  void
  DoFStorageOf<dim>::set_elements(VEMCollection<dim> new_elements)
  {
    for (auto &element : new_elements.elements)
      {
        const auto known = std::find_if(known_elements.begin(),
                                        known_elements.end(),
                                        [&](const auto &other) { return *other == *element; });
        if (known != known_elements.end())
          element = *known;
        else
          known_elements.push_back(element);
      }
    elements = std::move(new_elements);
    // Users' stabilisations may be many and hold much, so those that are out of use go.
    known_elements.erase(std::remove_if(known_elements.begin(),
                                        known_elements.end(),
                                        [](const auto &element) {
                                          return element->get_options().user_stabilization &&
                                                 element.use_count() == 1;
                                        }),
                         known_elements.end());
  }

  template struct DoFStorageOf<2>;
  template struct DoFStorageOf<3>;
} // namespace dealvem::internal
