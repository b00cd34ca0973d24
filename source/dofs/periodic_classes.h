#ifndef dealvem_dofs_periodic_classes_h
#define dealvem_dofs_periodic_classes_h

#include <dealvem/grid/grid_tools.h>

#include <map>

#include "dofs/dof_access.h"

namespace dealvem::internal
{
  /// The DoFs of all ranks that periodic sides join, in the public numbering.
  template <int dim>
  class PeriodicClasses
  {
  public:
    /// Each of the @p pairs has a map or a direction. Collective.
    PeriodicClasses(const PolygonalDoFHandler<dim>        &dof_handler,
                    const std::vector<PeriodicBoundaries> &pairs);

    /// The lowest of its class, which may be the @p dof alone.
    DoFIndex
    leader_of(DoFIndex dof) const;

    bool
    is_joined(const DoFIndex dof) const
    {
      return members.count(dof) > 0;
    }

    /// The rotation that takes a periodic vector at one DoF's place to that at another of its
    /// class.
    dealii::Tensor<2, dim>
    turn(DoFIndex from, DoFIndex to) const;

  private:
    struct Member
    {
      DoFIndex               leader;
      dealii::Tensor<2, dim> turn_from_leader;
    };

    std::map<DoFIndex, Member> members;
  };
} // namespace dealvem::internal

#endif
