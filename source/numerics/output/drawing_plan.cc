#include <deal.II/numerics/data_postprocessor.h>

#include "base/instantiation.h"
#include "dofs/dof_access.h"
#include "grid/cells/standard_corners.h"
#include "grid/mesh_access.h"
#include "numerics/output/drawing_plan.h"

namespace dealvem::internal
{
  namespace
  {
    /// Whether all that is shown of a @p field has one value at each point.
    template <int dim>
    bool
    is_continuous(const OutputField<dim> &field)
    {
      const std::vector<FieldDoFs> &parts = DoFAccess::storage(*field.dof_handler).fields;
      return !field.has_jumps &&
             std::all_of(parts.begin(),
                         parts.begin() + field.n_fields(),
                         [](const FieldDoFs &part) {
                           return part.layout.continuity() == Continuity::full;
                         }) &&
             (!field.postprocessor || ((*field.postprocessor)->get_needed_update_flags() &
                                       (dealii::update_gradients | dealii::update_hessians)) == 0);
    }

    /// A standard solid of degree p has p parts on each edge. Another polyhedron has that many on
    /// edges about as long as those of a cube of its diameter, and half as many on the shorter
    /// ones.
    void
    divide_edges(const CellComplex<3> &mesh,
                 const unsigned int    cell,
                 const bool            is_standard,
                 DrawingPlan          &plan)
    {
      double diameter_squared = 0;
      for (const unsigned int a : mesh.vertices_of(3, cell))
        for (const unsigned int b : mesh.vertices_of(3, cell))
          diameter_squared =
            std::max(diameter_squared, mesh.vertices[a].distance_square(mesh.vertices[b]));
      const unsigned int p = plan.degrees[cell];
      mesh.for_each_entity(cell, 1, [&](const unsigned int edge, bool) {
        const auto [a, b] = mesh.edges[edge];
        const bool is_long =
          3.5 * mesh.vertices[a].distance_square(mesh.vertices[b]) > diameter_squared;
        plan.edge_parts[edge] =
          std::max(plan.edge_parts[edge], is_standard || is_long ? p : (p + 1) / 2);
      });
    }
  } // namespace

  template <int dim>
  DrawingPlan
  plan_drawing(const PolygonalDoFHandler<dim>      &dof_handler,
               const std::vector<OutputField<dim>> &fields,
               const unsigned int                   subdivisions)
  {
    const CellComplex<dim> &mesh = MeshAccess::storage(dof_handler.get_triangulation());
    DrawingPlan             plan;
    plan.mesh = &mesh;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        unsigned int degree = std::max(dof_handler.cell(cell)->degree(), 1U);
        for (const OutputField<dim> &field : fields)
          degree = std::max(degree, field.dof_handler->cell(cell)->degree());
        plan.degrees.push_back(subdivisions > 0 ? subdivisions : degree);
      }
    if constexpr (dim == 3)
      {
        plan.shares_points = std::all_of(fields.begin(), fields.end(), is_continuous<dim>);
        for (unsigned int d = 0; d < 3 && mesh.n_cells() > 0; ++d)
          plan.first_cells[d] = mesh.first_cells(d);
        plan.edge_parts.resize(mesh.n_entities(1));
        plan.face_degrees.resize(mesh.n_faces());
        plan.bounds_standard_solid.resize(mesh.n_faces());
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          {
            const bool is_standard = !standard_corners(mesh, cell).empty();
            // The pieces of other polyhedra get half the degree.
            if (!is_standard && subdivisions > 0)
              plan.degrees[cell] = 2 * subdivisions - 1;
            divide_edges(mesh, cell, is_standard, plan);
            mesh.for_each_entity(cell, 2, [&](const unsigned int face, bool) {
              plan.face_degrees[face] = std::max(plan.face_degrees[face], plan.degrees[cell]);
              if (is_standard)
                plan.bounds_standard_solid[face] = true;
            });
          }
      }
    return plan;
  }

  CellJoiner::CellJoiner(const DrawingPlan &plan)
  {
    for (unsigned int d = 0; d < 3; ++d)
      first_points[d].assign(plan.first_cells[d].size(), -1);
  }

  void
  CellJoiner::move(DrawnCell &drawn, VTUFile &file)
  {
    auto       next         = static_cast<std::int64_t>(file.points.size() / 3);
    const auto add_new_upto = [&](const std::size_t end) {
      while (numbers.size() < end)
        numbers.push_back(next++);
    };
    numbers.clear();
    for (const SharedRun &run : drawn.runs)
      {
        add_new_upto(run.first);
        if (std::int64_t &first = first_points[run.d][run.entity]; first < 0)
          first = next;
        else
          for (unsigned int k = 0; k < run.size; ++k)
            numbers.push_back(first + k);
        add_new_upto(run.first + run.size);
      }
    add_new_upto(drawn.file.points.size() / 3);
    file.take_cells_of(drawn.file, numbers);
    drawn.runs.clear();
  }

  DEALVEM_INSTANTIATE(plan_drawing);
} // namespace dealvem::internal
