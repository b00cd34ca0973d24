#ifndef dealvem_multigrid_field_cycle_h
#define dealvem_multigrid_field_cycle_h

#include "multigrid/skeleton_multigrid.h"

namespace dealvem::internal
{
  /// The default cycle for the diagonal block of one continuous field of a system. It works on a
  /// copy of that block.
  class FieldCycle
  {
  public:
    FieldCycle(const SkeletonSystem &whole, unsigned int field, const PMGOptions &options);

    void
    update();

    /// Both are over the owned DoFs of the whole skeleton, of which only the field's are used.
    void
    apply(double *x, const double *residual, Orientation orientation);

    SolverPlan
    get_plan() const
    {
      return multigrid->get_plan();
    }

    unsigned int
    get_field() const
    {
      return field;
    }

    bool
    is_symmetric() const
    {
      return block.is_symmetric;
    }

  private:
    void
    lay_out_rest();

    /// Copy from the matrices of #whole with the same numbers.
    void
    copy_block(const CellMatrices &from, CellMatrices &to);

    const SkeletonSystem &whole;
    unsigned int          field;
    SkeletonSystem        block;
    /// The block's local index of each of the whole's, or `invalid_index`.
    std::vector<unsigned int> places;
    /// See CellDifficulty.
    std::vector<double>              convection;
    std::optional<SkeletonMultigrid> multigrid;
  };
} // namespace dealvem::internal

#endif
