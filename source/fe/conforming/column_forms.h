#ifndef dealvem_fe_conforming_column_forms_h
#define dealvem_fe_conforming_column_forms_h

#include "fe/local_space.h"

namespace dealvem::internal
{
  // For a cell of several CellColumns. A function that is constant across it is a polynomial in
  // each column, but not in the whole cell. So the remainder r = v - Π∇v is continued along the
  // columns, linearly from the bottom to the top.

  /// Whether a cell takes these forms.
  template <int dim>
  bool
  has_several_columns(const LocalSpace<dim> &space)
  {
    return space.columns.size() > 1 && space.is_shape_aware();
  }

  /// Add @p factor times the energy of that continuation along the columns to the lower triangle.
  template <int dim>
  void
  add_column_stabilization(LocalSpace<dim> &space, double factor, Dense &matrix);

  /**
   * Entry (q, i) is Π∇φ_i plus that continuation at point q of the last
   * LocalSpace::use_data_rule(), with the moments that the DoFs give. With Π⁰ in its place, the
   * loads of the cells in a layer would not cancel as they should.
   */
  template <int dim>
  void
  get_column_values(LocalSpace<dim> &space, Dense &values);
} // namespace dealvem::internal

#endif
