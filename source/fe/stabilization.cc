// The members of LocalSpace that make its stabilisations.

#include "base/errors.h"
#include "fe/column_forms.h"
#include "fe/plate_forms.h"
#include "fe/shape_weights.h"

namespace dealvem::internal
{
  template <int dim>
  void
  LocalSpace<dim>::add_stiffness(const double factor, Dense &matrix)
  {
    if (dim == 3 && !cell.fe->get_options().user_stabilization && !basis.is_thin(*this) &&
        !metric && !is_plate())
      {
        compute_weights(factor);
        return add_weighted_remainder(elliptic_projector, factor, matrix);
      }
    add_stabilization(factor, matrix);
    matrix.add_symmetric_product(factor * measure, energy_factor, energy_factor);
  }

  template <int dim>
  void
  LocalSpace<dim>::add_stabilization(const double factor, Dense &matrix)
  {
    if (cell.fe->is_discontinuous())
      return;
    if constexpr (dim == 3)
      {
        if (is_plate())
          return add_plate_stabilization(*this, factor, matrix);
      }
    else if (has_several_columns())
      {
        add_round_stabilization(factor * anisotropy.eigenvalues[1], matrix);
        add_side_stabilization(factor, matrix);
        return add_column_stabilization(*this, factor, matrix);
      }
    if (is_shape_aware())
      return add_round_stabilization(factor * anisotropy.mean, matrix);
    const VEMOptions<dim> &options = cell.fe->get_options();
    if (dim == 3 && !options.user_stabilization)
      {
        compute_weights(factor);
        return add_weighted_remainder(elliptic_projector, 0, matrix);
      }
    compute_remainder(elliptic_projector, n_dofs);
    if (options.stabilization == Stabilization::dof_by_dof && !options.user_stabilization)
      return matrix.add_symmetric_product(factor, remainder, remainder);
    compute_stabilizing_form();
    work.set_product(n_dofs, n_dofs, form.plain(), remainder);
    matrix.add_symmetric_product(factor, remainder, work);
  }

  template <int dim>
  void
  LocalSpace<dim>::add_round_stabilization(const double eigenvalue, Dense &matrix)
  {
    get_round_weights(*this, anisotropy, eigenvalue, weights);
    if (dim == 3)
      return add_weighted_remainder(elliptic_projector, 0, matrix);
    compute_remainder(elliptic_projector, n_dofs);
    matrix.add_symmetric_product(weights[0], remainder, remainder);
  }

  // The remainder must not change along a side, which runs across the cell.
  template <int dim>
  void
  LocalSpace<dim>::add_side_stabilization(const double factor, Dense &matrix)
  {
    if constexpr (dim == 2)
      {
        get_round_weights(*this, anisotropy, factor * anisotropy.mean, weights);
        compute_remainder(elliptic_projector, n_dofs);
        for (unsigned int f = 0; f < cell.n_faces(); ++f)
          if (!columns.is_end(f))
            {
              face_rule.reinit_for_dofs(cell, f);
              const std::vector<unsigned int> &nodes = face_rule.nodes;
              work.set_zero(nodes.size(), n_dofs);
              for (unsigned int k = 0; k < nodes.size(); ++k)
                for (const unsigned int node : nodes)
                  add_multiple(work.row(k),
                               (node == nodes[k] ? 1 : 0) - 1. / nodes.size(),
                               remainder.row(node),
                               n_dofs);
              matrix.add_symmetric_product(weights[0], work, work);
            }
      }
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

  template <int dim>
  void
  LocalSpace<dim>::add_reaction_stabilization(const double factor, Dense &matrix)
  {
    if (cell.fe->is_discontinuous())
      return;
    // A node stands for its share of a boundary layer of width h / p². With the usual weight |E|, a
    // dominant mass matrix takes four times the iterations at p = 8, and errors are larger.
    const double weight = factor * measure / (n_boundary_dofs * degree * degree);
    // The moments of v - Π⁰v are zero.
    if constexpr (dim == 3)
      {
        // Nodes weigh against each other as in the stiffness, which halves the iterations at p = 3.
        get_balanced_weights(*this, is_shape_aware() ? anisotropy.spans : identity<3>(), weights);
        weights.resize(n_boundary_dofs);
        std::transform(weights.begin(),
                       weights.end(),
                       weights.begin(),
                       [scale = weight / weights[0]](const double own) { return scale * own; });
        return add_weighted_remainder(value_projector(), 0, matrix);
      }
    compute_remainder(value_projector(), n_boundary_dofs);
    matrix.add_symmetric_product(weight, remainder, remainder);
  }

  // A polyhedron has far more DoFs than polynomials, so the form is expanded into W + ΠᵀZ + ZᵀΠ,
  // with Z = DᵀW (DΠ / 2 - I). The consistency matrix is |E| ΠᵀB. On a thin cell those terms would
  // cancel.
  template <int dim>
  void
  LocalSpace<dim>::add_weighted_remainder(const Dense &projector,
                                          const double consistency,
                                          Dense       &matrix)
  {
    const unsigned int n = weights.size();
    if (basis.is_thin(*this) || metric)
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
        add_multiple(z.row(a), consistency * measure / 2, energy_moments.row(a), n_dofs);
      }
  }

