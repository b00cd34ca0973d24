#ifndef dealvem_fe_basis_tables_h
#define dealvem_fe_basis_tables_h

#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// What a cell's orthonormal polynomials q have to do with its DoFs. A CellBasis fills it for the
  /// conforming element. Any other keeps the #derivatives, and replaces the rest.
  struct BasisTables
  {
    /// Size the tables, and fill the rows of #dofs_of_basis for the scaled moments.
    void
    start(unsigned int dim, unsigned int new_degree, unsigned int n_on_boundary);

    /// Fill #derivatives from the boundary's columns of #gradient_projector.
    void
    integrate_by_parts();

    /// Then complete both. Returns how much round-off the basis has picked up, in the units of a
    /// derivative.
    double
    finish_derivatives();

    /// Fill the columns of #gradient_projector for the scaled moments, from the #derivatives.
    void
    fill_moment_columns();

    enum class Part
    {
      all,
      upper_triangle
    };

    /// The means of ∇q_a · g, for each column g of @p gradients.
    void
    test_with_gradients(const Dense &gradients, Part needed, Dense &result) const;

    /// The number of polynomials whose degree is below that of q_a.
    unsigned int
    n_of_lower_degree(unsigned int a) const;

    /// The coefficients of the first @p n polynomials themselves, and those of their gradients.
    void
    get_polynomials(unsigned int n, Dense &values, Dense &gradients) const;

    unsigned int degree = 0, n_boundary_dofs = 0, n_moments = 0, n_dofs = 0;
    /// The dimensions of P_p and P_{p-1}.
    unsigned int n_basis = 0, n_lower = 0;

    /// Whether the #derivatives of each q_a have a lower degree than it has. On a bent plate they
    /// do not.
    bool derivatives_are_graded = true;

    /// Column a holds the DoFs of q_a.
    Dense dofs_of_basis;
    /// Column a holds the coefficients of ∂q_a/∂x in P_{p-1}, then those of ∂q_a/∂y, and so on.
    Dense derivatives;
    /// The L2 projection of the gradient onto P_{p-1}, with the same rows.
    Dense gradient_projector;
    /// The mean over the cell's boundary of each shape function.
    std::vector<double> boundary_means;
  };
} // namespace dealvem::internal

#endif
