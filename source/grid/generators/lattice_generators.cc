#include <dealvem/grid/grid_generator.h>

#include "geometry/hilbert_curve.h"
#include "grid/distribution.h"
#include "grid/generators/generator_size.h"
#include "grid/mesh_access.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace internal;

  namespace
  {
    using Index = std::uint64_t;

    /// The sites (i, j) with i in [left, right) and j in [bottom, top).
    struct Rectangle
    {
      Index
      n_sites_in(const Index i, const Index j, const Index side) const
      {
        const auto overlap = [side](const Index start, const Index low, const Index high) {
          return std::clamp(start + side, low, high) - std::clamp(start, low, high);
        };
        return overlap(i, left, right) * overlap(j, bottom, top);
      }

      Index left, right, bottom, top;
    };

    /// Walk a Hilbert curve through the sites, and descend only into this rank's stretch of it.
    void
    fill_lattice(PolygonalTriangulation<2>                                         &mesh,
                 const Rectangle                                                   &sites,
                 const Rectangle                                                   &cut_out,
                 const std::function<void(Index, Index, std::vector<Corner<2>> &)> &make_cell)
    {
      unsigned int levels = 0;
      while ((Index(1) << levels) < std::max(sites.right, sites.top))
        ++levels;
      const auto count = [&](const Index i, const Index j, const Index side) {
        return sites.n_sites_in(i, j, side) - cut_out.n_sites_in(i, j, side);
      };
      const std::pair<Index, Index> share =
        even_share(mesh.get_communicator(), count(0, 0, Index(1) << levels));

      CellComplex<2>                                 cells;
      CellBuilder<2>                                 builder(cells);
      CellRecord<2>                                  record;
      const std::function<void(Index, unsigned int)> visit = [&](const Index        square,
                                                                 const unsigned int level) {
        const auto [i, j] = hilbert_square(square, level);
        const Index side = Index(1) << (levels - level), n = count(i * side, j * side, side);
        if (n == 0 || record.id + n <= share.first || record.id >= share.second)
          record.id += n;
        else if (level < levels)
          for (Index child = 0; child < 4; ++child)
            visit(4 * square + child, level + 1);
        else
          {
            record.corners.clear();
            make_cell(i, j, record.corners);
            builder.add(record);
            ++record.id;
          }
      };
      visit(0, 0);
      set_owned_cells(MeshAccess::storage(mesh), std::move(cells));
    }

    Index
    rounded(const double x)
    {
      return std::max<Index>(1, std::llround(x));
    }

    double
    ratio(const Index a, const Index b)
    {
      return static_cast<double>(a) / static_cast<double>(b);
    }

    auto
    square_maker(const Index per_unit, const double origin)
    {
      return [=](const Index i, const Index j, std::vector<Corner<2>> &corners) {
        for (const auto &[x, y] : {std::pair(i, j), {i + 1, j}, {i + 1, j + 1}, {i, j + 1}})
          corners.push_back({Point2(origin + ratio(x, per_unit), origin + ratio(y, per_unit))});
      };
    }
  } // namespace

  template <int dim, typename>
  void
  squares(PolygonalTriangulation<dim> &mesh, const std::uint64_t n_cells)
  {
    check_number_of_cells(mesh.get_communicator(), n_cells);
    const Index n = rounded(std::sqrt(n_cells));
    fill_lattice(mesh, {0, n, 0, n}, {}, square_maker(n, 0));
  }

  template <int dim, typename>
  void
  l_shape(PolygonalTriangulation<dim> &mesh, const std::uint64_t n_cells)
  {
    check_number_of_cells(mesh.get_communicator(), n_cells);
    const Index n = rounded(std::sqrt(ratio(n_cells, 3)));
    fill_lattice(mesh, {0, 2 * n, 0, 2 * n}, {n, 2 * n, 0, n}, square_maker(n, -1));
  }

  // A brick wall on a grid of half bricks, whose horizontal joints are bent into zigzags.
  template <int dim, typename>
  void
  hexagons(PolygonalTriangulation<dim> &mesh, const std::uint64_t n_cells)
  {
    check_number_of_cells(mesh.get_communicator(), n_cells);
    const Index n_rows    = rounded(std::sqrt(static_cast<double>(n_cells) * 2 / std::sqrt(3.)));
    const Index n_columns = rounded(ratio(n_cells, n_rows)), last = 2 * n_columns + 1;
    fill_lattice(mesh,
                 {0, n_columns, 0, n_rows},
                 {},
                 [&](const Index i, const Index j, std::vector<Corner<2>> &corners) {
                   const Index left  = i == 0 ? 0 : 2 * i + j % 2,
                               right = i + 1 == n_columns ? last : 2 * i + 2 + j % 2;
                   const auto add    = [&](const Index k, const Index line) {
                     const bool on_side = k == 0 || k == last, on_lid = line == 0 || line == n_rows;
                     if (k != left && k != right && (on_lid || k == 1 || k + 1 == last))
                       return;
                     const Index sixths = on_side || on_lid   ? 6 * line :
                                             (k + line) % 2 == 1 ? 6 * line - 1 :
                                                                   6 * line + 1;
                     corners.push_back({Point2(k == 0    ? 0 :
                                               k == last ? 1 :
                                                           ratio(2 * k - 1, 2 * last - 2),
                                               ratio(sixths, 6 * n_rows))});
                   };
                   for (Index k = left; k <= right; ++k)
                     add(k, j);
                   for (Index k = right + 1; k-- > left;)
                     add(k, j + 1);
                 });
  }

  template void
  squares(PolygonalTriangulation<2> &, std::uint64_t);
  template void
  l_shape(PolygonalTriangulation<2> &, std::uint64_t);
  template void
  hexagons(PolygonalTriangulation<2> &, std::uint64_t);
} // namespace dealvem::PolygonalGridGenerator
