#ifndef dealvem_multigrid_precondition_published_mg_h
#define dealvem_multigrid_precondition_published_mg_h

#include <deal.II/lac/trilinos_vector.h>

#include <dealvem/multigrid/mg_transfer_vem.h>

namespace dealvem
{
  /// The smoothers of PreconditionPublishedMG.
  enum class PublishedSmoother
  {
    richardson, ///< u += (f - A u) / Λ, where Λ estimates the largest eigenvalue of A.

    /// Gauss-Seidel, forward in odd steps and backward in even ones. Each rank sweeps its own rows.
    gauss_seidel
  };

  /// The multigrid cycle of PreconditionPublishedMG.
  enum class CycleType
  {
    w, ///< The W-cycle: each level visits the one below twice.
    v  ///< The V-cycle: each level visits the one below once.
  };

  /// Settings of PreconditionPublishedMG. The defaults are those of the published method.
  struct PublishedMGOptions
  {
    PublishedSmoother smoother          = PublishedSmoother::gauss_seidel; ///< The smoother to use.
    unsigned int      n_smoothing_steps = 8; ///< The number m of single smoothing sweeps.
    unsigned int      n_levels    = 0; ///< The number K of levels. 0 means all, down to degree 1.
    unsigned int      degree_step = 1; ///< By how much the degree falls from level to level.
    CycleType         cycle       = CycleType::w;       ///< A W-cycle or a V-cycle.
    TransferRule      transfer    = TransferRule::zero; ///< How to prolongate moments.

    /// Whether to pre-smooth too, with the adjoint sweeps, which makes the cycle symmetric. If not,
    /// use `SolverFlexibleCG` in place of `SolverCG`.
    bool         symmetric          = false;
    unsigned int n_power_iterations = 10; ///< The number of steps that estimate Richardson's Λ.

    /// The Richardson smoother's Λ for each level but the coarsest, finest first. A single value is
    /// used for all levels. If the list is empty, Λ is estimated.
    std::vector<double> eigenvalues = {};
  };

  /**
   * The p-multigrid of Antonietti, Mascotto and Verani: levels of degree p, p - 1, ..., each with
   * its own assembled matrix, a direct solve on the coarsest, and a W-cycle with post-smoothing. It
   * slows down and then diverges as the mesh is refined, unless the transfer is
   * TransferRule::projection. To solve problems, use PreconditionPMG.
   * @code
   * PreconditionPublishedMG<2> cycle;
   * cycle.initialize(dof_handler, constraints, matrix, [&](auto &dofs, auto &c, auto &a) {
   *   TrilinosWrappers::MPI::Vector unused;
   *   VEMMatrixTools::make_constraints(dofs, equation, c);
   *   VEMMatrixTools::assemble(dofs, equation, c, a, unused);
   * });
   * @endcode
   *
   * @see PublishedMGOptions, ConvergenceMonitor
   * @ingroup solvers
   */
  template <int dim>
  class PreconditionPublishedMG : public internal::Observable
  {
  public:
    /// deal.II's name for the settings.
    using AdditionalData = PublishedMGOptions;
    /// The vectors that the cycle works on.
    using VectorType = dealii::TrilinosWrappers::MPI::Vector;
    /// A function that fills and closes a level's constraints, and sizes and assembles its matrix.
    using LevelAssembler = std::function<void(const PolygonalDoFHandler<dim> &,
                                              dealii::AffineConstraints<double> &,
                                              dealii::TrilinosWrappers::SparseMatrix &)>;

    /// Create an empty preconditioner. Call initialize() before using it.
    PreconditionPublishedMG();
    ~PreconditionPublishedMG() override;

    /// Set up the levels. The first three arguments describe the finest, which must have one degree
    /// on all cells. @p assemble_level builds the others. The @p matrix must outlive this object.
    void
    initialize(const PolygonalDoFHandler<dim>               &dof_handler,
               const dealii::AffineConstraints<double>      &constraints,
               const dealii::TrilinosWrappers::SparseMatrix &matrix,
               const LevelAssembler                         &assemble_level,
               const AdditionalData                         &data = {});

    /// Apply one cycle to a zero initial guess.
    void
    vmult(VectorType &dst, const VectorType &src) const;

  private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation;
  };
} // namespace dealvem

#endif
