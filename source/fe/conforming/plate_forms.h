#ifndef dealvem_fe_conforming_plate_forms_h
#define dealvem_fe_conforming_plate_forms_h

#include "fe/local_space.h"

namespace dealvem::internal
{
  // For a polyhedron of which is_plate() holds. The functions that are constant across
  // it are no polynomials, and have far less energy than the others. No weights on single DoFs can
  // tell the two apart, but forms on the faces can.

  bool
  is_plate(const LocalSpace<3> &space);

  /// Add @p factor times Σ_F face_weight [|Π⁰∇_F (v - Π∇v)|² + S_F(v)] to the lower triangle, with
  /// the plane stabilisation S_F and the coefficient_on_face().
  void
  add_plate_stabilization(LocalSpace<3> &space, double factor, Dense &matrix);

  /**
   * The stabilisation of a displacement, for the shear modulus @p factor / 2. Component c of node i
   * has the row c n + i, with the n nodes of the @p space. Bending turns the top against the bottom
   * with hardly any strain, so only strains get the large weights.
   */
  void
  get_elastic_plate_stabilization(LocalSpace<3> &space, double factor, Dense &matrix);

  /// The polynomial that fits a function's top and bottom, and its derivative across the plate. For
  /// one that is constant across, it is the same in all layers, even if they taper.
  void
  fit_across_plate(LocalSpace<3> &space, Dense &projector);
} // namespace dealvem::internal

#endif
