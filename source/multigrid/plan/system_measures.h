#ifndef dealvem_multigrid_plan_system_measures_h
#define dealvem_multigrid_plan_system_measures_h

#include <cstdint>
#include <limits>

#include "lac/sparse/local_factor.h"

namespace dealvem::internal
{
  /// What makes a cell's matrix hard to smooth.
  struct CellDifficulty
  {
    /// See MeshStatistics::max_elongation.
    double elongation;
    /// See CellTraits::contrast.
    double contrast;
    /// For a velocity, the size of the matrix's skew part over its own: a kind of Péclet number.
    double convection;
  };

  /// The cells that exceed any of the #limits.
  struct CellSelection
  {
    static constexpr double no_limit = std::numeric_limits<double>::infinity();

    CellDifficulty limits = {no_limit, no_limit, no_limit};
    /// In 2D, those of them are left out whose stretch is at most this.
    double spared_stretch = 0;
  };

  /// Sums and maxima over all ranks.
  struct SelectionSize
  {
    /// The cells, and the entries of their condensed matrices.
    double n_cells, n_entries;
    /// The largest of each kind among the other cells.
    CellDifficulty rest;
  };

  /**
   * All that the plan of a cycle knows of its system. Each answer is the same on all ranks. What is
   * costly to measure is a function, so that a good mesh does not pay for it.
   *
   * A cell's stretch says how much more smoothing it needs than a round one. In 2D it is the aspect
   * ratio, or the root of the contrast if that is larger. In 3D see elongation_and_stretch().
   */
  class SystemMeasures
  {
  public:
    virtual ~SystemMeasures() = default;

    virtual SelectionSize
    size_of(const CellSelection &selection) const = 0;

    /// The unknowns of those cells.
    virtual std::uint64_t
    count_unknowns(const CellSelection &selection) const = 0;

    /// In 2D, the largest stretch among the spared cells, or 1. In 3D, that of all other cells but
    /// the few worst, which CG copes with.
    virtual double
    remaining_stretch(const CellSelection &selection) const = 0;

    /// In 2D, the Cholesky factor on those cells.
    virtual FactorSize
    predict_factor(const CellSelection &selection) const = 0;

    unsigned int dim = 2, n_components = 1, n_ranks = 1;
    /// After condensation, and of those the ones at vertices.
    std::uint64_t n_unknowns = 0, n_vertex_unknowns = 0;
    /// The most unknowns on one vertex, edge or face.
    unsigned int largest_block = 1;
    /// Over all cells: the lengths of their lists of unknowns, and the squares of those.
    double n_listed = 0, n_entries = 0;

    bool is_symmetric = true;
    /// Whether the system is the velocity's block of a saddle point.
    bool is_velocity = false;
    /// In 3D, whether the factor that an earlier plan asked for was too large.
    bool has_factor_overflowed = false;
  };
} // namespace dealvem::internal

#endif
