#include "base/instantiation.h"
#include "dofs/entity_dofs.h"
#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  template <int dim>
  void
  CellFunction<dim>::reinit(const DoFCell<dim>      &cell,
                            const DistributedVector &vector,
                            const unsigned int       field)
  {
    space.reinit(*cell, field);
    read_dofs(cell, vector, field);
  }

  template <int dim>
  void
  CellFunction<dim>::read_dofs(const DoFCell<dim>      &cell,
                               const DistributedVector &vector,
                               const unsigned int       field)
  {
    get_dofs_of_cell(DoFAccess::storage(*cell).fields[field], cell->index(), indices);
    dofs.resize(indices.size());
    std::transform(indices.begin(), indices.end(), dofs.begin(), [&](const DoFIndex index) {
      return vector(index);
    });
  }

  template <int dim>
  const std::vector<double> &
  CellFunction<dim>::project(const Dense &projector, const unsigned int component)
  {
    const DoFLayout &layout = layout_of(*space.cell.fe);
    scalar_dofs.resize(space.n_dofs);
    for (unsigned int i = 0; i < space.n_dofs; ++i)
      scalar_dofs[i] = dofs[layout.dof(i, component)];
    coefficients.resize(projector.m());
    projector.vmult(coefficients.data(), scalar_dofs.data());
    return coefficients;
  }

  template <int dim>
  void
  CellFunction<dim>::evaluate(const Points<dim>   &points,
                              const unsigned int   component,
                              std::vector<double> &values)
  {
    project(space.value_projector(), component);
    space.evaluate_basis(points, basis);
    sum_polynomial(basis, coefficients.data(), coefficients.size(), values);

    if (space.cell.fe->is_discontinuous())
      return;
    const double tolerance = space.face_tolerance();
    for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
      for (unsigned int q = 0; q < points.size(); ++q)
        if (space.may_touch(f, points[q], tolerance) &&
            face_rule.reinit_at_point(space.cell, f, points[q], tolerance))
          {
            space.element().get_traces(space, face_rule, traces);
            values[q] = traces.value(0, scalar_dofs);
          }
  }

  template <int dim>
  void
  interpolate_cells(const PolygonalDoFHandler<dim>                   &dof_handler,
                    const typename CellFunction<dim>::EvaluatorMaker &evaluator_for,
                    const VectorView                                 &vector)
  {
    struct Scratch
    {
      LocalSpace<dim>       space;
      std::vector<double>   values;
      std::vector<bool>     is_set_here;
      std::vector<DoFIndex> indices;
    };

    const DoFStorage                      &dofs = DoFAccess::storage(dof_handler);
    const MeshCore                        &mesh = *dofs.mesh;
    std::vector<std::vector<unsigned int>> first_cells;
    for (unsigned int d = 0; d <= mesh.dim; ++d)
      first_cells.push_back(mesh.first_cells(d));

    collectively(mesh.communicator, [&] {
      const WritableEntries entries(vector, vector_layout(dofs));
      for (unsigned int k = 0; k < dofs.fields.size(); ++k)
        parallel_loop(
          mesh.n_owned_cells, Scratch(), [&](const unsigned int cell, Scratch &scratch) {
            const FieldDoFs &field = dofs.fields[k];
            LocalSpace<dim> &space = scratch.space;
            space.reinit(*dof_handler.cell(cell), k);
            space.use_rule(space.degree + 2);
            get_dofs_of_cell(field, cell, scratch.indices);

            // The first cell of an entity sets its DoFs.
            scratch.is_set_here.clear();
            for_each_entity_of_cell(
              mesh, cell, [&](const unsigned int d, const unsigned int entity, bool) {
                scratch.is_set_here.resize(scratch.is_set_here.size() +
                                             field.n_outer_dofs(d, entity),
                                           first_cells[d][entity] == cell);
              });
            scratch.is_set_here.resize(scratch.indices.size(), true);

            const PointEvaluator<dim> evaluate = evaluator_for(cell, k, space);
            for (unsigned int c = 0; c < field.layout.n_components(); ++c)
              {
                space.interpolate(
                  [&](const Points<dim> &points, std::vector<double> &values) {
                    evaluate(points, field.layout.system_component(c), values);
                  },
                  scratch.values);
                for (unsigned int node = 0; node < space.n_dofs; ++node)
                  if (const unsigned int i = field.layout.dof(node, c);
                      scratch.is_set_here[i] &&
                      dofs.partitioner->in_local_range(scratch.indices[i]))
                    entries.data()[dofs.partitioner->global_to_local(scratch.indices[i])] =
                      scratch.values[node];
              }
          });
    });
  }

  template class CellFunction<2>;
  template class CellFunction<3>;
  DEALVEM_INSTANTIATE(interpolate_cells);
} // namespace dealvem::internal
