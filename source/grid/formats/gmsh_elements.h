#ifndef dealvem_grid_formats_gmsh_elements_h
#define dealvem_grid_formats_gmsh_elements_h

#include <array>
#include <optional>

namespace dealvem::internal
{
  struct GmshShape
  {
    unsigned int n_corners, n_nodes, order;
  };

  /// Points, lines, triangles and quadrilaterals up to Gmsh's highest order of 10; nothing for
  /// other types.
  inline std::optional<GmshShape>
  gmsh_shape(const double type)
  {
    using Types                        = std::array<double, 10>;
    constexpr Types lines              = {{1, 8, 26, 27, 28, 62, 63, 64, 65, 66}},
                    triangles          = {{2, 9, 21, 23, 25, 42, 43, 44, 45, 46}},
                    rim_triangles      = {{2, 9, 20, 22, 24, 52, 53, 54, 55, 56}},
                    quadrilaterals     = {{3, 10, 36, 37, 38, 47, 48, 49, 50, 51}},
                    rim_quadrilaterals = {{3, 16, 39, 40, 41, 57, 58, 59, 60, 61}};
    if (type == 15)
      return GmshShape{1, 1, 1};
    for (unsigned int order = 1; order <= 10; ++order)
      {
        if (type == lines[order - 1])
          return GmshShape{2, order + 1, order};
        if (type == triangles[order - 1])
          return GmshShape{3, (order + 1) * (order + 2) / 2, order};
        if (type == quadrilaterals[order - 1])
          return GmshShape{4, (order + 1) * (order + 1), order};
        if (type == rim_triangles[order - 1])
          return GmshShape{3, 3 * order, order};
        if (type == rim_quadrilaterals[order - 1])
          return GmshShape{4, 4 * order, order};
      }
    return std::nullopt;
  }
} // namespace dealvem::internal

#endif
