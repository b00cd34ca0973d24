#ifndef dealvem_fe_conforming_shape_weights_h
#define dealvem_fe_conforming_shape_weights_h

#include "fe/cell/cell_columns.h"

namespace dealvem::internal
{
  // The weights of Stabilization::shape_aware, as functions of a cell's geometry and of the
  // coefficient in its CellAnisotropy. An affine map of both changes none of them.

  /// One for each DoF, if the coefficient is this @p eigenvalue in all directions of the round
  /// coordinates. In the plane each is eigenvalue √det C, which is 1 on a square.
  template <int dim>
  void
  get_round_weights(const CellGeometry<dim>   &geometry,
                    const CellAnisotropy<dim> &anisotropy,
                    double                     eigenvalue,
                    std::vector<double>       &weights);

  /// Those of Stabilization::weighted, in the coordinates that @p spans maps to the cell's.
  void
  get_balanced_weights(const CellGeometry<3> &geometry,
                       const Matrix<3>       &spans,
                       std::vector<double>   &weights);

  /**
   * The eigenvalue μ that a polyhedron can hold in all directions. A face F has the eigenvalue
   * nᵀKn / nᵀCn. Where two faces with a large one meet, functions that are constant across the cell
   * are polynomials anyway. So μ is the largest over the edges of the smaller of their two faces.
   */
  double
  least_stiffness(const CellGeometry<3>   &geometry,
                  const CellAnisotropy<3> &anisotropy,
                  const CellColumns<3>    &columns);

  /// CellAnisotropy::has_strong_direction() for a scalar coefficient, without a basis. The @p solid
  /// must not be very thin.
  bool
  is_flat(const PolyhedronShape &solid);

  /// The least energy that the tensor @p k gives a gradient with known components in a face.
  Matrix<2>
  coefficient_on_face(const Matrix<3> &k, const FaceFrame &frame);

  /// What multiplies the forms on a face of a plate, as the depth of the layer that it stands for.
  double
  face_weight(const CellAnisotropy<3> &anisotropy, const FaceFrame &frame, unsigned int degree);

  /// It replaces face_weight() on the ends of several columns. A load sees the whole function
  /// there, which therefore needs more of its true energy.
  double
  column_end_weight(const CellAnisotropy<3> &anisotropy, const FaceFrame &frame);
} // namespace dealvem::internal

#endif
