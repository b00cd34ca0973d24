#ifndef dealvem_equations_source_balance_h
#define dealvem_equations_source_balance_h

#include "equations/diffusion_kernel.h"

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
  };

  /// Collective.
  template <int dim>
  SourceBalance
  balance_sources(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation);
} // namespace dealvem::internal

#endif
