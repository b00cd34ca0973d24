#ifndef dealvem_multigrid_precondition_pmg_h
#define dealvem_multigrid_precondition_pmg_h

#include <deal.II/lac/sparse_matrix.h>

#include <dealvem/lac/condensed_system.h>
#include <dealvem/lac/matrix_view.h>
#include <dealvem/multigrid/solver_plan.h>

namespace dealvem
{
  /// The fields of nearly zero energy, which the algebraic multigrid at degree 1 must represent.
  enum class NearNullSpace
  {
    constants,       ///< One for each component, as in diffusion.
    rigid_body_modes ///< The translations and rotations, as in elasticity.
  };

  /// The multigrid under degree 1.
  enum class CoarseSolver
  {
    /// Our own smoothed aggregation.
    aggregation,
    /// That of Trilinos ML, for symmetric matrices. It needs a build with `DEALVEM_WITH_EPETRA`.
    trilinos_ml
  };

  /// Settings of PreconditionPMG.
  struct PMGOptions
  {
    /// See NearNullSpace.
    NearNullSpace near_null_space = NearNullSpace::constants;
    /// The degree of the Chebyshev smoother; 0 lets the preconditioner choose.
    unsigned int smoother_degree = 0;
    /// The smoother solves exactly on all cells whose elongation is above this: see
    /// MeshStatistics::max_elongation. In 2D, a value below the default also lifts
    /// #max_factor_entries.
    double max_elongation = 2.25;
    /// Degree 1 is solved directly up to this many unknowns, and by the #coarse_solver above.
    unsigned int max_direct_coarse_size = 3000;
    /// If those cells' factor would have more entries, it takes the worst cells only, and the
    /// smoother's degree rises with the stretch of the rest. In the plane that happens only where
    /// it is predicted to be faster. Very thin polyhedra, for which smoothing is slow, may take up
    /// to 20 times as many.
    double max_factor_entries = 2e7;
    /// How many cycles of the algebraic multigrid solve at degree 1.
    unsigned int n_coarse_cycles = 1;
    /// See CoarseSolver.
    CoarseSolver coarse_solver = CoarseSolver::aggregation;
  };

  /**
   * The default preconditioner: static condensation, then a V-cycle from the cells' degrees
   * straight to degree 1, with a block smoother and a Galerkin coarse matrix. For a symmetric
   * positive definite matrix it is symmetric, so use `SolverCG`. For a nonsymmetric one, whose
   * symmetric part should be positive, use `SolverGMRES`. It handles mixed degrees, several
   * components, any constraints but on the cells' moments, and the singular matrix of a pure
   * Neumann problem.
   *
   * Each field of a VEMSystem gets a cycle of its own; with a pressure, take
   * PreconditionSaddlePoint.
   *
   * The handler, the constraints and a CondensedSystem must outlive it. All functions but
   * get_plan() are collective.
   * @code
   * PreconditionPMG<2> pmg;
   * pmg.initialize(dof_handler, constraints, matrix);
   * TrilinosWrappers::MPI::Vector u(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
   * ConvergenceMonitor            monitor(100, 1e-10);
   * SolverCG<TrilinosWrappers::MPI::Vector>(monitor).solve(matrix, u, rhs, pmg);
   * constraints.distribute(u);
   * @endcode
   *
   * @see PMGOptions, CondensedSystem
   * @ingroup solvers
   */
  template <int dim>
  class PreconditionPMG : public internal::Observable
  {
  public:
    /// deal.II's name for the settings.
    using AdditionalData = PMGOptions;

    /// An empty preconditioner.
    PreconditionPMG();
    ~PreconditionPMG() override;

    /// For a @p matrix over all DoFs, assembled through `distribute_local_to_global()` of the @p
    /// constraints, or treated by `MatrixTools::apply_boundary_values()`. MPI must be initialised
    /// even for a serial one.
    void
    initialize(const PolygonalDoFHandler<dim>          &dof_handler,
               const dealii::AffineConstraints<double> &constraints,
               const ConstMatrixView                   &matrix,
               const AdditionalData                    &data = {});

    /// For an assembled condensed system, on whose vectors vmult() then works.
    void
    initialize(const CondensedSystem<dim> &system, const AdditionalData &data = {});

    /// Take in new entries, with the same DoFs and constrained rows. Keeps layout, transfer and
    /// memory.
    void
    refresh(const ConstMatrixView &matrix);

    /// The same after the condensed system has been assembled again.
    void
    refresh(const CondensedSystem<dim> &system);

    /// What the last initialize() or refresh() has chosen, and why.
    SolverPlan
    get_plan() const;

    /// Apply one cycle.
    void
    vmult(const VectorView &dst, const ConstVectorView &src) const;

    /// Apply its exact transpose.
    void
    Tvmult(const VectorView &dst, const ConstVectorView &src) const;

    /// Release the memory, and the objects given to initialize().
    void
    clear();

  private:
    struct Implementation;
    Implementation &
    initialized() const;

    std::unique_ptr<Implementation> implementation;
    bool                            is_saddle_point = false;

    template <int>
    friend class PreconditionSaddlePoint;
  };
} // namespace dealvem

#endif
