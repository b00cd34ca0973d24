#ifndef dealvem_grid_face_shapes_h
#define dealvem_grid_face_shapes_h

#include <dealvem/grid/internal/solid_mesh.h>

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// Give the face at a @p corner a manifold id, in both its cells.
  void
  set_manifold_id(MeshStorage &mesh, unsigned int corner, dealii::types::manifold_id id);

  /// The new manifold id of the face at a corner, or nothing to leave it alone.
  using ManifoldChoice =
    std::function<std::optional<dealii::types::manifold_id>(unsigned int corner)>;

  /// The same for many faces. Collective; on failure, the mesh stays as it was.
  void
  set_manifold_ids(MeshStorage &mesh, const ManifoldChoice &choose);

  /// Attach the @p manifolds, and let the faces with their ids follow them. Likewise collective.
  void
  attach_manifolds(MeshStorage &mesh, const ManifoldsById &manifolds);

  /// Throws if the @p shape of the face at @p place has an id and no manifold.
  void
  require_manifold(const FaceShape &shape, const Point2 &place);

  /// After a program has changed manifolds or their ids: bring the ranks to agree, and refuse cells
  /// that cross themselves. Collective.
  void
  check_shapes(MeshStorage &mesh);

  inline void
  check_shapes(const SolidMesh & /*mesh*/)
  {}

  [[noreturn]] inline void
  refuse_curved_faces()
  {
    fail("Curved faces are not available in three dimensions, so a mesh of polyhedra takes no "
         "manifolds.");
  }
} // namespace dealvem::internal

#endif
