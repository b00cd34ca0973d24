#include <numeric>
#include <voro++/cell.hh>

#include "grid/generators/voronoi_clipping.h"

namespace dealvem::internal
{
  /// In units of the grid's width, since voro++'s tolerance is absolute.
  struct VoronoiSolid::Clipped final : voro::voronoicell_neighbor
  {
  };

  SolidSeedGrid::SolidSeedGrid(const std::vector<Point3> &points, const double spacing)
    : seeds(points.size())
    , width(1.2 * spacing)
  {
    if (points.empty())
      return;
    const auto [lower, upper] = bounding_corners(points);
    first                     = bucket_of(lower);
    size                      = bucket_of(upper);
    for (int &n : size)
      ++n;
    const auto index_of = [&](const Point3 &point) {
      const auto [i, j, k] = bucket_of(point);
      return (std::size_t(k) * size[1] + j) * size[0] + i;
    };
    offsets.resize(std::size_t(size[0]) * size[1] * size[2] + 1);
    for (const Point3 &point : points)
      ++offsets[index_of(point)];
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    for (const Point3 &point : points)
      seeds[--offsets[index_of(point)]] = point;
  }

  std::array<int, 3>
  SolidSeedGrid::bucket_of(const Point3 &point) const
  {
    std::array<int, 3> bucket = {};
    for (unsigned int d = 0; d < 3; ++d)
      bucket[d] = static_cast<int>(point[d] / width) - first[d];
    return bucket;
  }

  VoronoiSolid::VoronoiSolid(const SolidSeedGrid &grid)
    : grid(grid)
    , cell(std::make_unique<Clipped>())
  {}

  VoronoiSolid::VoronoiSolid(const VoronoiSolid &other)
    : VoronoiSolid(other.grid)
  {}

  VoronoiSolid::~VoronoiSolid() = default;

  // Shell 1 includes the seed's own bucket.
  void
  VoronoiSolid::gather_shell(const int shell)
  {
    const double limit     = cell->max_radius_squared() * grid.width * grid.width;
    const auto [x, y, z]   = grid.bucket_of(center);
    const auto add_buckets = [&](const int first, const int last, const std::size_t row) {
      if (last >= 0 && first < grid.size[0])
        for (unsigned int s = grid.offsets[row + std::max(first, 0)];
             s < grid.offsets[row + std::min(last + 1, grid.size[0])];
             ++s)
          if (const double square = grid.seeds[s].distance_square(center);
              square > 0 && square < limit)
            candidates.emplace_back(square, s);
    };
    candidates.clear();
    for (int k = std::max(z - shell, 0); k <= std::min(z + shell, grid.size[2] - 1); ++k)
      for (int j = std::max(y - shell, 0); j <= std::min(y + shell, grid.size[1] - 1); ++j)
        {
          const std::size_t row = (std::size_t(k) * grid.size[1] + j) * grid.size[0];
          if (shell == 1 || std::abs(k - z) == shell || std::abs(j - y) == shell)
            add_buckets(x - shell, x + shell, row);
          else
            {
              add_buckets(x - shell, x - shell, row);
              add_buckets(x + shell, x + shell, row);
            }
        }
    std::sort(candidates.begin(), candidates.end());
  }

  // voro++ stores doubled coordinates, so its radius is the distance beyond which no seed can cut.
  double
  VoronoiSolid::compute(const Point3 &seed)
  {
    center            = seed;
    const double unit = grid.width;
    cell->init(-seed[0] / unit,
               (1 - seed[0]) / unit,
               -seed[1] / unit,
               (1 - seed[1]) / unit,
               -seed[2] / unit,
               (1 - seed[2]) / unit);
    double slack = 1;
    for (unsigned int d = 0; d < 3; ++d)
      slack = std::min(slack, 0.5 - std::abs(std::fmod(seed[d] / unit, 1.) - 0.5));
    const int n_shells = *std::max_element(grid.size.begin(), grid.size.end());
    for (int shell = 1; shell <= n_shells &&
                        (shell == 1 || std::pow(shell - 1 + slack, 2) < cell->max_radius_squared());
         ++shell)
      {
        gather_shell(shell);
        for (const auto &[square, s] : candidates)
          {
            const Vector3 direction = (grid.seeds[s] - seed) / unit;
            cell->nplane(direction[0], direction[1], direction[2], s);
          }
      }
    return std::sqrt(cell->max_radius_squared()) * unit;
  }

