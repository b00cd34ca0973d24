#include "dofs/entity_dofs.h"
#include "lac/stable_pair.h"
#include "numerics/forms/cell_integrator.h"
#include "numerics/forms/hydrostatic_load.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  CellIntegrator<dim>::CellIntegrator(const CheckedForm<dim> &form)
    : form(&form)
    , workers(form.workers.begin(), form.workers.end())
    , places(form.components.size())
  {
    for (unsigned int k = 0; k <= form.components.back().field; ++k)
      fields.emplace_back(form, k);
  }

  template <int dim>
  CellTraits
  CellIntegrator<dim>::operator()(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs)
  {
    if (form->is_scalar && form->components[0].has_matrix)
      {
        fields[0].move_to(*cell);
        traits = scalars.compute(fields[0], form->components[0], matrix, rhs);
        if (traits.is_symmetric && !workers.empty())
          matrix.mirror_lower_triangle();
      }
    else
      {
        rhs.assign(move_to(cell), 0.);
        matrix.set_zero(rhs.size(), rhs.size());
        traits = {};
        add_vector_terms(cell, matrix);
        add_scalar_terms(matrix, rhs);
      }
    if (!workers.empty())
      add_worker_terms(cell, matrix, rhs);
    return traits;
  }

  template <int dim>
  void
  CellIntegrator<dim>::operator()(const DoFCell<dim> &cell,
                                  FullMatrix<double> &matrix,
                                  Vector<double>     &load)
  {
    if (form->has_matrix())
      {
        const bool is_symmetric = (*this)(cell, entries, loads).is_symmetric;
        matrix.reinit(loads.size(), loads.size(), true);
        for (unsigned int i = 0; i < loads.size(); ++i)
          for (unsigned int j = 0; j < loads.size(); ++j)
            matrix(i, j) = is_symmetric ? entries.symmetric(i, j) : entries(i, j);
      }
    else
      {
        loads.assign(move_to(cell), 0.);
        add_scalar_terms(entries, loads);
      }
    load.reinit(loads.size(), true);
    std::copy(loads.begin(), loads.end(), load.begin());
  }

  template <int dim>
  unsigned int
  CellIntegrator<dim>::move_to(const DoFCell<dim> &cell)
  {
    for (FieldOnCell<dim> &field : fields)
      field.move_to(*cell);
    const unsigned int n_dofs = get_field_ranges(DoFAccess::storage(*cell), cell->index(), ranges);
    for (unsigned int c = 0; c < places.size(); ++c)
      {
        const ScalarTerms<dim> &terms  = form->components[c];
        const DoFLayout        &layout = DoFAccess::storage(*cell).fields[terms.field].layout;
        places[c].resize(layout.node_of(ranges[terms.field].size()));
        for (unsigned int i = 0; i < places[c].size(); ++i)
          places[c][i] = ranges[terms.field][layout.dof(i, terms.component_in_field)];
      }
    return n_dofs;
  }

  template <int dim>
  void
  CellIntegrator<dim>::merge(const CellTraits &more)
  {
    traits = {std::max(traits.contrast, more.contrast),
              traits.is_symmetric && more.is_symmetric,
              std::max(traits.aspect_ratio, more.aspect_ratio)};
  }

  template <int dim>
  void
  CellIntegrator<dim>::add_vector_terms(const DoFCell<dim> &cell, Dense &matrix)
  {
    const auto field_of = [&](const unsigned int c) { return form->components[c].field; };
    for (const auto &term : form->pressures)
      {
        require_stable_pair(DoFAccess::storage(*cell), cell->index(), field_of(term.pressure));
        vectors.add_pressure(
          fields[field_of(term.velocity)], fields[field_of(term.pressure)], term, places, matrix);
      }
    for (const auto &term : form->elasticities)
      merge({vectors.add_elasticity(
        fields[field_of(term.displacement)], term, &places[term.displacement], matrix)});
  }

  template <int dim>
  void
  CellIntegrator<dim>::add_scalar_terms(Dense &matrix, std::vector<double> &rhs)
  {
    for (unsigned int c = 0; c < places.size(); ++c)
      {
        const ScalarTerms<dim> &terms = form->components[c];
        FieldOnCell<dim>       &field = fields[terms.field];
        if (!terms.has_matrix && terms.load.empty() && terms.fluxes.empty() &&
            terms.point_loads.empty() && terms.load_shift == 0)
          continue;
        // The component before may have had a tensor.
        if (!terms.repeats_matrix)
          field.set_coefficient(identity<dim>());
        if (!terms.has_matrix || terms.repeats_matrix)
          scalars.compute_load(field, terms, block_rhs);
        else
          {
            const CellTraits found = scalars.compute(field, terms, block, block_rhs);
            if (found.is_symmetric)
              block.mirror_lower_triangle();
            merge(found);
          }
        const std::vector<unsigned int> &own = places[c];
        for (unsigned int i = 0; i < own.size(); ++i)
          {
            rhs[own[i]] += block_rhs[i];
            for (unsigned int j = 0; j < own.size() && terms.has_matrix; ++j)
              matrix(own[i], own[j]) += block(i, j);
          }
      }
    if constexpr (dim == 3)
      for (const auto &term : form->fluids)
        add_hydrostatic_load(fields[form->components[term.velocity].field],
                             fields[form->components[term.pressure].field],
                             term,
                             places,
                             rhs);
  }

  template <int dim>
  void
  CellIntegrator<dim>::add_worker_terms(const DoFCell<dim>  &cell,
                                        Dense               &matrix,
                                        std::vector<double> &rhs)
  {
    for (WorkerTerm<dim> &worker : workers)
      merge({1, worker.add(cell, matrix, rhs)});
    check_multipliers(DoFAccess::storage(*cell), cell->index(), matrix);
    merge(scalars.examine(fields[0], form->worker_diffusion));
  }

  template <int dim>
  unsigned int
  CellIntegrator<dim>::count_pairs(const DoFCell<dim> &cell) const
  {
    const ScalarTerms<dim> &terms = form->components[0];
    const MeshCell<dim>     own   = cell;
    bool is_laplacian             = form->is_scalar && workers.empty() && !terms.has_advection() &&
                        !terms.diffusion.has_tensor() &&
                        terms.projection == GradientProjection::elliptic &&
                        terms.diffusion.scalar.constant(&own) > 0. &&
                        terms.reaction.constant(&own) == 0. && terms.mass.constant(&own) == 0.;
    terms.for_each_flux(cell, [&](unsigned int, const FluxCondition<dim> &condition, double) {
      is_laplacian = is_laplacian && condition.reaction.empty();
    });
    return is_laplacian &&
               element_of(cell->get_fe()).has_low_rank_stiffness(cell->get_fe(), *cell) ?
             n_polynomials(dim, cell->degree()) :
             0;
  }

  template <int dim>
  CellTraits
  CellIntegrator<dim>::get_low_rank_form(const DoFCell<dim>  &cell,
                                         Dense               &rows,
                                         std::vector<double> &rhs)
  {
    const ScalarTerms<dim> &terms = form->components[0];
    fields[0].move_to(*cell);
    LocalSpace<dim> &space = fields[0].space();
    space.element().get_low_rank_stiffness(
      space, fields[0].constant(terms.diffusion.scalar).value_or(0), rows);
    scalars.compute_load(fields[0], terms, rhs);
    return {};
  }

  template class CellIntegrator<2>;
  template class CellIntegrator<3>;
} // namespace dealvem::internal
