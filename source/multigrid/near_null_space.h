#ifndef dealvem_multigrid_near_null_space_h
#define dealvem_multigrid_near_null_space_h

#include "multigrid/amg/aggregation.h"

namespace dealvem::internal
{
  /// The translations and the rotations at the owned vertex DoFs, one after the other.
  std::vector<double>
  rigid_body_modes(const FieldDoFs &field);

  inline unsigned int
  n_rigid_body_modes(const unsigned int dim)
  {
    return dim * (dim + 1) / 2;
  }

  /// At the owned vertex DoFs: the constants of each component, or those motions.
  Modes
  constant_modes(const FieldDoFs &field);

  Modes
  rigid_modes(const FieldDoFs &field);

  /// For each component, 1 and the coordinates. Where diffusion is far weaker across one direction,
  /// all functions of that coordinate have little energy.
  Modes
  linear_modes(const FieldDoFs &field);

  /// The owned DoFs on the skeleton of the scalar function 1. A face's higher moments are zero.
  std::vector<double>
  constant_on_skeleton(const FieldDoFs &field);
} // namespace dealvem::internal

#endif
