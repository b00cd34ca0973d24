#include <dealvem/numerics/solution_transfer.h>

#include "base/errors.h"
#include "grid/distribution.h"
#include "numerics/cell_function.h"

namespace dealvem
{
  using namespace internal;

  // A cell is stored as: FE index, number of vertices, (x, y, face degree) for each, DoF values.
  template <int dim>
  VEMSolutionTransfer<dim>::VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler,
                                                const ConstVectorView          &solution)
    : dof_handler(&dof_handler)
    , elements(dof_handler.get_fe_collection())
    , mesh_revision(DoFAccess::storage(dof_handler).mesh_revision)
    , old_cells(dof_handler.get_triangulation().n_locally_owned_active_cells())
  {
    const DistributedVector vector = ghosted_copy(dof_handler, solution);
    dealii::Vector<double>  values;
    for (unsigned int c = 0; c < old_cells.size(); ++c)
      {
        const DoFCell cell = dof_handler.cell(c);
        old_cells[c]       = {1. * DoFAccess::storage(dof_handler).fe_indices[c],
                              1. * cell->n_vertices()};
        for (const unsigned int v : cell->vertex_indices())
          old_cells[c].insert(old_cells[c].end(),
                              {cell->vertex(v)[0], cell->vertex(v)[1], 1. * cell->face_degree(v)});
        cell->get_dof_values(vector, values);
        old_cells[c].insert(old_cells[c].end(), values.begin(), values.end());
      }
  }

  template <int dim>
  void
  VEMSolutionTransfer<dim>::interpolate(const VectorView &solution) const
  {
    const DoFStorage  &dofs = DoFAccess::storage(*dof_handler);
    const MeshStorage &mesh = *dofs.mesh;
    require(dofs.n_components == elements[0].n_components(),
            "The number of components has changed since the solution was stored.");
    std::vector<std::vector<double>> parents(mesh.revision == mesh_revision ? 0 :
                                                                              mesh.n_owned_cells);
    if (mesh.revision != mesh_revision)
      {
        require(mesh.revision == mesh_revision + 1 && mesh.was_refined,
                "A solution can be carried across one execute_refinement(), and no other change of "
                "the mesh.");
        pass_to_children(
          mesh,
          [&](const unsigned int parent, std::vector<double> &data) {
            data.push_back(static_cast<double>(old_cells[parent].size()));
            data.insert(data.end(), old_cells[parent].begin(), old_cells[parent].end());
          },
          [&](const unsigned int child, const double *data) {
            parents[child].assign(data + 1, data + 1 + static_cast<std::size_t>(*data));
          });
      }

    interpolate_cells(
      *dof_handler,
      [&](const unsigned int cell, CellFunction &old) -> PointEvaluator {
        const std::vector<double> &data        = parents.empty() ? old_cells[cell] : parents[cell];
        CellDescription           &description = old.space.cell;
        description = {&elements[static_cast<unsigned int>(data[0])], {}, {}};
        auto next   = data.begin() + 2;
        for (; description.vertices.size() < static_cast<unsigned int>(data[1]); next += 3)
          {
            description.vertices.emplace_back(next[0], next[1]);
            description.face_degrees.push_back(static_cast<unsigned int>(next[2]));
          }
        old.dofs.assign(next, data.end());
        old.space.reinit();
        return [&old](const std::vector<Point2> &points,
                      const unsigned int         component,
                      std::vector<double> &values) { old.evaluate(points, component, values); };
      },
      solution);
  }

  template class VEMSolutionTransfer<2>;
} // namespace dealvem
