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
    double area = 0;
  };

  /// Collective.
  SourceBalance
  balance_sources(const PolygonalDoFHandler<2> &dof_handler, const DiffusionEquation<2> &equation);
} // namespace dealvem::internal

#endif
