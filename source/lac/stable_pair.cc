#include "base/errors.h"
#include "dofs/entity_dofs.h"
#include "grid/cells/cell_measures.h"
#include "lac/stable_pair.h"

namespace dealvem::internal
{
  void
  require_stable_pair(const DoFStorage  &dofs,
                      const unsigned int cell,
                      const unsigned int pressure_field)
  {
    const unsigned int dim = dofs.mesh->dim;
    const auto         velocity =
      std::find_if(dofs.fields.begin(), dofs.fields.end(), [dim](const FieldDoFs &field) {
        return !field.layout.is_discontinuous() && field.layout.n_components() == dim;
      });
    require(velocity != dofs.fields.end(),
            "A saddle point needs a velocity: one continuous field with ",
            dim,
            " components.");
    const unsigned int p = velocity->degree(dim, cell),
                       k = dofs.fields[pressure_field].degree(dim, cell);
    // The flux through each face must be free.
    if (velocity->layout.n_nodes(dim - 1, p) == 0 || k >= p)
      fail("The pair of a velocity of degree ",
           p,
           " and a pressure of degree ",
           k,
           " on the cell at ",
           place_of_cell(*dofs.mesh, cell),
           " is not stable. Take ",
           velocity->layout.continuity() == Continuity::full ? "FE_VEM(p) with p of 2 or more" :
                                                               "a velocity of degree p",
           ", and FE_PolygonalDGP(p - 1).");
  }

  void
  check_multipliers(const DoFStorage &dofs, const unsigned int cell, const Dense &matrix)
  {
    if (dofs.fields.size() == 1)
      return;
    thread_local std::vector<FieldRange> ranges;
    get_field_ranges(dofs, cell, ranges);
    for (unsigned int k = 0; k < ranges.size(); ++k)
      if (dofs.fields[k].layout.is_discontinuous() && matrix(ranges[k][0], ranges[k][0]) == 0)
        require_stable_pair(dofs, cell, k);
  }
} // namespace dealvem::internal
