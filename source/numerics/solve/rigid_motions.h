#ifndef dealvem_numerics_solve_rigid_motions_h
#define dealvem_numerics_solve_rigid_motions_h

#include "geometry/face_frame.h"
#include "grid/connected_parts.h"
#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// x ↦ translation + rotation × (x - center). For a scalar, it is the first component of that.
  struct RigidMotion
  {
    Vector3
    at(const Point3 &point) const
    {
      return translation + cross_product_3d(rotation, point - center);
    }

    /// Either the rotation has the length 1, or it is zero and the translation has.
    Vector3 translation, rotation;
    Point3  center;
    /// Of what holds its body, for the digits of a message.
    double size;
  };

  /// The connected parts of a mesh for a form. One that crosses periodic sides moves as its pieces
  /// do when they are put together.
  struct MeshParts
  {
    /// Collective.
    MeshParts(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &periodic);

    /// Where a @p point of a @p cell is then.
    Point3
    unwrapped(const unsigned int cell, const Point3 &point) const
    {
      return shifts.offsets.empty() ? point : point + shifts.offsets[cell];
    }

    std::vector<std::uint64_t> labels;
    /// Empty without periodic sides, or if some differ by a rotation.
    UnwrappedParts shifts;
  };

  /// A connected part of the mesh on which a vector or a scalar can change at no cost.
  struct FreeBody
  {
    /// See label_connected_parts().
    std::uint64_t label;
    unsigned int  first_component, n_components;
    /// A basis, with the translations first.
    std::vector<RigidMotion> motions;
    /// The angle by which they may be off, if curved walls have decided them.
    double uncertainty;
  };

  /// The same on all ranks. The @p form has no code of a user's. Collective.
  template <int dim>
  std::vector<FreeBody>
  find_free_bodies(const PolygonalDoFHandler<dim> &dof_handler,
                   const CheckedForm<dim>         &form,
                   const MeshParts                &parts);

  /// As "the translation along x" or "the rotation about (0, 1)".
  std::string
  describe_motion(const RigidMotion &motion, unsigned int dim);
} // namespace dealvem::internal

#endif
