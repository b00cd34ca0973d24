#ifndef dealvem_fe_fe_vem_h
#define dealvem_fe_fe_vem_h

#include <deal.II/base/point.h>
#include <deal.II/fe/component_mask.h>
#include <deal.II/fe/fe_values_extractors.h>
#include <deal.II/lac/full_matrix.h>

#include <dealvem/base/exceptions.h>
#include <dealvem/fe/internal/dof_layout.h>

#include <functional>
#include <memory>

namespace dealvem
{
  template <int dim>
  class FE_VEM;

  namespace internal
  {
    template <int dim>
    struct DoFStorageOf;
    template <int dim>
    class Element;
    struct ElementAccess;

    template <int dim>
    const DoFLayout &
    layout_of(const FE_VEM<dim> &fe)
    {
      return fe.layout;
    }

    /// Those of the fields, each with its place among the components.
    template <int dim>
    std::vector<DoFLayout>
    field_layouts(const FE_VEM<dim> &fe)
    {
      std::vector<DoFLayout> layouts;
      for (unsigned int k = 0, first = 0; k < fe.n_fields(); first += layouts[k++].n_components())
        layouts.emplace_back(layout_of(fe.get_field(k))).place_in_system(first, fe.n_components());
      return layouts;
    }
  } // namespace internal

  /**
   * The polynomials m against which the inner DoFs (1/|E|) ∫ v m are taken. The moments of a
   * polyhedron's faces are always scaled.
   *
   * @ingroup element
   */
  enum class Moments
  {
    scaled,      ///< (1/|E|) ∫ m_a m_b = δ_ab. Independent of the unit of length.
    orthonormal, ///< ∫ m_a m_b = δ_ab, as in the paper.
    monomial     ///< ((x - x_E) / h_E)^a. Ill-conditioned from degree 6 or so.
  };

  /**
   * The form S that acts on u - Π∇u and v - Π∇v.
   *
   * @ingroup element
   */
  enum class Stabilization
  {
    /// Σ dof_i(u) dof_i(v), times h_E in space.
    dof_by_dof,
    /// The paper's (p/h) (u, v)_∂E + (p/h)² (Π⁰_{p-2} u, Π⁰_{p-2} v)_E. In the plane only.
    auxiliary,
    /// The "D-recipe": Σ max(1, |Π∇φ_i|²_1) dof_i(u) dof_i(v), with h_E for 1 in space.
    diagonal,
    /// Σ w_i dof_i(u) dof_i(v). With ℓ = |E|^(1/3), w is ℓ / (5p) for a point value, p √|F| for a
    /// face's moment, and p ℓ for the cell's. In space only.
    weighted,
    /// Weights that follow the cell's shape and the coefficient's directions. It stays accurate on
    /// thin cells and for anisotropic tensors, and has no spurious modes among the lowest.
    shape_aware
  };

  /// What a user's stabilisation gets to know of a cell. It describes one component.
  template <int dim>
  struct StabilizationInput
  {
    const std::vector<dealii::Point<dim>> &vertices; ///< In the plane, counter-clockwise.
    unsigned int                           degree;   ///< The cell's degree.
    unsigned int               n_boundary_dofs; ///< The DoFs after these are the cell's moments.
    double                     area;            ///< |E|, which in space is the volume.
    double                     diameter;        ///< h_E.
    const std::vector<double> &consistency_diagonal; ///< |Π∇φ_i|²_1 for each DoF.
  };

  /**
   * The choices that define an FE_VEM beyond its degree.
   *
   * @ingroup element
   */
  template <int dim>
  struct VEMOptions
  {
    /// The inner DoFs.
    Moments moments = Moments::scaled;
    /// Unless #user_stabilization is set.
    Stabilization stabilization = Stabilization::shape_aware;

    /// Fills a zero matrix with S(φ_i, φ_j), symmetric and positive. Called from several threads.
    std::function<void(const StabilizationInput<dim> &, dealii::FullMatrix<double> &)>
      user_stabilization = {};
  };

  /**
   * The conforming virtual element of degree p on any simple polygon or polyhedron. A cell's DoFs
   * are, in this order: the values at its vertices; the values at the p - 1 inner Gauss-Lobatto
   * points of each edge; in space, the moments up to order p - 2 of each face; those of the cell.
   * With several components, DoF i belongs to component i % n_components() in a cell, and also
   * globally unless the DoFs are renumbered.
   *
   * The number of DoFs depends on the cell, so ask the cell or VEMValues for it.
   * @code
   * const FE_VEM<2> fe(3);
   * const FE_VEM<2> displacement_fe(2, 2, {Moments::scaled, Stabilization::diagonal});
   * @endcode
   *
   * @see VEMOptions, VEMCollection, VEMValues
   * @ingroup element
   */
  template <int dim>
  class FE_VEM
  {
  public:
    /// deal.II's name for the options.
    using AdditionalData = VEMOptions<dim>;

    /// The highest degree.
    static constexpr unsigned int max_degree = dim == 2 ? internal::DoFLayout::max_degree : 10;

