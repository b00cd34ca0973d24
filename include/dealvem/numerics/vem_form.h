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

  /// How the load (f, v) is approximated, since the test function v is not known inside a cell.
  enum class LoadRule
  {
    enhanced, ///< (f, Π⁰_p v), with the L2 projection of v onto degree p. The default.

    /// (Π⁰_{p-2} f, v), as in Antonietti, Mascotto and Verani; for p = 1, ∫ f times the boundary
    /// mean of v. Loses one order of convergence in L2 at p = 2.
    published
  };

  /// The method that prevents oscillations where advection dominates diffusion.
  enum class Upwinding
  {
    streamline_diffusion, ///< SUPG, on those cells whose Péclet number is above 1.
    none                  ///< The plain Galerkin method.
  };

  /// What a two-dimensional solid stands for. In 3D it makes no difference.
  enum class PlaneModel
  {
    strain, ///< A section of a long body, which cannot stretch along its length.
    stress  ///< A thin sheet, whose faces are free.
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
    /// Select all components. Not allowed if the element has continuous and discontinuous fields.
    FormComponents() = default;

    /// Select one component.
    FormComponents(const dealii::FEValuesExtractors::Scalar &scalar)
      : FormComponents(scalar.component, 1)
    {}

    /// Select `dim` consecutive components.
    FormComponents(const dealii::FEValuesExtractors::Vector &vector)
      : FormComponents(vector.first_vector_component, dim)
    {}

    /// Select @p n consecutive components, starting at @p first.
    FormComponents(const unsigned int first, const unsigned int n)
      : first(first)
      , n(n)
    {}

    unsigned int                first = 0; ///< The first component.
    std::optional<unsigned int> n;         ///< The number of components. Empty means all.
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
   * Each term includes its stabilisation and its quadrature, and terms of one kind add up. For a
   * term that is not listed here, pass your own assembly loop to add_cell_term().
   *
   * A scalar coefficient applies to all components of its term. Any other has as many components as
   * the term, or as the element. A load or a boundary value must give them all, unless it is zero.
   *
   * A Dirichlet condition that would override another condition on its id is refused. A boundary
   * without a condition has zero flux or traction. An id may also be the
   * PolygonalFaceAccessor::interface_id() of interior faces, where a load is a source on the faces.
   *
   * @see VEMCoefficient, DiffusionEquation, StokesEquation
   * @ingroup equations
   */
  template <int dim>
  class VEMForm
  {
  public:
    using Coefficient = VEMCoefficient<dim>;                ///< A coefficient or a load.
    using Components  = FormComponents<dim>;                ///< The components that a term acts on.
    using Vectors     = dealii::FEValuesExtractors::Vector; ///< A displacement or a velocity.
    using CellWorker  = typename CondensedSystem<dim>::CellWorker; ///< A loop for add_cell_term().

    /// The type of the function that add_constraints() takes.
    using ConstraintMaker =
      std::function<void(const PolygonalDoFHandler<dim> &, dealii::AffineConstraints<double> &)>;

    /// Add (k ∇u, ∇v) for each component. The coefficient @p k is positive, or a symmetric positive
    /// definite tensor. The @p projection is used on the cells where k is a constant scalar, and
    /// GradientProjection::l2 on all others.
    void
    add_diffusion(const Coefficient &k,
                  const Components  &components = {},
                  GradientProjection projection = GradientProjection::elliptic);

    /// Add (λ div u, div v) + (2μ ε(u), ε(v)), with μ > 0. In 2D this is plane strain. A large λ /
    /// μ slows the solver down: then replace the first term by add_pressure() with κ = 1 / λ.
    void
    add_elasticity(const Coefficient &lambda,
                   const Coefficient &mu,
                   const Vectors     &displacement = Vectors(0));

    /// Add the elasticity of an isotropic solid, whose displacement is the first `dim` components.
    /// If the element also has a pressure, that takes the bulk term, and @p poisson_ratio may reach
    /// 1/2. solid_element() returns the element that suits it.
    void
    add_solid(const Coefficient &youngs_modulus,
              const Coefficient &poisson_ratio,
              PlaneModel         plane = PlaneModel::strain);

    /// Add -(p, div v) - (div u, q) - (κ p, q) with κ ≥ 0. The @p pressure is an FE_PolygonalDGP of
    /// lower degree than the @p velocity.
    void
    add_pressure(const Vectors                            &velocity,
                 const dealii::FEValuesExtractors::Scalar &pressure,
                 const Coefficient                        &kappa = 0.);

    /// Add (b · ∇u, v) for each component. Streamline diffusion needs the whole equation, so it
    /// cannot be combined with add_elasticity(), add_pressure() or add_cell_term().
    void
    add_advection(const Coefficient &b,
                  const Components  &components = {},
                  Upwinding          upwinding  = Upwinding::streamline_diffusion);

    /// Add (c u, v) for each component. Use this for a reaction term, and for the mass term of an
    /// implicit time step. For an eigenvalue problem, use add_mass().
    void
    add_reaction(const Coefficient &c, const Components &components = {});

    /// Add (ρ u, v) for each component, as the mass matrix of compute_modes() or the capacity of a
    /// VEMTimeStepper. In 3D the stabilisation is weaker than that of add_reaction(), to avoid
    /// spurious low eigenvalues.
    void
    add_mass(const Coefficient &density, const Components &components = {});

    /// Add (f, v) to the right-hand side. All loads of a component must have the same @p rule.
    void
    add_load(const Coefficient &f,
             const Components  &components = {},
             LoadRule           rule       = LoadRule::enhanced);

    /// Add q v at a @p point to the right-hand side: a well, a point source or a point force. The
    /// point must lie in the mesh.
    void
    add_point_load(const dealii::Point<dim> &point,
                   const Coefficient        &q,
                   const Components         &components = {});

    /// Add -(p n, v) over the boundary faces with this @p id to the right-hand side. A positive
    /// pressure @p p pushes into the domain.
    void
    add_boundary_pressure(dealii::types::boundary_id id,
                          const Coefficient         &p,
                          const Vectors             &vector = Vectors(0));

    /// Add (g, v) over the faces with this @p id to the right-hand side: a flux or a traction.
    void
    add_boundary_load(dealii::types::boundary_id id,
                      const Coefficient         &g,
                      const Components          &components = {});

    /// Add (a u, v) over the faces with this @p id. Together with add_boundary_load(), this gives
    /// the Robin condition k ∂u/∂n + a u = g.
    void
    add_boundary_reaction(dealii::types::boundary_id id,
                          const Coefficient         &a,
                          const Components          &components = {});

    /// Prescribe u = g on the faces with this @p id. Where two such boundaries meet, the one added
    /// first wins. Cells share DoFs, so @p g cannot be cell values or a lambda that takes the cell.
    void
    add_dirichlet(dealii::types::boundary_id id,
                  const Coefficient         &g,
                  const Components          &components = {});

    /// Hold the normal component of a @p vector at zero on the faces with this @p id. Where faces
    /// meet at an edge, each of their normals is held. Faces count as one smooth wall, with a mean
    /// normal, if they bend by less than 36°, or by less than 10° for different ids.
    void
    add_slip(dealii::types::boundary_id id, const Vectors &vector = Vectors(0));

    /// Hold the tangential components of a @p vector at zero on the faces with this @p id. With
    /// add_boundary_pressure(), this is an inlet or an outlet through which a channel's flow passes
    /// undisturbed.
    void
    add_normal_flow(dealii::types::boundary_id id, const Vectors &vector = Vectors(0));

    /// Make all continuous components periodic across a @p pair of matching boundaries.
    void
    add_periodicity(const PeriodicBoundaries &pair);

    /**
     * Add a term with your own assembly loop. The @p worker fills a cell's matrix and right-hand
     * side, which it receives sized and zeroed. Each thread calls its own copy, perhaps several
     * times for a cell.
     *
     * If the term is of second order, pass its coefficient as @p diffusion. This adds nothing to
     * the matrix, but tells the solver which cells have a high contrast or anisotropy.
     */
    void
    add_cell_term(CellWorker worker, const std::optional<Coefficient> &diffusion = {});

    /// Add your own constraints. The @p maker receives the Dirichlet and periodic constraints, not
    /// yet closed, and adds to them. It is called on all ranks, which must agree on shared DoFs.
    void
    add_constraints(ConstraintMaker maker);

    /// Add a @p check that runs before any work is done, and throws if the element is unsuitable.
    void
    add_element_check(std::function<void(const FE_VEM<dim> &)> check);

    /// Quadrature on a cell or face of degree p is exact at least up to degree 2p plus this number.
    unsigned int extra_quadrature_degree = 0;

    /// The near null space for the multigrid. add_elasticity() sets it to the rigid-body modes.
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

    /// With a pressure, λ = rest_of_lambda + 1 / κ.
    struct Solid
    {
      Coefficient lambda, mu, rest_of_lambda, kappa;
      PlaneModel  plane;
    };

    struct Wall
    {
      dealii::types::boundary_id id;
      unsigned int               vector;
      bool                       holds_normal;
    };

    std::vector<Solid>                            solids;
    std::vector<Term<dealii::Point<dim>>>         point_loads;
    std::vector<Wall>                             walls;
    std::vector<Term<dealii::types::boundary_id>> boundary_pressures;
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

  /**
   * Return the element of this @p degree for VEMForm::add_solid(). It is a displacement alone,
   * unless the @p poisson_ratio is near 1/2 somewhere. Then it has a pressure too, so that it
   * neither locks nor slows the solver, and its degree is at least 2. Collective.
   *
   * @ingroup equations
   */
  template <int dim>
  FE_VEM<dim>
  solid_element(const PolygonalTriangulation<dim>        &mesh,
                unsigned int                              degree,
                const typename VEMForm<dim>::Coefficient &poisson_ratio,
                PlaneModel                                plane   = PlaneModel::strain,
                const VEMOptions<dim>                    &options = {});

  namespace internal
  {
    /// For an argument from which `dim` is not deduced, so that an equation can turn into its form.
    template <int dim>
    using FormArgument = std::enable_if_t<true, VEMForm<dim>>;
  } // namespace internal
} // namespace dealvem

#endif
