#include "dofs/entity_dofs.h"
#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  void
  CellFunction::reinit(const DoFCell &cell, const DistributedVector &vector)
  {
    space.reinit(*cell);
    read_dofs(cell, vector);
  }

  void
  CellFunction::read_dofs(const DoFCell &cell, const DistributedVector &vector)
  {
    cell->get_dof_indices(indices);
    dofs.resize(indices.size());
    std::transform(indices.begin(), indices.end(), dofs.begin(), [&](const DoFIndex index) {
      return vector(index);
    });
  }

  const std::vector<double> &
  CellFunction::project(const Dense &projector, const unsigned int component)
  {
    const DoFLayout &layout = layout_of(*space.cell.fe);
    scalar_dofs.resize(space.n_dofs);
    for (unsigned int i = 0; i < space.n_dofs; ++i)
      scalar_dofs[i] = dofs[layout.dof(i, component)];
    coefficients.resize(projector.m());
    projector.vmult(coefficients.data(), scalar_dofs.data());
    return coefficients;
  }

  void
  CellFunction::evaluate(const std::vector<Point2> &points,
                         const unsigned int         component,
                         std::vector<double>       &values)
  {
    project(space.value_projector(), component);
    space.evaluate_basis(points, basis);
    sum_polynomial(basis, coefficients.data(), coefficients.size(), values);

    const double tolerance = space.face_tolerance();
    for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
      for (unsigned int q = 0; q < points.size(); ++q)
        if (face_rule.reinit_at_point(space.cell, f, points[q], tolerance))
          values[q] = face_rule.trace_value(0, scalar_dofs);
  }

  void
  sum_polynomial(const Dense         &basis,
                 const double        *coefficients,
                 const unsigned int   n,
                 std::vector<double> &values)
  {
    values.assign(basis.n(), 0.);
    for (unsigned int a = 0; a < n; ++a)
      add_multiple(values.data(), coefficients[a], basis.row(a), values.size());
  }

  void
  interpolate_cells(
    const PolygonalDoFHandler<2>                                      &dof_handler,
    const std::function<PointEvaluator(unsigned int, CellFunction &)> &evaluator_for,
    const VectorView                                                  &vector)
  {
    struct Scratch
    {
      CellFunction          source;
      LocalSpace            space;
      std::vector<double>   values;
      std::vector<bool>     is_set_here;
      std::vector<DoFIndex> indices;
    };

    const DoFStorage                      &dofs = DoFAccess::storage(dof_handler);
    const MeshStorage                     &mesh = *dofs.mesh;
    const MeshTopology                     topology(mesh);
    std::vector<std::vector<unsigned int>> first_cells;
    for (unsigned int d = 0; d <= topology.dim(); ++d)
      first_cells.push_back(topology.first_cells(d));

    collectively(mesh.communicator, [&] {
      const auto entries = vector.writable_entries(*dofs.partitioner);
      parallel_loop(mesh.n_owned_cells, Scratch(), [&](const unsigned int cell, Scratch &scratch) {
        LocalSpace &space = scratch.space;
        space.reinit(*dof_handler.cell(cell));
        space.use_rule(space.degree + 2);

        dof_handler.cell(cell)->get_dof_indices(scratch.indices);

        // The first cell of an entity sets its DoFs.
        scratch.is_set_here.clear();
        for_each_entity_of_cell(
          dofs, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            scratch.is_set_here.resize(scratch.is_set_here.size() + dofs.n_dofs(d, entity),
                                       first_cells[d][entity] == cell);
          });

        const PointEvaluator evaluate = evaluator_for(cell, scratch.source);
        for (unsigned int c = 0; c < dofs.layout.n_components(); ++c)
          {
            space.interpolate([&](const std::vector<Point2> &points,
                                  std::vector<double> &values) { evaluate(points, c, values); },
                              scratch.values);
            for (unsigned int node = 0; node < space.n_dofs; ++node)
              if (const unsigned int i = dofs.layout.dof(node, c);
                  scratch.is_set_here[i] && dofs.partitioner->in_local_range(scratch.indices[i]))
                entries[dofs.partitioner->global_to_local(scratch.indices[i])] =
                  scratch.values[node];
          }
      });
    });
  }
} // namespace dealvem::internal
