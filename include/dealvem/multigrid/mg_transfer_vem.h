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
  /// Where a prolongation gets the moments that the coarse space does not have as DoFs.
  enum class TransferRule
  {
    projection, ///< From Π∇ of the coarse function. Polynomials stay what they are.
    zero        ///< They are zero, as in the paper's auxiliary space. Not even constants are kept.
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
    /// One level of the hierarchy. Its objects are needed during build() only.
    struct Level
    {
      const PolygonalDoFHandler<dim>
        &dof_handler; ///< No cell's degree is above that on the next level.
      const dealii::AffineConstraints<double>
        &constraints; ///< Closed. Inhomogeneities are ignored.
    };

    /// Set up for @p levels, of which number 0 is the coarsest. Collective.
    void
    build(const std::vector<Level> &levels, TransferRule rule = TransferRule::projection);

    /// From level @p to_level - 1 to @p to_level.
    void
    prolongate(unsigned int to_level, VectorType &dst, const VectorType &src) const override;
    /// From level @p from_level to @p from_level - 1.
    void
    restrict_and_add(unsigned int      from_level,
                     VectorType       &dst,
                     const VectorType &src) const override;

    /// The matrix behind prolongate(), for instance to form Galerkin matrices.
    const dealii::TrilinosWrappers::SparseMatrix &
    get_prolongation_matrix(unsigned int to_level) const;

    /// Give @p vector the layout of a @p level, and zero entries.
    void
    initialize_vector(unsigned int level, VectorType &vector) const;

    /// For `PreconditionMG`: put @p src on the finest level, and zero on the others.
    void
    copy_to_mg(const dealii::DoFHandler<dim>     &unused,
               dealii::MGLevelObject<VectorType> &dst,
               const VectorType                  &src) const;

    /// For `PreconditionMG`: take the finest level.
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
   * deal.II's `PreconditionMG`, without the `DoFHandler` that polygons do not have.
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
    /// Both arguments must outlive the preconditioner.
    PreconditionMGVEM(dealii::Multigrid<VectorType>        &multigrid,
                      const MGTransferVEM<dim, VectorType> &transfer)
      : dealii::PreconditionMG<dim, VectorType, MGTransferVEM<dim, VectorType>>(
          this->empty_dof_handler, multigrid, transfer)
    {}
  };
} // namespace dealvem

#endif
