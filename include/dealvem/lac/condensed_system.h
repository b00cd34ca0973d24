#ifndef dealvem_lac_condensed_system_h
#define dealvem_lac_condensed_system_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  namespace internal
  {
    struct CondensedStorage;
  }

  /**
   * A linear system straight from its cell matrices. It may be symmetric and positive definite,
   * nonsymmetric, or the saddle point of a VEMSystem. Each cell's moments are eliminated at once,
   * and the rest is kept as small dense matrices, so the full matrix never exists. This is the
   * fastest way to a solution:
   * @code
   * CondensedSystem<2> system;
   * system.reinit(dof_handler, constraints);
   * system.assemble(worker);
   * PreconditionPMG<2> preconditioner;
   * preconditioner.initialize(system);
   * CondensedSystem<2>::VectorType x;
   * system.initialize_vector(x);
   * ReductionControl control(100, 0, 1e-10);
   * SolverCG<CondensedSystem<2>::VectorType> cg(control);
   * cg.solve(system, x, system.get_rhs(), preconditioner);
   * system.recover_solution(x, solution);
   * @endcode
   * Of a discontinuous field, each cell's mean stays, scaled so that a residual weighs all
   * equations alike. In an enclosed flow the solution's pressure has the mean zero; a small net
   * flux of the data is removed, and one above 1% of their flow is refused.
   *
   * All functions but m(), is_symmetric() and get_rhs() are collective.
   *
   * @see PreconditionPMG, VEMValues for a worker, VEMMatrixTools::assemble()
   * @ingroup solvers
   */
  template <int dim>
  class CondensedSystem : public internal::Observable
  {
  public:
    /// A vector of all DoFs but the cells' moments.
    using VectorType = dealii::LinearAlgebra::distributed::Vector<double>;

    /**
     * Adds to a cell's matrix and right-hand side, which come sized and zero. Each thread calls its
     * own copy, so capture scratch data such as VEMValues by value in a `mutable` lambda.
     */
    using CellWorker =
      std::function<void(const typename PolygonalDoFHandler<dim>::active_cell_iterator &,
                         dealii::FullMatrix<double> &,
                         dealii::Vector<double> &)>;

    /// An empty system.
    CondensedSystem();
    ~CondensedSystem() override;

    /// Lay out the storage. Both arguments must outlive the system; constraints are closed, and
    /// involve no cell's moments.
    void
    reinit(const PolygonalDoFHandler<dim>          &dof_handler,
           const dealii::AffineConstraints<double> &constraints);

    /// Compute and condense all owned cells, on all threads. Replaces what was assembled before.
    void
    assemble(const CellWorker &worker);

    /// Replace the right-hand side by one over all DoFs, assembled through the constraints.
    void
    set_rhs(const ConstVectorView &full_rhs);

    /// The condensed right-hand side.
    const VectorType &
    get_rhs() const;

    /// Give @p vector the size and the ghost entries that vmult() needs.
    void
    initialize_vector(VectorType &vector) const;

    /// The size of a VectorType.
    dealii::types::global_dof_index
    m() const;

    /// Multiply by the condensed matrix, which is the identity on constrained DoFs.
    void
    vmult(VectorType &dst, const VectorType &src) const;

    /// The same with its transpose.
    void
    Tvmult(VectorType &dst, const VectorType &src) const;

    /// Whether all cell matrices were symmetric to round-off. If not, the system takes twice the
    /// memory, and needs GMRES or the like.
    bool
    is_symmetric() const;

    /// Compute the moments and the constrained DoFs that go with @p condensed_solution.
    void
    recover_solution(const VectorType &condensed_solution, const VectorView &solution) const;

    /// Assemble the condensed matrix, for other solvers.
    void
    copy_matrix(dealii::TrilinosWrappers::SparseMatrix &matrix) const;

    /// The bytes of matrix entries and indices that vmult() reads on this rank.
    std::size_t
    matrix_memory() const;

  private:
    std::unique_ptr<internal::CondensedStorage> storage;

    friend struct internal::CondensedStorage;
  };
} // namespace dealvem

#endif
