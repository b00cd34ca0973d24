#include <dealvem/dofs/dof_tools.h>

#include "dofs/entity_dofs.h"
#include "dofs/public_numbering.h"
#include "fe/component_masks.h"
#include "fe/element.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalDoFTools
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  std::map<DoFIndex, Point<dim>>
  map_dofs_to_support_points(const PolygonalDoFHandler<dim> &dof_handler, const ComponentMask &mask)
  {
    std::map<DoFIndex, Point<dim>> points;
    CellDescription<dim>           description;
    FaceDoFs<dim>                  on_face;
    std::vector<DoFIndex>          indices;
    const DoFStorage              &dofs = DoFAccess::storage(dof_handler);
    for (unsigned int field = 0; field < dofs.fields.size(); ++field)
      for (const auto &cell : dof_handler.active_cell_iterators())
        {
          const DoFLayout                &layout     = dofs.fields[field].layout;
          const std::vector<unsigned int> components = selected_components(mask, layout);
          description.read(*cell, field);
          get_dofs_of_cell(dofs.fields[field], cell->index(), indices);
          make_public(dofs, indices);
          for (const unsigned int f : cell->face_indices())
            {
              element_of(*description.fe).get_face_dofs(description, f, on_face);
              for (unsigned int k = 0; k < on_face.nodes.size(); ++k)
                for (const unsigned int c : components)
                  points.emplace(indices[layout.dof(on_face.nodes[k], c)],
                                 on_face.supports[k].point);
            }
          const Point<dim> center = cell->center();
          for (unsigned int i = 0; i < indices.size(); ++i)
            if (mask[layout.system_component(layout.component_of(i))])
              points.emplace(indices[i], center);
        }
    return points;
  }

  template <int dim>
  void
  map_dofs_to_support_points(const PolygonalDoFHandler<dim> &dof_handler,
                             std::vector<Point<dim>>        &points,
                             const ComponentMask            &mask)
  {
    require(number_of_ranks(dof_handler.get_communicator()) == 1,
            "On several ranks, map_dofs_to_support_points() fills a std::map, not a std::vector.");
    points.resize(dof_handler.n_dofs());
    for (const auto &[dof, point] : map_dofs_to_support_points(dof_handler, mask))
      points[dof] = point;
  }

  template std::map<DoFIndex, Point<2>>
  map_dofs_to_support_points(const PolygonalDoFHandler<2> &, const ComponentMask &);
  template void
  map_dofs_to_support_points(const PolygonalDoFHandler<2> &,
                             std::vector<Point<2>> &,
                             const ComponentMask &);
  template std::map<DoFIndex, Point<3>>
  map_dofs_to_support_points(const PolygonalDoFHandler<3> &, const ComponentMask &);
  template void
  map_dofs_to_support_points(const PolygonalDoFHandler<3> &,
                             std::vector<Point<3>> &,
                             const ComponentMask &);
} // namespace dealvem::PolygonalDoFTools
