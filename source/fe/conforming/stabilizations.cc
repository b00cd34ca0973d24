#include "base/errors.h"
#include "base/instantiation.h"
#include "fe/conforming/column_forms.h"
#include "fe/conforming/plate_forms.h"
#include "fe/conforming/shape_weights.h"
#include "fe/conforming/stabilizations.h"
#include "fe/nodal_traces.h"

namespace dealvem::internal
{
  namespace
  {
    /// For a polygon with several columns. The remainder must not change along a side, which runs
    /// across the cell.
    void
    add_side_stabilization(LocalSpace<2> &space, const double factor, Dense &matrix)
    {
      get_round_weights(space, space.anisotropy, factor * space.anisotropy.mean, space.weights);
      const Dense &remainder = space.compute_remainder(space.elliptic_projector, space.n_dofs);
      thread_local FaceDoFs<2> side;
      thread_local Dense       changes;
      for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
        if (!space.columns.is_end(f))
          {
            space.element().get_face_dofs(space.cell, f, side);
            const std::vector<unsigned int> &nodes = side.nodes;
            changes.set_zero(nodes.size(), space.n_dofs);
            for (unsigned int k = 0; k < nodes.size(); ++k)
              for (const unsigned int node : nodes)
                add_multiple(changes.row(k),
                             (node == nodes[k] ? 1 : 0) - 1. / nodes.size(),
                             remainder.row(node),
                             space.n_dofs);
            matrix.add_symmetric_product(space.weights[0], changes, changes);
          }
    }

    template <int dim>
    void
    get_user_form(LocalSpace<dim> &space, Dense &form)
    {
      const unsigned int         n = space.n_dofs;
      dealii::FullMatrix<double> entries(n, n);
      space.weigh_by_consistency();
      space.cell.fe->get_options().user_stabilization({space.cell.vertices,
                                                       space.degree,
                                                       space.n_boundary_dofs,
                                                       space.measure,
                                                       space.diameter(),
                                                       space.weights},
                                                      entries);
      require(entries.m() == n && entries.n() == n,
              "The user's stabilisation must not resize its matrix.");
      form.set_zero(n, n);
      for (unsigned int i = 0; i < n; ++i)
        std::copy_n(&entries(i, 0), n, form.row(i));
    }

    /// See Stabilization::auxiliary.
    template <int dim>
    void
    get_auxiliary_form(LocalSpace<dim> &space, Dense &form)
    {
      const double               scale = space.degree / space.diameter();
      thread_local FaceRule<dim> rule;
      thread_local FaceTraces    traces;
      form.set_zero(space.n_dofs, space.n_dofs);
      for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
        {
          rule.reinit_gauss(space.cell, f, space.cell.face_degrees[f] + 1);
          get_nodal_traces(space.cell, rule, traces);
          for (unsigned int q = 0; q < rule.points.size(); ++q)
            for (unsigned int k = 0; k < traces.nodes.size(); ++k)
              for (unsigned int l = 0; l < traces.nodes.size(); ++l)
                form(traces.nodes[k], traces.nodes[l]) +=
                  scale * rule.weights[q] * traces.values(q, k) * traces.values(q, l);
        }
      const Dense &moments = space.value_projector();
      kernels().multiply(Product::add,
                         space.n_dofs,
                         space.n_dofs,
                         space.n_moments,
                         scale * scale * space.measure,
                         moments.transposed(),
                         moments.rows(),
                         form.rows());
    }

    /// For the stabilisations that are given as a matrix S(φ_i, φ_j).
    template <int dim>
    void
    add_form_of_remainders(LocalSpace<dim> &space, const double factor, Dense &matrix)
    {
      const VEMOptions<dim> &options = space.cell.fe->get_options();
      thread_local Dense     form, product;
      if (options.user_stabilization)
        get_user_form(space, form);
      else if (options.stabilization == Stabilization::auxiliary)
        get_auxiliary_form(space, form);
      else
        {
          choose_weights(space, 1);
          form.set_zero(space.n_dofs, space.n_dofs);
          for (unsigned int i = 0; i < space.n_dofs; ++i)
            form(i, i) = space.weights[i];
        }
      const Dense &remainder = space.compute_remainder(space.elliptic_projector, space.n_dofs);
      product.set_product(space.n_dofs, space.n_dofs, form.plain(), remainder);
      matrix.add_symmetric_product(factor, remainder, product);
    }

