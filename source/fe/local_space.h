#ifndef dealvem_fe_local_space_h
#define dealvem_fe_local_space_h

#include "fe/polygon_basis.h"
#include "fe/polyhedron_basis.h"

namespace dealvem::internal
{
  /**
   * The scalar virtual element space on one cell. A projector is a matrix with a column per DoF and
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
    reinit(const Accessor &accessor)
    {
      cell.read(accessor);
      reinit();
    }

    /// Π⁰_p: its moments up to order p - 2 are DoFs, and the others are those of Π∇.
    const Dense &
    value_projector();

    /// ∇Π∇, with the rows of #gradient_projector.
    const Dense &
    elliptic_gradient();

    /// From the rows of a @p gradient, those of the symmetric part of its gradient in P_{p-1}:
    /// first xx, then yx and yy, and so on.
    void
    differentiate(const Dense &gradient, Dense &hessian) const;

    /// Each adds to the lower triangle of @p matrix.
    void
    add_stabilization(double factor, Dense &matrix);
    /// The stabilisation and the consistency term.
    void
    add_stiffness(double factor, Dense &matrix);
    /// The same matrix as the rows of a LowRankForm with #n_basis pairs and zero padding. It needs
    /// a diagonal stabilisation, and a cell that is not thin.
    void
    get_low_rank_stiffness(double factor, Dense &rows);
    /// factor |E| / (n p²) Σ dof_i(u - Π⁰u) dof_i(v - Π⁰v) over the n boundary DoFs. A face's
    /// moments count more.
    void
    add_mass_stabilization(double factor, Dense &matrix);

    /// The mean over the boundary of the function with each DoF.
    double
    boundary_mean(const unsigned int dof) const
    {
      return dof < n_boundary_dofs ? basis.boundary_mean(dof) : 0;
    }

    /// Fill #rule and #absolute_points with @p n Gauss points in each direction of each patch.
    void
    use_rule(unsigned int n);
    void
    use_rule(const std::vector<PatchOf<dim>> &on_patches, unsigned int n);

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

    /// The DoFs of a function, with moments by the last use_rule().
    void
    interpolate(const ScalarEvaluator<dim> &evaluate, std::vector<double> &node_values);

    Dense elliptic_projector;

  private:
    /// For a discontinuous element, whose DoFs are its coefficients and whose projections change
    /// nothing.
    void
    take_polynomials();

    void
    compute_moment_conversion();
    void
    compute_projectors();
    void
    compute_constant();
    void
    correct_polynomials(unsigned int n);
    void
    compute_remainder(const Dense &projector, unsigned int n_rows);
    /// Turn the columns of the scaled moments into those of the element's own.
    void
    convert_moment_columns(Dense &matrix, unsigned int n_rows);

    void
    compute_consistency_diagonal();
    /// Those of Stabilization::weighted.
    void
    set_balanced_weights();
    /// Those of a diagonal stabilisation, times @p factor.
    void
    compute_weights(double factor);
    void
    compute_stabilizing_form();
    /// Put Z of the next function into #remainder.
    void
    expand_weighted_remainder(const Dense &projector, double consistency);
    /// Add Σ weights[i] dof_i(u - Πu) dof_i(v - Πv), and @p consistency times that term.
    void
    add_weighted_remainder(const Dense &projector, double consistency, Dense &matrix);

    CellBasis<dim>      basis;
    Points<dim>         relative_points;
    std::vector<double> weights, point_values, scaled_moments;
    bool                has_value_projector = false, has_basis_at_rule = false;
    Dense         basis_values, l2_projector, gradient_of_elliptic, energy_moments, energy_factor;
    Dense         to_scaled_moments, stiffness, remainder, form, work;
    FaceRule<dim> face_rule;
    dealii::FullMatrix<double> user_form;
  };

  /// values[q] = Σ_a coefficients[a] basis(a, q), over a < n.
  void
  sum_polynomial(const Dense         &basis,
                 const double        *coefficients,
                 unsigned int         n,
                 std::vector<double> &values);
} // namespace dealvem::internal

#endif
