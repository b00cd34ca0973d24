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

  /// The algebraic multigrid that PreconditionPMG uses on its coarse level of degree 1.
  enum class CoarseSolver
  {
    /// The smoothed aggregation that is built into this library.
    aggregation,
    /// Trilinos ML, for symmetric matrices. Needs a build with `DEALVEM_WITH_EPETRA`.
    trilinos_ml
  };

  /// Settings of PreconditionPMG.
  struct PMGOptions
  {
    /// The near null space: constants for diffusion, and rigid-body modes for elasticity.
    NearNullSpace near_null_space = NearNullSpace::constants;
    /// The degree of the Chebyshev smoother, at most 10. With 0 the preconditioner chooses it.
    unsigned int smoother_degree = 0;
    /// The smoother uses a direct solver on the cells whose elongation, as defined at
    /// MeshStatistics::max_elongation, is above this. The default matches a rectangle with an
    /// aspect ratio of about 7, and 0 selects all cells. In 2D, a value below the default disables
    /// #max_factor_entries.
    double max_elongation = 2.25;
    /// The level of degree 1 is always solved directly up to this many unknowns. Larger ones
    /// usually go to the #coarse_solver.
    unsigned int max_direct_coarse_size = 3000;
    /// The number of entries allowed in the smoother's direct factorisation (see #max_elongation).
    /// Above it, only the worst cells are factorised and the smoother's degree is raised instead.
    /// In 2D the limit applies only if that is predicted to be faster. Very thin polyhedra may use
    /// up to 20 times as many entries.
    double max_factor_entries = 2e7;
    /// The number of algebraic multigrid cycles on the level of degree 1.
    unsigned int n_coarse_cycles = 1;
    /// The algebraic multigrid to use on the level of degree 1.
    CoarseSolver coarse_solver = CoarseSolver::aggregation;
  };

  /**
   * The default preconditioner: static condensation, then a V-cycle from the cells' degrees
   * straight to degree 1, with a block smoother and a Galerkin coarse matrix. For a symmetric
   * positive definite matrix it is symmetric, so use `SolverCG`. For a nonsymmetric matrix, whose
   * symmetric part should be positive definite, use `SolverGMRES`. It handles mixed degrees,
   * several components, the singular matrix of a pure Neumann problem, and any constraints except
   * those on the cells' interior DoFs.
   *
   * Each field of a VEMSystem gets its own cycle. With a pressure, use PreconditionSaddlePoint.
   *
   * The DoF handler, the constraints and a CondensedSystem must outlive the preconditioner. All
   * functions but get_plan() are collective.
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

    /// Create an empty preconditioner. Call initialize() before using it.
    PreconditionPMG();
    ~PreconditionPMG() override;

    /// Set up the preconditioner for a @p matrix over all DoFs, assembled through
    /// `distribute_local_to_global()` of the @p constraints or treated by
    /// `MatrixTools::apply_boundary_values()`. MPI must be initialised even for a serial matrix.
    void
    initialize(const PolygonalDoFHandler<dim>          &dof_handler,
               const dealii::AffineConstraints<double> &constraints,
               const ConstMatrixView                   &matrix,
               const AdditionalData                    &data = {});

    /// Set up the preconditioner for an assembled @p system. vmult() then takes condensed vectors.
    void
    initialize(const CondensedSystem<dim> &system, const AdditionalData &data = {});

    /// Update the preconditioner for new entries of the @p matrix, with the same DoFs and
    /// constrained rows. Unlike initialize(), this reuses the layout, the transfer and the memory.
    void
    refresh(const ConstMatrixView &matrix);

    /// Update the preconditioner after reassembly of the @p system given to initialize().
    void
    refresh(const CondensedSystem<dim> &system);

    /// Return the methods that the last initialize() or refresh() has chosen, and why.
    SolverPlan
    get_plan() const;

    /// Apply the preconditioner, one multigrid cycle, to @p src.
    void
    vmult(const VectorView &dst, const ConstVectorView &src) const;

    /// Apply the exact transpose of the preconditioner to @p src.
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
