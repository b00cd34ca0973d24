#ifndef dealvem_numerics_vem_form_h
#define dealvem_numerics_vem_form_h

#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_tools.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/vem_coefficient.h>

namespace dealvem
{
  namespace internal
  {
    template <int dim>
    class CheckedForm;
  }

  /// How the load (f, v) is made computable.
  enum class LoadRule
  {
    enhanced, ///< (f, Π⁰_p v).

    /// The paper's (Π⁰_{p-2} f, v); for p = 1, ∫ f times the boundary mean of v. Loses an order in
    /// L2 at p = 2.
    published
  };

  /// What keeps a solution from oscillating where the advection outweighs the diffusion.
  enum class Upwinding
  {
    streamline_diffusion, ///< SUPG, on those cells whose Péclet number is above 1.
    none                  ///< The plain Galerkin method.
  };

  /**
   * The components of the element that a term of a VEMForm acts on. Pass one of deal.II's
   * extractors wherever a term takes this class.
   *
   * @ingroup equations
   */
  template <int dim>
  struct FormComponents
  {
    /// All components. An element with both continuous and discontinuous fields refuses this.
    FormComponents() = default;

    /// One component.
    FormComponents(const dealii::FEValuesExtractors::Scalar &scalar)
      : FormComponents(scalar.component, 1)
    {}

    /// `dim` consecutive components.
    FormComponents(const dealii::FEValuesExtractors::Vector &vector)
      : FormComponents(vector.first_vector_component, dim)
    {}

    /// @p n consecutive components.
    FormComponents(const unsigned int first, const unsigned int n)
      : first(first)
      , n(n)
    {}

    unsigned int                first = 0; ///< The first component.
    std::optional<unsigned int> n;         ///< Their number; empty for all.
  };

  /**
   * A linear problem in its weak form: a sum of terms, and boundary conditions. solve() and
   * VEMMatrixTools::assemble() take it. This is -Δu + x u = 1 with u = 0 on the boundary:
   * @code
   * VEMForm<2> form;
   * form.add_diffusion(1.);
   * form.add_reaction([](const Point<2> &point) { return point[0]; });
   * form.add_load(1.);
   * form.add_dirichlet(0, 0.);
   * const VEMSolverReport result = solve(dof_handler, form, solution);
   * @endcode
   *
   * Each term brings its stabilisation and its quadrature, and terms of one kind add up. For a term
   * that is not listed here, pass your own assembly loop to add_cell_term().
   *
   * A coefficient with one component holds for all components of its term. Otherwise it has as many
   * as the term, or as the element. A load or a boundary value needs them all, unless it is zero.
   *
   * A Dirichlet condition that would hide another condition on its id is refused. A boundary
   * without a condition has zero flux or traction. An id may also be the
   * PolygonalFaceAccessor::interface_id() of inner faces. A load there is a source on the
   * interface.
   *
   * @see VEMCoefficient, DiffusionEquation, StokesEquation
   * @ingroup equations
   */
  template <int dim>
  class VEMForm
  {
  public:
    using Coefficient = VEMCoefficient<dim>;                ///< A coefficient or a load.
    using Components  = FormComponents<dim>;                ///< Those that a term acts on.
    using Vectors     = dealii::FEValuesExtractors::Vector; ///< A displacement or a velocity.
    using CellWorker  = typename CondensedSystem<dim>::CellWorker; ///< For add_cell_term().

    /// For add_constraints().
    using ConstraintMaker =
      std::function<void(const PolygonalDoFHandler<dim> &, dealii::AffineConstraints<double> &)>;

    /**
     * (k ∇u, ∇v) for each component. The coefficient @p k is positive, or a symmetric positive
     * definite tensor. The @p projection holds on the cells where k is a constant number; all
     * others take GradientProjection::l2.
     */
    void
    add_diffusion(const Coefficient &k,
                  const Components  &components = {},
                  GradientProjection projection = GradientProjection::elliptic);

    /// (λ div u, div v) + (2μ ε(u), ε(v)), with a positive @p mu. In 2D this is plane strain. As
    /// λ / μ grows, the solver slows down: then use add_pressure() with κ = 1 / λ for that term.
    void
    add_elasticity(const Coefficient &lambda,
                   const Coefficient &mu,
                   const Vectors     &displacement = Vectors(0));

    /// -(p, div v) - (div u, q) - (κ p, q) with κ ≥ 0. The @p pressure is an FE_PolygonalDGP of
    /// lower degree than the @p velocity.
    void
    add_pressure(const Vectors                            &velocity,
                 const dealii::FEValuesExtractors::Scalar &pressure,
                 const Coefficient                        &kappa = 0.);

