#ifndef dealvem_numerics_solve_source_balance_h
#define dealvem_numerics_solve_source_balance_h

#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// ∫ f + ∮ g, which is zero for compatible data of a pure Neumann problem.
  struct SourceBalance
  {
    /// By the rule of the assembly: the sum, and ∫ |f| + ∮ |g|.
    double assembled = 0, magnitude = 0;
    /// By an adaptive rule, and with the true curves: the sum, and how far that may be off.
    double accurate = 0, doubt = 0;
    /// Of the domain as the elements take it.
    double measure = 0;
    /// How far the sum may be off where curved faces of a low order stand for a smooth surface.
    double of_shape = 0;
  };

  /// Of a scalar @p form, without what its workers add. Collective.
  template <int dim>
  SourceBalance
  balance_sources(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);
} // namespace dealvem::internal

#endif
