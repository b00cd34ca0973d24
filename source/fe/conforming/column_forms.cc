#include "base/instantiation.h"
#include "fe/conforming/column_forms.h"
#include "fe/nodal_traces.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    /// The remainders at the Gauss points on both ends of a piece of a column, a row for each.
    template <int dim>
    class ColumnEnds
    {
    public:
      void
      reinit(LocalSpace<dim> &space, const unsigned int index, const unsigned int n)
      {
        const auto &piece = space.columns.pieces[index];
        evaluate(space, piece.bottom, piece.on_bottom, n, End::bottom, bottom);
        evaluate(space, piece.top, piece.on_top, n, End::top, top);
      }

      Dense bottom, top;

    private:
      enum class End
      {
        bottom,
        top
      };

      void
      evaluate(LocalSpace<dim>              &space,
               const unsigned int            face,
               [[maybe_unused]] const Patch &patch,
               const unsigned int            n,
               [[maybe_unused]] const End    end,
               Dense                        &remainders)
      {
        bool runs_back = false;
        if constexpr (dim == 2)
          {
            rule.reinit(space.cell, face, gauss_rule(n));
            runs_back = rule.is_reversed == (end == End::bottom);
          }
        else
          rule.reinit(space.cell, face, {patch}, gauss_rule(n));
        get_nodal_traces(space.cell, rule, nodal);
        const Dense &traces = nodal.values;
        if (runs_back)
          std::reverse(rule.points.begin(), rule.points.end());
        space.evaluate_basis(rule.points, basis);
        remainders.resize(traces.m(), space.n_dofs);
        kernels().multiply(Product::assign,
                           traces.m(),
                           space.n_dofs,
                           space.n_basis,
                           -1,
                           basis.transposed(),
                           space.elliptic_projector.rows(),
                           remainders.rows());
        for (unsigned int q = 0; q < traces.m(); ++q)
          for (unsigned int k = 0; k < traces.n(); ++k)
            remainders(q, nodal.nodes[k]) += traces(runs_back ? traces.m() - 1 - q : q, k);
      }

      FaceRule<dim> rule;
      FaceTraces    nodal;
      Dense         basis;
    };

    template <int dim>
    ColumnEnds<dim> &
    column_ends()
    {
      thread_local ColumnEnds<dim> ends;
      return ends;
    }
  } // namespace

  template <int dim>
  void
  add_column_stabilization(LocalSpace<dim> &space, const double factor, Dense &matrix)
  {
    ColumnEnds<dim>   &ends = column_ends<dim>();
    const unsigned int n =
      *std::max_element(space.cell.face_degrees.begin(), space.cell.face_degrees.end()) + 1;
    typename CellShape<dim>::Rule middle, lower;
    for (unsigned int index = 0; index < space.columns.pieces.size(); ++index)
      {
        ends.reinit(space, index, n);
        middle.points.clear();
        lower.points.clear();
        middle.add(space.columns.patches[index], gauss_rule(n), gauss_rule(1));
        lower.add(space.columns.patches[index], gauss_rule(n), {{0.}, {1.}});
        for (unsigned int q = 0; q < middle.points.size(); ++q)
          {
            // Round-off leaves pieces without height along an edge where the top meets the bottom.
            const double height = std::max(
              2 * (space.anisotropy.whitening * (middle.points[q] - lower.points[q])).norm(), 1e-6);
            const double scale = std::sqrt(middle.weights[q]) / height;
            for (unsigned int i = 0; i < space.n_dofs; ++i)
              ends.top(q, i) = scale * (ends.top(q, i) - ends.bottom(q, i));
          }
        matrix.add_symmetric_product(factor * space.anisotropy.eigenvalues[0], ends.top, ends.top);
      }
  }

  template <int dim>
  void
  get_column_values(LocalSpace<dim> &space, Dense &values)
  {
    const Dense       &basis = space.basis_at_rule();
    const unsigned int n = space.n_points_along_data_rule(), n_dofs = space.n_dofs;
    values.set_product(basis.n(), space.n_basis, basis.transposed(), space.elliptic_projector);
    ColumnEnds<dim> &ends = column_ends<dim>();
    for (unsigned int index = 0, q = 0; index < space.columns.pieces.size(); ++index)
      {
        ends.reinit(space, index, n);
        for (unsigned int k = 0; k < ends.top.m(); ++k)
          for (const double t : gauss_rule(dim == 2 ? n : n + 1).points)
            {
              add_multiple(values.row(q), 1 - t, ends.bottom.row(k), n_dofs);
              add_multiple(values.row(q++), t, ends.top.row(k), n_dofs);
            }
      }

    std::vector<double> defect;
    for (unsigned int a = 0; a < space.n_moments; ++a)
      {
        defect.assign(space.value_projector().row(a), space.value_projector().row(a) + n_dofs);
        for (unsigned int q = 0; q < values.m(); ++q)
          add_multiple(defect.data(),
                       -space.rule.weights[q] / space.measure * basis(a, q),
                       values.row(q),
                       n_dofs);
        for (unsigned int q = 0; q < values.m(); ++q)
          add_multiple(values.row(q), basis(a, q), defect.data(), n_dofs);
      }
  }

  DEALVEM_INSTANTIATE(add_column_stabilization);
  DEALVEM_INSTANTIATE(get_column_values);
} // namespace dealvem::internal
