// The members of CheckedForm that take a part of it, for eigenvalues and time steps.
#include "base/instantiation.h"
#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  template <int dim>
  CheckedForm<dim>
  CheckedForm<dim>::with_mass(const double factor) const
  {
    CheckedForm result = *this;
    for (ScalarTerms<dim> &terms : result.components)
      terms.mass = factor != 0 ? terms.mass.times(factor) : CoefficientSum<dim>();
    result.compare_matrices();
    return result;
  }

  template <int dim>
  CheckedForm<dim>
  CheckedForm<dim>::with_mass_as_reaction(const double factor) const
  {
    CheckedForm result = with_mass(factor);
    for (ScalarTerms<dim> &terms : result.components)
      terms.reaction += std::exchange(terms.mass, {});
    result.compare_matrices();
    return result;
  }

  template <int dim>
  CheckedForm<dim>
  CheckedForm<dim>::mass_alone() const
  {
    CheckedForm result = without_loads();
    result.elasticities.clear();
    result.pressures.clear();
    result.workers.clear();
    for (ScalarTerms<dim> &terms : result.components)
      {
        terms.diffusion = {};
        terms.advection = {};
        terms.reaction  = {};
        terms.fluxes.clear();
      }
    result.compare_matrices();
    return result;
  }

  template <int dim>
  CheckedForm<dim>
  CheckedForm<dim>::without_loads() const
  {
    CheckedForm result = *this;
    for (ScalarTerms<dim> &terms : result.components)
      {
        terms.load       = {};
        terms.load_shift = 0;
        terms.point_loads.clear();
        for (auto &entry : terms.fluxes)
          entry.second.load = entry.second.pressure = {};
      }
    return result;
  }

  // Streamline diffusion adds to the load, and a tensor decides its quadrature.
  template <int dim>
  CheckedForm<dim>
  CheckedForm<dim>::loads_alone() const
  {
    CheckedForm result = *this;
    result.elasticities.clear();
    result.pressures.clear();
    for (ScalarTerms<dim> &terms : result.components)
      {
        terms.has_matrix     = terms.has_advection() || terms.diffusion.has_tensor();
        terms.repeats_matrix = false;
      }
    return result;
  }

  template <int dim>
  bool
  CheckedForm<dim>::has_load_on(const DoFCell<dim> &cell) const
  {
    const MeshCell<dim> own      = cell;
    bool                has_load = !workers.empty();
    for (const ScalarTerms<dim> &terms : components)
      {
        has_load = has_load || terms.load.constant(&own) != 0. || terms.load_shift != 0 ||
                   terms.point_loads.count(cell->index()) > 0;
        terms.for_each_flux(
          cell, [&](unsigned int, const FluxCondition<dim> &, double) { has_load = true; });
      }
    return has_load;
  }

  DEALVEM_INSTANTIATE_MEMBER(CheckedForm, with_mass);
  DEALVEM_INSTANTIATE_MEMBER(CheckedForm, with_mass_as_reaction);
  DEALVEM_INSTANTIATE_MEMBER(CheckedForm, mass_alone);
  DEALVEM_INSTANTIATE_MEMBER(CheckedForm, without_loads);
  DEALVEM_INSTANTIATE_MEMBER(CheckedForm, loads_alone);
  DEALVEM_INSTANTIATE_MEMBER(CheckedForm, has_load_on);
} // namespace dealvem::internal
