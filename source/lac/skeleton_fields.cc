#include "dofs/entity_dofs.h"
#include "dofs/system_numbering.h"
#include "grid/cell_measures.h"
#include "lac/skeleton_fields.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  SkeletonFields::SkeletonFields(const SkeletonSystem &system)
    : starts{0}
    , dofs(system.dofs())
  {
    for (const DoFStorage::Field &field : dofs.fields)
      {
        all_starts.push_back(system.partitioner->local_range().first + starts.back());
        starts.push_back(starts.back() +
                         n_outer_dofs(*field.dofs, field.dofs->own(), dofs.mesh->n_owned_cells));
      }
    all_starts = join_all_ranks(dofs.mesh->communicator, all_starts);
  }

  std::pair<unsigned int, DoFIndex>
  SkeletonFields::locate(const DoFIndex number) const
  {
    const std::size_t part = std::upper_bound(all_starts.begin(), all_starts.end(), number) -
                             all_starts.begin() - 1,
                      field = part % dofs.fields.size();
    return {field,
            dofs.fields[field].dofs->ranks[part / dofs.fields.size()].first +
              (number - all_starts[part])};
  }

  void
  require_stable_pair(const DoFStorage  &dofs,
                      const unsigned int cell,
                      const unsigned int pressure_field)
  {
    const unsigned int dim = dofs.mesh->dim;
    const auto         velocity =
      std::find_if(dofs.fields.begin(), dofs.fields.end(), [dim](const DoFStorage::Field &field) {
        return !field.dofs->layout.is_discontinuous() && field.dofs->layout.n_components() == dim;
      });
    require(velocity != dofs.fields.end(),
            "A saddle point needs a velocity: one continuous field with ",
            dim,
            " components.");
    const unsigned int p = velocity->dofs->degree(dim, cell),
                       k = dofs.fields[pressure_field].dofs->degree(dim, cell);
    if (p < 2 || k >= p)
      fail("The pair of a velocity of degree ",
           p,
           " and a pressure of degree ",
           k,
           " on the cell at ",
           place_of_cell(*dofs.mesh, cell),
           " is not stable. Take FE_VEM(p) with p of 2 or more, and FE_PolygonalDGP(p - 1).");
  }

  void
  check_multipliers(const DoFStorage &dofs, const unsigned int cell, const Dense &matrix)
  {
    if (dofs.fields.empty())
      return;
    thread_local std::vector<FieldRange> ranges;
    get_field_ranges(dofs, cell, ranges);
    for (unsigned int k = 0; k < ranges.size(); ++k)
      if (dofs.fields[k].dofs->layout.is_discontinuous() && matrix(ranges[k][0], ranges[k][0]) == 0)
        require_stable_pair(dofs, cell, k);
  }
} // namespace dealvem::internal
