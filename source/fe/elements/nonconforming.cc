// FE_NonconformingVEM. A face of degree p has orthogonal polynomials m_α that span P_{p-1}, and a
// function's projection onto these is Σ dof_α(v) m_α.

#include <dealvem/fe/fe_nonconforming_vem.h>

#include "base/errors.h"
#include "fe/local_space.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    /// The m_α of one face, at the points of a rule.
    template <int dim>
    struct FacePolynomials
    {
      /// In 2D they are the Lagrange polynomials of the Gauss points, in the cell's direction.
      void
      reinit(const CellDescription<dim> &cell, const FaceRule<dim> &rule)
      {
        const DoFLayout   &layout = layout_of(*cell.fe);
        const unsigned int n      = layout.n_nodes(dim - 1, cell.face_degrees[rule.face]);
        first_node                = 0;
        for (unsigned int f = 0; f < rule.face; ++f)
          first_node += layout.n_nodes(dim - 1, cell.face_degrees[f]);
        if constexpr (dim == 2)
          {
            const std::vector<double> &nodes = gauss_rule(n).points;
            mean_squares                     = gauss_rule(n).weights;
            values.resize(n, rule.points.size());
            for (unsigned int a = 0; a < n; ++a)
              for (unsigned int q = 0; q < values.n(); ++q)
                values(a, q) = lagrange_value(
                  nodes, DoFLayout::oriented_node(a, n, rule.is_reversed), rule.line.points[q]);
          }
        else
          {
            thread_local FaceSpace space;
            mean_squares.assign(n, 1.);
            space.reinit(cell, rule.face, rule.frame, rule.polygon);
            space.evaluate(cell, rule, n, values);
          }
      }

      /// The weight of point @p q in dof_α.
      double
      dof_weight(const FaceRule<dim> &rule, const unsigned int a, const unsigned int q) const
      {
        return rule.mean_weight(q) * values(a, q) / mean_squares[a];
      }

      /// The cell's node that belongs to m_0.
      unsigned int first_node = 0;
      /// Entry (α, q) is m_α at point q.
      Dense               values;
      std::vector<double> mean_squares;
    };

    /// Coarsening joins two halves of an edge, on which a function jumps. A plain Gauss rule would
    /// miss their moments, and that error grows from one transfer of a solution to the next.
    LineRule
    on_both_halves(const LineRule &line)
    {
      LineRule halves;
      for (const double start : {0., 0.5})
        for (unsigned int q = 0; q < line.points.size(); ++q)
          {
            halves.points.push_back(start + line.points[q] / 2);
            halves.weights.push_back(line.weights[q] / 2);
          }
      return halves;
    }

    /// Add Σ_F ∫_F density(n) Π_F(u - Π⁰u) Π_F(v - Π⁰v). With Π⁰ in place of Π∇, that also holds
    /// the cell's moments.
    template <int dim, typename Density>
    void
    add_face_remainders(LocalSpace<dim> &space, const Density &density, Dense &matrix)
    {
      thread_local FaceRule<dim>        rule;
      thread_local FacePolynomials<dim> face;
      space.weights.clear();
      for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
        {
          rule.reinit_gauss(space.cell, f, 1);
          face.reinit(space.cell, rule);
          double integral = 0;
          for (unsigned int q = 0; q < rule.points.size(); ++q)
            integral += rule.weights[q] * density(rule.normals[q]);
          for (const double mean_square : face.mean_squares)
            space.weights.push_back(integral * mean_square);
        }
      space.add_weighted_remainder(space.value_projector(), matrix);
    }

    /// On a curved face, a polynomial's flux is no polynomial, so the gradient projector G misses
    /// the derivatives ∇ of the basis. G += (∇ - G D) D⁺ mends that, with the basis' DoFs D.
    /// Otherwise a rotation has energy, and a thin arch locks.
    void
    reproduce_polynomials(BasisTables &tables)
    {
      thread_local Dense gram, inverse, defect;
      const Dense       &dofs      = tables.dofs_of_basis;
      Dense             &gradients = tables.gradient_projector;
      gram.set_product(tables.n_basis, tables.n_dofs, dofs.transposed(), dofs);
      require(kernels().cholesky(tables.n_basis, gram.rows()),
              "A curved cell is too thin for degree ",
              tables.degree,
              " in double precision.");
      inverse.set_zero(tables.n_basis, tables.n_dofs);
      for (unsigned int a = 0; a < tables.n_basis; ++a)
        for (unsigned int i = 0; i < tables.n_dofs; ++i)
          inverse(a, i) = dofs(i, a);
      kernels().solve_transposed(tables.n_basis, tables.n_dofs, gram.rows(), inverse.rows());
      kernels().solve(tables.n_basis, tables.n_dofs, gram.rows(), inverse.rows());
      defect.copy_from(tables.derivatives);
      kernels().multiply(Product::add,
                         defect.m(),
                         tables.n_basis,
                         tables.n_dofs,
                         -1,
                         gradients.plain(),
                         dofs.rows(),
                         defect.rows());
      kernels().multiply(Product::add,
                         defect.m(),
                         tables.n_dofs,
                         tables.n_basis,
                         1,
                         defect.plain(),
                         inverse.rows(),
                         gradients.rows());
    }

    template <int dim>
    class NonconformingElement : public Element<dim>
    {
    public:
      NonconformingElement()
        : Element<dim>({"FE_NonconformingVEM", 4, 1, Continuity::in_moments})
      {}

      unsigned int
      n_nodes(const unsigned int d, const unsigned int degree) const override
      {
        // As many as the conforming element has inside a cell, and inside a face of one degree
        // more.
        return d + 1 < dim ? 0 : n_conforming_nodes(d, d == dim ? degree : degree + 1);
      }

      // By parts, (∇v, q_b) = ∮ v q_b n - (v, ∇q_b), and on a face q_b sees only the projection of
      // v.
      void
      compute_projectors(LocalSpace<dim> &space) const override
      {
        thread_local FaceRule<dim>        rule;
        thread_local FacePolynomials<dim> face;
        thread_local Dense                basis;
        space.start(dim, space.degree, space.cell.n_nodes() - space.n_moments);
        space.gradient_projector.set_zero(dim * space.n_lower, space.n_dofs);
        double surface = 0;
        for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
          {
            rule.reinit_gauss(space.cell, f, space.cell.face_degrees[f] + 1);
            face.reinit(space.cell, rule);
            space.evaluate_basis(rule, basis);
            surface += std::accumulate(rule.weights.begin(), rule.weights.end(), 0.);
            for (unsigned int a = 0, node = face.first_node; a < face.values.m(); ++a, ++node)
              {
                std::fill(space.dofs_of_basis.row(node), space.dofs_of_basis.row(node + 1), 0.);
                for (unsigned int q = 0; q < rule.points.size(); ++q)
                  {
                    const double weight = rule.weights[q] * face.values(a, q);
                    space.boundary_means[node] += weight;
                    for (unsigned int b = 0; b < space.n_basis; ++b)
                      space.dofs_of_basis(node, b) += face.dof_weight(rule, a, q) * basis(b, q);
                    for (unsigned int d = 0; d < dim; ++d)
                      for (unsigned int b = 0; b < space.n_lower; ++b)
                        space.gradient_projector(d * space.n_lower + b, node) +=
                          weight / space.measure * rule.normals[q][d] * basis(b, q);
                  }
              }
          }
        for (double &mean : space.boundary_means)
          mean /= surface;
        space.fill_moment_columns();
        if (space.cell.is_curved())
          reproduce_polynomials(space);
        space.complete_projectors();
      }

      void
      get_face_dofs(const CellDescription<dim> &cell,
                    const unsigned int          f,
                    FaceDoFs<dim>              &dofs) const override
      {
        thread_local FaceRule<dim>        rule;
        thread_local FacePolynomials<dim> face;
        rule.reinit_gauss(cell, f, cell.face_degrees[f] + 2);
        if constexpr (dim == 2)
          rule.reinit(cell, f, on_both_halves(rule.line));
        face.reinit(cell, rule);
        const unsigned int n = face.values.m();
        dofs.points          = rule.points;
        dofs.n_point_values  = 0;
        dofs.nodes.resize(n);
        std::iota(dofs.nodes.begin(), dofs.nodes.end(), face.first_node);
        dofs.moments.resize(n, rule.points.size());
        for (unsigned int a = 0; a < n; ++a)
          for (unsigned int q = 0; q < rule.points.size(); ++q)
            dofs.moments(a, q) = face.dof_weight(rule, a, q);

        dofs.supports.clear();
        if constexpr (dim == 2)
          rule.reinit(cell, f, gauss_rule(n));
        for (unsigned int a = 0; a < n; ++a)
          if constexpr (dim == 2)
            dofs.supports.push_back(
              {rule.points[DoFLayout::oriented_node(a, n, rule.is_reversed)]});
          else
            dofs.supports.push_back(
              {rule.frame.origin + rule.frame.lifted(rule.frame.centroid), a + 1});
      }

      // Π⁰v, with the moments on the face that the DoFs give.
      void
      get_traces(LocalSpace<dim>     &space,
                 const FaceRule<dim> &rule,
                 FaceTraces          &traces) const override
      {
        thread_local FacePolynomials<dim> face;
        Element<dim>::get_traces(space, rule, traces);
        face.reinit(space.cell, rule);
        const Dense &remainder =
          space.compute_remainder(space.value_projector(), face.first_node + face.values.m());
        kernels().multiply(Product::add,
                           rule.points.size(),
                           space.n_dofs,
                           face.values.m(),
                           1,
                           face.values.transposed(),
                           remainder.rows(face.first_node),
                           traces.values.rows());
      }

      // The remainder falls to zero over the cell's depth behind the face.
      void
      add_stabilization(LocalSpace<dim> &space, const double factor, Dense &matrix) const override
      {
        const CellAnisotropy<dim> &anisotropy = space.anisotropy;
        const auto                 density    = [&](const dealii::Tensor<1, dim> &normal) {
          return factor * (normal * anisotropy.coefficient * normal) /
                 anisotropy.spread_along(normal);
        };
        add_face_remainders(space, density, matrix);
      }

      // A face stands for a layer whose depth falls as 1 / p².
      void
      add_reaction_stabilization(LocalSpace<dim> &space,
                                 const double     factor,
                                 Dense           &matrix) const override
      {
        const auto density = [&](const dealii::Tensor<1, dim> &normal) {
          return factor * space.anisotropy.spread_along(normal) / (space.degree * space.degree);
        };
        add_face_remainders(space, density, matrix);
      }
    };

    template <int dim>
    const NonconformingElement<dim> nonconforming_element;
  } // namespace
} // namespace dealvem::internal

namespace dealvem
{
  template <int dim>
  FE_NonconformingVEM<dim>::FE_NonconformingVEM(const unsigned int degree,
                                                const unsigned int n_components)
    : FE_VEM<dim>(internal::nonconforming_element<dim>, degree, n_components)
  {}

  template class FE_NonconformingVEM<2>;
  template class FE_NonconformingVEM<3>;
} // namespace dealvem
