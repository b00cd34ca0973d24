#ifndef dealvem_fe_local_space_h
#define dealvem_fe_local_space_h

#include "fe/boundary_rule.h"
#include "fe/cell_geometry.h"
#include "fe/face_rule.h"
#include "polynomials/orthonormal_basis.h"

namespace dealvem::internal
{
  /**
   * The scalar virtual element space on one cell. A projector is a matrix with a column per DoF and
   * a row per polynomial of the cell's OrthonormalBasis.  After the first few cells, nothing here
   * allocates.
   */
  class LocalSpace : public CellGeometry
  {
  public:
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

    /// The L2 projection of the gradient onto P_{p-1}, or ∇Π∇: rows for x, then rows for y.
    const Dense &
    projected_gradient() const
    {
      return gradient_projector;
    }

    const Dense &
    elliptic_gradient();

    /// Each adds to the lower triangle of @p matrix.
    void
    add_consistency(double factor, Dense &matrix) const;
    void
    add_stabilization(double factor, Dense &matrix);
    /// factor |E| / (n p²) Σ dof_i(u - Π⁰u) dof_i(v - Π⁰v) over the n boundary DoFs.
    void
    add_mass_stabilization(double factor, Dense &matrix);

    /// The mean over the boundary of the function with each DoF.
    double
    boundary_mean(const unsigned int dof) const
    {
      return dof < n_boundary_dofs ? boundary.weights[dof] / boundary.length : 0;
    }

    /// Fill #rule, #absolute_points and #basis_at_rule for @p n x @p n points on each patch.
    void
    use_rule(unsigned int n);
    void
    use_rule(const std::vector<Patch> &on_patches, unsigned int n);

    /// values(a, i) = q_a at points[i], which are absolute.
    void
    evaluate_basis(const std::vector<Point2> &points, Dense &values);

    /// Gives a function's values at absolute points.
    using ScalarEvaluator = std::function<void(const std::vector<Point2> &, std::vector<double> &)>;

    /// The DoFs of a function, with moments by the last use_rule().
    void
    interpolate(const ScalarEvaluator &evaluate, std::vector<double> &node_values);

    unsigned int degree = 0, n_boundary_dofs = 0, n_moments = 0, n_dofs = 0;

    Dense elliptic_projector;
    /// Column a holds the coefficients of ∂q_a/∂x in P_{p-1}, then those of ∂q_a/∂y.
    Dense derivatives;
    /// Column a holds the DoFs of q_a.
    Dense dofs_of_basis;

    Dense basis_at_rule;

  private:
    double
    compute_derivatives();
    void
    add_curved_faces(unsigned int n_lower);
    void
    correct_linear_functions();
    void
    compute_moment_conversion();
    void
    compute_projectors();
    void
    compute_remainder(const Dense &projector, unsigned int n_rows);
    void
    compute_stabilizing_form();
    /// Turn the columns of the scaled moments into those of the element's own.
    void
    convert_moment_columns(Dense &matrix, unsigned int n_rows);

    OrthonormalBasis    basis;
    BoundaryRule        boundary;
    FaceRule            face_rule;
    std::vector<Point2> relative_points, node_points;
    std::vector<double> diagonal, point_values, scaled_moments;
    bool                has_value_projector = false;
    Dense basis_at_nodes, gradient_projector, l2_projector, gradient_of_elliptic, energy_factor;
    Dense to_scaled_moments, stiffness, remainder, form, work;
    dealii::FullMatrix<double> user_form;
  };
} // namespace dealvem::internal

#endif
