#include "grid/cells/standard_corners.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_triangle_or_convex_quadrilateral(const CellComplex<3> &mesh, const unsigned int side)
    {
      if (mesh.n_vertices_of_side(side) != 4)
        return mesh.n_vertices_of_side(side) == 3;
      const auto from_to = [&](const unsigned int from, const unsigned int to) {
        return mesh.vertices[mesh.vertex_of_side(side, to % 4)] -
               mesh.vertices[mesh.vertex_of_side(side, from % 4)];
      };
      const dealii::Tensor<1, 3> normal = cross_product_3d(from_to(0, 2), from_to(1, 3));
      for (unsigned int k = 0; k < 4; ++k)
        if (!(cross_product_3d(from_to(k, k + 1), from_to(k + 1, k + 2)) * normal > 0))
          return false;
      return true;
    }
  } // namespace

  std::vector<unsigned int>
  standard_corners(const CellComplex<3> &mesh, const unsigned int cell)
  {
    const unsigned int n_corners = mesh.n_vertices_of_cell(cell);
    const bool         has_apex  = n_corners < 6;
    const unsigned int n_base    = has_apex ? n_corners - 1 : n_corners / 2;
    const IndexRange   sides     = mesh.sides_of(cell);
    if (n_corners == 7 || n_corners > 8 ||
        mesh.offsets[cell + 1] - mesh.offsets[cell] != n_base + (has_apex ? 1 : 2))
      return {};

    std::vector<unsigned int> corners;
    for (const unsigned int side : sides)
      if (!is_triangle_or_convex_quadrilateral(mesh, side))
        return {};
      else if (corners.empty() && mesh.n_vertices_of_side(side) == n_base)
        for (unsigned int k = n_base; k-- > 0;)
          corners.push_back(mesh.vertex_of_side(side, k));
    if (corners.empty())
      return {};

    // The face on the base's edge from k to k + 1 goes on to the corner above k + 1.
    corners.resize(n_corners, invalid_index);
    for (const unsigned int side : sides)
      for (unsigned int n = mesh.n_vertices_of_side(side), v = 0; v < n; ++v)
        for (unsigned int k = 0; k < n_base; ++k)
          if (mesh.vertex_of_side(side, v) == corners[k] &&
              mesh.vertex_of_side(side, (v + 1) % n) == corners[(k + 1) % n_base])
            {
              if (n != (has_apex ? 3U : 4U))
                return {};
              corners[n_base + (has_apex ? 0 : (k + 1) % n_base)] =
                mesh.vertex_of_side(side, (v + 2) % n);
            }
    const Indices vertices = mesh.vertices_of(3, cell);
    if (!std::is_permutation(corners.begin(), corners.end(), vertices.begin()))
      corners.clear();
    return corners;
  }
} // namespace dealvem::internal
