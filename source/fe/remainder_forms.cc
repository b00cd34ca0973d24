// The members of LocalSpace from which stabilisations are built.

#include "base/instantiation.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  template <int dim>
  const Dense &
  LocalSpace<dim>::compute_remainder(const Dense &projector, const unsigned int n_rows)
  {
    remainder.resize(n_rows, n_dofs);
    // A scaled moment is a coefficient.
    const unsigned int n_products = cell.fe->get_options().moments == Moments::scaled ?
                                      std::min(n_rows, n_boundary_dofs) :
                                      n_rows;
    for (unsigned int i = n_products; i < n_rows; ++i)
      std::transform(projector.row(i - n_products),
                     projector.row(i - n_products + 1),
                     remainder.row(i),
                     std::negate<>());
    kernels().multiply(Product::assign,
                       n_products,
                       n_dofs,
                       projector.m(),
                       -1,
                       dofs_of_basis.plain(),
                       projector.rows(),
                       remainder.rows());
    for (unsigned int i = 0; i < n_rows; ++i)
      remainder(i, i) += 1;
    return remainder;
  }

  template <int dim>
  void
  LocalSpace<dim>::add_consistency(const double factor, Dense &matrix) const
  {
    matrix.add_symmetric_product(factor * measure, energy_factor, energy_factor);
  }

  // On a thin cell, τ |b|² in all directions would lock it. The part across the flow, which keeps
  // the remainder free of noise, is scaled to the cell.
  template <int dim>
  void
  LocalSpace<dim>::add_streamline_stabilization(const Matrix<dim> &diffusion, Dense &matrix)
  {
    const Matrix<dim> covariance = anisotropy.covariance();
    const Matrix<dim> k          = is_shape_aware() && !is_nearly_isotropic(covariance) ?
                                     diffusion + trace(diffusion) / trace(covariance) * covariance :
                                     trace(diffusion) * identity<dim>();
    with_coefficient(k, [&] { add_stabilization(trace(k) / dim, matrix); });
  }

  // A polyhedron has far more DoFs than polynomials, so the form is expanded into W + ΠᵀZ + ZᵀΠ,
  // with Z = DᵀW (DΠ / 2 - I). The consistency matrix is |E| ΠᵀB. On a thin cell those terms would
  // cancel.
  template <int dim>
  void
  LocalSpace<dim>::add_weighted_remainder(const Dense &projector,
                                          Dense       &matrix,
                                          const double consistency)
  {
    const unsigned int n = weights.size();
    if (is_ill_conditioned())
      {
        compute_remainder(projector, n);
        work.set_zero(n, n_dofs);
        for (unsigned int i = 0; i < n; ++i)
          add_multiple(work.row(i), weights[i], remainder.row(i), n_dofs);
        return matrix.add_symmetric_product(1, remainder, work);
      }

    expand_weighted_remainder(projector, consistency);
    matrix.add_symmetric_product(1, projector, remainder);
    matrix.add_symmetric_product(1, remainder, projector);
    for (unsigned int i = 0; i < n; ++i)
      matrix(i, i) += weights[i];
  }

  template <int dim>
  void
  LocalSpace<dim>::expand_weighted_remainder(const Dense &projector, const double consistency)
  {
    const unsigned int n = weights.size();
    work.set_zero(n, n_basis);
    for (unsigned int i = 0; i < n; ++i)
      add_multiple(work.row(i), weights[i] / 2, dofs_of_basis.row(i), n_basis);
    form.set_product(n_basis, n, dofs_of_basis.transposed(), work);
    Dense &z = remainder;
    z.set_product(n_basis, n_basis, form.plain(), projector);
    for (unsigned int a = 0; a < n_basis; ++a)
      {
        for (unsigned int i = 0; i < n; ++i)
          z(a, i) -= 2 * work(i, a);
        if (consistency != 0)
          add_multiple(z.row(a), consistency * measure / 2, energy_moments.row(a), n_dofs);
      }
  }

  template <int dim>
  void
  LocalSpace<dim>::get_low_rank_form(const double consistency, Dense &rows)
  {
    expand_weighted_remainder(elliptic_projector, consistency);
    rows.set_zero(1 + 2 * n_basis, n_dofs);
    std::copy(weights.begin(), weights.end(), rows.row(0));
    for (unsigned int a = 0; a < n_basis; ++a)
      {
        std::copy_n(elliptic_projector.row(a), n_dofs, rows.row(1 + a));
        std::copy_n(remainder.row(a), n_dofs, rows.row(1 + n_basis + a));
      }
  }

  template <int dim>
  void
  LocalSpace<dim>::weigh_by_consistency()
  {
    weights.assign(n_dofs, 0.);
    for (unsigned int a = 0; a < energy_factor.m(); ++a)
      for (unsigned int i = 0; i < n_dofs; ++i)
        weights[i] += measure * energy_factor(a, i) * energy_factor(a, i);
  }

  DEALVEM_INSTANTIATE_MEMBER(LocalSpace, compute_remainder);
  DEALVEM_INSTANTIATE_MEMBER(LocalSpace, add_consistency);
  DEALVEM_INSTANTIATE_MEMBER(LocalSpace, add_streamline_stabilization);
  DEALVEM_INSTANTIATE_MEMBER(LocalSpace, add_weighted_remainder);
  DEALVEM_INSTANTIATE_MEMBER(LocalSpace, get_low_rank_form);
  DEALVEM_INSTANTIATE_MEMBER(LocalSpace, weigh_by_consistency);
} // namespace dealvem::internal
