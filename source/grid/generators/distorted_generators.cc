#include <dealvem/grid/grid_generator.h>

#include "grid/distribution.h"
#include "grid/generators/generator_size.h"
#include "grid/mesh_access.h"
#include "grid/repair/mesh_repair.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace internal;

  namespace
  {
    /// The cells of one block, on the unit square. The repair step adds the hanging vertices.
    std::vector<Polygon>
    block_cells(const DistortedFamily family, const unsigned int level)
    {
      std::vector<Polygon> cells;
      const auto           add_box =
        [&](const double left, const double right, const double bottom, const double top) {
          cells.push_back({{left, bottom}, {right, bottom}, {right, top}, {left, top}});
        };
      double width = 1;
      switch (family)
        {
          case DistortedFamily::jenga:
            add_box(0, 1, 0, 0.25);
            add_box(0, 1, 0.75, 1);
            for (unsigned int k = 0; k <= level; ++k, width /= 2)
              add_box(k == level ? 0 : width / 2, width, 0.25, 0.75);
            break;
          case DistortedFamily::slices:
            for (unsigned int k = 0; k <= level; ++k, width /= 2)
              {
                const double inner = width / 2, outer = k == level ? 0 : width / 4;
                cells.push_back({{0, 0}, {1 - outer, outer}, {1, 1}, {1 - inner, inner}});
                cells.push_back({{0, 0}, {inner, 1 - inner}, {1, 1}, {outer, 1 - outer}});
              }
            break;
          case DistortedFamily::u_like:
            width = 0.5 / (level + 1);
            add_box(level * width, 1 - level * width, level * width, 1);
            for (unsigned int k = 0; k < level; ++k)
              {
                const double a = k * width, b = (k + 1) * width;
                cells.push_back(
                  {{a, 1}, {a, a}, {1 - a, a}, {1 - a, 1}, {1 - b, 1}, {1 - b, b}, {b, b}, {b, 1}});
              }
            break;
          case DistortedFamily::kershaw:
            add_box(0, 1, 0, 1);
        }
      return cells;
    }

    /// Moves the line y = 1/2 onto a zigzag, and stretches the two halves to fit.
    Point2
    kershaw_map(const Point2 &point, const unsigned int level)
    {
      const std::array<double, 7> zigzag = {{-1, -1, 1, 0, -1, 1, 1}};
      const unsigned int          piece  = std::min(static_cast<unsigned int>(6 * point[0]), 5U);
      const double                swing =
        zigzag[piece] + (6 * point[0] - piece) * (zigzag[piece + 1] - zigzag[piece]);
      const double middle = 0.5 + 0.5 * swing * level / (level + 1);
      return {point[0],
              point[1] <= 0.5 ? 2 * point[1] * middle : 1 - 2 * (1 - point[1]) * (1 - middle)};
    }
  } // namespace

  template <int dim, typename>
  void
  distorted(PolygonalTriangulation<dim> &mesh,
            const DistortedFamily        family,
            const unsigned int           n_blocks,
            const unsigned int           level)
  {
    const unsigned int max_level =
      family == DistortedFamily::jenga || family == DistortedFamily::slices ? 24 : 1000;
    require(
      level <= max_level, "The level of this family is at most ", max_level, ", not ", level, '.');
    const std::vector<Polygon> block = block_cells(family, level);
    check_number_of_cells(MPI_COMM_SELF,
                          std::min<std::uint64_t>(n_blocks, 1 << 20) * n_blocks * block.size());

    create_from_root<dim>(MeshAccess::storage(mesh), [&] {
      PolygonalMeshData<2> data;
      CellComplex<2>       points;
      CellBuilder<2>       builder(points);
      for (unsigned int j = 0; j < n_blocks; ++j)
        for (unsigned int i = 0; i < n_blocks; ++i)
          for (const Polygon &cell : block)
            {
              std::vector<unsigned int> indices;
              for (const Point2 &vertex : cell)
                {
                  const Point2 point((i + vertex[0]) / n_blocks, (j + vertex[1]) / n_blocks);
                  indices.push_back(builder.vertex_index(
                    family == DistortedFamily::kershaw ? kershaw_map(point, level) : point, 0));
                }
              data.add_cell(indices);
            }
      data.vertices = points.vertices;
      MeshRepairOptions exact;
      exact.close_gaps = false;
      return repair_and_check(data, {}, exact);
    });
  }

  template void
  distorted(PolygonalTriangulation<2> &, DistortedFamily, unsigned int, unsigned int);
} // namespace dealvem::PolygonalGridGenerator
