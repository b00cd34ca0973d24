#ifndef dealvem_numerics_solvability_h
#define dealvem_numerics_solvability_h

#include <optional>

#include "numerics/diffusion_kernel.h"

namespace dealvem::internal
{
  /**
   * For a pure Neumann problem, the tiny constant to add to f that makes the discrete data
   * compatible; nothing for any other problem. Throws if the data are incompatible, or if a part of
   * a disconnected mesh has nothing to fix its constant.
   */
  std::optional<double>
  pure_neumann_load_shift(const PolygonalDoFHandler<2> &dof_handler,
                          const DiffusionEquation<2>   &equation);
} // namespace dealvem::internal

#endif
