#include <deal.II/base/symmetric_tensor.h>

#include "grid/adapt/polyhedra/solid_sizes.h"
#include "grid/cells/cell_measures.h"

namespace dealvem::internal
{
  SolidSizes::SolidSizes(const Polyhedron &polyhedron)
  {
    thread_local CurvedPolyhedron curved;
    thread_local PolyhedronShape  shape;
    thread_local SurfaceRule      rule;
    curved.reinit(polyhedron, shape);
    // By Gauss's theorem, 5 ∫ x xᵀ = ∮ x xᵀ (x·n).
    dealii::SymmetricTensor<2, 3> covariance;
    double                        warp = 0;
    for (const CurvedPolyhedron::Face &face : curved.faces)
      {
        const CurvedFace &surface = *face.surface;
        surface.get_rule(face.is_flat ? 2 : 4, rule);
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          {
            const Vector3 x = rule.points[q] + face.origin - shape.centroid;
            covariance += face.sign * (x * rule.normals[q]) / (5 * shape.volume) *
                          symmetrize(outer_product(x, x));
          }
        sag = std::max(sag, face.is_flat ? 0 : surface.sag);
        for (const Point3 &corner : surface.corners)
          if (face.is_flat)
            warp = std::max(warp, std::abs((corner - surface.corners[0]) * surface.frame.normal));
      }
    const auto spreads = eigenvectors(covariance);
    extents[0]         = std::sqrt(12 * spreads[0].first);
    extents[1]         = std::sqrt(12 * std::max(spreads[1].first, 1e-16 * spreads[0].first));
    extents[2]         = shape.volume / (extents[0] * extents[1]);
    thickness          = 2 * shape.volume / shape.surface;
    precision          = 1e-12 * extents[0] + 4e-15 * polyhedron.vertices[0].norm() +
                std::min(4 * warp, 1e-4 * extents[0]);
  }

  double
  thickness_of(const CellComplex<3> &mesh, const unsigned int cell)
  {
    const PolyhedronShape &shape = shape_of(mesh, cell);
    return 2 * shape.volume / shape.surface;
  }

  bool
  is_wide_side(const CellComplex<3> &mesh, const unsigned int side, const double thickness)
  {
    thread_local Loop loop;
    get_loop(mesh, mesh.face_index(side), loop);
    double perimeter = 0;
    for (unsigned int k = 0; k < loop.size(); ++k)
      perimeter += loop[k].distance(loop[next_of(k, loop.size())]);
    constexpr double least_aspect_ratio = 8.3;
    return 4 * area_vector(loop).norm() / perimeter > least_aspect_ratio * thickness;
  }

  std::vector<bool>
  find_wide_faces(const CellComplex<3> &mesh)
  {
    std::vector<bool> is_wide(mesh.n_faces());
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const double thickness = thickness_of(mesh, cell);
        for (const unsigned int side : mesh.sides_of(cell))
          if (is_wide_side(mesh, side, thickness))
            is_wide[mesh.face_index(side)] = true;
      }
    return is_wide;
  }
} // namespace dealvem::internal
