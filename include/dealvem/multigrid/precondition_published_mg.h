#ifndef dealvem_multigrid_precondition_published_mg_h
#define dealvem_multigrid_precondition_published_mg_h

#include <deal.II/lac/trilinos_vector.h>

#include <dealvem/multigrid/mg_transfer_vem.h>

namespace dealvem
{
  /// The paper's smoothers.
  enum class PublishedSmoother
  {
    richardson, ///< u += (f - A u) / Λ.

    /// Odd steps sweep forward and even steps backward. Ranks sweep their own rows at the same
    /// time.
    gauss_seidel
  };

  /// How often a level visits the one below.
  enum class CycleType
  {
    w, ///< Twice.
    v  ///< Once.
  };

  /// Settings of PreconditionPublishedMG. The defaults are the paper's.
  struct PublishedMGOptions
  {
    PublishedSmoother smoother = PublishedSmoother::gauss_seidel; ///< See PublishedSmoother.
    unsigned int      n_smoothing_steps = 8; ///< The paper's m, in single sweeps.
    unsigned int      n_levels          = 0; ///< The paper's K; 0 for all down to degree 1.
    unsigned int      degree_step       = 1; ///< By how much the degree falls from level to level.
    CycleType         cycle             = CycleType::w;       ///< See CycleType.
    TransferRule      transfer          = TransferRule::zero; ///< See TransferRule.

    /// Also pre-smooth, with the adjoint sweeps. Without, use `SolverFlexibleCG` in place of
    /// `SolverCG`.
    bool         symmetric          = false;
    unsigned int n_power_iterations = 10; ///< To estimate Richardson's Λ.

    /// Λ for each level but the coarsest, finest first, in place of the estimates. One value serves
    /// all.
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
    /// For the given DoFs, fills and closes the constraints, and sets up and assembles the matrix.
    using LevelAssembler = std::function<void(const PolygonalDoFHandler<dim> &,
                                              dealii::AffineConstraints<double> &,
                                              dealii::TrilinosWrappers::SparseMatrix &)>;

    /// An empty preconditioner.
    PreconditionPublishedMG();
    ~PreconditionPublishedMG() override;

    /// The first three arguments are the finest level, of one degree. The @p matrix must outlive
    /// this object.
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
