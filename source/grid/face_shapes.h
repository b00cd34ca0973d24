#ifndef dealvem_grid_face_shapes_h
#define dealvem_grid_face_shapes_h

#include <dealvem/grid/internal/cell_complex.h>

#include "base/errors.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// Give the face at a @p side a manifold id.
  void
  set_manifold_id(CellComplex<2> &mesh, unsigned int side, dealii::types::manifold_id id);

  /// The new manifold id of the face at a side, or nothing to leave it alone.
  using ManifoldChoice =
    std::function<std::optional<dealii::types::manifold_id>(unsigned int side)>;

  /// The same for many faces. Collective; on failure, the mesh stays as it was.
  void
  set_manifold_ids(CellComplex<2> &mesh, const ManifoldChoice &choose);

  /// Attach the @p manifolds, and let the faces with their ids follow them. Likewise collective.
  void
  attach_manifolds(CellComplex<2> &mesh, const ManifoldsById<2> &manifolds);

  /// Throws if the @p shape of the face at @p place has an id and no manifold.
  void
  require_manifold(const FaceShape &shape, const Point2 &place);

  /// After a program has changed manifolds or their ids: bring the ranks to agree, and refuse cells
  /// that cross themselves. Collective.
  void
  check_shapes(CellComplex<2> &mesh);

  inline void
  check_shapes(const CellComplex<3> & /*mesh*/)
  {}

  [[noreturn]] inline void
  refuse_curved_faces()
  {
    fail("Curved faces are not available in three dimensions, so a mesh of polyhedra takes no "
         "manifolds.");
  }
} // namespace dealvem::internal

#endif
