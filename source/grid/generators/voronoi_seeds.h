#ifndef dealvem_grid_generators_voronoi_seeds_h
#define dealvem_grid_generators_voronoi_seeds_h

#include "base/function_values.h"
#include "geometry/box_tree.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  template <int dim>
  void
  density_values(const dealii::Function<dim>           &density,
                 const std::vector<dealii::Point<dim>> &points,
                 std::vector<double>                   &values)
  {
    finite_values(density, "density", points, values);
    for (unsigned int q = 0; q < points.size(); ++q)
      require(
        values[q] > 0, "The density must be positive, but is ", values[q], " at ", points[q], '.');
  }

  /// This rank's @p seeds, and then those of other ranks within @p halo of their box. Collective.
  template <int dim>
  std::vector<dealii::Point<dim>>
  with_halo(const MPI_Comm comm, const std::vector<dealii::Point<dim>> &seeds, const double halo)
  {
    using Seed            = dealii::Point<dim>;
    std::vector<Seed> box = {Seed::unit_vector(0), Seed()};
    if (!seeds.empty())
      {
        const auto [lower, upper] = bounding_corners(seeds);
        std::tie(box[0], box[1])  = BoxTreeOf<dim>::around(lower, upper, halo);
      }
    const std::vector<Seed>                   boxes = join_all_ranks(comm, box);
    std::map<unsigned int, std::vector<Seed>> messages;
    for (std::size_t rank = 0; 2 * rank < boxes.size(); ++rank)
      {
        const auto meets = [&](const Seed &lower, const Seed &upper) {
          for (unsigned int d = 0; d < dim; ++d)
            if (upper[d] < boxes[2 * rank][d] || lower[d] > boxes[2 * rank + 1][d])
              return false;
          return true;
        };
        if (rank != this_rank(comm) && meets(box[0], box[1]))
          for (const Seed &seed : seeds)
            if (meets(seed, seed))
              messages[rank].push_back(seed);
      }
    std::vector<Seed> all = seeds;
    for (const auto &message : send_to_ranks(comm, messages))
      all.insert(all.end(), message.second.begin(), message.second.end());
    return all;
  }
} // namespace dealvem::internal

#endif
