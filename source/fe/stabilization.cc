// The members of LocalSpace that make its stabilisations.

#include "base/errors.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  void
  LocalSpace::add_stabilization(const double factor, Dense &matrix)
  {
    compute_remainder(elliptic_projector, n_dofs);
    if (const VEMOptions<2> &options = cell.fe->get_options();
        options.stabilization == Stabilization::dof_by_dof && !options.user_stabilization)
      return matrix.add_symmetric_product(factor, remainder, remainder);
    compute_stabilizing_form();
    work.set_product(n_dofs, n_dofs, form.plain(), remainder);
    matrix.add_symmetric_product(factor, remainder, work);
  }

  void
  LocalSpace::add_mass_stabilization(const double factor, Dense &matrix)
  {
    // The moments of v - Π⁰v are zero.
    compute_remainder(value_projector(), n_boundary_dofs);
    // A node stands for its share of a boundary layer of width h / p². With the usual weight |E|, a
    // dominant mass matrix takes four times the iterations at p = 8, and errors are larger.
    matrix.add_symmetric_product(
      factor * area / (n_boundary_dofs * degree * degree), remainder, remainder);
  }

  void
  LocalSpace::compute_stabilizing_form()
  {
    const VEMOptions<2> &options = cell.fe->get_options();
    form.set_zero(n_dofs, n_dofs);
    diagonal.assign(n_dofs, 0.);
    for (unsigned int a = 0; a < energy_factor.m(); ++a)
      for (unsigned int i = 0; i < n_dofs; ++i)
        diagonal[i] += area * energy_factor(a, i) * energy_factor(a, i);

    if (options.user_stabilization)
      {
        user_form.reinit(n_dofs, n_dofs);
        options.user_stabilization(
          {cell.vertices, degree, n_boundary_dofs, area, diameter(), diagonal}, user_form);
        require(user_form.m() == n_dofs && user_form.n() == n_dofs,
                "The user's stabilisation must not resize its matrix.");
        for (unsigned int i = 0; i < n_dofs; ++i)
          std::copy_n(&user_form(i, 0), n_dofs, form.row(i));
      }
    else if (options.stabilization == Stabilization::diagonal)
      for (unsigned int i = 0; i < n_dofs; ++i)
        form(i, i) = std::max(1., diagonal[i]);
    else
      {
        const double scale = degree / diameter();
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
                           scale * scale * area,
                           moments.transposed(),
                           moments.rows(),
                           form.rows());
      }
  }
} // namespace dealvem::internal
