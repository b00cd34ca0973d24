#ifndef dealvem_multigrid_mg_transfer_vem_h
#define dealvem_multigrid_mg_transfer_vem_h

#include <deal.II/base/mg_level_object.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/multigrid/mg_base.h>
#include <deal.II/multigrid/multigrid.h>

#include <dealvem/base/internal/observable.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  /// How a prolongation computes the higher moments, which are not DoFs of the coarse space.
  enum class TransferRule
  {
    projection, ///< Take them from Π∇ of the coarse function. This preserves polynomials.
    zero        ///< Set them to zero, as in PreconditionPublishedMG. Constants are not preserved.
  };

  /**
   * Transfer between spaces of different degrees on one mesh, which are not nested. Prolongation
   * interpolates the trace on each edge and keeps the coarse moments; restriction is its transpose.
   * Constrained DoFs take no part: their entries are zero on all levels.
   *
   * `VectorType` is `Vector<double>`, `LinearAlgebra::distributed::Vector<double>` or
   * `TrilinosWrappers::MPI::Vector`.
   * @code
   * PolygonalDoFHandler<2> coarse(mesh);
   * coarse.distribute_dofs(FE_VEM<2>(1));
   * AffineConstraints<double> coarse_constraints;
   * VEMMatrixTools::make_constraints(coarse, equation, coarse_constraints);
   * MGTransferVEM<2, TrilinosWrappers::MPI::Vector> transfer;
   * transfer.build({{coarse, coarse_constraints}, {dof_handler, constraints}});
   * @endcode
   *
   * @see PreconditionMGVEM, TransferRule
   * @ingroup solvers
   */
  template <int dim, typename VectorType>
  class MGTransferVEM : public dealii::MGTransferBase<VectorType>
  {
  public:
    /// One level of the hierarchy. Its objects are needed only during build().
    struct Level
    {
      const PolygonalDoFHandler<dim>
        &dof_handler; ///< The DoFs. No cell's degree may exceed that on the next finer level.
      const dealii::AffineConstraints<double>
        &constraints; ///< The closed constraints. Inhomogeneities are ignored.
    };

    /// Build the transfer between the @p levels, of which number 0 is the coarsest. Collective.
    void
    build(const std::vector<Level> &levels, TransferRule rule = TransferRule::projection);

    /// Set @p dst on level @p to_level to the prolongation of @p src from the level below.
    void
    prolongate(unsigned int to_level, VectorType &dst, const VectorType &src) const override;
    /// Restrict @p src from level @p from_level to the level below, and add the result to @p dst.
    void
    restrict_and_add(unsigned int      from_level,
                     VectorType       &dst,
                     const VectorType &src) const override;

    /// Return the matrix that prolongate() applies, for instance to form Galerkin matrices.
    const dealii::TrilinosWrappers::SparseMatrix &
    get_prolongation_matrix(unsigned int to_level) const;

    /// Give @p vector the size and parallel layout of a @p level, and set it to zero.
    void
    initialize_vector(unsigned int level, VectorType &vector) const;

    /// Copy @p src to the finest level of @p dst and zero the others. `PreconditionMG` calls this.
    void
    copy_to_mg(const dealii::DoFHandler<dim>     &unused,
               dealii::MGLevelObject<VectorType> &dst,
               const VectorType                  &src) const;

    /// Copy the finest level of @p src to @p dst. `PreconditionMG` calls this.
    void
    copy_from_mg(const dealii::DoFHandler<dim> & /*unused*/,
                 VectorType                              &dst,
                 const dealii::MGLevelObject<VectorType> &src) const
    {
      dst = src[src.max_level()];
    }

    /// Throws: the transfer cannot be put into an archive.
    template <typename Archive>
    void
    serialize(Archive & /*archive*/, unsigned int /*version*/)
    {
      internal::refuse_archive();
    }

  private:
    std::vector<std::shared_ptr<const dealii::Utilities::MPI::Partitioner>> layouts;
    std::vector<std::shared_ptr<dealii::TrilinosWrappers::SparseMatrix>>    prolongations;
  };

  namespace internal
  {
    /// `PreconditionMG` only hands its DoFHandler on to the transfer, so an empty one will do.
    template <int dim>
    struct EmptyDoFHandler
    {
      dealii::DoFHandler<dim> empty_dof_handler;
    };
  } // namespace internal

  /**
   * deal.II's `PreconditionMG` for an MGTransferVEM. It needs no `dealii::DoFHandler`.
   *
   * @see MGTransferVEM
   * @ingroup solvers
   */
  template <int dim, typename VectorType>
  class PreconditionMGVEM
    : private internal::EmptyDoFHandler<dim>,
      public dealii::PreconditionMG<dim, VectorType, MGTransferVEM<dim, VectorType>>
  {
  public:
    /// Create the preconditioner. Both arguments must outlive it.
    PreconditionMGVEM(dealii::Multigrid<VectorType>        &multigrid,
                      const MGTransferVEM<dim, VectorType> &transfer)
      : dealii::PreconditionMG<dim, VectorType, MGTransferVEM<dim, VectorType>>(
          this->empty_dof_handler, multigrid, transfer)
    {}
  };
} // namespace dealvem

#endif