    /// Add @p weight Σ dof_i(u - Πu) dof_i(v - Πv) over i < @p n.
    template <int dim>
    void
    add_equal_weights(LocalSpace<dim>   &space,
                      const Dense       &projector,
                      const unsigned int n,
                      const double       weight,
                      Dense             &matrix)
    {
      const Dense &remainder = space.compute_remainder(projector, n);
      matrix.add_symmetric_product(weight, remainder, remainder);
    }
  } // namespace

  template <int dim>
  void
  add_chosen_stabilization(LocalSpace<dim> &space, const double factor, Dense &matrix)
  {
    if constexpr (dim == 3)
      {
        if (is_plate(space))
          return add_plate_stabilization(space, factor, matrix);
      }
    else if (has_several_columns(space))
      {
        add_round_stabilization(space, factor * space.anisotropy.eigenvalues[1], matrix);
        add_side_stabilization(space, factor, matrix);
        return add_column_stabilization(space, factor, matrix);
      }
    if (space.is_shape_aware())
      return add_round_stabilization(space, factor * space.anisotropy.mean, matrix);
    const VEMOptions<dim> &options = space.cell.fe->get_options();
    if (dim == 3 && !options.user_stabilization)
      {
        choose_weights(space, factor);
        return space.add_weighted_remainder(space.elliptic_projector, matrix);
      }
    if (options.stabilization == Stabilization::dof_by_dof && !options.user_stabilization)
      return add_equal_weights(space, space.elliptic_projector, space.n_dofs, factor, matrix);
    add_form_of_remainders(space, factor, matrix);
  }

  template <int dim>
  void
  add_round_stabilization(LocalSpace<dim> &space, const double eigenvalue, Dense &matrix)
  {
    get_round_weights(space, space.anisotropy, eigenvalue, space.weights);
    if (dim == 3)
      space.add_weighted_remainder(space.elliptic_projector, matrix);
    else
      add_equal_weights(space, space.elliptic_projector, space.n_dofs, space.weights[0], matrix);
  }

  template <int dim>
  void
  add_boundary_mass(LocalSpace<dim> &space, const double factor, Dense &matrix)
  {
    // A node stands for its share of a boundary layer of width h / p². With the usual weight |E|, a
    // dominant mass matrix takes four times the iterations at p = 8, and errors are larger.
    const double weight =
      factor * space.measure / (space.n_boundary_dofs * space.degree * space.degree);
    // The moments of v - Π⁰v are zero.
    if constexpr (dim == 2)
      add_equal_weights(space, space.value_projector(), space.n_boundary_dofs, weight, matrix);
    else
      {
        // Nodes weigh against each other as in the stiffness, which halves the iterations at p = 3.
        std::vector<double> &weights = space.weights;
        get_balanced_weights(
          space, space.is_shape_aware() ? space.anisotropy.spans : identity<3>(), weights);
        weights.resize(space.n_boundary_dofs);
        std::transform(weights.begin(),
                       weights.end(),
                       weights.begin(),
                       [scale = weight / weights[0]](const double own) { return scale * own; });
        space.add_weighted_remainder(space.value_projector(), matrix);
      }
  }

  template <int dim>
  void
  choose_weights(LocalSpace<dim> &space, const double factor)
  {
    const Stabilization  kind    = space.cell.fe->get_options().stabilization;
    std::vector<double> &weights = space.weights;
    if (kind == Stabilization::shape_aware)
      get_round_weights(space, space.anisotropy, space.anisotropy.mean, weights);
    else if (kind != Stabilization::weighted)
      {
        weights.assign(space.n_dofs, 0.);
        if (kind == Stabilization::diagonal)
          space.weigh_by_consistency();
        const double least = dim == 2 ? 1 : space.diameter();
        for (double &weight : weights)
          weight = std::max(weight, least);
      }
    else if constexpr (dim == 3)
      get_balanced_weights(space, identity<3>(), weights);
    for (double &weight : weights)
      weight *= factor;
  }

  DEALVEM_INSTANTIATE(add_chosen_stabilization);
  DEALVEM_INSTANTIATE(add_round_stabilization);
  DEALVEM_INSTANTIATE(add_boundary_mass);
  DEALVEM_INSTANTIATE(choose_weights);
} // namespace dealvem::internal
