#include <dealvem/numerics/vem_form.h>

#include "base/errors.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    VEMCoefficient<dim>
    with_components(const unsigned int n, const VEMCoefficient<dim> &coefficient)
    {
      require(coefficient.n_components() == n,
              "The ",
              coefficient.get_name(),
              " has ",
              counted(coefficient.n_components(), "component"),
              ", but needs ",
              n,
              '.');
      return coefficient;
    }

    template <int dim>
    VEMCoefficient<dim>
    as_diffusion(const VEMCoefficient<dim> &k)
    {
      return k.with_defaults("diffusion coefficient",
                             k.is_tensor() ? CoefficientSign::any : CoefficientSign::positive);
    }
  } // namespace

  template <int dim>
  void
  VEMForm<dim>::add_diffusion(const Coefficient       &k,
                              const Components        &components,
                              const GradientProjection projection)
  {
    diffusions.push_back({as_diffusion(k), components, projection});
  }

  template <int dim>
  void
  VEMForm<dim>::add_elasticity(const Coefficient &lambda,
                               const Coefficient &mu,
                               const Vectors     &displacement)
  {
    elasticities.push_back(
      {with_components(1, lambda.with_defaults("first Lame parameter")),
       with_components(1, mu.with_defaults("shear modulus", CoefficientSign::positive)),
       displacement.first_vector_component});
    near_null_space = NearNullSpace::rigid_body_modes;
  }

  template <int dim>
  void
  VEMForm<dim>::add_pressure(const Vectors                    &velocity,
                             const FEValuesExtractors::Scalar &pressure,
                             const Coefficient                &kappa)
  {
    pressures.push_back(
      {with_components(1, kappa.with_defaults("compressibility", CoefficientSign::nonnegative)),
       velocity.first_vector_component,
       pressure.component});
  }

  template <int dim>
  void
  VEMForm<dim>::add_advection(const Coefficient &b,
                              const Components  &components,
                              const Upwinding    upwinding)
  {
    advections.push_back(
      {with_components(dim, b.with_defaults("advection")), components, upwinding});
  }

  template <int dim>
  void
  VEMForm<dim>::add_reaction(const Coefficient &c, const Components &components)
  {
    masses.push_back({c.with_defaults("reaction coefficient"), components, MassKind::reaction});
  }

  template <int dim>
  void
  VEMForm<dim>::add_mass(const Coefficient &density, const Components &components)
  {
    masses.push_back({density.with_defaults("density"), components, MassKind::mass});
  }

  template <int dim>
  void
  VEMForm<dim>::add_load(const Coefficient &f, const Components &components, const LoadRule rule)
  {
    loads.push_back({f.with_defaults("right-hand side"), components, rule});
  }

  template <int dim>
  void
  VEMForm<dim>::add_point_load(const Point<dim>  &point,
                               const Coefficient &q,
                               const Components  &components)
  {
    point_loads.push_back({q.with_defaults("point load"), components, point});
  }

  template <int dim>
  void
  VEMForm<dim>::add_boundary_pressure(const types::boundary_id id,
                                      const Coefficient       &p,
                                      const Vectors           &vector)
  {
    boundary_pressures.push_back({with_components(1, p.with_defaults("pressure")), vector, id});
  }

  template <int dim>
  void
  VEMForm<dim>::add_slip(const types::boundary_id id, const Vectors &vector)
  {
    walls.push_back({id, vector.first_vector_component, true});
  }

  template <int dim>
  void
  VEMForm<dim>::add_normal_flow(const types::boundary_id id, const Vectors &vector)
  {
    walls.push_back({id, vector.first_vector_component, false});
  }

  template <int dim>
  void
  VEMForm<dim>::add_boundary_load(const types::boundary_id id,
                                  const Coefficient       &g,
                                  const Components        &components)
  {
    boundary_loads.push_back({g.with_defaults("boundary load"), components, id});
  }

  template <int dim>
  void
  VEMForm<dim>::add_boundary_reaction(const types::boundary_id id,
                                      const Coefficient       &a,
                                      const Components        &components)
  {
    boundary_reactions.push_back({a.with_defaults("Robin coefficient"), components, id});
  }

  template <int dim>
  void
  VEMForm<dim>::add_dirichlet(const types::boundary_id id,
                              const Coefficient       &g,
                              const Components        &components)
  {
    require(!g.is_given_by_cell(),
            "Cells share the DoFs on the boundary, so a Dirichlet value cannot be given by the "
            "cell. Give a function of the point, or a MaterialFunction.");
    dirichlet.push_back({g.with_defaults("Dirichlet value"), components, id});
  }

  template <int dim>
  void
  VEMForm<dim>::add_periodicity(const PeriodicBoundaries &pair)
  {
    periodic.push_back(pair);
  }

  template <int dim>
  void
  VEMForm<dim>::add_cell_term(CellWorker worker, const std::optional<Coefficient> &diffusion)
  {
    require(worker != nullptr, "add_cell_term() has got an empty function.");
    if (diffusion)
      worker_diffusions.push_back(
        with_components(diffusion->is_tensor() ? dim * dim : 1, as_diffusion(*diffusion)));
    workers.push_back(std::move(worker));
  }

  template <int dim>
  void
  VEMForm<dim>::add_constraints(ConstraintMaker maker)
  {
    require(maker != nullptr, "add_constraints() has got an empty function.");
    constraint_makers.push_back(std::move(maker));
  }

  template <int dim>
  void
  VEMForm<dim>::add_element_check(std::function<void(const FE_VEM<dim> &)> check)
  {
    require(check != nullptr, "add_element_check() has got an empty function.");
    element_checks.push_back(std::move(check));
  }

  template class VEMForm<2>;
  template class VEMForm<3>;
} // namespace dealvem
