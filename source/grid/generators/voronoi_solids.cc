#include <numeric>

#include "base/hash.h"
#include "geometry/hilbert_curve.h"
#include "grid/distribution.h"
#include "grid/generators/generator_size.h"
#include "grid/generators/voronoi_clipping.h"
#include "grid/generators/voronoi_seeds.h"
#include "grid/generators/voronoi_solids.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    /// As in the plane, seed i lies where a Hilbert curve has passed i + (a random fraction) cells'
    /// worth of density.
    std::vector<Point3>
    draw_solid_seeds(const MPI_Comm           comm,
                     const std::uint64_t      n_cells,
                     const VoronoiOptions<3> &options)
    {
      constexpr unsigned int levels = 6, finer = 8;
      const auto             point_at =
        [](const std::uint64_t index, const unsigned int depth, const Point3 &within) {
          const auto [i, j, k] = hilbert_cube(index, depth);
          return std::ldexp(1., -static_cast<int>(depth)) *
                 (within +
                  Point3(static_cast<double>(i), static_cast<double>(j), static_cast<double>(k)));
        };
      std::vector<double> mass(std::size_t(1) << 3 * levels, 1.);
      if (options.density != nullptr)
        {
          std::vector<Point3> centers(mass.size());
          for (std::size_t index = 0; index < centers.size(); ++index)
            centers[index] = point_at(index, levels, {0.5, 0.5, 0.5});
          density_values(*options.density, centers, mass);
        }
      mass.insert(mass.begin(), 0.);
      std::partial_sum(mass.begin(), mass.end(), mass.begin());

      const auto [first, last] = even_share(comm, n_cells);
      std::vector<Point3> seeds;
      for (std::uint64_t i = first; i < last; ++i)
        {
          const auto random = [&](const unsigned int k) {
            return random_number(options.seed, 4 * i + k);
          };
          const double passed =
            (static_cast<double>(i) + random(0)) / static_cast<double>(n_cells) * mass.back();
          const std::size_t k =
            std::upper_bound(mass.begin(), mass.end() - 1, passed) - mass.begin() - 1;
          const auto within = static_cast<std::uint64_t>(
            (passed - mass[k]) / (mass[k + 1] - mass[k]) * ((1 << 3 * finer) - 1));
          seeds.push_back(
            point_at((k << 3 * finer) + within, levels + finer, {random(1), random(2), random(3)}));
        }
      return seeds;
    }

    /// The weight density^(5/3) gives that density of cells. Each tetrahedron about the @p seed has
    /// one point.
    Point3
    weighted_centroid(const CellRecord<3>       &cell,
                      const Point3              &seed,
                      const dealii::Function<3> &density)
    {
      std::vector<Point3> points;
      std::vector<double> volumes, values;
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          const auto begin = cell.corners.begin() + cell.face_offsets[f],
                     end   = cell.corners.begin() + cell.face_offsets[f + 1];
          std::vector<Corner<3>> loop(begin, end);
          bring_into_order(loop);
          for (std::size_t k = 2; k < loop.size(); ++k)
            {
              const Point3 &a = loop[0].point, &b = loop[k - 1].point, &c = loop[k].point;
              points.push_back((a + b + c + seed) / 4);
              volumes.push_back(std::abs(cross_product_3d(a - seed, b - seed) * (c - seed)));
            }
        }
      density_values(density, points, values);
      Point3 moment;
      double mass = 0;
      for (std::size_t q = 0; q < points.size(); ++q)
        {
          const double weight = volumes[q] * std::pow(values[q] / values[0], 5. / 3);
          moment += weight * points[q];
          mass += weight;
        }
      return moment / mass;
    }

    /// This rank's seeds, and the means to visit their cells.
    class SolidDiagram
    {
    public:
      SolidDiagram(const MPI_Comm           comm,
                   const std::uint64_t      n_cells,
                   const VoronoiOptions<3> &options)
        : comm(comm)
        , spacing(1 / std::cbrt(static_cast<double>(n_cells)))
        , halo(4 * spacing)
      {
        collectively(comm, [&] { seeds = draw_solid_seeds(comm, n_cells, options); });
      }

      void
      lloyd_step(const dealii::Function<3> *density)
      {
        std::vector<Point3> moved(seeds.size());
        visit_cells([&](const unsigned int s, VoronoiSolid &cell) {
          thread_local CellRecord<3> record;
          moved[s] = density != nullptr && cell.get_record(record) ?
                       weighted_centroid(record, seeds[s], *density) :
                       cell.centroid();
        });
        seeds = std::move(moved);
      }

      /// Lloyd's iteration can reach a symmetry in which five cells meet. Step off it.
      void
      perturb(const unsigned int attempt)
      {
        const std::uint64_t first = sum_below(comm, seeds.size());
        for (unsigned int s = 0; s < seeds.size(); ++s)
          for (unsigned int d = 0; d < 3; ++d)
            seeds[s][d] += 1e-3 * std::min({spacing, seeds[s][d], 1 - seeds[s][d]}) *
                           (random_number(3 * attempt + d + 1, first + s) - 0.5);
      }

      /// Nothing if a vertex is not an ordinary one. Collective.
      std::optional<CellComplex<3>>
      build_cells()
      {
        std::vector<CellRecord<3>> records(seeds.size());
        visit_cells([&](const unsigned int s, VoronoiSolid &cell) {
          if (!cell.get_record(records[s]))
            records[s].clear();
        });
        if (on_any_rank(
              comm, std::any_of(records.begin(), records.end(), [](const CellRecord<3> &record) {
                return record.corners.empty();
              })))
          return std::nullopt;
        CellComplex<3> cells;
        CellBuilder<3> builder(cells);
        for (CellRecord<3> &record : records)
          {
            builder.add(record);
            // Frees the memory, which clear() would keep.
            record.corners = std::vector<Corner<3>>();
          }
        number_cells(comm, cells);
        return cells;
      }

    private:
      /// Visits all cells again, with a wider halo, if one of them reached beyond it.
      void
      visit_cells(const std::function<void(unsigned int, VoronoiSolid &)> &visit)
      {
        while (true)
          {
            const SolidSeedGrid grid(with_halo(comm, seeds, halo), spacing);
            std::vector<double> reaches(seeds.size() + 1);
            collectively(comm, [&] {
              parallel_loop(
                seeds.size(), VoronoiSolid(grid), [&](const unsigned int s, VoronoiSolid &cell) {
                  reaches[s] = cell.compute(seeds[s]);
                  visit(s, cell);
                });
            });
            const double reach =
              dealii::Utilities::MPI::max(*std::max_element(reaches.begin(), reaches.end()), comm);
            if (reach <= halo || number_of_ranks(comm) == 1)
              return;
            halo = std::min(1.2 * reach, 2 * halo);
          }
      }

      MPI_Comm            comm;
      double              spacing, halo;
      std::vector<Point3> seeds;
    };

    /// Whether round-off has made two cells disagree on a face, which would pass for a wall.
    bool
    has_inner_wall(const CellComplex<3> &mesh)
    {
      bool is_found = false;
      for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
        if (mesh.at_boundary(side))
          {
            const Point3 place = place_of_face(mesh, mesh.face_index(side));
            is_found           = is_found || place[0] * place[1] * place[2] * (1 - place[0]) *
                                       (1 - place[1]) * (1 - place[2]) !=
                                     0;
          }
      return on_any_rank(mesh.communicator, is_found);
    }
  } // namespace

  void
  fill_cube_with_voronoi_cells(CellComplex<3>          &mesh,
                               const std::uint64_t      n_cells,
                               const VoronoiOptions<3> &options)
  {
    check_number_of_cells(mesh.communicator, n_cells);
    SolidDiagram diagram(mesh.communicator, n_cells, options);
    for (unsigned int iteration = 0; iteration < options.n_lloyd_iterations; ++iteration)
      diagram.lloyd_step(options.density);
    for (unsigned int attempt = 0; attempt < 5; ++attempt)
      {
        diagram.perturb(attempt);
        std::optional<CellComplex<3>> cells = diagram.build_cells();
        if (!cells)
          continue;
        CellComplex<3> trial;
        trial.communicator = mesh.communicator;
        trial.rank         = mesh.rank;
        trial.revision     = mesh.revision;
        trial.to_save      = mesh.to_save;
        set_owned_cells(trial, std::move(*cells));
        if (!has_inner_wall(trial))
          {
            mesh = std::move(trial);
            return;
          }
      }
    fail("The Voronoi cells do not fit together in double precision. Try another seed.");
  }
} // namespace dealvem::internal
