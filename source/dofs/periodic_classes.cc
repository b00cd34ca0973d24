#include "dofs/opposite_dofs.h"
#include "dofs/periodic_classes.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  PeriodicClasses<dim>::PeriodicClasses(const PolygonalDoFHandler<dim>        &dof_handler,
                                        const std::vector<PeriodicBoundaries> &pairs)
  {
    std::multimap<DoFIndex, std::pair<DoFIndex, Tensor<2, dim>>> images;
    for (const PeriodicBoundaries &pair : pairs)
      {
        Tensor<2, dim> rotation;
        for (unsigned int k = 0; k < dim * dim; ++k)
          rotation[k / dim][k % dim] = pair.map.value_or(PeriodicMap()).rotation[k / dim][k % dim];
        for (const OppositeDoFs<dim> &match : find_opposite_dofs(dof_handler, pair))
          {
            images.emplace(match.first.dof, std::pair(match.second, rotation));
            images.emplace(match.second, std::pair(match.first.dof, transpose(rotation)));
          }
      }
    for (const auto &entry : images)
      if (const DoFIndex leader = entry.first;
          members.emplace(leader, Member{leader, unit_symmetric_tensor<dim>()}).second)
        for (std::vector<DoFIndex> pending = {leader}; !pending.empty();)
          {
            const DoFIndex dof = pending.back();
            pending.pop_back();
            for (auto [link, end] = images.equal_range(dof); link != end; ++link)
              if (const auto &[image, rotation] = link->second;
                  members
                    .emplace(image, Member{leader, rotation * members.at(dof).turn_from_leader})
                    .second)
                pending.push_back(image);
          }
  }

  template <int dim>
  DoFIndex
  PeriodicClasses<dim>::leader_of(const DoFIndex dof) const
  {
    return is_joined(dof) ? members.at(dof).leader : dof;
  }

  template <int dim>
  Tensor<2, dim>
  PeriodicClasses<dim>::turn(const DoFIndex from, const DoFIndex to) const
  {
    if (from == to)
      return unit_symmetric_tensor<dim>();
    return members.at(to).turn_from_leader * transpose(members.at(from).turn_from_leader);
  }

  template class PeriodicClasses<2>;
  template class PeriodicClasses<3>;
} // namespace dealvem::internal
