#include "grid/distribution.h"
#include "numerics/cell_function.h"
#include "parallel/parallel_loop.h"
#include "polynomials/gauss_rules.h"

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
    scalar_dofs.clear();
    for (unsigned int i = component; i < dofs.size(); i += space.cell.fe->n_components())
      scalar_dofs.push_back(dofs[i]);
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

    const Polygon &vertices = space.cell.vertices;
    const double   tolerance =
      1e-12 * space.area / perimeter(vertices) + 4e-16 * (vertices[0].norm() + perimeter(vertices));
    for (unsigned int f = 0; f < vertices.size(); ++f)
      for (unsigned int q = 0; q < points.size(); ++q)
        if (const Point2 &a = vertices[f], &b = vertices[next_of(f, vertices.size())];
            distance_to_segment(a, b, points[q]) <= tolerance)
          {
            space.cell.get_face_dofs(f, face_dofs);
            values[q] = 0;
            for (unsigned int k = 0; k < face_dofs.size(); ++k)
              values[q] +=
                scalar_dofs[face_dofs[k]] *
                lagrange_value(face_dofs.size() - 1, k, closest_parameter(a, b, points[q]));
          }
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
      std::vector<Point2>   nodes;
      std::vector<double>   values, moments;
      std::vector<DoFIndex> indices;
    };

    const DoFStorage  &dofs = DoFAccess::storage(dof_handler);
    const MeshStorage &mesh = *dofs.mesh;
    // The first cell of a vertex or an edge sets its DoFs.
    std::vector<unsigned int> first_cells(mesh.vertices.size());
    for (unsigned int cell = mesh.n_cells(); cell-- > 0;)
      for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
        first_cells[mesh.corner_vertices[k]] = cell;

    collectively(mesh.communicator, [&] {
      const auto entries = vector.writable_entries(*dofs.partitioner);
      parallel_loop(mesh.n_owned_cells, Scratch(), [&](const unsigned int cell, Scratch &scratch) {
        LocalSpace &space = scratch.space;
        space.reinit(*dof_handler.cell(cell));
        space.use_rule(space.degree + 2);
        get_boundary_nodes(space.cell.vertices, space.cell.face_degrees, scratch.nodes);
        dof_handler.cell(cell)->get_dof_indices(scratch.indices);
        const PointEvaluator evaluate = evaluator_for(cell, scratch.source);
        for (unsigned int c = 0; c < dofs.n_components; ++c)
          {
            const auto set = [&](const std::size_t i, const double value) {
              if (const DoFIndex index = scratch.indices[i * dofs.n_components + c];
                  dofs.partitioner->in_local_range(index))
                entries[dofs.partitioner->global_to_local(index)] = value;
            };
            evaluate(scratch.nodes, c, scratch.values);
            for (unsigned int f = 0, i = space.polygon.size(); f < space.polygon.size(); ++f)
              {
                if (first_cells[mesh.corner_vertices[mesh.offsets[cell] + f]] == cell)
                  set(f, scratch.values[f]);
                for (unsigned int k = 1; k < space.cell.face_degrees[f]; ++k, ++i)
                  if (mesh.edges[mesh.corner_edges[mesh.offsets[cell] + f]].cells[0] == cell)
                    set(i, scratch.values[i]);
              }
            if (space.n_moments == 0)
              continue;
            evaluate(space.absolute_points, c, scratch.values);
            for (unsigned int q = 0; q < scratch.values.size(); ++q)
              scratch.values[q] *= space.rule.weights[q] / space.area;
            scratch.moments.resize(space.basis_at_rule.m());
            space.basis_at_rule.vmult(scratch.moments.data(), scratch.values.data());
            for (unsigned int i = space.n_boundary_dofs; i < space.n_dofs; ++i)
              set(i,
                  dot_product(space.dofs_of_basis.row(i), scratch.moments.data(), space.n_moments));
          }
      });
    });
  }
} // namespace dealvem::internal
