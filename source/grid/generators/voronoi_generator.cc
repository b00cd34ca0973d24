#include <mutex>
#include <numeric>

#include "base/function_values.h"
#include "base/hash.h"
#include "geometry/hilbert_curve.h"
#include "geometry/quadrature/polygon_quadrature.h"
#include "grid/distribution.h"
#include "grid/generators/curved_rings.h"
#include "grid/generators/generator_size.h"
#include "grid/generators/voronoi_cells.h"
#include "grid/generators/voronoi_seeds.h"
#include "grid/generators/voronoi_solids.h"
#include "grid/mesh_access.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /**
     * Seed i lies where a Hilbert curve has passed i + (a random fraction) cells' worth of density.
     * So the seeds start evenly spread and well ordered, and a rank can draw its own alone.
     */
    std::vector<Point2>
    draw_seeds(const DomainBoundary                          &domain,
               const std::uint64_t                            n_cells,
               const std::pair<std::uint64_t, std::uint64_t> &share,
               const VoronoiOptions<2>                       &options)
    {
      const auto   corners = bounding_corners(domain.rings[0]);
      const double extent =
        std::max(corners.second[0] - corners.first[0], corners.second[1] - corners.first[1]);
      const auto point_at =
        [&](const std::uint64_t index, const unsigned int levels, const double x, const double y) {
          const auto [i, j] = hilbert_square(index, levels);
          return corners.first + std::ldexp(extent, -static_cast<int>(levels)) *
                                   Point2(static_cast<double>(i) + x, static_cast<double>(j) + y);
        };

      unsigned int levels = options.density != nullptr ? 8 : 4;
      while (levels < 12 &&
             std::ldexp(domain.area / (extent * extent), 2 * static_cast<int>(levels)) <
               std::clamp<double>(static_cast<double>(n_cells), 64, 1e5))
        ++levels;
      std::vector<unsigned int> squares;
      std::vector<Point2>       centers;
      for (unsigned int square = 0; square < 1U << (2 * levels); ++square)
        if (const Point2 center = point_at(square, levels, 0.5, 0.5); domain.contains(center))
          {
            squares.push_back(square);
            centers.push_back(center);
          }
      require(!squares.empty(), "The domain is too thin for its extent.");
      std::vector<double> mass(squares.size(), 1.);
      if (options.density != nullptr)
        density_values(*options.density, centers, mass);
      mass.insert(mass.begin(), 0.);
      std::partial_sum(mass.begin(), mass.end(), mass.begin());

      constexpr unsigned int finer = 10;
      std::vector<Point2>    seeds(share.second - share.first);
      parallel_loop(seeds.size(), 0, [&](const unsigned int s, int) {
        const std::uint64_t i      = share.first + s;
        const auto          random = [&](const unsigned int k) {
          return random_number(options.seed, 4 * i + k);
        };
        const double passed =
          (static_cast<double>(i) + random(0)) / static_cast<double>(n_cells) * mass.back();
        const std::size_t k =
          std::upper_bound(mass.begin(), mass.end() - 1, passed) - mass.begin() - 1;
        const auto within = static_cast<std::uint64_t>(
          (passed - mass[k]) / (mass[k + 1] - mass[k]) * ((1 << 2 * finer) - 1));
        seeds[s] = point_at(
          (std::uint64_t(squares[k]) << 2 * finer) + within, levels + finer, random(1), random(2));
        for (unsigned int halving = 0; halving < 60 && !domain.contains(seeds[s]); ++halving)
          seeds[s] = midpoint(seeds[s], centers[k]);
      });
      return seeds;
    }

    /// This rank's seeds, and the means to visit their cells.
    class Diagram
    {
    public:
      Diagram(const MPI_Comm comm, const DomainBoundary &domain, const std::uint64_t n_cells)
        : comm(comm)
        , domain(domain)
        , spacing(std::sqrt(domain.area / static_cast<double>(n_cells)))
        , box_radius(2 * spacing)
        , halo(6 * spacing)
      {}

      /// Move each seed to the centre of its cell. The weight density² gives that density of cells.
      void
      lloyd_step(const Function<2> *density)
      {
        std::vector<Point2> moved(seeds.size());
        visit_cells([&](const unsigned int s, const VoronoiCell &cell) {
          thread_local Polygon largest, polygon;
          for (unsigned int i = 0; i < cell.n_pieces(); ++i)
            {
              polygon.clear();
              for (const PieceCorner &corner : cell.piece(i))
                polygon.push_back(corner.point);
              if (i == 0 || signed_area(polygon) > signed_area(largest))
                largest.swap(polygon);
            }
          const Point2 center =
            density != nullptr ? weighted_centroid(largest, *density) : centroid(largest);
          moved[s] = !cell.at_boundary || domain.contains(center) ? center : seeds[s];
        });
        seeds = std::move(moved);
      }

      /// Lloyd's iteration can reach a symmetry in which four cells meet. Step off it.
      void
      perturb()
      {
        const std::uint64_t first = sum_below(comm, seeds.size());
        for (unsigned int s = 0; s < seeds.size(); ++s)
          if (const Point2 moved = seeds[s] + 1e-5 * spacing *
                                                Point2(random_number(1, first + s) - 0.5,
                                                       random_number(2, first + s) - 0.5);
              domain.contains(moved))
            seeds[s] = moved;
      }

      /// The parts of all cells.
      std::vector<CellPiece>
      build_pieces()
      {
        for (unsigned int attempt = 0; attempt < 100 + domain.rings.size(); ++attempt)
          {
            std::vector<std::vector<CellPiece>> pieces(seeds.size());
            std::vector<unsigned int>           holes(seeds.size());
            visit_cells([&](const unsigned int s, const VoronoiCell &cell) {
              holes[s] = cell.enclosed_hole;
              pieces[s].clear();
              for (unsigned int i = 0;
                   i < cell.n_pieces() && (cell.at_boundary || domain.contains(seeds[s]));
                   ++i)
                pieces[s].push_back(cell.piece(i));
            });

            // The mirror image of a seed puts a bisector through the hole that its cell encloses.
            for (unsigned int s = 0; s < holes.size(); ++s)
              if (holes[s] != invalid_index)
                seeds.push_back(seeds[s] + 2 * (centroid(domain.rings[holes[s]]) - seeds[s]));
            if (on_any_rank(comm, seeds.size() > holes.size()))
              continue;

            std::vector<CellPiece> cells;
            long double            area = 0;
            Polygon                polygon;
            for (auto &of_seed : pieces)
              for (CellPiece &piece : of_seed)
                {
                  polygon.clear();
                  for (const PieceCorner &corner : piece)
                    polygon.push_back(corner.point);
                  area += signed_area(polygon);
                  cells.push_back(std::move(piece));
                }
            // A far piece of a cell, across a gap in the domain, may have been outside its box.
            const double round_off =
              1e-12 * domain.area + 1e-15 * domain.rings[0][0].norm() * perimeter(domain.rings[0]);
            if (std::abs(Utilities::MPI::sum(static_cast<double>(area), comm) - domain.area) <=
                round_off)
              return cells;
            require(box_radius < perimeter(domain.rings[0]),
                    "The Voronoi cells do not fill the domain. Try another seed.");
            box_radius *= 4;
          }
        fail("The holes of the domain are too small for this number of cells.");
      }

      std::vector<Point2> seeds;

    private:
      static Point2
      weighted_centroid(const Polygon &polygon, const Function<2> &density)
      {
        thread_local PolygonPatches      patches;
        thread_local PolygonRule         rule;
        thread_local std::vector<double> values;
        patches.reinit(polygon);
        rule.reinit(patches.get(), gauss_rule(2));
        density_values(density, rule.points, values);
        Point2 moment;
        double mass = 0;
        for (unsigned int q = 0; q < values.size(); ++q)
          {
            const double weight =
              rule.weights[q] * (values[q] / values[0]) * (values[q] / values[0]);
            moment += weight * rule.points[q];
            mass += weight;
          }
        return moment / mass;
      }

      /// Visits all cells again, with a wider halo, if one of them reached beyond it.
      void
      visit_cells(const std::function<void(unsigned int, const VoronoiCell &)> &visit)
      {
        while (true)
          {
            const SeedGrid      grid(with_halo(comm, seeds, halo), spacing);
            std::vector<double> reaches(seeds.size() + 1);
            collectively(comm, [&] {
              parallel_loop(seeds.size(),
                            VoronoiCell(domain, grid),
                            [&](const unsigned int s, VoronoiCell &cell) {
                              cell.compute(seeds[s], box_radius);
                              reaches[s] = cell.reach;
                              visit(s, cell);
                            });
            });
            const double reach =
              Utilities::MPI::max(*std::max_element(reaches.begin(), reaches.end()), comm);
            if (reach <= halo || number_of_ranks(comm) == 1)
              return;
            halo = std::min(1.5 * reach, 4 * halo);
          }
      }

      MPI_Comm              comm;
      const DomainBoundary &domain;
      double                spacing, box_radius, halo;
    };

    std::vector<CellPiece>
    voronoi_pieces(const MPI_Comm           comm,
                   const DomainBoundary    &boundary,
                   const std::uint64_t      n_cells,
                   const VoronoiOptions<2> &options)
    {
      Diagram diagram(comm, boundary, n_cells);
      collectively(comm, [&] {
        diagram.seeds = draw_seeds(boundary, n_cells, even_share(comm, n_cells), options);
      });
      for (unsigned int iteration = 0; iteration < options.n_lloyd_iterations; ++iteration)
        diagram.lloyd_step(options.density);
      diagram.perturb();
      return diagram.build_pieces();
    }
  } // namespace

  template <int dim, typename>
  void
  voronoi(PolygonalTriangulation<dim> &mesh,
          const PolygonalDomain<dim>  &domain,
          const std::uint64_t          n_cells,
          const VoronoiOptions<dim>   &options)
  {
    const MPI_Comm comm = mesh.get_communicator();
    check_number_of_cells(comm, n_cells);
    const DomainBoundary boundary(domain);
    CellComplex<2>       cells;
    CellBuilder<2>       builder(cells);
    CellRecord<2>        record;
    for (CellPiece &piece : voronoi_pieces(comm, boundary, n_cells, options))
      {
        record.corners.clear();
        for (const PieceCorner &corner : std::exchange(piece, {}))
          record.corners.push_back(
            {corner.point, 0, corner.starts_boundary ? boundary.segments[corner.segment].ring : 0});
        builder.add(record);
      }
    number_cells(comm, cells);
    set_owned_cells(MeshAccess::storage(mesh), std::move(cells));
  }

  template <int dim, typename>
  void
  voronoi(PolygonalTriangulation<dim> &mesh,
          const CurvedDomain<dim>     &domain,
          const std::uint64_t          n_cells,
          const VoronoiOptions<dim>   &options)
  {
    const MPI_Comm comm = mesh.get_communicator();
    check_number_of_cells(comm, n_cells);
    // A cell fails if one of its vertices lies between a curve and the polygon that stands for it.
    std::vector<Point2> troubles;
    for (unsigned int level = 0; level < 5; ++level)
      {
        const CurvedRings            rings(domain, n_cells, level);
        const std::vector<CellPiece> pieces =
          voronoi_pieces(comm, DomainBoundary(rings.polygons), n_cells, options);
        CellComplex<2> cells;
        CellBuilder<2> builder(cells);
        CellRecord<2>  record;
        troubles.clear();
        collectively(comm, [&] {
          for (const CellPiece &piece : pieces)
            if (std::optional<Corners> corners = rings.make_cell(piece))
              {
                record.corners = std::move(*corners);
                builder.add(record);
              }
            else
              troubles = {piece[0].point};
        });
        troubles = join_all_ranks(comm, troubles);
        if (troubles.empty())
          {
            number_cells(comm, cells);
            return set_owned_cells(MeshAccess::storage(mesh), std::move(cells));
          }
      }
    fail(
      "The Voronoi cell at ",
      troubles[0],
      " does not fit the domain's curves, which may touch or have a cusp there. Try another seed.");
  }

  template <int dim, typename>
  void
  disk(PolygonalTriangulation<dim> &mesh,
       const std::uint64_t          n_cells,
       const VoronoiOptions<dim>   &options)
  {
    voronoi(mesh, CurvedDomain<dim>{{BoundaryCurve<dim>::circle({}, 1)}}, n_cells, options);
  }

  template <int dim>
  void
  voronoi(PolygonalTriangulation<dim> &mesh,
          const std::uint64_t          n_cells,
          const VoronoiOptions<dim>   &options)
  {
    if constexpr (dim == 2)
      voronoi(mesh, PolygonalDomain<dim>{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}, n_cells, options);
    else
      fill_cube_with_voronoi_cells(MeshAccess::storage(mesh), n_cells, options);
  }

  template void
  voronoi(PolygonalTriangulation<2> &,
          const PolygonalDomain<2> &,
          std::uint64_t,
          const VoronoiOptions<2> &);
  template void
  voronoi(PolygonalTriangulation<2> &,
          const CurvedDomain<2> &,
          std::uint64_t,
          const VoronoiOptions<2> &);
  template void
  disk(PolygonalTriangulation<2> &, std::uint64_t, const VoronoiOptions<2> &);
  template void
  voronoi(PolygonalTriangulation<2> &, std::uint64_t, const VoronoiOptions<2> &);
  template void
  voronoi(PolygonalTriangulation<3> &, std::uint64_t, const VoronoiOptions<3> &);
} // namespace dealvem::PolygonalGridGenerator
