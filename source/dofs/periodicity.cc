#include <dealvem/dofs/dof_tools.h>

#include "base/errors.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalDoFTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The nodes of a boundary on all ranks, each once, in the order of one coordinate.
    std::vector<BoundaryNode>
    all_nodes_along(const PolygonalDoFHandler<2> &dof_handler,
                    const types::boundary_id      id,
                    const unsigned int            coordinate)
    {
      std::map<DoFIndex, Point<2>> distinct;
      for (const BoundaryNode &node :
           join_all_ranks(dof_handler.get_communicator(), boundary_nodes(dof_handler, id)))
        distinct.emplace(node.dof, node.point);
      require(!distinct.empty(), "No face has the periodic boundary id ", id, '.');
      std::vector<BoundaryNode> nodes;
      nodes.reserve(distinct.size());
      for (const auto &[dof, point] : distinct)
        nodes.push_back({point, dof});
      std::stable_sort(
        nodes.begin(), nodes.end(), [&](const BoundaryNode &a, const BoundaryNode &b) {
          return a.point[coordinate] < b.point[coordinate];
        });
      return nodes;
    }

    /// The first DoFs of opposite nodes.
    std::vector<DoFPair>
    match_nodes(const PolygonalDoFHandler<2>          &dof_handler,
                const std::vector<PeriodicBoundaries> &pairs)
    {
      std::vector<DoFPair> matched;
      for (const PeriodicBoundaries &pair : pairs)
        {
          require(pair.direction < 2 && pair.first != pair.second,
                  "Periodicity needs two different boundary ids, and the direction 0 or 1.");
          const unsigned int along = 1 - pair.direction;
          const auto         first = all_nodes_along(dof_handler, pair.first, along),
                     second        = all_nodes_along(dof_handler, pair.second, along);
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
    const std::vector<DoFPair> nodes = match_nodes(dof_handler, pairs);
    std::vector<DoFPair>       dofs;
    for (const unsigned int c : selected_components(dof_handler, mask))
      for (const auto &[first, second] : nodes)
        dofs.emplace_back(first + c, second + c);
    identify_dofs(dof_handler, dofs, constraints);
  }

  template void
  make_periodicity_constraints(const PolygonalDoFHandler<2> &,
                               const std::vector<PeriodicBoundaries> &,
                               AffineConstraints<double> &,
                               const ComponentMask &);
} // namespace dealvem::PolygonalDoFTools
