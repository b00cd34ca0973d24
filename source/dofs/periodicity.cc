#include <dealvem/dofs/dof_tools.h>

#include "base/collective.h"
#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "base/index_sets.h"
#include "dofs/boundary_dofs.h"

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

    /// Each periodic node with the lowest of those that it is identified with.
    std::map<DoFIndex, DoFIndex>
    find_masters(const PolygonalDoFHandler<2>          &dof_handler,
                 const std::vector<PeriodicBoundaries> &pairs)
    {
      std::vector<DoFIndex> matched;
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
              matched.insert(matched.end(), {first[i].dof, second[i].dof});
            }
        }

      std::vector<DoFIndex> sorted = matched;
      std::sort(sorted.begin(), sorted.end());
      const auto place = [&](const DoFIndex dof) {
        return static_cast<unsigned int>(std::lower_bound(sorted.begin(), sorted.end(), dof) -
                                         sorted.begin());
      };
      DisjointSets classes(sorted.size());
      for (std::size_t i = 0; i < matched.size(); i += 2)
        classes.join(place(matched[i]), place(matched[i + 1]));
      std::map<DoFIndex, DoFIndex> masters;
      for (const DoFIndex dof : matched)
        masters[dof] = sorted[classes.find(place(dof))];
      return masters;
    }
  } // namespace

  template <int dim>
  void
  make_periodicity_constraints(const PolygonalDoFHandler<dim>        &dof_handler,
                               const std::vector<PeriodicBoundaries> &pairs,
                               AffineConstraints<double>             &constraints,
                               const ComponentMask                   &mask)
  {
    const std::map<DoFIndex, DoFIndex> masters  = find_masters(dof_handler, pairs);
    const IndexSet                    &relevant = dof_handler.locally_relevant_dofs();
    for (const unsigned int c : selected_components(dof_handler, mask))
      {
        // A Dirichlet value on one member, perhaps on a far rank, holds for its whole class.
        std::vector<std::pair<DoFIndex, double>> fixed_here;
        for (const auto &[node, master] : masters)
          if (dof_handler.locally_owned_dofs().is_element(node) &&
              constraints.is_constrained(node + c))
            fixed_here.emplace_back(master, constraints.get_inhomogeneity(node + c));
        const auto fixed_anywhere = join_all_ranks(dof_handler.get_communicator(), fixed_here);
        const std::map<DoFIndex, double> fixed(fixed_anywhere.begin(), fixed_anywhere.end());

        // A master may lie on a far rank. Merging adds it to the lines that the constraints store.
        std::vector<DoFIndex> needed;
        for (const auto &[node, master] : masters)
          if (relevant.is_element(node))
            needed.push_back(master + c);
        AffineConstraints<double> periodic;
        reinit_constraints(
          periodic, dof_handler.locally_owned_dofs(), with_indices(relevant, needed));
        for (const auto &[node, master] : masters)
          if (const auto value = fixed.find(master);
              relevant.is_element(node) && (node != master || value != fixed.end()))
            {
              periodic.add_line(node + c);
              if (value != fixed.end())
                periodic.set_inhomogeneity(node + c, value->second);
              else
                periodic.add_entry(node + c, master + c, 1.);
            }
        constraints.merge(periodic, AffineConstraints<double>::left_object_wins, true);
      }
  }

  template void
  make_periodicity_constraints(const PolygonalDoFHandler<2> &,
                               const std::vector<PeriodicBoundaries> &,
                               AffineConstraints<double> &,
                               const ComponentMask &);
} // namespace dealvem::PolygonalDoFTools
