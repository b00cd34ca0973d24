#ifndef dealvem_lac_skeleton_system_h
#define dealvem_lac_skeleton_system_h

#include <deal.II/lac/affine_constraints.h>

#include "dofs/dof_access.h"
#include "dofs/range_numbering.h"
#include "lac/sparse/cell_operator.h"
#include "lac/sparse/pivoted_elimination.h"

namespace dealvem::internal
{
  enum class ConstraintKind : std::uint8_t
  {
    none,
    value,
    with_masters
  };

  /**
   * What is left of a system when each cell's moments are eliminated: the Schur
   * complement on the DoFs of the cells' boundaries, as cell matrices. A constrained DoF keeps its
   * number but is in no cell's list, where its masters stand in for it. Lists hold the
   * partitioner's local indices.
   */
  class SkeletonSystem : public CellOperator
  {
  public:
    /// @p extra_dofs are made ghosts although no cell needs them. The constraints are closed, and
    /// in the native numbering.
    template <int dim>
    void
    reinit(const PolygonalDoFHandler<dim>          &new_dof_handler,
           const dealii::AffineConstraints<double> &new_constraints,
           const std::vector<DoFIndex>             &extra_dofs = {})
    {
      storage     = &DoFAccess::storage(new_dof_handler);
      dof_handler = &new_dof_handler;
      constraints = &new_constraints;
      lay_out(extra_dofs);
    }

    /// Lay out the diagonal block of one field of @p whole, for the caller to fill. Its cells have
    /// no moments. Collective.
    void
    reinit_as_block(const SkeletonSystem &whole, unsigned int field_no);

    /// Throws if the mesh has changed.
    const DoFStorage &
    dofs() const
    {
      storage->check();
      return *storage;
    }

    /// The one that this is the block of, or the only one.
    const FieldDoFs &
    field() const
    {
      return dofs().fields[block_field];
    }

    /// For the dimension that reinit() was given.
    template <int dim>
    const PolygonalDoFHandler<dim> &
    get_dof_handler() const
    {
      return static_cast<const PolygonalDoFHandler<dim> &>(*dof_handler);
    }

    /// Throws if there was no reinit(), or if the DoFs have changed since.
    void
    check() const;

    /// The local index of a DoF on the skeleton; `invalid_index` for a moment.
    unsigned int
    local_index(DoFIndex dof) const;

    /// local_index() for each local index of @p other.
    std::vector<unsigned int>
    local_indices_of(const SkeletonSystem &other) const;

    /// Its global index in the #partitioner; `numbers::invalid_dof_index` for a moment.
    DoFIndex
    number_on_skeleton(const DoFIndex dof) const
    {
      return numbering(dof);
    }

    /// The DoF that has a @p local index.
    DoFIndex
    dof_of(const unsigned int local) const
    {
      return numbering.dof_of(partitioner->local_to_global(local));
    }

    /// Throws if @p dof, of the constraint on @p slave, is a moment.
    void
    require_on_skeleton(DoFIndex slave, DoFIndex dof) const;

    /// Give those owned cells a LowRankForm with their number of pairs for which that is smaller,
    /// and possible with their constraints. Empty for none.
    void
    choose_forms(const std::vector<unsigned int> &n_pairs);

    /// The same as the next for a cell with such a form. @p rows has w, A and B.
    void
    eliminate_moments_of_low_rank(unsigned int cell,
                                  const Dense &rows,
                                  Dense       &coupling,
                                  Dense       &work);

    /**
     * Factorise, and store the Schur complement. @p matrix is over the cell's list and then its
     * moments; it is overwritten. If it is symmetric, only its lower triangle counts.
     */
    void
    eliminate_moments(unsigned int cell, Dense &matrix, bool matrix_is_symmetric, Dense &work);

    /// Call these before and after all cells are eliminated. The second is collective.
    void
    start_elimination();

    void
    finish_elimination();

    /// The diagonal before the moments were eliminated. Only kept with #has_multipliers.
    std::vector<double>
    original_diagonal() const;

    /// From the owned entries of a full right-hand side to the condensed one.
    void
    condense(const double      *full_rhs,
             DistributedVector &rhs,
             Orientation        orientation = Orientation::plain) const;

    /// From the solution on the skeleton to the owned entries of the full one.
    void
    recover(const double            *full_rhs,
            const DistributedVector &solution,
            double                  *full_solution,
            Orientation              orientation = Orientation::plain) const;

    unsigned int
    n_moments(const unsigned int cell) const
    {
      return moment_starts[cell + 1] - moment_starts[cell];
    }

    Observer<const dealii::AffineConstraints<double>> constraints;
    /// The constrained ones among the owned indices.
    std::vector<unsigned int> constrained;
    /// The most general constraint on any DoF of each cell.
    std::vector<ConstraintKind> constraint_kinds;
    /// See CellTraits::contrast.
    std::vector<float> contrasts;
    /// See CellTraits::aspect_ratio.
    std::vector<float> aspect_ratios;
    /// Where each cell's moments start among the owned DoFs.
    std::vector<unsigned int> moment_starts;

    /// Whether a discontinuous field of a system may make the matrix indefinite.
    bool has_multipliers = false;

  private:
    void
    lay_out(const std::vector<DoFIndex> &extra_dofs);
    IndexLists
    list_cell_dofs(std::vector<DoFIndex> &foreign);
    /// Its DoFs on the skeleton, with the constraints resolved. Notes their kind.
    void
    get_masters_of_cell(unsigned int             cell,
                        const std::vector<bool> &is_constrained,
                        std::vector<DoFIndex>   &indices);
    void
    lay_out_factors();
    /// Factorise A_II, and turn A_IB into U⁻ᵀ A_IB. Both lie side by side in the rows of @p matrix
    /// from the @p first on.
    void
    factorize_moments(unsigned int cell, Dense &matrix, unsigned int first, Dense &work);
    /// Those rows, where they are stored.
    Rows
    coupling_rows(unsigned int cell) const;
    void
    forward_substitute(unsigned int cell, const double *full_rhs, double *result) const;

    Observer<const Observable> dof_handler;
    const DoFStorage          *storage      = nullptr;
    unsigned int               dof_revision = 0, block_field = 0;
    DoFIndex                   first_owned_dof = 0;
    RangeNumbering             numbering;
    /// With A_II = UᵀU, each cell has the rows of Uᵀ (diagonal inverted), then those of U⁻ᵀ A_IB,
    /// unless they are part of its LowRankForm.
    mutable LargeVector<double> factors;
    std::vector<std::size_t>    factor_starts;
    std::vector<unsigned int>   pairs_in_use;
    /// The cells' part of original_diagonal(), for owned and ghost DoFs.
    std::vector<double> diagonal_sums;
    /// In their place, for the cells that are not symmetric or may be indefinite.
    std::vector<std::unique_ptr<PivotedElimination>> pivoted;
  };
} // namespace dealvem::internal

#endif
