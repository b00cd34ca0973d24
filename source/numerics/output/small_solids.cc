#include <dealvem/base/internal/indices.h>

#include "numerics/output/small_solids.h"

namespace dealvem::internal
{
  namespace
  {
    /// The solids that fill one cube of a lattice, with its corners numbered x + 2y + 4z. The first
    /// has the shape of the reference cell.
    const std::vector<SolidCorners> &
    solids_of_cube(const std::size_t n_corners)
    {
      static const std::map<std::size_t, std::vector<SolidCorners>> solids = {
        {4, {{0, 1, 2, 4}, {1, 6, 3, 2}, {1, 6, 5, 3}, {1, 6, 4, 5}, {1, 6, 2, 4}, {3, 6, 5, 7}}},
        {5, {{0, 1, 3, 2, 4}, {4, 6, 7, 5, 3}, {1, 3, 4, 5}, {2, 3, 6, 4}}},
        {6, {{0, 1, 2, 4, 5, 6}, {1, 3, 2, 5, 7, 6}}},
        {8, {{0, 1, 3, 2, 4, 5, 7, 6}}}};
      return solids.at(n_corners);
    }

    SolidLattice::Place
    corner_of_cube(const SolidLattice::Place &first, const unsigned int corner)
    {
      const auto bits = static_cast<int>(corner);
      return {{first[0] + bits % 2, first[1] + bits / 2 % 2, first[2] + bits / 4}};
    }
  } // namespace

  void
  SmallSolids::add_solid(const SolidCorners &corners)
  {
    if (corners.size() != 6)
      {
        file.connectivity.insert(file.connectivity.end(), corners.begin(), corners.end());
        return file.close_cell(corners.size() == 4 ? VTKCell::tetrahedron :
                               corners.size() == 5 ? VTKCell::pyramid :
                                                     VTKCell::hexahedron);
      }
    Point3 mean;
    for (const unsigned int corner : corners)
      mean += points[corner] / 6;
    const unsigned int center = add_point(mean);
    add_cone({corners[0], corners[1], corners[2]}, center);
    add_cone({corners[5], corners[4], corners[3]}, center);
    for (unsigned int k = 0; k < 3; ++k)
      add_cone({corners[k], corners[3 + k], corners[3 + next_of(k, 3)], corners[next_of(k, 3)]},
               center);
  }

  void
  SmallSolids::add_cone(const Facet &base, const unsigned int apex)
  {
    SolidCorners corners(base.begin(), base.end());
    corners.push_back(apex);
    add_solid(corners);
  }

  void
  SmallSolids::add_line(const unsigned int from, const unsigned int to)
  {
    file.connectivity.insert(file.connectivity.end(), {from, to});
    file.close_cell(VTKCell::line);
  }

  void
  SmallSolids::add_surface(const Facet &facet)
  {
    file.connectivity.insert(file.connectivity.end(), facet.begin(), facet.end());
    file.close_cell(facet.size() == 3 ? VTKCell::triangle : VTKCell::quadrilateral);
  }

  void
  SmallSolids::add_cap(const std::vector<Facet> &facets)
  {
    const Point3 first = points[facets[0][0]];
    Vector3      area, to_center;
    for (const Facet &facet : facets)
      {
        area += cross_product_3d(points[facet[2]] - points[facet[0]],
                                 points[facet.back()] - points[facet[1]]);
        for (const unsigned int point : facet)
          to_center += (points[point] - first) / static_cast<double>(facets.size() * facet.size());
      }
    const Vector3 normal = area / std::max(area.norm(), std::numeric_limits<double>::min());
    // The apex stands just clear of round-off and of the face's warp, so that volumes are positive.
    double height = 1e-12 * to_center.norm() + 1e-14 * first.norm();
    for (const Facet &facet : facets)
      for (const unsigned int point : facet)
        height = std::max(height, 4 * std::abs((points[point] - first - to_center) * normal));

    constexpr std::uint8_t duplicate_cell = 1, hidden_point = 2;
    file.point_ghost_types.resize(points.size());
    file.point_ghost_types.push_back(hidden_point);
    const unsigned int apex = add_point(first + (to_center + height * normal));
    file.cell_ghost_types.resize(file.types.size());
    for (const Facet &facet : facets)
      add_cone(facet, apex);
    file.cell_ghost_types.resize(file.types.size(), duplicate_cell);
  }

  void
  SmallSolids::finish()
  {
    for (const Point3 &point : points)
      file.points.insert(file.points.end(), {point[0], point[1], point[2]});
    file.point_ghost_types.resize(points.size());
    file.cell_ghost_types.resize(file.types.size());
  }

  void
  SolidLattice::reinit(const std::vector<Point3> &corners, const unsigned int n_parts)
  {
    n_corners                = corners.size();
    n                        = static_cast<int>(n_parts);
    const std::size_t n_base = n_corners % 2 == 0 && n_corners < 8 ? 3 : 4;
    for (std::size_t k = 0; k < 4; ++k)
      {
        patch.corners[k]     = corners[std::min(k, n_base - 1)];
        patch.corners[4 + k] = corners[std::min(n_base + k, n_corners - 1)];
      }
    const std::size_t row = n_parts + 1;
    numbers.assign(row * row * row, invalid_index);
  }

  SolidLattice::Place
  SolidLattice::place_of_corner(const unsigned int corner) const
  {
    return corner_of_cube({}, solids_of_cube(n_corners)[0][corner]);
  }

  bool
  SolidLattice::contains(const Place &place) const
  {
    const auto [i, j, k] = place;
    const int across     = n_corners == 4 || n_corners == 6 ? i + j : std::max(i, j);
    return across + (n_corners < 6 ? k : 0) <= n;
  }

  std::vector<SolidCorners>
  SolidLattice::fill(const std::function<unsigned int(const Point3 &)> &add_point)
  {
    const auto point_of = [&](const Place &place) {
      unsigned int &point = point_at(place);
      if (point == invalid_index)
        {
          const auto [i, j, k] = place;
          const int n_rows     = n_corners < 6 ? n - k : n;
          const int n_in_row   = n_corners == 4 || n_corners == 6 ? n_rows - j : n_rows;
          point                = add_point(
            patch.at(1. * i / std::max(n_in_row, 1), 1. * j / std::max(n_rows, 1), 1. * k / n));
        }
      return point;
    };
    std::vector<SolidCorners> solids;
    for (int k = 0; k < n; ++k)
      for (int j = 0; j < n; ++j)
        for (int i = 0; i < n; ++i)
          for (const SolidCorners &shape : solids_of_cube(n_corners))
            if (std::all_of(shape.begin(), shape.end(), [&](const unsigned int corner) {
                  return contains(corner_of_cube({{i, j, k}}, corner));
                }))
              for (unsigned int &corner : solids.emplace_back(shape))
                corner = point_of(corner_of_cube({{i, j, k}}, corner));
    return solids;
  }
} // namespace dealvem::internal