    /// Throws unless 1 <= @p degree <= #max_degree.
    explicit FE_VEM(unsigned int   degree,
                    unsigned int   n_components = 1,
                    AdditionalData options      = {});

    /// 1 for a scalar element.
    unsigned int
    n_components() const
    {
      return blocks.size();
    }

    /// As in deal.II, each component of `FE_VEM(p, n)` is a block, and in a VEMSystem each copy of
    /// an element is one, however many components it has.
    unsigned int
    n_blocks() const
    {
      return blocks.back() + 1;
    }

    /// The block that a @p component belongs to.
    unsigned int
    component_to_block_index(const unsigned int component) const
    {
      return blocks.at(component);
    }

    /// The options given to the constructor.
    const AdditionalData &
    get_options() const
    {
      return *options;
    }

    /// For example `FE_VEM<2>(3)^2`.
    std::string
    get_name() const;

    /// The component of a cell's DoF @p i, and its index among that component's DoFs. For a
    /// VEMSystem that depends on the cell, so it throws: ask
    /// VEMValuesBase::system_to_component_index().
    std::pair<unsigned int, unsigned int>
    system_to_component_index(const unsigned int i) const
    {
      if (!fields.empty())
        refuse_system();
      return {layout.component_of(i), layout.node_of(i)};
    }

    /// The number of elements in a VEMSystem, and 1 for any other.
    unsigned int
    n_fields() const
    {
      return fields.empty() ? 1 : fields.size();
    }

    /// One of them, with all its components.
    const FE_VEM &
    get_field(unsigned int field) const;

    /// Whether this is an FE_PolygonalDGP.
    bool
    is_discontinuous() const
    {
      return layout.is_discontinuous();
    }

    /// A mask that selects one component.
    dealii::ComponentMask
    component_mask(const dealii::FEValuesExtractors::Scalar &scalar) const;
    /// A mask that selects `dim` consecutive components.
    dealii::ComponentMask
    component_mask(const dealii::FEValuesExtractors::Vector &vector) const;

    /// Whether both are the same element. With a user's stabilisation, one must be a copy of the
    /// other.
    bool
    operator==(const FE_VEM &other) const;

    /// Does not compile: the number of DoFs depends on the cell.
    template <bool is_known = false>
    unsigned int
    n_dofs_per_cell() const
    {
      static_assert(is_known,
                    "The number of DoFs depends on the cell. Ask cell->n_dofs(), or "
                    "values.dofs_per_cell after reinit().");
      return 0;
    }

    /// The degree p. For a system it is the highest.
    const unsigned int degree;

  protected:
    /// For the derived classes that stand for another kind of @p element.
    FE_VEM(const internal::Element<dim> &element,
           unsigned int                  degree,
           unsigned int                  n_components,
           AdditionalData                options = {});

    /// For VEMSystem.
    static FE_VEM
    system_of(const std::vector<const FE_VEM *> &elements,
              const std::vector<unsigned int>   &multiplicities);

  private:
    FE_VEM(std::vector<std::shared_ptr<const FE_VEM>> fields, std::vector<unsigned int> blocks);

    [[noreturn]] void
    refuse_system() const;

    dealii::ComponentMask
    mask_of(unsigned int first, unsigned int n) const;

    /// Null for a system of several fields, which has no #layout either.
    const internal::Element<dim> *element = nullptr;
    internal::DoFLayout           layout;
    /// Copies share it, which is how a user's stabilisation is recognised.
    std::shared_ptr<const AdditionalData> options;
    /// For each component.
    std::vector<unsigned int> blocks;
    /// Empty unless there are several.
    std::vector<std::shared_ptr<const FE_VEM>> fields;

    friend struct internal::ElementAccess;
    friend const internal::DoFLayout &
    internal::layout_of<dim>(const FE_VEM &);
  };

  /**
   * Elements of different degrees, for a cell to choose from: deal.II's `hp::FECollection`.
   * @code
   * VEMCollection<2> elements;
   * for (unsigned int degree = 2; degree <= 6; ++degree)
   *   elements.push_back(FE_VEM<2>(degree));
   * dof_handler.distribute_dofs(elements);
   * @endcode
   *
   * @see PolygonalDoFCellAccessor::set_active_fe_index(), VEMErrorEstimator::choose_p_over_h()
   * @ingroup element
   */
  template <int dim>
  class VEMCollection
  {
  public:
    /// An empty collection.
    VEMCollection() = default;

    /// A collection of one.
    VEMCollection(const FE_VEM<dim> &fe)
      : elements{std::make_shared<const FE_VEM<dim>>(fe)}
    {}

    /// Append a copy of @p fe, which must have the fields and the components of the others.
    void
    push_back(const FE_VEM<dim> &fe);

    /// The number of elements.
    unsigned int
    size() const
    {
      return elements.size();
    }

    /// The element with the given active FE index.
    const FE_VEM<dim> &
    operator[](unsigned int index) const;

  private:
    std::vector<std::shared_ptr<const FE_VEM<dim>>> elements;

    friend struct internal::DoFStorageOf<dim>;
  };
} // namespace dealvem

#endif
