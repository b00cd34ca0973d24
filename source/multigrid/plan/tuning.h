#ifndef dealvem_multigrid_plan_tuning_h
#define dealvem_multigrid_plan_tuning_h

#include <cstdint>

/// The measured numbers behind plan_cycle(). The benchmark's parts `iterations`, `anisotropy`,
/// `bad-meshes`, `space-stretched` and `flow-sizes` show the effect of a change.
namespace dealvem::internal::tuning
{
  /// A number that differs between the dimensions.
  struct ByDimension
  {
    double in_2d, in_3d;

    constexpr double
    operator()(const unsigned int dim) const
    {
      return dim == 2 ? in_2d : in_3d;
    }
  };

  // Which cells are factorised.

  /// Above this contrast small blocks do not smooth. It acts like an aspect ratio of 7, from which
  /// a cell counts as elongated.
  constexpr double high_contrast = 50;
  /// From the first CellDifficulty::convection on, a velocity's smoother changes. From the second
  /// on, it fails.
  constexpr double noticeable_convection = 0.1, dominant_convection = 0.7;
  /// Up to this many unknowns, rank 0 factorises for all, so the count of ranks changes nothing.
  constexpr std::uint64_t max_gathered_unknowns = 300000;

  // In 2D, a factor against more smoothing. Times are in units of one entry of a cell matrix in a
  // product, and were fitted on Voronoi and Kershaw meshes at a million DoFs.

  /// No factor has more entries than so many times those of its cells' triangles.
  constexpr double max_fill = 30;
  /// The stretches up to which cells may be spared: the first, and its doubles below the second.
  constexpr double first_spared_stretch = 16, last_spared_stretch = 5000;
  /// A solve takes so many products for each unit of stretch, and so many at least.
  constexpr double products_per_stretch = 11, min_products = 50;
  /// To gather and scatter one unknown.
  constexpr double time_per_listed_unknown = 8;
  /// For an entry of the factor in each product and in the set-up, and for one of its operations.
  constexpr double time_to_apply_factor = 4, time_to_store_factor = 100,
                   time_per_operation = 1. / 8;

  // In 3D, the parts of PMGOptions::max_factor_entries that the cells' matrices may have. Where
  // cells hang together, their factor has several times as many entries.

  /// For more than a few hundred elongated cells, smoothing is faster.
  constexpr double elongated_cells_per_budget = 40, elongation_step = 1.5;
  constexpr double contrast_cells_per_budget = 2;
  /// The time for smoothing grows with the stretch, and that for a factor does not. So from this
  /// stretch on, the budget is stretch / stretch_per_budget times as large, up to a limit.
  constexpr double very_thin_stretch = 10, stretch_per_budget = 40, max_budgets = 20;
  constexpr double thin_cells_per_budget = 4;
  /// A solid that bends counts with so many times the square of its stretch.
  constexpr double bending_factor = 2;

  // The smoother's degree.

  /// The condition number after block Jacobi grows slowly with the blocks. One step is enough below
  /// this size. With advection a second one can do harm, so in 2D too the larger size holds.
  constexpr ByDimension large_block        = {2, 4};
  constexpr double degree_for_large_blocks = 2, degree_for_convection = 3, degree_for_contrasts = 4;
  /// A velocity with more than one in so many unknowns factorised takes the last of those too.
  constexpr std::uint64_t velocity_unknowns_per_factorized = 100;
  /// In 3D, iterations times degree stays near 40 times the stretch, so a high degree costs no
  /// time. It is the smaller of slope_near_round (stretch - round_stretch) and slope · stretch.
  constexpr double      slope = 2.2, slope_near_round = 3.5, round_stretch = 0.75;
  constexpr double      factor_for_large_blocks = 1.25;
  constexpr ByDimension max_degree              = {250, 2000};

  // Its interval, which has the range degree · r.

  constexpr double eigenvalue_margin = 1.15;
  /// r grows by so much with each degree, in 2D from the second on and from its least value.
  constexpr ByDimension range_slope     = {2.5, 2};
  constexpr double      min_range_in_2d = 3.5, range_of_one_step = 3;
  /// Small roots would amplify the complex eigenvalues of a convection that has no upwinding.
  constexpr double range_with_convection = 2;
  /// From this stretch on, entries that are cut to six digits have more energy than smooth
  /// functions.
  constexpr double stretch_for_all_digits = 100;

  // Degree 1.

  /// Aggregation does poorly on elongated cells. In 2D, degree 1 is factorised too if the smoother
  /// factorises one unknown for each so many of it.
  constexpr std::uint64_t vertex_unknowns_per_factorized = 10;
  /// Aggregates do not follow a stretch, so above this one they hold the linear functions.
  constexpr double      stretch_for_linear_modes = 2;
  constexpr ByDimension min_aggregation_degree   = {3, 2};
  /// In 2D, that degree over the one of the level above, for a stretch or a contrast.
  constexpr double       aggregation_degree_factor = 1.5;
  constexpr unsigned int min_ml_degree             = 2;
  /// A vertex in 3D has some seventy neighbors, each of which weighs less.
  constexpr ByDimension ml_threshold = {0.03, 0.01};
} // namespace dealvem::internal::tuning

#endif
