#include <dealvem/numerics/stokes_equation.h>

#include "numerics/forms/condition_data.h"

namespace dealvem
{
  template <int dim>
  StokesEquation<dim>::operator VEMForm<dim>() const
  {
    VEMForm<dim> form;
    form.add_element_check([](const FE_VEM<dim> &fe) {
      if (fe.n_fields() != 2 || fe.n_components() != dim + 1 ||
          fe.get_field(0).n_components() != dim || fe.get_field(0).is_discontinuous() ||
          !fe.get_field(1).is_discontinuous())
        throw ExcVEM(
          "A StokesEquation needs the stable pair VEMSystem(FE_VEM(p), " + std::to_string(dim) +
          ", FE_PolygonalDGP(p - 1), 1) with p of 2 or more, not " + fe.get_name() + '.');
    });

    using Data = VEMCoefficient<dim>;
    const dealii::FEValuesExtractors::Vector velocity(0);
    const dealii::FEValuesExtractors::Scalar pressure(dim);
    const Data mu = (viscosity != nullptr ? Data(*viscosity) : Data(1.)).named("viscosity");
    if (mu.n_components() > 1)
      throw ExcVEM("The viscosity has " + std::to_string(mu.n_components()) +
                   " components, but needs 1.");
    if (stress == ViscousStress::symmetric_gradient)
      form.add_elasticity(0., mu, velocity);
    else
      form.add_diffusion(mu, velocity, GradientProjection::l2);
    form.add_pressure(
      velocity, pressure, compressibility != nullptr ? Data(*compressibility) : Data(0.));
    if (rhs != nullptr)
      form.add_load(*rhs, velocity);

    for (const auto &[id, value] : dirichlet)
      form.add_dirichlet(id, internal::condition_data(id, value, "Dirichlet value"), velocity);
    for (const auto &[id, force] : traction)
      form.add_boundary_load(id, internal::condition_data(id, force, "traction"), velocity);
    for (const PeriodicBoundaries &pair : periodic)
      form.add_periodicity(pair);
    return form;
  }

  template struct StokesEquation<2>;
  template struct StokesEquation<3>;
} // namespace dealvem
