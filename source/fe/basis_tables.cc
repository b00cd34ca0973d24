#include <dealvem/fe/internal/cell_description.h>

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
    degree                 = new_degree;
    derivatives_are_graded = true;
    n_boundary_dofs        = n_on_boundary;
    n_moments              = n_conforming_nodes(dim, degree);
    n_dofs                 = n_boundary_dofs + n_moments;
    n_basis                = n_polynomials(dim, static_cast<int>(degree));
    n_lower                = n_polynomials(dim, static_cast<int>(degree) - 1);
    dofs_of_basis.resize(n_dofs, n_basis);
    std::fill(dofs_of_basis.row(n_boundary_dofs), dofs_of_basis.row(n_dofs), 0.);
    for (unsigned int a = 0; a < n_moments; ++a)
      dofs_of_basis(n_boundary_dofs + a, a) = 1;
    gradient_projector.resize(dim * n_lower, n_dofs);
    boundary_means.assign(n_dofs, 0.);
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
    if (n_lower <= 2 * n_lanes)
      return derivatives.set_product(
        gradient_projector.m(), n_boundary_dofs, gradient_projector.plain(), dofs_of_basis);
    // The columns of lower degree are left out. Curved faces add to them, so they must be defined.
    derivatives.set_zero(gradient_projector.m(), n_basis);
    for (unsigned int first = 0; first < derivatives.m(); first += n_lower)
      for (unsigned int b = 0; b < n_lower; b += n_lanes)
        {
          const unsigned int skipped = n_of_lower_degree(b) / n_lanes * n_lanes;
          kernels().multiply(Product::assign,
                             std::min(n_lanes, n_lower - b),
                             n_basis - skipped,
                             n_boundary_dofs,
                             1,
                             gradient_projector.plain(first + b),
                             dofs_of_basis.columns(skipped),
                             derivatives.columns(skipped, first + b));
        }
  }

  unsigned int
  BasisTables::n_of_lower_degree(const unsigned int a) const
  {
    int k = 0;
    while (n_polynomials(gradient_projector.m() / n_lower, k) <= a)
      ++k;
    return n_polynomials(gradient_projector.m() / n_lower, k - 1);
  }

  // The derivatives of q_a have a lower degree, so two thirds of the terms are zero.
  void
  BasisTables::test_with_gradients(const Dense &gradients, const Part needed, Dense &result) const
  {
    if (n_lower <= 2 * n_lanes || !derivatives_are_graded)
      return result.set_product(n_basis, derivatives.m(), derivatives.transposed(), gradients);
    result.resize(n_basis, gradients.n());
    for (unsigned int a = 0; a < n_basis; a += n_lanes)
      {
        const unsigned int n_rows  = std::min(n_lanes, n_basis - a),
                           depth   = n_of_lower_degree(a + n_rows - 1),
                           skipped = needed == Part::upper_triangle ? a : 0;
        for (unsigned int first = 0; first < derivatives.m(); first += n_lower)
          kernels().multiply(first == 0 ? Product::assign : Product::add,
                             n_rows,
                             gradients.n() - skipped,
                             depth,
                             1,
                             {derivatives.row(first) + a, 1, derivatives.rows().stride},
                             gradients.columns(skipped, first),
                             result.columns(skipped, a));
      }
  }

  // For equal degrees both sides are zero, and what is found instead is round-off.
  double
  BasisTables::finish_derivatives()
  {
    const unsigned int dim    = derivatives.m() / n_lower;
    double             defect = 0;
    for (unsigned int first = 0; first < derivatives.m(); first += n_lower)
      for (unsigned int k = 0, b = 0; k < degree; ++k)
        for (const unsigned int start = b, end = n_polynomials(dim, static_cast<int>(k)); b < end;
             ++b)
          {
            double *row = derivatives.row(first + b);
            for (unsigned int a = start; a < end; ++a)
              defect = std::max(defect, std::abs(row[a]));
            std::fill_n(row, end, 0.);
          }
    fill_moment_columns();
    return defect;
  }

  void
  BasisTables::fill_moment_columns()
  {
    for (unsigned int first = 0; first < derivatives.m(); first += n_lower)
      for (unsigned int b = 0; b < n_lower; ++b)
        for (unsigned int c = 0; c < n_moments; ++c)
          gradient_projector(first + b, n_boundary_dofs + c) = -derivatives(first + c, b);
  }
} // namespace dealvem::internal
