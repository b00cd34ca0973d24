#ifndef dealvem_fe_local_space_h
#define dealvem_fe_local_space_h

#include "fe/cell/cell_columns.h"
#include "fe/element.h"
#include "fe/polygon_basis.h"
#include "fe/polyhedron_basis.h"

namespace dealvem::internal
{
  /// Gives a function's values at absolute points.
  template <int dim>
  using ScalarEvaluator = std::function<void(const Points<dim> &, std::vector<double> &)>;

  /// The points in each direction of the rule for the data on a round cell or face of this degree.
  template <int dim>
  unsigned int
  n_data_points(const unsigned int degree)
  {
    return dim == 2 ? degree + 2 : std::max(degree + 1, 3U);
  }

  /**
   * The scalar space of any Element on one cell. A projector is a matrix with a column per DoF and
   * a row per polynomial of the CellBasis. After the first few cells, nothing here allocates.
   */
  template <int dim>
  class LocalSpace : public CellGeometry<dim>, public BasisTables
  {
  public:
    using CellGeometry<dim>::cell;
    using CellGeometry<dim>::measure;
    using CellGeometry<dim>::rule;

    /// Set up for #cell, which the caller has filled.
    void
    reinit();

    template <typename Accessor>
    void
    reinit(const Accessor &accessor, const unsigned int field = 0)
    {
      cell.read(accessor, field);
      reinit();
    }

    const Element<dim> &
    element() const
    {
      return element_of(*cell.fe);
    }

    /**
     * Let the stabilisation and the rule for the data follow a symmetric positive tensor @p k. Only
     * its directions count: the `factor` of a form stands for trace(k) / dim. For a strong
     * anisotropy, Π∇ then fits the gradient in the norm of k. reinit() sets the identity.
     */
    void
    set_coefficient(const Matrix<dim> &k);

    /// Do some work with the coefficient @p k, and go back to the present one. The values at the
    /// rule know only the present #columns, so the work gets no others.
    template <typename Work>
    void
    with_coefficient(const Matrix<dim> &k, const Work &work_with_k)
    {
      const Matrix<dim> present = anisotropy.coefficient;
      if (!is_shape_aware() || (directions_of(k) - present).norm() < 1e-14)
        return work_with_k();
      CellColumns<dim> of_values = columns;
      set_coefficient(k);
      if (columns.size() > 1 && !(columns == of_values))
        columns.clear();
      work_with_k();
      set_coefficient(present);
      columns = std::move(of_values);
    }

    /// Whether the element has Stabilization::shape_aware.
    bool
    is_shape_aware() const;

    /// Π⁰_p: its moments up to order p - 2 are DoFs, and the others come from
    /// Element::get_enhancement().
    const Dense &
    value_projector();

    /// ∇Π∇, with the rows of #gradient_projector.
    const Dense &
    elliptic_gradient();

    /// From the rows of a @p gradient, those of the symmetric part of its gradient in P_{p-1}:
    /// first xx, then yx and yy, and so on.
    void
    differentiate(const Dense &gradient, Dense &hessian) const;

    /// See Element::add_stabilization().
    void
    add_stabilization(const double factor, Dense &matrix)
    {
      element().add_stabilization(*this, factor, matrix);
    }

    /// Add that of streamline diffusion to the lower triangle, for the mean of τ b bᵀ.
    void
    add_streamline_stabilization(const Matrix<dim> &diffusion, Dense &matrix);

    /// Fill #rule and #absolute_points with @p n Gauss points in each direction of each patch.
    void
    use_rule(unsigned int n);
    void
    use_rule(const std::vector<PatchOf<dim>> &on_patches, unsigned int n);

    /// The same for a load or a coefficient. A thin cell takes more points than @p n, which stand
    /// in its #columns if it has any.
    void
    use_data_rule(unsigned int n);

    /// Take over that rule from the space of another field on the same cell.
    void
    use_data_rule_of(const LocalSpace &other);

    unsigned int
    n_points_along_data_rule() const
    {
      return n_along_data_rule;
    }

    /// load[i] += Σ_q values[q] times entry (q, i) of Element::get_load_values().
    void
    add_load(const std::vector<double> &values, double *load);

    /// The same with any rule for the cell, whose points are absolute.
    void
    use_rule(const Points<dim> &points, const std::vector<double> &point_weights);

