#include "grid/cell_measures.h"
#include "multigrid/hard_cells.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  std::vector<std::uint8_t>
  choose_hard_cells(const SkeletonSystem &system,
                    const double          max_elongation,
                    const double          max_factor_entries)
  {
    const MeshCore     &mesh = *system.dofs().mesh;
    std::vector<double> elongations(mesh.n_owned_cells);
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int cell, int) {
      elongations[cell] = cell_elongation(mesh, cell);
    });
    std::vector<std::uint8_t> is_hard(mesh.n_owned_cells);
    const auto                try_choice =
      [&](const double limit, const bool with_coefficients, const double budget) {
        double n_entries = 0;
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          {
            is_hard[cell] =
              elongations[cell] > limit ||
                  (with_coefficients && system.difficulties[cell] == CellDifficulty::hard) ?
                1 :
                0;
            n_entries += is_hard[cell] * std::pow(system.cells.indices().size(cell), 2);
          }
        return mesh.dim == 2 ||
               !(dealii::Utilities::MPI::sum(n_entries, mesh.communicator) > std::max(budget, 0.));
      };
    // Where cells hang together, the factor has several times the entries of their matrices. And
    // for more than a few hundred stretched cells, smoothing is faster.
    double limit = max_elongation;
    while (!try_choice(limit, false, max_factor_entries / 40))
      limit = 1.5 * std::max(limit, 1.);
    if (!try_choice(limit, true, max_factor_entries / 2))
      try_choice(limit, false, 0);
    return is_hard;
  }

  double
  governing_stretch(const MeshCore &mesh, const std::vector<std::uint8_t> &skipped)
  {
    if (mesh.dim == 2)
      return 1;
    constexpr unsigned int    bins_per_octave = 16, n_bins = 12 * bins_per_octave;
    std::vector<std::uint8_t> bins(mesh.n_owned_cells);
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int cell, int) {
      const double octave = skipped[cell] != 0 ?
                              0 :
                              std::log2(solid_stretch(static_cast<const SolidMesh &>(mesh), cell));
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
