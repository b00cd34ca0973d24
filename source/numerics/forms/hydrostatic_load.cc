#include "grid/cells/periodic_places.h"
#include "grid/mesh_access.h"
#include "numerics/forms/hydrostatic_load.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// Whether the faces with this @p id may move under a pressure that is the same all over them.
    bool
    is_free(const CheckedForm<3>            &form,
            const unsigned int               vector,
            const MeshCell<3>               &cell,
            const dealii::types::boundary_id id)
    {
      const ScalarTerms<3> &terms = form.components[vector];
      const auto            flux  = terms.fluxes.find(id);
      return terms.dirichlet_ids.count(id) == 0 &&
             (flux == terms.fluxes.end() || flux->second.pressure.constant(&cell)) &&
             std::none_of(
               form.walls.begin(),
               form.walls.end(),
               [&](const WallCondition &wall) { return wall.id == id && wall.holds_normal; }) &&
             pair_with_side(form.periodic, id) == nullptr;
    }
  } // namespace

  bool
  has_curved_free_surface(const PolygonalTriangulation<3> &mesh,
                          const CheckedForm<3>            &form,
                          const unsigned int               vector)
  {
    const CellComplex<3> &cells = MeshAccess::storage(mesh);
    bool                  found = false;
    for (const auto &cell : mesh.active_cell_iterators())
      if (cell->is_locally_owned() && cells.has_shapes(cell->index()))
        for (const auto &face : cell->face_iterators())
          if (const CurvedFace *surface = cells.shape_of_face(face->index()).surface.get();
              surface != nullptr && face->at_boundary() && !found)
            found = is_free(form, vector, cell, face->boundary_id()) &&
                    surface->leaves_plane(surface->frame.normal);
    return on_any_rank(mesh.get_communicator(), found);
  }

  void
  add_hydrostatic_load(FieldOnCell<3>                               &velocity,
                       FieldOnCell<3>                               &pressure,
                       const CheckedForm<3>::Pressure               &term,
                       const std::vector<std::vector<unsigned int>> &places,
                       std::vector<double>                          &rhs)
  {
    Vector3 load;
    for (unsigned int d = 0; d < 3; ++d)
      {
        const ScalarTerms<3>       &terms    = velocity.form->components[term.velocity + d];
        const std::optional<double> constant = velocity.constant(terms.load);
        if (!constant)
          return;
        load[d] = *constant + terms.load_shift;
      }
    if (load == Vector3() ||
        !MeshAccess::storage(*velocity.cell).has_shapes(velocity.cell->index()))
      return;
    LocalSpace<3> &space = velocity.space();
    if (space.bend == nullptr || layout_of(*space.cell.fe).continuity() != Continuity::full)
      return;

    // Π φ is found in the pressure's basis, and then expanded in the velocity's.
    const Point3        middle(space.origin() + space.center());
    const unsigned int  n_pressures = places[term.pressure].size();
    Dense               basis;
    std::vector<double> coefficients(n_pressures), values, moments;
    pressure.space().evaluate_basis(velocity.points(), basis);
    for (unsigned int a = 0; a < n_pressures; ++a)
      for (unsigned int q = 0; q < basis.n(); ++q)
        coefficients[a] += space.rule.weights[q] / space.measure * basis(a, q) *
                           (load * (velocity.points()[q] - middle));
    sum_polynomial(basis, coefficients.data(), n_pressures, values);
    std::transform(values.begin(),
                   values.end(),
                   space.rule.weights.begin(),
                   values.begin(),
                   std::multiplies<>());
    space.sum_against_basis(values, moments);
    for (unsigned int d = 0; d < 3; ++d)
      for (unsigned int i = 0; i < space.n_dofs; ++i)
        {
          double &entry = rhs[places[term.velocity + d][i]];
          entry -= load[d] * space.measure * space.value_projector()(0, i);
          for (unsigned int b = 0; b < space.n_lower; ++b)
            entry -= moments[b] * space.gradient_projector(d * space.n_lower + b, i);
        }

    for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
      {
        const FluxRule &rule = space.get_basis().flux_rule(f);
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          {
            const Vector3 force = load *
                                  (rule.points[q] + space.curved.faces[f].origin - space.center()) *
                                  rule.normals[q];
            for (unsigned int k = 0; k < rule.traces.nodes.size(); ++k)
              for (unsigned int d = 0; d < 3; ++d)
                rhs[places[term.velocity + d][rule.traces.nodes[k]]] +=
                  force[d] * rule.traces.values(q, k);
          }
      }
  }
} // namespace dealvem::internal
