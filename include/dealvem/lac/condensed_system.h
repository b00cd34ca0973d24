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
   * A linear system with static condensation: the moments (interior DoFs) of each cell are
   * eliminated during assembly. The rest is stored as small dense matrices, so no global matrix is
   * built. The system may be symmetric positive definite, nonsymmetric, or the saddle point problem
   * of a VEMSystem. This is the fastest way to a solution:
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
   * A discontinuous field, such as a pressure, keeps its mean on each cell as an unknown, scaled so
   * that all equations weigh alike in the residual. In an enclosed flow, the pressure gets mean
   * zero. A small net flux of the data is removed; one above 1% of their total flow is refused.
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
    /// The type of a condensed vector, which holds all DoFs that are not eliminated.
    using VectorType = dealii::LinearAlgebra::distributed::Vector<double>;

    /**
     * A function that adds to a cell's matrix and right-hand side, which arrive sized and zeroed.
     * Each thread calls its own copy, so capture VEMValues and such by value in a `mutable` lambda.
     */
    using CellWorker =
      std::function<void(const typename PolygonalDoFHandler<dim>::active_cell_iterator &,
                         dealii::FullMatrix<double> &,
                         dealii::Vector<double> &)>;

    /// Create an empty system. Call reinit() and assemble() before using it.
    CondensedSystem();
    ~CondensedSystem() override;

    /// Set up the storage. Both arguments must outlive the system. The @p constraints must be
    /// closed, and must not involve the moments of a cell.
    void
    reinit(const PolygonalDoFHandler<dim>          &dof_handler,
           const dealii::AffineConstraints<double> &constraints);

    /// Assemble and condense all locally owned cells on all threads, replacing earlier contents.
    void
    assemble(const CellWorker &worker);

    /// Replace the right-hand side by @p full_rhs, a vector of all DoFs with constraints applied.
    void
    set_rhs(const ConstVectorView &full_rhs);

    /// Return the condensed right-hand side.
    const VectorType &
    get_rhs() const;

    /// Give @p vector the size and the ghost entries that vmult() needs.
    void
    initialize_vector(VectorType &vector) const;

    /// Return the number of rows of the condensed matrix, which is the size of a condensed vector.
    dealii::types::global_dof_index
    m() const;

    /// Set @p dst to the condensed matrix times @p src. On constrained DoFs it is the identity.
    void
    vmult(VectorType &dst, const VectorType &src) const;

    /// Set @p dst to the transpose of the condensed matrix times @p src.
    void
    Tvmult(VectorType &dst, const VectorType &src) const;

    /// Return whether all cell matrices are symmetric up to round-off. A nonsymmetric system takes
    /// twice the memory, and needs a solver such as GMRES.
    bool
    is_symmetric() const;

    /// Compute the full @p solution, with moments and constrained DoFs, from the condensed one.
    void
    recover_solution(const VectorType &condensed_solution, const VectorView &solution) const;

    /// Copy the condensed matrix into a sparse @p matrix, for use with other solvers.
    void
    copy_matrix(dealii::TrilinosWrappers::SparseMatrix &matrix) const;

    /// Return the size in bytes of the matrix entries and indices that vmult() reads on this rank.
    std::size_t
    matrix_memory() const;

  private:
    std::unique_ptr<internal::CondensedStorage> storage;

    friend struct internal::CondensedStorage;
  };
} // namespace dealvem

#endif
