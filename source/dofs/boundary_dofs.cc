#include "base/function_values.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "fe/component_masks.h"
#include "fe/face_rule.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  std::vector<BoundaryDoF>
  boundary_dofs(const PolygonalDoFHandler<2>           &dof_handler,
                const std::optional<types::boundary_id> id,
                const ComponentMask                    &mask)
  {
    const DoFLayout                &layout     = DoFAccess::storage(dof_handler).layout;
    const std::vector<unsigned int> components = selected_components(mask, layout);
    std::vector<BoundaryDoF>        found;
    CellDescription                 description;
    FaceRule                        rule;
    std::vector<DoFIndex>           indices;
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (id ? condition_id(cell, f) == *id && *id != numbers::internal_face_boundary_id :
                 cell->at_boundary(f))
          {
            description.read(*cell);
            rule.reinit_at_nodes(description, f, description.face_degrees[f]);
            cell->get_dof_indices(indices);
            for (unsigned int k = 0; k < rule.nodes.size(); ++k)
              for (const unsigned int c : components)
                found.push_back(
                  {rule.points[k], indices[layout.dof(rule.nodes[k], c)], c, cell->material_id()});
          }
    return found;
  }

  void
  constrain_boundary(const PolygonalDoFHandler<2>           &dof_handler,
                     const std::optional<types::boundary_id> id,
                     const Function<2>                      *values,
                     const ComponentMask                    &mask,
                     AffineConstraints<double>              &constraints)
  {
    std::map<DoFIndex, double> fixed;
    collectively(dof_handler.get_communicator(), [&] {
      // Where materials meet, all ranks take the value of the lowest.
      std::map<std::pair<types::material_id, unsigned int>, std::vector<BoundaryDoF>> groups;
      for (const BoundaryDoF &found : boundary_dofs(dof_handler, id, mask))
        groups[{found.material_id, found.component}].push_back(found);
      if (values != nullptr)
        require_components(*values, "Dirichlet function", dof_handler.get_fe().n_components());

      for (const auto &[key, group] : groups)
        {
          std::vector<Point<2>> points(group.size());
          std::transform(group.begin(), group.end(), points.begin(), [](const BoundaryDoF &found) {
            return found.point;
          });
          std::vector<double> at_points(group.size());
          if (values != nullptr)
            finite_values(
              on_material(*values, key.first), "Dirichlet value", points, at_points, key.second);
          for (unsigned int i = 0; i < group.size(); ++i)
            fixed.emplace(group[i].dof, at_points[i]);
        }
    });
    fix_dofs(dof_handler.get_communicator(), fixed, constraints);
  }
} // namespace dealvem::internal
