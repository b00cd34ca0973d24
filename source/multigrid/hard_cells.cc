#include "grid/cell_measures.h"
#include "multigrid/hard_cells.h"
#include "multigrid/plane_costs.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  HardCells
  choose_hard_cells(const SkeletonSystem &system,
                    const PMGOptions     &options,
                    const Factorization   in_the_plane)
  {
    const MeshCore     &mesh = *system.dofs().mesh;
    std::vector<double> elongations(mesh.n_owned_cells);
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int cell, int) {
      elongations[cell] = cell_elongation(mesh, cell);
    });
    std::vector<std::uint8_t> is_hard(mesh.n_owned_cells);
    // Returns the entries of those cells' matrices.
    const auto choose = [&](const double limit, const bool with_coefficients) {
      double n_entries = 0;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        {
          is_hard[cell] = elongations[cell] > limit ||
                              (with_coefficients && system.contrasts[cell] > hard_contrast) ?
                            1 :
                            0;
          if (is_hard[cell] != 0)
            n_entries += std::pow(system.cells.indices().size(cell), 2);
        }
      return dealii::Utilities::MPI::sum(n_entries, mesh.communicator);
    };
    double       limit  = options.max_elongation;
    const double budget = std::max(options.max_factor_entries, 0.);
    if (mesh.dim == 2)
      {
        // A limit below the default asks for cells whose difficulty is unknown here.
        if (choose(limit, true) == 0 || in_the_plane == Factorization::always ||
            limit < PMGOptions().max_elongation)
          return {is_hard, 1};
        std::transform(elongations.begin(),
                       elongations.end(),
                       system.contrasts.begin(),
                       elongations.begin(),
                       plane_stretch);
        const double stretch = smooth_where_cheaper(system, elongations, budget, is_hard);
        return {is_hard, stretch};
      }
    // Where cells hang together, the factor has several times the entries of their matrices. And
    // for more than a few hundred stretched cells, smoothing is faster.
    while (choose(limit, false) > budget / 40)
      limit = 1.5 * std::max(limit, 1.);
    if (choose(limit, true) > budget / 2)
      choose(limit, false);
    HardCells few = {is_hard, governing_stretch(system, is_hard), budget};

    // The time for smoothing grows with the stretch, and that for a factor does not. So the
    // thinnest cells may have a larger one. A solid that bends counts with the square.
    const double difficulty = system.dofs().layout.n_components() == 1 ?
                                few.stretch :
                                2 * few.stretch * few.stretch,
                 allowed    = budget * std::min(difficulty / 40, 20.);
    if (difficulty < 10 || choose(options.max_elongation, true) > allowed / 4)
      return few;
    return {is_hard, governing_stretch(system, is_hard), std::max(allowed, budget)};
  }

  double
  governing_stretch(const SkeletonSystem &system, const std::vector<std::uint8_t> &skipped)
  {
    const auto               &mesh            = static_cast<const SolidMesh &>(*system.dofs().mesh);
    constexpr unsigned int    bins_per_octave = 16, n_bins = 12 * bins_per_octave;
    std::vector<std::uint8_t> bins(mesh.n_owned_cells);
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int cell, int) {
      // The last is the stretch of a plate with that aspect ratio.
      const double aspect = system.aspect_ratios[cell];
      const double octave = skipped[cell] != 0 ? 0 :
                            aspect == 0        ? std::log2(solid_stretch(mesh, cell)) :
                                                 std::log2(0.27 * (aspect + 2.7));
      bins[cell]          = static_cast<std::uint8_t>(
        std::clamp(std::round(octave * bins_per_octave), 0., n_bins - 1.));
    });
    std::vector<double> counts(n_bins);
    for (const std::uint8_t bin : bins)
      ++counts[bin];
    dealii::Utilities::MPI::sum(counts, mesh.communicator, counts);
    double       n_spared = std::min(std::accumulate(counts.begin(), counts.end(), 0.) / 50, 200.);
    unsigned int bin      = n_bins - 1;
    while (bin > 0 && (n_spared -= counts[bin]) >= 0)
      --bin;
    return std::exp2(1. * bin / bins_per_octave);
  }
} // namespace dealvem::internal
