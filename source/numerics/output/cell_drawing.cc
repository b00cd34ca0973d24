#include "fe/cell/face_rule.h"
#include "numerics/output/cell_drawing.h"

namespace dealvem::internal
{
  void
  draw_cell(CellGeometry<2>   &geometry,
            const DrawingPlan &plan,
            const unsigned int cell,
            DrawnCell         &drawn,
            Points<2>         &points)
  {
    const unsigned int n    = plan.degrees[cell];
    VTUFile           &file = drawn.file;
    points.clear();
    for (const Patch &patch : geometry.get_patches())
      {
        const std::int64_t start = static_cast<std::int64_t>(points.size()), row = n + 1;
        for (unsigned int j = 0; j <= n; ++j)
          for (unsigned int i = 0; i <= n; ++i)
            {
              points.push_back(geometry.origin() + patch.at(1. * i / n, 1. * j / n));
              if (i == n || j == n)
                continue;
              const std::int64_t corner = start + j * row + i;
              const bool         is_tip = j + 1 == n && patch.is_triangle();
              file.connectivity.insert(file.connectivity.end(),
                                       {corner, corner + 1, corner + row + 1});
              if (!is_tip)
                file.connectivity.push_back(corner + row);
              file.close_cell(is_tip ? VTKCell::triangle : VTKCell::quadrilateral);
            }
      }

    thread_local FaceRule<2> face;
    thread_local LineRule    even;
    even.weights.assign(n + 1, 0.);
    even.points.resize(n + 1);
    for (unsigned int i = 0; i <= n; ++i)
      even.points[i] = 1. * i / n;
    const auto first = static_cast<std::int64_t>(points.size());
    for (unsigned int f = 0; f < geometry.cell.n_faces(); ++f)
      {
        face.reinit(geometry.cell, f, even);
        for (unsigned int i = 0; i < n; ++i)
          points.push_back(face.points[face.is_reversed ? n - i : i]);
      }
    // meshio skips polylines, so the outline is made of single lines.
    for (auto end = static_cast<std::int64_t>(points.size()), k = first; k < end; ++k)
      {
        file.connectivity.insert(file.connectivity.end(), {k, k + 1 < end ? k + 1 : first});
        file.close_cell(VTKCell::line);
      }
    for (const Point2 &point : points)
      file.points.insert(file.points.end(), {point[0], point[1], 0.});
  }
} // namespace dealvem::internal