    /// In space: keep only the points that it needs for this degree, which is at least 2p, if those
    /// are far fewer.
    void
    compress_rule(unsigned int exact_degree);

    /// Entry (a, q) is q_a at point q of that rule. In space the next two functions are far
    /// cheaper.
    const Dense &
    basis_at_rule();
    /// moments[a] = Σ_q values[q] q_a.
    void
    sum_against_basis(const std::vector<double> &values, std::vector<double> &moments);
    /// values[q] = Σ_a coefficients[a] q_a, over a < @p n.
    void
    sum_at_rule(const double *coefficients, unsigned int n, std::vector<double> &values);

    /// values(a, i) = q_a at points[i], which are absolute.
    void
    evaluate_basis(const Points<dim> &points, Dense &values);

    /// values(a, q) = q_a at point q of a @p face_rule.
    void
    evaluate_basis(const FaceRule<dim> &face_rule, Dense &values);

    /// The DoFs of a function, with moments by the last use_rule().
    void
    interpolate(const ScalarEvaluator<dim> &evaluate, std::vector<double> &node_values);

    const CellBasis<dim> &
    get_basis() const
    {
      return basis;
    }

    CellBasis<dim> &
    get_basis()
    {
      return basis;
    }

    // The tools from which an Element builds its projectors and stabilisations.

    /// Compute Π∇ from the BasisTables, whose moments are still the scaled ones.
    void
    complete_projectors();

    /// Whether the cell or the coefficient is so stretched that expanded forms would cancel.
    bool
    is_ill_conditioned() const
    {
      return basis.is_thin(*this) || metric;
    }

    /// Entry (i, j) is dof_i(φ_j - Πφ_j), for i < @p n_rows.
    const Dense &
    compute_remainder(const Dense &projector, unsigned int n_rows);

    /// Add @p factor (∇Π∇u, ∇Π∇v) to the lower triangle.
    void
    add_consistency(double factor, Dense &matrix) const;

    /// Set the #weights to |Π∇φ_i|²_1.
    void
    weigh_by_consistency();

    /// Add Σ #weights[i] dof_i(u - Πu) dof_i(v - Πv) to the lower triangle. In 3D, and unless
    /// is_ill_conditioned(), a @p consistency term with that factor can be added at no cost.
    void
    add_weighted_remainder(const Dense &projector, Dense &matrix, double consistency = 0);

    /// That matrix for Π∇, as the rows of a LowRankForm with #n_basis pairs and zero padding.
    void
    get_low_rank_form(double consistency, Dense &rows);

    Dense               elliptic_projector;
    CellAnisotropy<dim> anisotropy;
    CellColumns<dim>    columns;
    /// Those of the first few DoFs.
    std::vector<double> weights;

  private:
    void
    interpolate_on_faces(const ScalarEvaluator<dim> &evaluate, std::vector<double> &node_values);

    void
    fit_weights_to_basis();
    void
    compute_moment_conversion();
    void
    compute_elliptic_projector();
    /// The means of k ∇q_a · g, for each column g of @p gradients and the k of Π∇.
    void
    test_with_fluxes(const Dense &gradients, Part needed, Dense &result);
    void
    compute_constant();
    void
    correct_polynomials(unsigned int n);
    /// Turn the columns of the scaled moments into those of the element's own.
    void
    convert_moment_columns(Dense &matrix, unsigned int n_rows);

    /// Put the Z of add_weighted_remainder() into #remainder.
    void
    expand_weighted_remainder(const Dense &projector, double consistency);

    CellBasis<dim> basis;
    /// The norm of Π∇, unless that is the plain one.
    std::optional<Matrix<dim>> metric;
    unsigned int               n_along_data_rule = 0;
    Points<dim>                relative_points, face_points;
    std::vector<double>        point_values, scaled_moments;
    bool                       has_value_projector = false, has_basis_at_rule = false;
    Dense basis_values, l2_projector, gradient_of_elliptic, energy_moments, energy_factor;
    Dense to_scaled_moments, stiffness, remainder, form, work;
    std::vector<FaceDoFs<dim>> face_dofs;
  };

  /// values[q] = Σ_a coefficients[a] basis(a, q), over a < n.
  void
  sum_polynomial(const Dense         &basis,
                 const double        *coefficients,
                 unsigned int         n,
                 std::vector<double> &values);
} // namespace dealvem::internal

#endif
