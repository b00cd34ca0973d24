#include <dealvem/numerics/diffusion_equation.h>

#include "numerics/forms/condition_data.h"

namespace dealvem
{
  template <int dim>
  DiffusionEquation<dim>::operator VEMForm<dim>() const
  {
    VEMForm<dim> form;
    form.add_element_check([](const FE_VEM<dim> &fe) {
      if (fe.n_components() > 1 || fe.is_discontinuous())
        throw ExcVEM(std::string("A DiffusionEquation needs a scalar element") +
                     (fe.is_discontinuous() ? " that is continuous" : "") + ", not " +
                     fe.get_name() + '.');
    });

    if (diffusion != nullptr && diffusion_tensor != nullptr)
      throw ExcVEM("Give the diffusion as a scalar or as a tensor, not both.");
    if (diffusion_tensor != nullptr)
      form.add_diffusion(*diffusion_tensor);
    else if (diffusion != nullptr)
      form.add_diffusion(*diffusion);
    else
      form.add_diffusion(1.);
    if (advection != nullptr)
      form.add_advection(*advection);
    if (reaction != nullptr)
      form.add_reaction(*reaction);
    if (rhs != nullptr)
      form.add_load(*rhs, {}, load);

    for (const auto &[id, value] : dirichlet)
      form.add_dirichlet(id, internal::condition_data(id, value, "Dirichlet value"));
    for (const auto &[id, flux] : neumann)
      form.add_boundary_load(id, internal::condition_data(id, flux, "Neumann value"));
    for (const auto &[id, condition] : robin)
      {
        if (neumann.count(id) > 0)
          throw ExcVEM("The boundary id " + std::to_string(id) + " has more than one condition.");
        form.add_boundary_load(id, internal::condition_data(id, condition.value, "Robin value"));
        form.add_boundary_reaction(
          id, internal::condition_data(id, condition.coefficient, "Robin coefficient"));
      }
    for (const PeriodicBoundaries &pair : periodic)
      form.add_periodicity(pair);
    return form;
  }

  template struct DiffusionEquation<2>;
  template struct DiffusionEquation<3>;
} // namespace dealvem