  template <int dim>
  void
  LocalSpace<dim>::get_low_rank_stiffness(const double factor, Dense &rows)
  {
    compute_weights(factor);
    expand_weighted_remainder(elliptic_projector, factor);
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
  LocalSpace<dim>::compute_consistency_diagonal()
  {
    weights.assign(n_dofs, 0.);
    for (unsigned int a = 0; a < energy_factor.m(); ++a)
      for (unsigned int i = 0; i < n_dofs; ++i)
        weights[i] += measure * energy_factor(a, i) * energy_factor(a, i);
  }

  template <int dim>
  void
  LocalSpace<dim>::compute_weights(const double factor)
  {
    const Stabilization kind = cell.fe->get_options().stabilization;
    if (kind == Stabilization::shape_aware)
      get_round_weights(*this, anisotropy, anisotropy.mean, weights);
    else if (kind != Stabilization::weighted)
      {
        weights.assign(n_dofs, 0.);
        if (kind == Stabilization::diagonal)
          compute_consistency_diagonal();
        const double least = dim == 2 ? 1 : this->diameter();
        for (double &weight : weights)
          weight = std::max(weight, least);
      }
    else if constexpr (dim == 3)
      get_balanced_weights(*this, identity<3>(), weights);
    for (double &weight : weights)
      weight *= factor;
  }

  template <int dim>
  void
  LocalSpace<dim>::compute_stabilizing_form()
  {
    const VEMOptions<dim> &options = cell.fe->get_options();
    form.set_zero(n_dofs, n_dofs);
    if (options.user_stabilization)
      {
        compute_consistency_diagonal();
        user_form.reinit(n_dofs, n_dofs);
        options.user_stabilization(
          {cell.vertices, degree, n_boundary_dofs, measure, this->diameter(), weights}, user_form);
        require(user_form.m() == n_dofs && user_form.n() == n_dofs,
                "The user's stabilisation must not resize its matrix.");
        for (unsigned int i = 0; i < n_dofs; ++i)
          std::copy_n(&user_form(i, 0), n_dofs, form.row(i));
      }
    else if (options.stabilization == Stabilization::diagonal)
      {
        compute_weights(1);
        for (unsigned int i = 0; i < n_dofs; ++i)
          form(i, i) = weights[i];
      }
    else
      {
        const double scale = degree / this->diameter();
        for (unsigned int f = 0; f < cell.n_faces(); ++f)
          {
            face_rule.reinit_gauss(cell, f, cell.face_degrees[f] + 1);
            const Dense &traces = face_rule.traces();
            for (unsigned int q = 0; q < traces.m(); ++q)
              for (unsigned int k = 0; k < traces.n(); ++k)
                for (unsigned int l = 0; l < traces.n(); ++l)
                  form(face_rule.nodes[k], face_rule.nodes[l]) +=
                    scale * face_rule.weights[q] * traces(q, k) * traces(q, l);
          }
        const Dense &moments = value_projector();
        kernels().multiply(Product::add,
                           n_dofs,
                           n_dofs,
                           n_moments,
                           scale * scale * measure,
                           moments.transposed(),
                           moments.rows(),
                           form.rows());
      }
  }

  template void
  LocalSpace<2>::add_stiffness(double, Dense &);
  template void
  LocalSpace<2>::add_stabilization(double, Dense &);
  template void
  LocalSpace<2>::add_reaction_stabilization(double, Dense &);
  template void
  LocalSpace<2>::add_streamline_stabilization(const Matrix<2> &, Dense &);
  template void
  LocalSpace<3>::add_streamline_stabilization(const Matrix<3> &, Dense &);
  template void
  LocalSpace<3>::add_round_stabilization(double, Dense &);
  template void
  LocalSpace<3>::get_low_rank_stiffness(double, Dense &);
  template void
  LocalSpace<3>::add_stiffness(double, Dense &);
  template void
  LocalSpace<3>::add_stabilization(double, Dense &);
  template void
  LocalSpace<3>::add_reaction_stabilization(double, Dense &);
} // namespace dealvem::internal
