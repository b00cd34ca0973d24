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
  /// The polynomial projection that replaces a shape function, which is not known inside a cell.
  enum class ValueProjection
  {
    l2,       ///< Π⁰_p, the L2 projection onto degree p (of the enhanced virtual space).
    elliptic, ///< Π∇, the polynomial of degree p whose gradient fits best.

    /// Π⁰_{p-1} in the auxiliary space of Antonietti, Mascotto and Verani. The moments of order p -
    /// 1 are zero there, so this equals Π⁰_{p-2}.
    auxiliary
  };

  /// The polynomial projection that replaces the gradient of a shape function.
  enum class GradientProjection
  {
    l2,      ///< Π⁰_{p-1} ∇v. Keeps the order of convergence with variable coefficients.
    elliptic ///< ∇Π∇v. For coefficients that are constant on each cell.
  };

  /**
   * Settings of VEMValues and VEMFaceValues.
   *
   * @ingroup element
   */
  struct VEMValuesOptions
  {
    /// Quadrature on a cell or face of degree p is exact up to degree 2p plus this number.
    unsigned int       extra_quadrature_degree = 0;
    ValueProjection    value_projection    = ValueProjection::l2; ///< For `shape_value` in a cell.
    GradientProjection gradient_projection = GradientProjection::l2; ///< For `shape_grad`.

    /// Whether to reduce a polyhedron's quadrature to the few points that exactness needs. This
    /// makes assembly loops far shorter. Turn it off for data that are not smooth within cells.
    bool compress_quadrature = true;
  };

  namespace internal
  {
    template <int dim>
    struct ValuesWorkspace;
  }

  /**
   * The base class of VEMValues and VEMFaceValues. The numbers of DoFs and of quadrature points
   * change from cell to cell: read them after each `reinit()`.
   *
   * @ingroup element
   */
  template <int dim>
  class VEMValuesBase
  {
  public:
    /// Return the value of the one nonzero component of shape function @p i at point @p q.
    double
    shape_value(const unsigned int i, const unsigned int q) const
    {
      return value_table[entry(i, q, dealii::update_values)];
    }

    /// Return the gradient of the one nonzero component of shape function @p i at point @p q.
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

    /// Return the Hessian of shape function @p i at point @p q: the symmetrised ∇ of shape_grad().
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

    /// Return shape_hessian() if shape function @p i belongs to @p component, and zero otherwise.
    dealii::Tensor<2, dim>
    shape_hessian_component(const unsigned int i,
                            const unsigned int q,
                            const unsigned int component) const
    {
      return belongs_to(i, component) ? shape_hessian(i, q) : dealii::Tensor<2, dim>();
    }

    /// Return shape_value() if shape function @p i belongs to @p component, and zero otherwise.
    double
    shape_value_component(const unsigned int i,
                          const unsigned int q,
                          const unsigned int component) const
    {
      return belongs_to(i, component) ? shape_value(i, q) : 0.;
    }

    /// Return shape_grad() if shape function @p i belongs to @p component, and zero otherwise.
    dealii::Tensor<1, dim>
    shape_grad_component(const unsigned int i,
                         const unsigned int q,
                         const unsigned int component) const
    {
      return belongs_to(i, component) ? shape_grad(i, q) : dealii::Tensor<1, dim>();
    }

    /// Return the component of the cell's DoF @p i, and its index among that component's DoFs.
    std::pair<unsigned int, unsigned int>
    system_to_component_index(const unsigned int i) const
    {
      AssertIndexRange(i, dofs_per_cell);
      return places[i];
    }

    /// Return a view of one component.
    VEMValuesViews::Scalar<dim>
    operator[](const dealii::FEValuesExtractors::Scalar &scalar) const
    {
      return {*this, scalar.component};
    }

    /// Return a view of `dim` consecutive components.
    VEMValuesViews::Vector<dim>
    operator[](const dealii::FEValuesExtractors::Vector &vector) const
    {
      return {*this, vector.first_vector_component};
    }

    /// Set @p result to the values of a scalar @p function at all quadrature points. The vector
    /// must store the entries of all the cell's DoFs, including ghost entries.
    template <typename VectorType>
    void
    get_function_values(const VectorType &function, std::vector<double> &result) const
    {
      scalar_view().get_function_values(function, result);
    }

    /// Set @p result to the gradients of a scalar @p function at all quadrature points.
    template <typename VectorType>
    void
    get_function_gradients(const VectorType                    &function,
                           std::vector<dealii::Tensor<1, dim>> &result) const
    {
      scalar_view().get_function_gradients(function, result);
    }

    /// Set @p result to the Hessians of a scalar @p function at all quadrature points.
    template <typename VectorType>
    void
    get_function_hessians(const VectorType                    &function,
                          std::vector<dealii::Tensor<2, dim>> &result) const
    {
      scalar_view().get_function_hessians(function, result);
    }

    /// Set @p result to the Laplacians of a scalar @p function at all quadrature points.
    template <typename VectorType>
    void
    get_function_laplacians(const VectorType &function, std::vector<double> &result) const
    {
      scalar_view().get_function_laplacians(function, result);
    }

    /// Set `result[q][c]` to the value of component c of @p function at quadrature point q.
    template <typename VectorType>
    void
    get_function_values(const VectorType                    &function,
                        std::vector<dealii::Vector<double>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return shape_value(i, q);
      });
    }

    /// Set `result[q][c]` to the gradient of component c of @p function at quadrature point q.
    template <typename VectorType>
    void
    get_function_gradients(const VectorType                                 &function,
                           std::vector<std::vector<dealii::Tensor<1, dim>>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return shape_grad(i, q);
      });
    }

    /// Set `result[q][c]` to the Hessian of component c of @p function at quadrature point q.
    template <typename VectorType>
    void
    get_function_hessians(const VectorType                                 &function,
                          std::vector<std::vector<dealii::Tensor<2, dim>>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return shape_hessian(i, q);
      });
    }

    /// Set `result[q][c]` to the Laplacian of component c of @p function at quadrature point q.
    template <typename VectorType>
    void
    get_function_laplacians(const VectorType                    &function,
                            std::vector<dealii::Vector<double>> &result) const
    {
      combine_components(function, result, [this](const unsigned int i, const unsigned int q) {
        return dealii::trace(shape_hessian(i, q));
      });
    }

    /// Return the weights of all quadrature points.
    const std::vector<double> &
    get_JxW_values() const
    {
      return weights;
    }

    /// Return the weight of quadrature point @p q, which is positive.
    double
    JxW(const unsigned int q) const
    {
      AssertIndexRange(q, n_quadrature_points);
      return weights[q];
    }

    /// Return the location of quadrature point @p q, which lies in the cell or on the face.
    const dealii::Point<dim> &
    quadrature_point(const unsigned int q) const
    {
      AssertIndexRange(q, n_quadrature_points);
      return points[q];
    }

    /// Return the locations of all quadrature points.
    const std::vector<dealii::Point<dim>> &
    get_quadrature_points() const
    {
      return points;
    }

    /// Return the range 0, ..., #dofs_per_cell - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices() const
    {
      return {0U, dofs_per_cell};
    }

    /// Return the range @p first, ..., #dofs_per_cell - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices_starting_at(const unsigned int first) const
    {
      AssertIndexRange(first, dofs_per_cell + 1);
      return {first, dofs_per_cell};
    }

    /// Return the range 0, ..., @p last, including @p last.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices_ending_at(const unsigned int last) const
    {
      AssertIndexRange(last, dofs_per_cell);
      return {0U, last + 1};
    }

    /// Return the present cell as an iterator of the mesh, which has no access to DoFs.
    PolygonalIterator<PolygonalCellAccessor<dim>>
    get_cell() const;

    /// Return the update flags given to the constructor.
    dealii::UpdateFlags
    get_update_flags() const
    {
      return flags;
    }

    /// Return the range 0, ..., #n_quadrature_points - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    quadrature_point_indices() const
    {
      return {0U, n_quadrature_points};
    }

    /// Return the element of the present cell.
    const FE_VEM<dim> &
    get_fe() const;

    unsigned int dofs_per_cell       = 0; ///< The number of DoFs on this cell. Read only.
    unsigned int n_quadrature_points = 0; ///< The number of points on this cell or face. Read only.

    /// Copy the settings of @p other, but not its present cell. `WorkStream` needs this.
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
   * projections, so the usual loops give only the consistency term of a matrix. Add stabilization()
   * to a stiffness matrix and mass_stabilization() to a mass matrix.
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
    /// Create the object for one FE_VEM or a collection of @p elements. Quadrature points and
    /// weights are always computed, whatever the @p flags.
    VEMValues(const VEMCollection<dim> &elements,
              const dealii::UpdateFlags flags,
              const VEMValuesOptions   &options = {})
      : VEMValuesBase<dim>(elements, flags, options)
    {}

    /// Move to a @p cell of a DoF handler, or to a cell of a mesh with the first element.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell)
    {
      this->read_cell(*cell);
      compute(nullptr);
    }

    /// Move to a @p cell, and adapt the quadrature and the shape values to the anisotropy of
    /// @p coefficient, the cell's mean diffusion tensor. This matters only if the load is as large
    /// as the diffusion in the strong direction.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell, const dealii::Tensor<2, dim> &coefficient)
    {
      this->read_cell(*cell);
      compute(&coefficient);
    }

    /// Return the cell's stabilisation matrix, @p coefficient times S(φ_i - Π∇φ_i, φ_j - Π∇φ_j), on
    /// the continuous components in @p mask. Pass the cell's mean diffusion coefficient or
    /// viscosity. A residual needs this term too: see add_stabilization().
    dealii::FullMatrix<double>
    stabilization(double coefficient = 1, const dealii::ComponentMask &mask = {});

    /// Return the stabilisation matrix of (K ∇u, ∇v). The @p coefficient is the cell's mean tensor
    /// K, which must be symmetric and positive semidefinite. Stabilization::shape_aware adapts to
    /// the directions of K, and the other stabilisations use trace(K) / dim.
    dealii::FullMatrix<double>
    stabilization(const dealii::Tensor<2, dim> &coefficient,
                  const dealii::ComponentMask  &mask = {});

    /// Return the stabilisation matrix of (C ε(u), ε(v)) for the cell's mean elasticity tensor C.
    /// The @p mask selects the displacement, if the element has other continuous components. The
    /// weight is the median of C's eigenvalues, which is 2μ for an isotropic material. Unlike
    /// `stabilization(2 * mu)`, this does not make a thin polyhedron too stiff in bending.
    dealii::FullMatrix<double>
    stabilization(const dealii::SymmetricTensor<4, dim> &coefficient,
                  const dealii::ComponentMask           &mask = {});

    /// Return the stabilisation matrix of streamline diffusion, τ (b · ∇u, b · ∇v), for the cell's
    /// mean @p velocity b. Add it to the stabilisation of the diffusion. On a cell that is not
    /// elongated it equals `stabilization(τ |b|²)`.
    dealii::FullMatrix<double>
    streamline_stabilization(double                        tau,
                             const dealii::Tensor<1, dim> &velocity,
                             const dealii::ComponentMask  &mask = {});

    /// Return the stabilisation of a mass matrix with this @p coefficient: a weighted sum of
    /// dof_k(φ_i - Π⁰φ_i) dof_k(φ_j - Π⁰φ_j) over the DoFs k on the cell's boundary.
    dealii::FullMatrix<double>
    mass_stabilization(double coefficient = 1, const dealii::ComponentMask &mask = {});

    /// Return a positive diagonal mass matrix for the cell's mean @p density, for explicit time
    /// stepping. It is the diagonal of the stabilised mass matrix, scaled to the cell's mass.
    /// Eigenvalues then converge with order 2, whatever the degree. On polyhedra of degree 1,
    /// multiply the stiffness matrix's stabilisation by 4 to avoid spurious low eigenvalues.
    dealii::Vector<double>
    lumped_mass(double density = 1, const dealii::ComponentMask &mask = {});

    /// Return stabilization() times the cell's DoFs of @p solution, which is the stabilisation's
    /// contribution to a residual. The @p coefficient is a number or a tensor.
    template <typename Coefficient, typename VectorType>
    dealii::Vector<double>
    apply_stabilization(const Coefficient           &coefficient,
                        const VectorType            &solution,
                        const dealii::ComponentMask &mask = {})
    {
      return multiply(stabilization(coefficient, mask), this->gather(solution));
    }

    /// Return mass_stabilization() times the cell's DoFs of @p solution.
    template <typename VectorType>
    dealii::Vector<double>
    apply_mass_stabilization(const double                 coefficient,
                             const VectorType            &solution,
                             const dealii::ComponentMask &mask = {})
    {
      return multiply(mass_stabilization(coefficient, mask), this->gather(solution));
    }

    /// Stabilise Newton's system J δu = -F(u) at u = @p solution: add S = stabilization() to the
    /// @p matrix, and subtract S u from the @p rhs. Without the term in the right-hand side, the
    /// iteration stalls. The @p coefficient is a number or a tensor.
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

    /// Add the stabilisation to the @p matrix and @p rhs of Newton's system, for a @p coefficient k
    /// that depends on u = @p solution. The @p derivatives ∂k/∂u_j by the cell's DoFs keep the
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
   * deal.II's `FEFaceValues` for virtual elements. Shape values are the exact traces in 2D, and
   * their L2 projections on the face in 3D. Gradients are the cell's projected gradients.
   * Quadrature point q is the same point from both sides of a face.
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
    /// Create the object. Points, weights and normals are always computed, whatever the @p flags.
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

    /// Move to @p face, which must be a face of @p cell.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor>                   &cell,
           const PolygonalIterator<PolygonalFaceAccessor<dim>> &face)
    {
      reinit(cell, cell->face_iterator_to_index(face));
    }

    /// Return the outward unit normal at quadrature point @p q.
    const dealii::Tensor<1, dim> &
    normal_vector(const unsigned int q) const
    {
      AssertIndexRange(q, normals.size());
      return normals[q];
    }

    /// Return the outward unit normals at all quadrature points.
    const std::vector<dealii::Tensor<1, dim>> &
    get_normal_vectors() const
    {
      return normals;
    }

    /// Return the number of the present face within its cell.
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
