#include <dealvem/dofs/dof_tools.h>

#include "base/errors.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "fe/component_masks.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalDoFTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The DoFs of a boundary on all ranks, each once, in the order of one coordinate and then of
    /// their components.
    std::vector<BoundaryDoF>
    all_dofs_along(const PolygonalDoFHandler<2> &dof_handler,
                   const types::boundary_id      id,
                   const unsigned int            coordinate)
    {
      std::vector<BoundaryDoF> dofs =
        join_all_ranks(dof_handler.get_communicator(), boundary_dofs(dof_handler, id, {}));
      require(!dofs.empty(), "No face has the periodic boundary id ", id, '.');
      const auto key = [&](const BoundaryDoF &found) {
        return std::pair(found.point[coordinate], found.dof);
      };
      std::sort(dofs.begin(), dofs.end(), [&](const BoundaryDoF &a, const BoundaryDoF &b) {
        return key(a) < key(b);
      });
      dofs.erase(
        std::unique(dofs.begin(),
                    dofs.end(),
                    [](const BoundaryDoF &a, const BoundaryDoF &b) { return a.dof == b.dof; }),
        dofs.end());
      return dofs;
    }

    /// The opposite DoFs of the components in @p mask.
    std::vector<DoFPair>
    match_dofs(const PolygonalDoFHandler<2>          &dof_handler,
               const std::vector<PeriodicBoundaries> &pairs,
               const ComponentMask                   &mask)
    {
      require_mask(mask, DoFAccess::storage(dof_handler).layout);
      std::vector<DoFPair> matched;
      for (const PeriodicBoundaries &pair : pairs)
        {
          require(pair.direction < 2 && pair.first != pair.second,
                  "Periodicity needs two different boundary ids, and the direction 0 or 1.");
          const unsigned int along = 1 - pair.direction;
          const auto         first = all_dofs_along(dof_handler, pair.first, along),
                     second        = all_dofs_along(dof_handler, pair.second, along);
          const double tolerance = 1e-8 * (first.back().point[along] - first.front().point[along]);
          for (unsigned int i = 0; i < std::max(first.size(), second.size()); ++i)
            {
              require(i < std::min(first.size(), second.size()) &&
                        std::abs(first[i].point[along] - second[i].point[along]) <= tolerance &&
                        tolerance > 0,
                      "The periodic boundaries ",
                      pair.first,
                      " and ",
                      pair.second,
                      " do not match at ",
                      (i < first.size() ? first : second)[i].point,
                      ". Check the direction, call PolygonalGridTools::make_periodic() on the "
                      "mesh, and give opposite cells the same degree.");
              if (mask[first[i].component])
                matched.emplace_back(first[i].dof, second[i].dof);
            }
        }
      return matched;
    }
  } // namespace

  template <int dim>
  void
  make_periodicity_constraints(const PolygonalDoFHandler<dim>        &dof_handler,
                               const std::vector<PeriodicBoundaries> &pairs,
                               AffineConstraints<double>             &constraints,
                               const ComponentMask                   &mask)
  {
    identify_dofs(dof_handler, match_dofs(dof_handler, pairs, mask), constraints);
  }

  template void
  make_periodicity_constraints(const PolygonalDoFHandler<2> &,
                               const std::vector<PeriodicBoundaries> &,
                               AffineConstraints<double> &,
                               const ComponentMask &);
} // namespace dealvem::PolygonalDoFTools
