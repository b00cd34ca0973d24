#ifndef dealvem_fe_vem_values_h
#define dealvem_fe_vem_values_h

#include <deal.II/fe/fe_update_flags.h>
#include <deal.II/lac/vector.h>

#include <dealvem/base/internal/vector_checks.h>
#include <dealvem/fe/internal/cell_description.h>
#include <dealvem/fe/vem_values_views.h>
#include <dealvem/grid/polygonal_accessors.h>

#include <memory>

namespace dealvem
{
  /// The polynomial that stands for a shape function, which is not known inside the cell.
  enum class ValueProjection
  {
    l2,       ///< Π⁰_p of the enhanced space.
    elliptic, ///< Π∇.

    /// Π⁰_{p-1} of the paper's auxiliary space, whose moments of order p - 1 are zero. So it equals
    /// Π⁰_{p-2}.
    auxiliary
  };

  /// The polynomial that stands for a shape function's gradient.
  enum class GradientProjection
  {
    l2,      ///< Π⁰_{p-1} ∇v. Keeps the order of convergence with variable coefficients.
    elliptic ///< ∇Π∇v, as in the paper. For coefficients that are constant on each cell.
  };

  /**
   * Settings of VEMValues and VEMFaceValues.
   *
   * @ingroup element
   */
  struct VEMValuesOptions
  {
    /// Quadrature on a cell or face of degree p is exact up to degree 2p plus this.
    unsigned int       extra_quadrature_degree = 0;
    ValueProjection    value_projection = ValueProjection::l2; ///< Behind `shape_value` in a cell.
    GradientProjection gradient_projection = GradientProjection::l2; ///< Behind `shape_grad`.

    /// Keep as few of a polyhedron's points as that degree needs, which makes loops over pairs of
    /// shape functions far shorter. Turn it off for data that are rough within cells.
    bool compress_quadrature = true;
  };

  namespace internal
  {
    template <int dim>
    struct ValuesWorkspace;
  }

  /**
   * What VEMValues and VEMFaceValues share. The numbers of DoFs and of quadrature points change
   * from cell to cell: read them after each `reinit()`.
   *
   * @ingroup element
   */
  template <int dim>
  class VEMValuesBase
  {
  public:
    /// The value of the one nonzero component of shape function @p i at point @p q.
    double
    shape_value(const unsigned int i, const unsigned int q) const
    {
      return value_table[entry(i, q, dealii::update_values)];
    }

    /// The gradient of the one nonzero component of shape function @p i at point @p q.
    dealii::Tensor<1, dim>
    shape_grad(const unsigned int i, const unsigned int q) const
    {
      const std::size_t k = entry(i, q, dealii::update_gradients);
      if constexpr (dim == 2)
        return dealii::Point<dim>(gradient_tables[0][k], gradient_tables[1][k]);
      else
        return dealii::Point<dim>(
          gradient_tables[0][k], gradient_tables[1][k], gradient_tables[2][k]);
    }

    /// The symmetric part of the gradient of shape_grad(). Its trace is the Laplacian.
    dealii::Tensor<2, dim>
    shape_hessian(const unsigned int i, const unsigned int q) const
    {
      const std::size_t      k = entry(i, q, dealii::update_hessians);
      dealii::Tensor<2, dim> hessian;
      for (unsigned int d = 0, table = 0; d < dim; ++d)
        for (unsigned int e = 0; e <= d; ++e)
          hessian[d][e] = hessian[e][d] = hessian_tables[table++][k];
      return hessian;
    }

    /// shape_hessian() if shape function @p i belongs to @p component, else zero.
    dealii::Tensor<2, dim>
    shape_hessian_component(const unsigned int i,
                            const unsigned int q,
                            const unsigned int component) const
    {
      return belongs_to(i, component) ? shape_hessian(i, q) : dealii::Tensor<2, dim>();
    }

    /// shape_value() if shape function @p i belongs to @p component, else zero.
    double
    shape_value_component(const unsigned int i,
                          const unsigned int q,
                          const unsigned int component) const
    {
      return belongs_to(i, component) ? shape_value(i, q) : 0.;
    }

    /// shape_grad() if shape function @p i belongs to @p component, else zero.
    dealii::Tensor<1, dim>
    shape_grad_component(const unsigned int i,
                         const unsigned int q,
                         const unsigned int component) const
    {
      return belongs_to(i, component) ? shape_grad(i, q) : dealii::Tensor<1, dim>();
    }

