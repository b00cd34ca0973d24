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
   * The polynomials m that define the interior DoFs (1/|E|) ∫ v m of a cell E. The moments on the
   * faces of a polyhedron are always scaled.
   *
   * @ingroup element
   */
  enum class Moments
  {
    scaled,      ///< (1/|E|) ∫ m_a m_b = δ_ab. Independent of the unit of length.
    orthonormal, ///< ∫ m_a m_b = δ_ab, as in Antonietti, Mascotto and Verani.
    monomial     ///< ((x - x_E) / h_E)^a. Ill-conditioned from degree 6 or so.
  };

  /**
   * The stabilisation S, which acts on the nonpolynomial parts u - Π∇u and v - Π∇v on a cell E.
   *
   * @ingroup element
   */
  enum class Stabilization
  {
    /// Σ dof_i(u) dof_i(v), times the cell's diameter in 3D.
    dof_by_dof,
    /// (p/h) (u, v)_∂E + (p/h)² (Π⁰_{p-2} u, Π⁰_{p-2} v)_E, with the cell's diameter h. 2D only.
    auxiliary,
    /// The "D-recipe": Σ max(c, |Π∇φ_i|²_1) dof_i(u) dof_i(v). c is 1 in 2D and the diameter in 3D.
    diagonal,
    /// Σ w_i dof_i(u) dof_i(v). With ℓ = |E|^(1/3), w is ℓ / (5p) for a point value, p √|F| for a
    /// moment on a face F, and p ℓ for a moment in the cell. 3D only.
    weighted,
    /// The default, with weights adapted to the cell's shape and the coefficient's directions. It
    /// is accurate on thin cells and for anisotropic tensors, and has no spurious low eigenvalues.
    shape_aware
  };

  /// The data of one cell and one component that VEMOptions::user_stabilization receives.
  template <int dim>
  struct StabilizationInput
  {
    const std::vector<dealii::Point<dim>> &vertices; ///< The vertices, counter-clockwise in 2D.
    unsigned int                           degree;   ///< The cell's degree.
    unsigned int               n_boundary_dofs; ///< The number of DoFs before the cell's moments.
    double                     area;            ///< The cell's area in 2D, or its volume in 3D.
    double                     diameter;        ///< The cell's diameter.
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
    /// The polynomials that define the interior DoFs.
    Moments moments = Moments::scaled;
    /// The built-in stabilisation to use. Ignored if #user_stabilization is set.
    Stabilization stabilization = Stabilization::shape_aware;

    /// An optional stabilisation of your own. The function fills a zeroed matrix with the
    /// symmetric, positive form S(φ_i, φ_j). It is called from several threads.
    std::function<void(const StabilizationInput<dim> &, dealii::FullMatrix<double> &)>
      user_stabilization = {};
  };

  /**
   * The conforming virtual element of degree p on any simple polygon or polyhedron. A cell's DoFs
   * are, in this order: the values at its vertices; the values at the p - 1 inner Gauss-Lobatto
   * points of each edge; the moments up to order p - 2 of each face (in 3D) and of the cell. With
   * several components, DoF i belongs to component i % n_components() in a cell, and also globally
   * unless the DoFs are renumbered.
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

    /// The highest supported degree: 16 in 2D and 10 in 3D.
    static constexpr unsigned int max_degree = dim == 2 ? internal::DoFLayout::max_degree : 10;

    /// Create the element. Throws unless 1 <= @p degree <= #max_degree.
    explicit FE_VEM(unsigned int   degree,
                    unsigned int   n_components = 1,
                    AdditionalData options      = {});

    /// Return the number of vector components, which is 1 for a scalar element.
    unsigned int
    n_components() const
    {
      return blocks.size();
    }

    /// Return the number of blocks. As in deal.II, each component of `FE_VEM(p, n)` is a block. In
    /// a VEMSystem each copy of an element is one block, however many components it has.
    unsigned int
    n_blocks() const
    {
      return blocks.back() + 1;
    }

    /// Return the block that a @p component belongs to.
    unsigned int
    component_to_block_index(const unsigned int component) const
    {
      return blocks.at(component);
    }

    /// Return the options given to the constructor.
    const AdditionalData &
    get_options() const
    {
      return *options;
    }

    /// Return the element's name, for example `FE_VEM<2>(3)^2`.
    std::string
    get_name() const;

    /// Return the component of a cell's DoF @p i, and its index among that component's DoFs. Throws
    /// for a VEMSystem of several fields: use VEMValuesBase::system_to_component_index() there.
    std::pair<unsigned int, unsigned int>
    system_to_component_index(const unsigned int i) const
    {
      if (!fields.empty())
        refuse_system();
      return {layout.component_of(i), layout.node_of(i)};
    }

    /// Return the number of fields (elements with their copies) in a VEMSystem, and otherwise 1.
    unsigned int
    n_fields() const
    {
      return fields.empty() ? 1 : fields.size();
    }

    /// Return the element of one @p field of a VEMSystem, with all its components.
    const FE_VEM &
    get_field(unsigned int field) const;

    /// Return whether this is an FE_PolygonalDGP.
    bool
    is_discontinuous() const
    {
      return layout.is_discontinuous();
    }

    /// Return a mask that selects one component.
    dealii::ComponentMask
    component_mask(const dealii::FEValuesExtractors::Scalar &scalar) const;
    /// Return a mask that selects `dim` consecutive components.
    dealii::ComponentMask
    component_mask(const dealii::FEValuesExtractors::Vector &vector) const;

    /// Return whether two elements are equal. Elements with a VEMOptions::user_stabilization are
    /// equal only if one is a copy of the other.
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

    /// The polynomial degree p. For a VEMSystem, the highest degree of its fields.
    const unsigned int degree;

  protected:
    /// Constructor for derived classes that implement another kind of @p element.
    FE_VEM(const internal::Element<dim> &element,
           unsigned int                  degree,
           unsigned int                  n_components,
           AdditionalData                options = {});

    /// Return the system of the given @p elements, for the constructors of VEMSystem.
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
    /// Create an empty collection.
    VEMCollection() = default;

    /// Create a collection that contains only a copy of @p fe.
    VEMCollection(const FE_VEM<dim> &fe)
      : elements{std::make_shared<const FE_VEM<dim>>(fe)}
    {}

    /// Append a copy of @p fe, which may differ from the other elements in degree and options only.
    void
    push_back(const FE_VEM<dim> &fe);

    /// Return the number of elements.
    unsigned int
    size() const
    {
      return elements.size();
    }

    /// Return the element with the given active FE index.
    const FE_VEM<dim> &
    operator[](unsigned int index) const;

  private:
    std::vector<std::shared_ptr<const FE_VEM<dim>>> elements;

    friend struct internal::DoFStorageOf<dim>;
  };
} // namespace dealvem

#endif