    /// (b · ∇u, v) for each component. Streamline diffusion must know the whole equation, so it is
    /// refused beside add_elasticity(), add_pressure() and add_cell_term().
    void
    add_advection(const Coefficient &b,
                  const Components  &components = {},
                  Upwinding          upwinding  = Upwinding::streamline_diffusion);

    /// (c u, v) for each component, as a part of an equation to solve. The mass term of an implicit
    /// time step is one.
    void
    add_reaction(const Coefficient &c, const Components &components = {});

    /// (ρ u, v) for each component, as the mass matrix of an eigenvalue problem. In 3D its
    /// stabilisation is weaker than that of add_reaction(), which keeps spurious modes away.
    void
    add_mass(const Coefficient &density, const Components &components = {});

    /// (f, v) on the right-hand side. All loads of a component must have the same @p rule.
    void
    add_load(const Coefficient &f,
             const Components  &components = {},
             LoadRule           rule       = LoadRule::enhanced);

    /// (g, v) over the faces with this @p id, on the right-hand side: a flux or a traction.
    void
    add_boundary_load(dealii::types::boundary_id id,
                      const Coefficient         &g,
                      const Components          &components = {});

    /// (a u, v) over the faces with this @p id. With add_boundary_load() it makes the Robin
    /// condition k ∂u/∂n + a u = g.
    void
    add_boundary_reaction(dealii::types::boundary_id id,
                          const Coefficient         &a,
                          const Components          &components = {});

    /// u = g on the faces with this @p id. Where two such boundaries meet, the first that was added
    /// holds. Cells share their DoFs, so @p g cannot be given by the cell.
    void
    add_dirichlet(dealii::types::boundary_id id,
                  const Coefficient         &g,
                  const Components          &components = {});

    /// All continuous components are the same on a @p pair of matching boundaries.
    void
    add_periodicity(const PeriodicBoundaries &pair);

    /**
     * Any other term, by a loop of your own. The @p worker fills a cell's matrix and right-hand
     * side, which come sized and zero. Each thread calls its own copy, perhaps several times for a
     * cell.
     *
     * If the term has second derivatives, pass their coefficient as @p diffusion. It adds nothing
     * to the matrix, but tells the solver which cells have a high contrast or anisotropy.
     */
    void
    add_cell_term(CellWorker worker, const std::optional<Coefficient> &diffusion = {});

    /// Any other constraints. The @p maker adds them to the Dirichlet and periodic ones, which are
    /// not closed yet. It is called on all ranks, and those that share a DoF must agree on it.
    void
    add_constraints(ConstraintMaker maker);

    /// Let @p check see the element before any work is done. It throws if that does not fit.
    void
    add_element_check(std::function<void(const FE_VEM<dim> &)> check);

    /// Quadrature on a cell or face of degree p is exact up to degree 2p plus this, at least.
    unsigned int extra_quadrature_degree = 0;

    /// The fields of low energy, for the multigrid. add_elasticity() sets the rigid-body modes.
    NearNullSpace near_null_space = NearNullSpace::constants;

  private:
    template <typename Option>
    struct Term
    {
      Coefficient coefficient;
      Components  components;
      Option      option;
    };

    enum class MassKind
    {
      reaction,
      mass
    };

    struct Elasticity
    {
      Coefficient  lambda, mu;
      unsigned int displacement;
    };

    struct Pressure
    {
      Coefficient  kappa;
      unsigned int velocity, pressure;
    };

    std::vector<Term<GradientProjection>>         diffusions;
    std::vector<Elasticity>                       elasticities;
    std::vector<Pressure>                         pressures;
    std::vector<Term<Upwinding>>                  advections;
    std::vector<Term<MassKind>>                   masses;
    std::vector<Term<LoadRule>>                   loads;
    std::vector<Term<dealii::types::boundary_id>> boundary_loads, boundary_reactions, dirichlet;
    std::vector<PeriodicBoundaries>               periodic;
    std::vector<CellWorker>                       workers;
    std::vector<Coefficient>                      worker_diffusions;
    std::vector<ConstraintMaker>                  constraint_makers;
    std::vector<std::function<void(const FE_VEM<dim> &)>> element_checks;

    friend class internal::CheckedForm<dim>;
  };

  namespace internal
  {
    /// For an argument from which `dim` is not deduced, so that an equation can turn into its form.
    template <int dim>
    using FormArgument = std::enable_if_t<true, VEMForm<dim>>;
  } // namespace internal
} // namespace dealvem

#endif
