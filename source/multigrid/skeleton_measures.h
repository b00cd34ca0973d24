#ifndef dealvem_multigrid_skeleton_measures_h
#define dealvem_multigrid_skeleton_measures_h

#include "lac/skeleton_system.h"
#include "multigrid/plan/system_measures.h"

namespace dealvem::internal
{
  /// The measures of an assembled SkeletonSystem. All functions are collective.
  class SkeletonMeasures : public SystemMeasures
  {
  public:
    /// A velocity has the @p convection of each owned cell. Both arguments must outlive this.
    SkeletonMeasures(const SkeletonSystem &system, const std::vector<double> *convection);

    SelectionSize
    size_of(const CellSelection &selection) const override;

    std::uint64_t
    count_unknowns(const CellSelection &selection) const override;

    double
    remaining_stretch(const CellSelection &selection) const override;

    FactorSize
    predict_factor(const CellSelection &selection) const override;

    /// Nonzero for the unknowns of the selected cells. It has its ghost entries.
    DistributedVector
    mark_unknowns(const CellSelection &selection) const;

  private:
    CellDifficulty
    difficulty_of(unsigned int cell) const;

    bool
    exceeds(const CellDifficulty &limits, unsigned int cell) const;

    bool
    is_selected(const CellSelection &selection, unsigned int cell) const;

    double
    stretch_in_2d(unsigned int cell) const;

    double
    remaining_stretch_in_3d(const CellSelection &selection) const;

    const SkeletonSystem      &system;
    const MeshCore            &mesh;
    const std::vector<double> *convection;
    std::vector<double>        elongations, stretches;
  };
} // namespace dealvem::internal

#endif
