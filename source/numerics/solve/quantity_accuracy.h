#ifndef dealvem_numerics_solve_quantity_accuracy_h
#define dealvem_numerics_solve_quantity_accuracy_h

#include <dealvem/numerics/solve.h>

#include "lac/sparse/lanczos.h"
#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// What refine_quantities() has reached.
  struct QuantityAccuracy
  {
    unsigned int n_iterations = 0;
    /// The largest estimate of a quantity's error over its own size, and that quantity's first
    /// component and absolute error.
    double       relative_error = 0, error = 0;
    unsigned int component = 0;
    /// Whether the residual of all equations is that of round-off.
    bool is_at_round_off = false;
  };

  /**
   * A norm over all unknowns sees only the largest quantity. So a velocity beside an ambient
   * pressure, or a displacement beside a concentration, may still be far off. This improves the
   * solution @p x until each is accurate on its own scale, or until that no longer helps. A
   * quantity is a displacement, a velocity or any other continuous component. Collective.
   */
  template <int dim>
  QuantityAccuracy
  refine_quantities(const CheckedForm<dim>     &form,
                    const CondensedSystem<dim> &system,
                    const std::vector<double>  &diagonal,
                    const LinearMap            &inverse,
                    const VEMSolverOptions     &options,
                    DistributedVector          &x);
} // namespace dealvem::internal

#endif
