#include <dealvem/grid/grid_generator.h>

#include "base/instantiation.h"
#include "geometry/hilbert_curve.h"
#include "grid/distribution.h"
#include "grid/generators/generator_size.h"
#include "grid/mesh_access.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace internal;

  namespace
  {
    using Cube = std::array<std::uint64_t, 3>;

    /// The cubes of a grid of n³ for which @p is_kept holds. Each rank takes its stretch of a
    /// Hilbert curve.
    void
    make_cubes(PolygonalTriangulation<3>               &mesh,
               const std::uint64_t                      n,
               const double                             lower,
               const std::function<bool(const Cube &)> &is_kept,
               const std::uint64_t                      n_kept)
    {
      unsigned int levels = 1;
      while ((std::uint64_t(1) << levels) < n)
        ++levels;
      const auto [first, last] = even_share(mesh.get_communicator(), n_kept);
      CellComplex<3> cells;
      CellBuilder<3> builder(cells);
      CellRecord<3>  record;
      for (std::uint64_t step = 0; record.id < last; ++step)
        {
          const Cube cube = hilbert_cube(step, levels);
          if (*std::max_element(cube.begin(), cube.end()) >= n || !is_kept(cube))
            continue;
          record.clear();
          for (unsigned int face = 0; face < 6 && record.id >= first; ++face)
            {
              const unsigned int d = face / 2, side = face % 2;
              for (const unsigned int k : {0U, 2 - side, 3U, 1 + side})
                {
                  Cube corner = cube;
                  corner[d] += side;
                  corner[(d + 1) % 3] += k % 2;
                  corner[(d + 2) % 3] += k / 2;
                  Point3 &point = record.corners.emplace_back().point;
                  for (unsigned int e = 0; e < 3; ++e)
                    point[e] = (lower * static_cast<double>(n - corner[e]) +
                                static_cast<double>(corner[e])) /
                               static_cast<double>(n);
                }
              record.close_face(0);
            }
          if (record.id >= first)
            builder.add(record);
          ++record.id;
        }
      set_owned_cells(MeshAccess::storage(mesh), std::move(cells));
    }

    std::uint64_t
    rounded_cube_root(const double number)
    {
      return std::max<std::uint64_t>(1, std::llround(std::cbrt(number)));
    }
  } // namespace

  template <int dim>
  void
  cubes(PolygonalTriangulation<dim> &mesh, const std::uint64_t n_cells)
  {
    if constexpr (dim == 2)
      squares(mesh, n_cells);
    else
      {
        check_number_of_cells(mesh.get_communicator(), n_cells);
        const std::uint64_t n = rounded_cube_root(static_cast<double>(n_cells));
        make_cubes(
          mesh, n, 0, [](const Cube &) { return true; }, n * n * n);
      }
  }

  void
  fichera(PolygonalTriangulation<3> &mesh, const std::uint64_t n_cells)
  {
    check_number_of_cells(mesh.get_communicator(), n_cells);
    const std::uint64_t n = rounded_cube_root(static_cast<double>(n_cells) / 7);
    make_cubes(
      mesh,
      2 * n,
      -1,
      [n](const Cube &cube) { return *std::min_element(cube.begin(), cube.end()) < n; },
      7 * n * n * n);
  }

  DEALVEM_INSTANTIATE(cubes);
} // namespace dealvem::PolygonalGridGenerator
