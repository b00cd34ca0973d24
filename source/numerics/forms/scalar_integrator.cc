#include "numerics/forms/scalar_integrator.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  CellTraits
  ScalarIntegrator<dim>::compute(FieldOnCell<dim>       &on_cell,
                                 const ScalarTerms<dim> &new_terms,
                                 Dense                  &matrix,
                                 std::vector<double>    &rhs)
  {
    field              = &on_cell;
    terms              = &new_terms;
    diffusion.contrast = 1;
    matrix.set_zero(space().n_dofs, space().n_dofs);
    add_diffusion(matrix);
    if (const std::optional<double> mean = add_value_product(terms->reaction, matrix))
      space().element().add_reaction_stabilization(space(), std::max(*mean, 0.), matrix);
    if (const std::optional<double> mean = add_value_product(terms->mass, matrix))
      space().element().add_mass_stabilization(space(), *mean, matrix);
    add_face_reactions(matrix);
    compute_load(on_cell, new_terms, rhs);
    return traits_of(terms->diffusion, !terms->has_advection() || !add_advection(matrix, rhs));
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::compute_load(FieldOnCell<dim>       &on_cell,
                                      const ScalarTerms<dim> &new_terms,
                                      std::vector<double>    &rhs)
  {
    field = &on_cell;
    terms = &new_terms;
    rhs.assign(space().n_dofs, 0.);
    add_cell_load(rhs);
    terms->for_each_flux(
      field->cell,
      [&](const unsigned int f, const FluxCondition<dim> &condition, const double share) {
        weigh_on_face(f, condition.load, share);
        if (!condition.pressure.empty() && !add_pressure_on_curved_face(f, condition.pressure, rhs))
          {
            condition.pressure.value_list(
              field->mesh_cell, face_rule.points, coefficients, field->cache);
            for (unsigned int q = 0; q < values.size(); ++q)
              values[q] -=
                coefficients[q] * face_rule.weights[q] * face_rule.normals[q][terms->direction];
          }
        for (unsigned int q = 0; q < values.size(); ++q)
          for (unsigned int k = 0; k < traces.nodes.size(); ++k)
            rhs[traces.nodes[k]] += values[q] * traces.values(q, k);
      });
    for (auto [load, end] = terms->point_loads.equal_range(field->cell->index()); load != end;
         ++load)
      {
        load->second.second.value_list(
          field->mesh_cell, {load->second.first}, values, field->cache);
        add_point_load(load->second.first, values[0], rhs);
      }
  }

  // A pressure must meet the face that the divergence sees, or a fluid at rest would move.
  template <int dim>
  bool
  ScalarIntegrator<dim>::add_pressure_on_curved_face(
    [[maybe_unused]] const unsigned int         face,
    [[maybe_unused]] const CoefficientSum<dim> &pressure,
    [[maybe_unused]] std::vector<double>       &rhs)
  {
    if constexpr (dim == 3)
      if (const CellDescription<3> &cell = space().cell;
          cell.surface(face) != nullptr && layout_of(*cell.fe).continuity() == Continuity::full)
        {
          const FluxRule        &rule = space().get_basis().flux_rule(face);
          thread_local Points<3> points;
          points = rule.points;
          for (Point3 &point : points)
            point += cell.surface(face)->corners[0];
          pressure.value_list(field->mesh_cell, points, coefficients, field->cache);
          for (unsigned int q = 0; q < rule.points.size(); ++q)
            for (unsigned int k = 0; k < rule.traces.nodes.size(); ++k)
              rhs[rule.traces.nodes[k]] -=
                coefficients[q] * rule.normals[q][terms->direction] * rule.traces.values(q, k);
          return true;
        }
    return false;
  }

  template <int dim>
  CellTraits
  ScalarIntegrator<dim>::examine(FieldOnCell<dim> &on_cell, const Diffusivity<dim> &k)
  {
    field = &on_cell;
    if (!k.has_tensor() && field->constant(k.scalar))
      return {};
    evaluate_diffusion(k);
    return traits_of(k, true);
  }

  template <int dim>
  CellTraits
  ScalarIntegrator<dim>::traits_of(const Diffusivity<dim> &k, const bool is_symmetric)
  {
    const bool follows_tensor = k.has_tensor() && space().is_shape_aware();
    return {
      diffusion.contrast, is_symmetric, follows_tensor ? std::sqrt(space().anisotropy.ratio()) : 0};
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::evaluate_diffusion(const Diffusivity<dim> &k)
  {
    diffusion.evaluate(k, field->mesh_cell, field->points());
    if (k.has_tensor() && !diffusion.is_constant)
      field->set_coefficient(diffusion.mean_tensor);
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::compute_flux()
  {
    const unsigned int n = space().n_lower;
    if (!terms->diffusion.has_tensor())
      {
        field->compute_gram(diffusion.scalars, n);
        return field->get_flux(flux);
      }
    flux.set_zero(dim * n, space().n_dofs);
    values.resize(diffusion.is_uniform ? 1 : diffusion.tensors.size());
    for (unsigned int d = 0; d < dim; ++d)
      for (unsigned int e = 0; e <= d; ++e)
        {
          for (unsigned int q = 0; q < values.size(); ++q)
            values[q] = diffusion.tensors[q][d][e];
          if (diffusion.is_uniform)
            field->compute_gram(values[0], n);
          else
            field->compute_gram(values, n);
          field->add_gram_times_gradient(e, d, flux);
          if (e != d)
            field->add_gram_times_gradient(d, e, flux);
        }
  }

  // With a constant k and GradientProjection::elliptic this is the paper's form.
  template <int dim>
  void
  ScalarIntegrator<dim>::add_diffusion(Dense &matrix)
  {
    const Diffusivity<dim> &k        = terms->diffusion;
    std::optional<double>   constant = k.has_tensor() ? std::nullopt : field->constant(k.scalar);
    if (!constant)
      {
        evaluate_diffusion(k);
        constant = diffusion.is_constant ? std::optional(diffusion.mean) : std::nullopt;
      }
    if (constant == 0.)
      return;
    const bool is_elliptic = terms->projection == GradientProjection::elliptic;
    if (constant && is_elliptic)
      return field->spaces.get_stiffness(*constant, matrix);

    const Dense &gradient = space().gradient_projector;
    if (constant)
      {
        space().add_stabilization(*constant, matrix);
        return matrix.add_symmetric_product(*constant * space().measure, gradient, gradient);
      }
    double weight = diffusion.mean;
    // An anisotropy may have asked for the rule of a thin cell.
    if (k.has_tensor() && !diffusion.is_uniform)
      if (const Points<dim> first_points = space().absolute_points; field->points() != first_points)
        diffusion.evaluate(k, field->mesh_cell, field->points());
    compute_flux();
    // That is the mean over the cell, with which a loop over VEMValues weighs its stabilisation.
    if (!is_elliptic && !k.has_tensor())
      weight = field->gram(0, 0) / space().measure;
    space().add_stabilization(weight, matrix);
    matrix.add_symmetric_product(1, gradient, flux);
  }

  template <int dim>
  std::optional<double>
  ScalarIntegrator<dim>::add_value_product(const CoefficientSum<dim> &c, Dense &matrix)
  {
    const std::optional<double> constant = field->constant(c);
    if (constant == 0.)
      return std::nullopt;
    const Dense &projector = space().value_projector();
    // On a curved polyhedron, only the rule of the load keeps the patch test.
    if (constant && !(dim == 3 && space().cell.is_curved()))
      {
        matrix.add_symmetric_product(*constant * space().measure, projector, projector);
        return constant;
      }
    field->evaluate(c, values);
    const double mean = field->compute_gram(values, projector.m());
    work.set_product(projector.m(), projector.m(), field->gram.plain(), projector);
    matrix.add_symmetric_product(1, projector, work);
    return mean;
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::add_cell_load(std::vector<double> &rhs)
  {
    LocalSpace<dim>      &own       = space();
    const bool            published = terms->load_rule == LoadRule::published;
    std::optional<double> constant  = field->constant(terms->load);
    if (constant == 0. && terms->load_shift == 0)
      return;
    if (own.element().has_own_load_values(own))
      constant.reset();
    // The integrals of f against the basis, whose first member is 1.
    coefficients.assign(1, constant.value_or(0) * own.measure);
    if (!constant)
      {
        field->evaluate(terms->load, values);
        std::transform(values.begin(),
                       values.end(),
                       own.rule.weights.begin(),
                       values.begin(),
                       std::multiplies<>());
        if (published)
          own.sum_against_basis(values, coefficients);
        else
          own.add_load(values, rhs.data());
      }
    coefficients[0] += terms->load_shift * own.measure;

    if (published && own.degree == 1)
      for (unsigned int i = 0; i < own.n_dofs; ++i)
        rhs[i] = coefficients[0] * own.boundary_means[i];
    if (published && coefficients.size() > own.n_moments)
      coefficients.resize(own.n_moments);
    for (unsigned int a = 0; a < coefficients.size(); ++a)
      add_multiple(rhs.data(), coefficients[a], own.value_projector().row(a), own.n_dofs);
  }

  // On a face the shape functions are known, and inside the cell their projections.
  template <int dim>
  void
  ScalarIntegrator<dim>::add_point_load(const Point<dim>    &point,
                                        const double         strength,
                                        std::vector<double> &rhs)
  {
    LocalSpace<dim> &own = space();
    for (unsigned int f = 0; f < own.cell.n_faces() && !own.cell.fe->is_discontinuous(); ++f)
      if (own.may_touch(f, point, own.face_tolerance()) &&
          face_rule.reinit_at_point(own.cell, f, point, own.face_tolerance()))
        {
          own.element().get_traces(own, face_rule, traces);
          for (unsigned int k = 0; k < traces.nodes.size(); ++k)
            rhs[traces.nodes[k]] += strength * traces.values(0, k);
          return;
        }
    const Dense &projector = own.value_projector();
    own.evaluate_basis(Points<dim>{point}, work);
    for (unsigned int a = 0; a < projector.m(); ++a)
      add_multiple(rhs.data(), strength * work(a, 0), projector.row(a), own.n_dofs);
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::weigh_on_face(const unsigned int         face,
                                       const CoefficientSum<dim> &data,
                                       const double               share)
  {
    face_rule.reinit_gauss(space().cell,
                           face,
                           field->form->n_points(space().cell.face_degrees[face]) +
                             space().anisotropy.n_extra_points());
    space().element().get_traces(space(), face_rule, traces);
    data.value_list(field->mesh_cell, face_rule.points, values, field->cache);
    for (unsigned int q = 0; q < values.size(); ++q)
      values[q] *= share * face_rule.weights[q];
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::add_face_reactions(Dense &matrix)
  {
    terms->for_each_flux(
      field->cell,
      [&](const unsigned int f, const FluxCondition<dim> &condition, const double share) {
        if (condition.reaction.empty())
          return;
        weigh_on_face(f, condition.reaction, share);
        const std::vector<unsigned int> &nodes = traces.nodes;
        for (unsigned int q = 0; q < values.size(); ++q)
          for (unsigned int k = 0; k < nodes.size(); ++k)
            for (unsigned int l = 0; l <= k; ++l)
              matrix(std::max(nodes[k], nodes[l]), std::min(nodes[k], nodes[l])) +=
                values[q] * traces.values(q, k) * traces.values(q, l);
      });
  }

  template class ScalarIntegrator<2>;
  template class ScalarIntegrator<3>;
} // namespace dealvem::internal
