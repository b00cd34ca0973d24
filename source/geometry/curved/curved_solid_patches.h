#ifndef dealvem_geometry_curved_curved_solid_patches_h
#define dealvem_geometry_curved_curved_solid_patches_h

#include "geometry/curved/plate_bend.h"
#include "geometry/quadrature/polyhedron_quadrature.h"

namespace dealvem::internal
{
  /// Cuts a curved polyhedron into patches. The @p bend may be null.
  class CurvedSolidPatches
  {
  public:
    CurvedSolidPatches(const Polyhedron                &polyhedron,
                       const CurvedPolyhedron          &cell,
                       const PolyhedronShape           &shape,
                       std::shared_ptr<const PlateBend> bend);

    /// None unless the cell is a prism or a pyramid. Their Jacobians may be negative in places.
    std::vector<SolidPatch>
    as_column() const;

    /// Patches that cover the cell once, if it is a prism, a pyramid, or star-shaped. None if a
    /// Jacobian is not positive at all products of these @p samples.
    std::vector<SolidPatch>
    covering(const LineRule &samples) const;

    /// For any cell: flat parts between its vertices, and the lenses between these and its faces.
    /// A face that bulges inward has negative weights.
    std::vector<SolidPatch>
    signed_parts() const;

  private:
    /// Between the face @p bottom and the opposite face or vertex. None if there is no such.
    std::vector<SolidPatch>
    as_prism(unsigned int bottom) const;

    std::vector<SolidPatch>
    as_cones() const;

    dealii::ArrayView<const unsigned int>
    loop_of(unsigned int face) const;

    /// The corners of a @p face at some of the cell's @p vertices.
    std::array<unsigned int, 4>
    corners_at(unsigned int face, std::array<unsigned int, 4> vertices) const;

    /// The patch of a @p face between some of the cell's @p vertices.
    Patch
    patch_between(unsigned int face, const std::array<unsigned int, 4> &vertices) const;

    const Polyhedron                &polyhedron;
    const CurvedPolyhedron          &cell;
    const PolyhedronShape           &shape;
    std::shared_ptr<const PlateBend> bend;
  };
} // namespace dealvem::internal

#endif
