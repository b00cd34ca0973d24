#ifndef dealvem_equations_boundary_conditions_h
#define dealvem_equations_boundary_conditions_h

#include <dealvem/grid/grid_tools.h>

#include <set>

#include "base/errors.h"

namespace dealvem::internal
{
  /// Checks that each of an equation's conditions has faces, and each id one complete condition at
  /// most.
  class ConditionCheck
  {
  public:
    template <int dim>
    explicit ConditionCheck(const PolygonalTriangulation<dim> &mesh)
      : ids(mesh.get_boundary_ids())
    {
      for (const dealii::types::boundary_id id : mesh.get_interface_ids())
        ids.push_back(id);
    }

    void
    add(const dealii::types::boundary_id id, const char *kind, const bool is_complete)
    {
      require(std::find(ids.begin(), ids.end(), id) != ids.end(),
              "There is a ",
              kind,
              " condition for the boundary id ",
              id,
              ", but no face has that id.");
      require(seen.insert(id).second, "The boundary id ", id, " has more than one condition.");
      require(
        is_complete, "The ", kind, " condition for the boundary id ", id, " has a null function.");
    }

    void
    add(const std::vector<PeriodicBoundaries> &pairs)
    {
      for (const PeriodicBoundaries &pair : pairs)
        for (const dealii::types::boundary_id id : {pair.first, pair.second})
          add(id, "periodic", true);
    }

  private:
    std::vector<dealii::types::boundary_id> ids;
    std::set<dealii::types::boundary_id>    seen;
  };
} // namespace dealvem::internal

#endif
