#ifndef dealvem_numerics_forms_condition_data_h
#define dealvem_numerics_forms_condition_data_h

#include <dealvem/numerics/vem_coefficient.h>

namespace dealvem::internal
{
  /// The @p function that an equation has for the boundary @p id. Throws if it is null.
  template <int dim>
  VEMCoefficient<dim>
  condition_data(const dealii::types::boundary_id id,
                 const dealii::Function<dim>     *function,
                 const std::string               &name)
  {
    if (function == nullptr)
      throw ExcVEM("The " + name + " for the boundary id " + std::to_string(id) +
                   " is a null function.");
    return VEMCoefficient<dim>(*function).named(name);
  }
} // namespace dealvem::internal

#endif