  Point3
  VoronoiSolid::centroid() const
  {
    Point3 offset;
    cell->centroid(offset[0], offset[1], offset[2]);
    return center + grid.width * offset;
  }

  // voro++ numbers the walls x = 0, x = 1, y = 0, ... from -1 downward.
  Point3
  VoronoiSolid::vertex_between(const std::array<int, 3> &neighbors) const
  {
    std::array<Point3, 4> seeds   = {{center}};
    std::array<int, 3>    wall_at = {{-1, -1, -1}};
    unsigned int          n_seeds = 1;
    for (const int neighbor : neighbors)
      if (neighbor >= 0)
        seeds[n_seeds++] = grid.seeds[neighbor];
      else
        wall_at[(-neighbor - 1) / 2] = (-neighbor - 1) % 2;
    for (unsigned int i = 1; i < n_seeds; ++i)
      for (unsigned int j = i; j > 0 && lexicographically_less(seeds[j], seeds[j - 1]); --j)
        std::swap(seeds[j], seeds[j - 1]);

    dealii::Tensor<2, 3> normals;
    Vector3              heights;
    unsigned int         row = 0;
    for (; row + 1 < n_seeds; ++row)
      {
        normals[row] = seeds[row + 1] - seeds[0];
        heights[row] = normals[row].norm_square() / 2;
      }
    for (unsigned int d = 0; d < 3; ++d)
      if (wall_at[d] >= 0)
        {
          normals[row][d] = 1;
          heights[row++]  = wall_at[d] - seeds[0][d];
        }
    // One step of refinement keeps the faces flat where the four seeds nearly lie in a plane.
    const dealii::Tensor<2, 3> inverse = invert(normals);
    Vector3                    offset  = inverse * heights;
    offset += inverse * (heights - normals * offset);
    Point3 vertex = seeds[0] + offset;
    for (unsigned int d = 0; d < 3; ++d)
      if (wall_at[d] >= 0)
        vertex[d] = wall_at[d];
    return vertex;
  }

  bool
  VoronoiSolid::get_record(CellRecord<3> &record)
  {
    thread_local std::vector<int>    neighbors, loops;
    thread_local std::vector<Point3> vertices;
    cell->neighbors(neighbors);
    cell->face_vertices(loops);
    vertices.resize(cell->p);
    for (int v = 0; v < cell->p; ++v)
      {
        if (cell->nu[v] != 3)
          return false;
        vertices[v] = vertex_between({{cell->ne[v][0], cell->ne[v][1], cell->ne[v][2]}});
      }

    // voro++'s loops are clockwise. The first face and corner must not depend on the order of the
    // cuts.
    thread_local std::vector<std::pair<Point3, std::size_t>> faces;
    faces.clear();
    for (std::size_t start = 0; start < loops.size(); start += loops[start] + 1)
      {
        const int neighbor = neighbors[faces.size()];
        faces.emplace_back(neighbor >= 0 ? grid.seeds[neighbor] : Point3(neighbor, 0, 0), start);
      }
    std::sort(faces.begin(), faces.end(), [](const auto &a, const auto &b) {
      return lexicographically_less(a.first, b.first);
    });
    record.clear();
    for (const auto &face : faces)
      {
        for (std::size_t k = loops[face.second]; k > 0; --k)
          record.corners.push_back({vertices[loops[face.second + k]]});
        record.close_face(0);
      }
    return true;
  }
} // namespace dealvem::internal
