#include <dealvem/fe/internal/cell_description.h>

#include "base/collective.h"
#include "base/function_values.h"
#include "dofs/boundary_dofs.h"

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
        if (cell->at_boundary(f) && (!id || cell->face(f)->boundary_id() == *id))
          {
            description.read(*cell);
            description.get_face_dofs(f, face_dofs);
            get_boundary_nodes(description.vertices, description.face_degrees, points);
            cell->get_dof_indices(indices);
            for (const std::size_t i : face_dofs)
              found.push_back({points[i], indices[i * n_components]});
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
    const std::vector<BoundaryNode> nodes = boundary_nodes(dof_handler, id);
    std::vector<Point<2>>           points(nodes.size());
    std::transform(nodes.begin(), nodes.end(), points.begin(), [](const BoundaryNode &node) {
      return node.point;
    });
    std::vector<double> at_nodes(nodes.size());
    for (const unsigned int c : selected_components(dof_handler, mask))
      {
        if (values != nullptr)
          collectively(dof_handler.get_communicator(), [&] {
            require_components(*values, "Dirichlet function", dof_handler.get_fe().n_components());
            finite_values(*values, "Dirichlet value", points, at_nodes, c);
          });
        for (unsigned int i = 0; i < nodes.size(); ++i)
          if (const DoFIndex dof = nodes[i].dof + c;
              constraints.can_store_line(dof) && !constraints.is_constrained(dof))
            {
              constraints.add_line(dof);
              constraints.set_inhomogeneity(dof, at_nodes[i]);
            }
      }
  }
} // namespace dealvem::internal