    /// The component of the present cell's DoF @p i, and its index among that component's DoFs.
    std::pair<unsigned int, unsigned int>
    system_to_component_index(const unsigned int i) const
    {
      AssertIndexRange(i, dofs_per_cell);
      return places[i];
    }

    /// A view of one component.
    VEMValuesViews::Scalar<dim>
    operator[](const dealii::FEValuesExtractors::Scalar &scalar) const
    {
      return {*this, scalar.component};
    }

    /// A view of `dim` components.
    VEMValuesViews::Vector<dim>
    operator[](const dealii::FEValuesExtractors::Vector &vector) const
    {
      return {*this, vector.first_vector_component};
    }

    /// The values of a scalar @p function at all points. It needs the cell's entries, ghosts
    /// included.
    template <typename VectorType>
    void
    get_function_values(const VectorType &function, std::vector<double> &result) const
    {
      scalar_view().get_function_values(function, result);
    }

    /// The gradients of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_function_gradients(const VectorType                    &function,
                           std::vector<dealii::Tensor<1, dim>> &result) const
    {
      scalar_view().get_function_gradients(function, result);
    }

    /// The Hessians of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_function_hessians(const VectorType                    &function,
                          std::vector<dealii::Tensor<2, dim>> &result) const
    {
      scalar_view().get_function_hessians(function, result);
    }

    /// Their traces.
    template <typename VectorType>
    void
    get_function_laplacians(const VectorType &function, std::vector<double> &result) const
    {
      scalar_view().get_function_laplacians(function, result);
    }

    /// The values of all components: `result[q][component]`.
    template <typename VectorType>
    void
    get_function_values(const VectorType                    &function,
                        std::vector<dealii::Vector<double>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return shape_value(i, q);
      });
    }

    /// Likewise the gradients.
    template <typename VectorType>
    void
    get_function_gradients(const VectorType                                 &function,
                           std::vector<std::vector<dealii::Tensor<1, dim>>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return shape_grad(i, q);
      });
    }

    /// Likewise the Hessians.
    template <typename VectorType>
    void
    get_function_hessians(const VectorType                                 &function,
                          std::vector<std::vector<dealii::Tensor<2, dim>>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return shape_hessian(i, q);
      });
    }

    /// Likewise the Laplacians.
    template <typename VectorType>
    void
    get_function_laplacians(const VectorType                    &function,
                            std::vector<dealii::Vector<double>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return dealii::trace(shape_hessian(i, q));
      });
    }

    /// All weights.
    const std::vector<double> &
    get_JxW_values() const
    {
      return weights;
    }

    /// The weight of point @p q, which is positive.
    double
    JxW(const unsigned int q) const
    {
      AssertIndexRange(q, n_quadrature_points);
      return weights[q];
    }

    /// Point @p q, which lies in the cell or on the face.
    const dealii::Point<dim> &
    quadrature_point(const unsigned int q) const
    {
      AssertIndexRange(q, n_quadrature_points);
      return points[q];
    }

    /// All points.
    const std::vector<dealii::Point<dim>> &
    get_quadrature_points() const
    {
      return points;
    }

    /// 0, ..., #dofs_per_cell - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices() const
    {
      return {0U, dofs_per_cell};
    }

    /// @p first, ..., #dofs_per_cell - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices_starting_at(const unsigned int first) const
    {
      AssertIndexRange(first, dofs_per_cell + 1);
      return {first, dofs_per_cell};
    }

    /// 0, ..., @p last, which is included.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices_ending_at(const unsigned int last) const
    {
      AssertIndexRange(last, dofs_per_cell);
      return {0U, last + 1};
    }

    /// The present cell, as one of its mesh.
    PolygonalIterator<PolygonalCellAccessor<dim>>
    get_cell() const;

    /// The flags given to the constructor.
    dealii::UpdateFlags
    get_update_flags() const
    {
      return flags;
    }

    /// 0, ..., #n_quadrature_points - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    quadrature_point_indices() const
    {
      return {0U, n_quadrature_points};
    }

    /// The element of the present cell.
    const FE_VEM<dim> &
    get_fe() const;

    unsigned int dofs_per_cell       = 0; ///< Of the present cell. Read only.
    unsigned int n_quadrature_points = 0; ///< Of the present cell or face. Read only.

    /// A copy with the same settings and no present cell, as `WorkStream` needs for its scratch
    /// data.
    VEMValuesBase(const VEMValuesBase &other);
    ~VEMValuesBase();

  private:
    VEMValuesBase(const VEMCollection<dim> &elements,
                  dealii::UpdateFlags       flags,
                  const VEMValuesOptions   &options);

    template <typename Accessor>
    void
    read_cell(const Accessor &cell)
    {
      present_cell = PolygonalIterator<PolygonalCellAccessor<dim>>(cell);
      if constexpr (std::is_same_v<Accessor, PolygonalCellAccessor<dim>>)
        read_mesh_cell(cell);
      else
        {
          present_fe = &cell.get_fe();
          for (unsigned int field = 0; field < present_fe->n_fields(); ++field)
            description(field).read(cell, field);
          cell.get_dof_indices(global_indices);
          n_global_dofs = cell.n_global_dofs();
        }
    }

    void
    read_mesh_cell(const PolygonalCellAccessor<dim> &cell);
    internal::CellDescription<dim> &
    description(unsigned int field);
    /// Fill the tables from the fields' parts.
    void
    publish_tables();

    VEMValuesViews::Scalar<dim>
    scalar_view() const;
    void
    require_dof_indices() const;
    [[noreturn]] static void
    missing_flag(dealii::UpdateFlags flag);

    std::size_t
    entry(const unsigned int i, const unsigned int q, const dealii::UpdateFlags needed) const
    {
      AssertIndexRange(i, dofs_per_cell);
      AssertIndexRange(q, n_quadrature_points);
      if ((flags & needed) == 0)
        missing_flag(needed);
      return q * stride + i;
    }

    bool
    belongs_to(const unsigned int i, const unsigned int component) const
    {
      AssertIndexRange(component, n_components);
      return places[i].first == component;
    }

    template <typename VectorType, typename Value, typename Shape>
    void
    combine(const VectorType &function, std::vector<Value> &result, const Shape &shape) const
    {
      require_dof_indices();
      internal::require_entries(function, n_global_dofs, global_indices);
      result.assign(n_quadrature_points, Value());
      for (unsigned int i = 0; i < dofs_per_cell; ++i)
        {
          const double coefficient = function(global_indices[i]);
          for (unsigned int q = 0; q < n_quadrature_points; ++q)
            result[q] += coefficient * shape(i, q);
        }
    }

    template <typename VectorType, typename Values, typename Shape>
    void
    combine_components(const VectorType    &function,
                       std::vector<Values> &result,
                       const Shape         &shape) const
    {
      require_dof_indices();
      internal::require_entries(function, n_global_dofs, global_indices);
      result.assign(n_quadrature_points, Values(n_components));
      for (unsigned int i = 0; i < dofs_per_cell; ++i)
        {
          const double       coefficient = function(global_indices[i]);
          const unsigned int component   = places[i].first;
          for (unsigned int q = 0; q < n_quadrature_points; ++q)
            result[q][component] += coefficient * shape(i, q);
        }
    }

    template <typename VectorType>
    const dealii::Vector<double> &
    gather(const VectorType &function)
    {
      require_dof_indices();
      internal::require_entries(function, n_global_dofs, global_indices);
      local_values.reinit(dofs_per_cell, true);
      for (unsigned int i = 0; i < dofs_per_cell; ++i)
        local_values[i] = function(global_indices[i]);
      return local_values;
    }

    PolygonalIterator<PolygonalCellAccessor<dim>>      present_cell;
    const FE_VEM<dim>                                 *present_fe = nullptr;
    std::vector<std::pair<unsigned int, unsigned int>> places;
    dealii::Vector<double>                             local_values;

    VEMCollection<dim>                              elements;
    dealii::UpdateFlags                             flags;
    VEMValuesOptions                                options;
    unsigned int                                    n_components;
    std::unique_ptr<internal::ValuesWorkspace<dim>> workspace;

    const double                                  *value_table     = nullptr;
    std::array<const double *, dim>                gradient_tables = {};
    std::array<const double *, dim *(dim + 1) / 2> hessian_tables  = {};
    std::size_t                                    stride          = 0;
    std::vector<double>                            weights;
    std::vector<dealii::Point<dim>>                points;
    std::vector<dealii::types::global_dof_index>   global_indices;
    dealii::types::global_dof_index                n_global_dofs = 0;

    template <int>
    friend class VEMValues;
    template <int>
    friend class VEMFaceValues;
    template <int>
    friend class VEMInterfaceValues;
    friend class VEMValuesViews::Scalar<dim>;
    friend class VEMValuesViews::Vector<dim>;
  };

  /**
   * deal.II's `FEValues` for virtual elements. Shape values and gradients are those of polynomial
   * projections, so the usual loops give the consistent part of a matrix. Add stabilization() to a
   * stiffness matrix and mass_stabilization() to a mass matrix.
   * @code
   * VEMValues<2> values(fe, update_gradients | update_JxW_values);
   * const auto worker = [values](const auto &cell, auto &matrix, auto &) mutable {
   *   values.reinit(cell);
   *   matrix = values.stabilization();
   *   for (const unsigned int q : values.quadrature_point_indices())
   *     for (const unsigned int i : values.dof_indices())
   *       for (const unsigned int j : values.dof_indices())
   *         matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
   * };
   * @endcode
   *
   * @see VEMFaceValues, VEMValuesOptions, VEMValuesViews
   * @ingroup element
   */
  template <int dim>
  class VEMValues : public VEMValuesBase<dim>
  {
  public:
    /// @p elements is one FE_VEM or a collection. Points and weights are there whatever the @p
    /// flags.
    VEMValues(const VEMCollection<dim> &elements,
              const dealii::UpdateFlags flags,
              const VEMValuesOptions   &options = {})
      : VEMValuesBase<dim>(elements, flags, options)
    {}

    /// Move to a cell of a DoF handler, or to one of a mesh, on which the first element is used.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell)
    {
      this->read_cell(*cell);
      compute(nullptr);
    }

    /**
     * Move to a cell on which the diffusion has the mean tensor @p coefficient. The quadrature and
     * the shape values then follow its anisotropy, as they follow the shape of a thin cell. That
     * matters for a load that is as large as the strong diffusion.
     */
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell, const dealii::Tensor<2, dim> &coefficient)
    {
      this->read_cell(*cell);
      compute(&coefficient);
    }

    /**
     * @p coefficient times S(φ_i - Π∇φ_i, φ_j - Π∇φ_j) on the continuous components in @p mask.
     * Pass the cell's mean diffusion coefficient or viscosity.
     *
     * A residual needs it as much as a matrix does: see add_stabilization().
     */
    dealii::FullMatrix<double>
    stabilization(double coefficient = 1, const dealii::ComponentMask &mask = {});

    /**
     * The stabilisation of (K ∇u, ∇v) for the cell's mean tensor K, which must be symmetric and
     * positive semidefinite. Stabilization::shape_aware follows its directions, and the others take
     * trace(K) / dim.
     */
    dealii::FullMatrix<double>
    stabilization(const dealii::Tensor<2, dim> &coefficient,
                  const dealii::ComponentMask  &mask = {});

    /**
     * The stabilisation of (C ε(u), ε(v)) for the cell's mean elasticity tensor C. The @p mask
     * selects the displacement, if the element has other continuous components. The weight is the
     * median of C's eigenvalues, which is 2μ for an isotropic material. Unlike
     * `stabilization(2 * mu)`, this lets a thin polyhedron bend freely.
     */
    dealii::FullMatrix<double>
    stabilization(const dealii::SymmetricTensor<4, dim> &coefficient,
                  const dealii::ComponentMask           &mask = {});

    /// The stabilisation of streamline diffusion, τ (b · ∇u, b · ∇v), for the cell's mean
    /// @p velocity b. Add it to that of the diffusion. On a round cell it is `stabilization(τ
    /// |b|²)`.
    dealii::FullMatrix<double>
    streamline_stabilization(double                        tau,
                             const dealii::Tensor<1, dim> &velocity,
                             const dealii::ComponentMask  &mask = {});

    /// The stabilisation of a mass matrix with this @p coefficient. It is a weighted sum of
    /// dof_k(φ_i - Π⁰φ_i) dof_k(φ_j - Π⁰φ_j) over the DoFs on the cell's boundary.
    dealii::FullMatrix<double>
    mass_stabilization(double coefficient = 1, const dealii::ComponentMask &mask = {});

    /**
     * A positive diagonal mass matrix for the cell's mean @p density, for explicit time stepping.
     * It is the diagonal of the stabilised mass matrix, scaled to the cell's mass. Eigenvalues then
     * converge with order 2, whatever the degree. For polyhedra of degree 1, take four times the
     * stiffness's stabilisation with it, or spurious modes come among the lowest.
     */
    dealii::Vector<double>
    lumped_mass(double density = 1, const dealii::ComponentMask &mask = {});

    /// stabilization() times the cell's DoFs of @p solution: its part of a residual. The
    /// @p coefficient is a number or a tensor.
    template <typename Coefficient, typename VectorType>
    dealii::Vector<double>
    apply_stabilization(const Coefficient           &coefficient,
                        const VectorType            &solution,
                        const dealii::ComponentMask &mask = {})
    {
      return multiply(stabilization(coefficient, mask), this->gather(solution));
    }

    /// mass_stabilization() times the cell's DoFs of @p solution.
    template <typename VectorType>
    dealii::Vector<double>
    apply_mass_stabilization(const double                 coefficient,
                             const VectorType            &solution,
                             const dealii::ComponentMask &mask = {})
    {
      return multiply(mass_stabilization(coefficient, mask), this->gather(solution));
    }

    /// For Newton's system J δu = -F(u) at u = @p solution: add S = stabilization() to the @p
    /// matrix, and subtract S u from the @p rhs. With the first alone, the iteration stalls. The @p
    /// coefficient is a number or a tensor.
    template <typename Coefficient, typename VectorType>
    void
    add_stabilization(const Coefficient           &coefficient,
                      const VectorType            &solution,
                      dealii::FullMatrix<double>  &matrix,
                      dealii::Vector<double>      &rhs,
                      const dealii::ComponentMask &mask = {})
    {
      add_linearization(
        stabilization(coefficient, mask), 1, nullptr, this->gather(solution), matrix, rhs);
    }

    /// The same for a k that depends on u, with the @p derivatives ∂k/∂u_j. They keep the
    /// convergence quadratic, and make the matrix nonsymmetric.
    template <typename VectorType>
    void
    add_stabilization(const double                  coefficient,
                      const dealii::Vector<double> &derivatives,
                      const VectorType             &solution,
                      dealii::FullMatrix<double>   &matrix,
                      dealii::Vector<double>       &rhs,
                      const dealii::ComponentMask  &mask = {})
    {
      add_linearization(
        stabilization(1, mask), coefficient, &derivatives, this->gather(solution), matrix, rhs);
    }

  private:
    void
    compute(const dealii::Tensor<2, dim> *coefficient);

    static dealii::Vector<double>
    multiply(const dealii::FullMatrix<double> &form, const dealii::Vector<double> &dofs);

    void
    add_linearization(const dealii::FullMatrix<double> &form,
                      double                            coefficient,
                      const dealii::Vector<double>     *derivatives,
                      const dealii::Vector<double>     &dofs,
                      dealii::FullMatrix<double>       &matrix,
                      dealii::Vector<double>           &rhs) const;
  };

  /**
   * deal.II's `FEFaceValues`. Shape values are the exact traces, and in space their projections Π⁰
   * on the face; gradients are the cell's projections. Point q is the same point from both sides of
   * a face.
   * @code
   * VEMFaceValues<2> face_values(fe, update_JxW_values);
   * double           perimeter = 0;
   * for (const auto &cell : dof_handler.active_cell_iterators())
   *   for (const unsigned int f : cell->face_indices())
   *     if (cell->is_locally_owned() && cell->at_boundary(f))
   *       {
   *         face_values.reinit(cell, f);
   *         for (const unsigned int q : face_values.quadrature_point_indices())
   *           perimeter += face_values.JxW(q);
   *       }
   * @endcode
   *
   * @see VEMValues
   * @ingroup element
   */
  template <int dim>
  class VEMFaceValues : public VEMValuesBase<dim>
  {
  public:
    /// As for VEMValues. The normal is there whatever the @p flags.
    VEMFaceValues(const VEMCollection<dim> &elements,
                  const dealii::UpdateFlags flags,
                  const VEMValuesOptions   &options = {})
      : VEMValuesBase<dim>(elements, flags, options)
    {}

    /// Move to the face with the number @p face in @p cell.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell, const unsigned int face)
    {
      this->read_cell(*cell);
      if constexpr (std::is_same_v<Accessor, PolygonalCellAccessor<dim>>)
        compute(face, this->get_fe().degree);
      else
        compute(face, face < cell->n_faces() ? cell->face_degree(face) : 0);
    }

    /// Move to @p face, which is one of those of @p cell.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor>                   &cell,
           const PolygonalIterator<PolygonalFaceAccessor<dim>> &face)
    {
      reinit(cell, cell->face_iterator_to_index(face));
    }

    /// The outer unit normal at point @p q.
    const dealii::Tensor<1, dim> &
    normal_vector(const unsigned int q) const
    {
      AssertIndexRange(q, normals.size());
      return normals[q];
    }

    /// All normals.
    const std::vector<dealii::Tensor<1, dim>> &
    get_normal_vectors() const
    {
      return normals;
    }

    /// The number of the present face in its cell.
    unsigned int
    get_face_number() const
    {
      return face_number;
    }

  private:
    void
    compute(unsigned int face, unsigned int degree);

    unsigned int face_number = 0;

    std::vector<dealii::Tensor<1, dim>> normals;
  };
} // namespace dealvem

#endif
