#ifndef dealvem_fe_conforming_stabilizations_h
#define dealvem_fe_conforming_stabilizations_h

#include "fe/local_space.h"

namespace dealvem::internal
{
  // The stabilisations of FE_VEM. Each adds to the lower triangle of its matrix.

  /// The one that the element's options name.
  template <int dim>
  void
  add_chosen_stabilization(LocalSpace<dim> &space, double factor, Dense &matrix);

  /// The one with the get_round_weights() of this @p eigenvalue.
  template <int dim>
  void
  add_round_stabilization(LocalSpace<dim> &space, double eigenvalue, Dense &matrix);

  /// @p factor |E| / (n p²) Σ dof_i(u - Π⁰u) dof_i(v - Π⁰v) over the n boundary DoFs. A face's
  /// moments count more.
  template <int dim>
  void
  add_boundary_mass(LocalSpace<dim> &space, double factor, Dense &matrix);

  /// Set the weights of the @p space to @p factor times those of a diagonal stabilisation.
  template <int dim>
  void
  choose_weights(LocalSpace<dim> &space, double factor);
} // namespace dealvem::internal

#endif
