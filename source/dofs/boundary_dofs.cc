#include <dealvem/fe/internal/cell_description.h>

#include "base/function_values.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  std::vector<BoundaryNode>
  boundary_nodes(const PolygonalDoFHandler<2>           &dof_handler,
                 const std::optional<types::boundary_id> id)
  {
    const unsigned int        n_components = dof_handler.get_fe().n_components();
    std::vector<BoundaryNode> found;
    CellDescription           description;
    std::vector<Point<2>>     points;
    std::vector<DoFIndex>     indices;
    std::vector<unsigned int> face_dofs;
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (id ? condition_id(cell, f) == *id && *id != numbers::internal_face_boundary_id :
                 cell->at_boundary(f))
          {
            description.read(*cell);
            description.get_face_dofs(f, face_dofs);
            get_boundary_nodes(description.vertices, description.face_degrees, points);
            cell->get_dof_indices(indices);
            for (const std::size_t i : face_dofs)
              found.push_back({points[i], indices[i * n_components], cell->material_id()});
          }
    return found;
  }

  std::vector<unsigned int>
  selected_components(const PolygonalDoFHandler<2> &dof_handler, const ComponentMask &mask)
  {
    const unsigned int n_components = dof_handler.get_fe().n_components();
    require(mask.represents_n_components(n_components),
            "The mask has ",
            mask.size(),
            " components, but the element has ",
            n_components,
            '.');
    std::vector<unsigned int> components;
    for (unsigned int c = 0; c < n_components; ++c)
      if (mask[c])
        components.push_back(c);
    return components;
  }

  void
  constrain_boundary(const PolygonalDoFHandler<2>           &dof_handler,
                     const std::optional<types::boundary_id> id,
                     const Function<2>                      *values,
                     const ComponentMask                    &mask,
                     AffineConstraints<double>              &constraints)
  {
    // Where materials meet, all ranks take the value of the lowest.
    std::map<types::material_id, std::vector<BoundaryNode>> by_material;
    for (const BoundaryNode &node : boundary_nodes(dof_handler, id))
      by_material[node.material_id].push_back(node);
    std::map<DoFIndex, double> fixed;
    collectively(dof_handler.get_communicator(), [&] {
      const std::vector<unsigned int> components = selected_components(dof_handler, mask);
      if (values != nullptr)
        require_components(*values, "Dirichlet function", dof_handler.get_fe().n_components());
      for (const auto &[material, nodes] : by_material)
        {
          std::vector<Point<2>> points(nodes.size());
          std::transform(nodes.begin(), nodes.end(), points.begin(), [](const BoundaryNode &node) {
            return node.point;
          });
          std::vector<double> at_nodes(nodes.size());
          for (const unsigned int c : components)
            {
              if (values != nullptr)
                finite_values(
                  on_material(*values, material), "Dirichlet value", points, at_nodes, c);
              for (unsigned int i = 0; i < nodes.size(); ++i)
                fixed.emplace(nodes[i].dof + c, at_nodes[i]);
            }
        }
    });
    fix_dofs(dof_handler.get_communicator(), fixed, constraints);
  }
} // namespace dealvem::internal
