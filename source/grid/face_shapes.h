#ifndef dealvem_grid_face_shapes_h
#define dealvem_grid_face_shapes_h

#include <dealvem/grid/internal/cell_complex.h>

#include "base/errors.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// Give the face at a @p side a manifold id. In 3D its shape follows in check_shapes().
  template <int dim>
  void
  set_manifold_id(CellComplex<dim> &mesh, unsigned int side, dealii::types::manifold_id id);

  /// The new manifold id of the face at a side, or nothing to leave it alone.
  using ManifoldChoice =
    std::function<std::optional<dealii::types::manifold_id>(unsigned int side)>;

  /// The same for many faces. Collective; on failure, the mesh stays as it was.
  template <int dim>
  void
  set_manifold_ids(CellComplex<dim> &mesh, const ManifoldChoice &choose);

  /// Attach the @p manifolds, and let the faces with their ids follow them. Likewise collective.
  template <int dim>
  void
  attach_manifolds(CellComplex<dim> &mesh, const ManifoldsById<dim> &manifolds);

  /// Give ghost cells the shapes that their owners have. Between two ranks, an id counts before
  /// none. Collective.
  template <int dim>
  void
  take_shapes_of_owners(CellComplex<dim> &mesh);

  /// Throws if the @p shape of the face at @p place has an id and does not follow its manifold.
  template <int dim>
  void
  require_manifold(const FaceShape &shape, const dealii::Point<dim> &place);

  /// In 3D: bring the ranks to agree, and give the faces with new ids their shapes. Collective.
  template <int dim>
  void
  update_shapes(CellComplex<dim> &mesh);

  /// After a program has changed manifolds or their ids: bring the ranks to agree, and refuse cells
  /// that cross themselves. Collective.
  template <int dim>
  void
  check_shapes(CellComplex<dim> &mesh);
} // namespace dealvem::internal

#endif
