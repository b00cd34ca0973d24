#include <dealvem/fe/internal/dof_layout.h>

#include <cmath>

#include "fe/basis_tables.h"
#include "polynomials/monomials.h"

namespace dealvem::internal
{
  void
  BasisTables::start(const unsigned int dim,
                     const unsigned int new_degree,
                     const unsigned int n_on_boundary)
  {
    degree          = new_degree;
    n_boundary_dofs = n_on_boundary;
    n_moments       = DoFLayout::n_nodes(dim, degree);
    n_dofs          = n_boundary_dofs + n_moments;
    n_basis         = n_polynomials(dim, static_cast<int>(degree));
    n_lower         = n_polynomials(dim, static_cast<int>(degree) - 1);
    dofs_of_basis.resize(n_dofs, n_basis);
    std::fill(dofs_of_basis.row(n_boundary_dofs), dofs_of_basis.row(n_dofs), 0.);
    for (unsigned int a = 0; a < n_moments; ++a)
      dofs_of_basis(n_boundary_dofs + a, a) = 1;
    gradient_projector.resize(dim * n_lower, n_dofs);
  }

  void
  BasisTables::get_polynomials(const unsigned int n, Dense &values, Dense &gradients) const
  {
    values.set_zero(n_basis, n);
    for (unsigned int a = 0; a < n; ++a)
      values(a, a) = 1;
    gradients.set_zero(derivatives.m(), n);
    for (unsigned int b = 0; b < derivatives.m(); ++b)
      std::copy_n(derivatives.row(b), n, gradients.row(b));
  }

  // By parts, (∇v, q_b) = ∮ v q_b n - (v, ∇q_b). For v = q_a of higher degree, the last term is
  // zero.
  void
  BasisTables::integrate_by_parts()
  {
    derivatives.set_product(
      gradient_projector.m(), n_boundary_dofs, gradient_projector.plain(), dofs_of_basis);
  }

  // For equal degrees both sides are zero, and what is found instead is round-off.
  double
  BasisTables::finish_derivatives()
  {
    const unsigned int dim    = derivatives.m() / n_lower;
    double             defect = 0;
    for (unsigned int first = 0; first < derivatives.m(); first += n_lower)
      {
        for (unsigned int k = 0, b = 0; k < degree; ++k)
          for (const unsigned int start = b, end = n_polynomials(dim, static_cast<int>(k)); b < end;
               ++b)
            {
              double *row = derivatives.row(first + b);
              for (unsigned int a = start; a < end; ++a)
                defect = std::max(defect, std::abs(row[a]));
              std::fill_n(row, end, 0.);
            }
        for (unsigned int b = 0; b < n_lower; ++b)
          for (unsigned int c = 0; c < n_moments; ++c)
            gradient_projector(first + b, n_boundary_dofs + c) = -derivatives(first + c, b);
      }
    return defect;
  }
} // namespace dealvem::internal
