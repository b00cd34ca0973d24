#ifndef dealvem_numerics_forms_hydrostatic_load_h
#define dealvem_numerics_forms_hydrostatic_load_h

#include "numerics/forms/field_on_cell.h"

namespace dealvem::internal
{
  /// Whether the fluid with the velocity @p vector has one. It is then not at rest, and its
  /// pressure follows that surface more than the potential. Collective.
  bool
  has_curved_free_surface(const PolygonalTriangulation<3> &mesh,
                          const CheckedForm<3>            &form,
                          unsigned int                     vector);

  /**
   * Keeps a fluid at rest in a bent plate, whose pressures do not hold the potential φ = f · x of a
   * constant load. The load (f, v) becomes ∮ φ v · n - (Π φ, div v), which the pressure Π φ
   * balances exactly. This adds the difference to @p rhs, and nothing on any other cell.
   *
   * @p places holds the cell's DoFs for each component.
   */
  void
  add_hydrostatic_load(FieldOnCell<3>                               &velocity,
                       FieldOnCell<3>                               &pressure,
                       const CheckedForm<3>::Pressure               &term,
                       const std::vector<std::vector<unsigned int>> &places,
                       std::vector<double>                          &rhs);
} // namespace dealvem::internal

#endif
