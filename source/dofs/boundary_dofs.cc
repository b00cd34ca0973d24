#include "base/instantiation.h"
#include "dofs/boundary_dofs.h"
#include "dofs/entity_dofs.h"
#include "dofs/identified_dofs.h"
#include "dofs/public_numbering.h"
#include "fe/component_masks.h"
#include "fe/element.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  void
  for_each_marked_face(const PolygonalDoFHandler<dim>         &dof_handler,
                       const unsigned int                      field,
                       const std::optional<types::boundary_id> id,
                       const FaceVisitor<dim>                 &visit)
  {
    CellDescription<dim>  description;
    FaceDoFs<dim>         on_face;
    std::vector<DoFIndex> indices;
    const DoFStorage     &dofs      = DoFAccess::storage(dof_handler);
    const auto            is_marked = [&](const DoFCell<dim> &cell, const unsigned int f) {
      return id ? condition_id(cell, f) == *id && *id != numbers::internal_face_boundary_id :
                             cell->at_boundary(f);
    };
    const auto has_marked_face = [&](const unsigned int index) {
      const DoFCell<dim> cell  = dof_handler.cell(index);
      const auto         faces = cell->face_indices();
      return std::any_of(
        faces.begin(), faces.end(), [&](const unsigned int f) { return is_marked(cell, f); });
    };
    for (const unsigned int index :
         parallel_select(dof_handler.get_triangulation().n_active_cells(), has_marked_face))
      for (const unsigned int f : dof_handler.cell(index)->face_indices())
        if (const DoFCell<dim> cell = dof_handler.cell(index); is_marked(cell, f))
          {
            description.read(*cell, field);
            element_of(*description.fe).get_face_dofs(description, f, on_face);
            get_dofs_of_cell(dofs.fields[field], index, indices);
            make_public(dofs, indices);
            if (!on_face.nodes.empty())
              visit(cell, f, on_face, indices);
          }
  }

  template <int dim>
  std::vector<BoundaryDoF<dim>>
  boundary_dofs(const PolygonalDoFHandler<dim>         &dof_handler,
                const std::optional<types::boundary_id> id,
                const ComponentMask                    &mask)
  {
    std::vector<BoundaryDoF<dim>> found;
    for (unsigned int field = 0; field < dof_handler.get_fe().n_fields(); ++field)
      {
        const DoFLayout &layout = DoFAccess::storage(dof_handler).fields[field].layout;
        const std::vector<unsigned int> components = selected_components(mask, layout);
        for_each_marked_face<dim>(dof_handler,
                                  field,
                                  id,
                                  [&](const DoFCell<dim>          &cell,
                                      const unsigned int           f,
                                      const FaceDoFs<dim>         &on_face,
                                      const std::vector<DoFIndex> &indices) {
                                    const Point<dim> center = cell->face(f)->center();
                                    for (unsigned int k = 0; k < on_face.nodes.size(); ++k)
                                      for (const unsigned int c : components)
                                        found.push_back({on_face.supports[k].point,
                                                         on_face.supports[k].rank,
                                                         indices[layout.dof(on_face.nodes[k], c)],
                                                         layout.system_component(c),
                                                         center});
                                  });
      }
    return found;
  }

  template <int dim>
  std::map<DoFIndex, double>
  boundary_values(const PolygonalDoFHandler<dim>         &dof_handler,
                  const std::optional<types::boundary_id> id,
                  const BoundaryData<dim>                &data,
                  const ComponentMask                    &mask)
  {
    std::map<DoFIndex, double> fixed;
    for (unsigned int field = 0; field < dof_handler.get_fe().n_fields(); ++field)
      collectively(dof_handler.get_communicator(), [&] {
        const DoFLayout &layout = DoFAccess::storage(dof_handler).fields[field].layout;
        const std::vector<unsigned int> components = selected_components(mask, layout);

        std::map<std::pair<types::material_id, std::uint64_t>,
                 std::vector<std::pair<DoFIndex, double>>>
                            by_cell;
        std::vector<double> at_points;
        for_each_marked_face<dim>(
          dof_handler,
          field,
          id,
          [&](const DoFCell<dim> &cell,
              unsigned int,
              const FaceDoFs<dim>         &on_face,
              const std::vector<DoFIndex> &indices) {
            auto &found = by_cell[{cell->material_id(), cell->global_active_cell_index()}];
            for (const unsigned int c : components)
              {
                if (data)
                  data(cell, on_face.points, layout.system_component(c), at_points);
                for (unsigned int k = 0; k < on_face.nodes.size(); ++k)
                  found.emplace_back(indices[layout.dof(on_face.nodes[k], c)],
                                     data ? on_face.evaluate(k, at_points.data()) : 0);
              }
          });
        // Where cells differ, all ranks take the value of the lowest material, and then of the
        // first cell.
        for (const auto &entry : by_cell)
          fixed.insert(entry.second.begin(), entry.second.end());
      });
    return fixed;
  }

  template <int dim>
  void
  constrain_boundary(const PolygonalDoFHandler<dim>         &dof_handler,
                     const std::optional<types::boundary_id> id,
                     const BoundaryData<dim>                &data,
                     const ComponentMask                    &mask,
                     AffineConstraints<double>              &constraints)
  {
    fix_dofs(
      DoFAccess::storage(dof_handler), boundary_values(dof_handler, id, data, mask), constraints);
  }

  DEALVEM_INSTANTIATE(for_each_marked_face);
  DEALVEM_INSTANTIATE(boundary_dofs);
  DEALVEM_INSTANTIATE(boundary_values);
  DEALVEM_INSTANTIATE(constrain_boundary);
} // namespace dealvem::internal
