#ifndef dealvem_app_input_solver_input_h
#define dealvem_app_input_solver_input_h

#include <dealvem/numerics/solve.h>

#include "app/input/settings.h"

namespace dealvem::app
{
  VEMSolverOptions
  solver_options(const Settings &settings);

  template <int dim>
  VEMOptions<dim>
  element_options(const Settings &settings);
} // namespace dealvem::app

#endif
