#include "fe/cell/face_rule.h"
#include "numerics/output/cell_drawing.h"

namespace dealvem::internal
{
  namespace
  {
    /// Append the solid with these @p corners, of which some may be the same. A prism stays a
    /// collapsed hexahedron, since versions of VTK disagree on the orientation of their wedge.
    void
    add_solid(const std::array<std::int64_t, 8> &c, VTUFile &file)
    {
      const bool                 has_triangle = c[2] == c[3], has_apex = c[4] == c[6];
      std::vector<std::int64_t> &list = file.connectivity;
      if (has_apex && has_triangle)
        list.insert(list.end(), {c[0], c[1], c[2], c[4]});
      else
        list.insert(list.end(), c.begin(), c.begin() + (has_apex ? 5 : 8));
      file.close_cell(!has_apex    ? VTKCell::hexahedron :
                      has_triangle ? VTKCell::tetrahedron :
                                     VTKCell::pyramid);
    }

    /// @p first is the number in the file of `points[0]`.
    void
    draw_patch(const SolidPatch  &patch,
               const unsigned int n,
               const std::int64_t first,
               VTUFile           &file,
               Points<3>         &points)
    {
      thread_local std::vector<std::int64_t> numbers;
      numbers.clear();
      const bool is_cone      = patch.corners[4] == patch.corners[6],
                 has_triangle = patch.corners[2] == patch.corners[3];
      for (unsigned int k = 0; k <= n; ++k)
        for (unsigned int j = 0; j <= n; ++j)
          for (unsigned int i = 0; i <= n; ++i)
            {
              if (!(is_cone && k == n && i + j > 0) && !(has_triangle && j == n && i > 0))
                points.push_back(patch.at(1. * i / n, 1. * j / n, 1. * k / n));
              numbers.push_back(first + static_cast<std::int64_t>(points.size()) - 1);
            }
      const std::size_t row = n + 1, layer = row * row;
      for (std::size_t k = 0; k < n; ++k)
        for (std::size_t j = 0; j < n; ++j)
          for (std::size_t i = 0; i < n; ++i)
            {
              const std::int64_t *low = &numbers[k * layer + j * row + i], *high = low + layer;
              add_solid({{low[0],
                          low[1],
                          low[row + 1],
                          low[row],
                          high[0],
                          high[1],
                          high[row + 1],
                          high[row]}},
                        file);
            }
    }
  } // namespace

  void
  draw_cell(CellGeometry<2>   &geometry,
            const unsigned int subdivisions,
            VTUFile           &file,
            Points<2>         &points)
  {
    const unsigned int n     = subdivisions > 0 ? subdivisions : basis_degree(*geometry.cell.fe);
    const auto         first = static_cast<std::int64_t>(file.points.size() / 3);
    points.clear();
    for (const Patch &patch : geometry.get_patches())
      {
        const std::int64_t start = first + static_cast<std::int64_t>(points.size()), row = n + 1;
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
    const std::int64_t outline_start = first + static_cast<std::int64_t>(points.size());
    for (unsigned int f = 0; f < geometry.cell.n_faces(); ++f)
      {
        face.reinit(geometry.cell, f, even);
        for (unsigned int i = 0; i < n; ++i)
          {
            file.connectivity.push_back(first + static_cast<std::int64_t>(points.size()));
            points.push_back(face.points[face.is_reversed ? n - i : i]);
          }
      }
    file.connectivity.push_back(outline_start);
    file.close_cell(VTKCell::poly_line);
    for (const Point2 &point : points)
      file.points.insert(file.points.end(), {point[0], point[1], 0.});
  }

  void
  draw_cell(CellGeometry<3>   &geometry,
            const unsigned int subdivisions,
            VTUFile           &file,
            Points<3>         &points)
  {
    // A cell has many cones, so each needs fewer parts than a box.
    const unsigned int degree = basis_degree(*geometry.cell.fe),
                       n      = subdivisions > 0                   ? subdivisions :
                                geometry.get_patches().size() == 1 ? degree :
                                                                     (degree + 1) / 2;
    const auto first          = static_cast<std::int64_t>(file.points.size() / 3);
    points.clear();
    for (const SolidPatch &patch : geometry.get_patches())
      draw_patch(patch, n, first, file, points);
    const std::vector<Point3> &vertices = geometry.solid.vertices;
    for (const auto &[from, to] : geometry.cell.edges)
      {
        for (unsigned int i = 0; i <= n; ++i)
          {
            file.connectivity.push_back(first + static_cast<std::int64_t>(points.size()));
            points.push_back(vertices[from] + 1. * i / n * (vertices[to] - vertices[from]));
          }
        file.close_cell(VTKCell::poly_line);
      }
    for (Point3 &point : points)
      {
        point += geometry.origin();
        file.points.insert(file.points.end(), {point[0], point[1], point[2]});
      }
  }
} // namespace dealvem::internal
