#include <dealvem/numerics/error_estimator.h>

#include "base/function_values.h"
#include "equations/diffusion_assembly.h"
#include "grid/distribution.h"
#include "numerics/cell_function.h"
#include "parallel/parallel_loop.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::VEMErrorEstimator
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// What a cell finds on its own.
    struct CellResidual
    {
      /// The cell's terms of η², and (h/p) / κ.
      double square = 0, face_factor = 0;
      /// At the Gauss points of each face: the outward flux, less the boundary data.
      std::vector<double> fluxes;
    };

    class ResidualWorker
    {
    public:
      explicit ResidualWorker(const DiffusionEquation<2> &equation)
        : equation(equation)
      {}

      CellResidual
      compute(const DoFCell &cell, const DistributedVector &solution)
      {
        function.reinit(cell, solution);
        LocalSpace &space = function.space;
        space.use_rule(space.degree + 2);
        const CellCoefficients on_cell(equation, cell->material_id());
        diffusion.evaluate(on_cell, space.absolute_points);
        project_flux();

        // The residual f + div(flux) - c u.
        std::vector<double> residual, divergence(n_lower);
        for (unsigned int b = 0; b < n_lower; ++b)
          for (unsigned int d = 0; d < 2; ++d)
            divergence[b] +=
              dot_product(space.derivatives.row(d * n_lower + b), flux[d].data(), flux[d].size());
        sum_polynomial(space.basis_at_rule, divergence.data(), n_lower, residual);
        if (on_cell.rhs != nullptr)
          {
            finite_values(*on_cell.rhs, "right-hand side", space.absolute_points, data);
            add_multiple(residual.data(), 1, data.data(), data.size());
          }
        if (on_cell.reaction != nullptr)
          {
            finite_values(*on_cell.reaction, "reaction coefficient", space.absolute_points, data);
            sum_polynomial(space.basis_at_rule,
                           function.project(space.value_projector(), 0).data(),
                           space.basis_at_rule.m(),
                           values);
            for (unsigned int q = 0; q < residual.size(); ++q)
              residual[q] -= data[q] * values[q];
          }

        const double length = diameter(space.polygon) / space.degree;
        CellResidual result = {
          diffusion.mean * stabilization_energy(), length / diffusion.mean, {}};
        for (unsigned int q = 0; q < residual.size(); ++q)
          result.square +=
            length * result.face_factor * space.rule.weights[q] * residual[q] * residual[q];
        for (const unsigned int f : cell->face_indices())
          add_face_fluxes(f, FluxCondition(equation, cell, f), result.fluxes);
        return result;
      }

    private:
      /// The L2 projection of k ∇Π∇u_h onto P_p, which keeps a jump of k along a face out of the
      /// cell.
      void
      project_flux()
      {
        const LocalSpace &space = function.space;
        n_lower                 = space.derivatives.m() / 2;
        data.resize(space.derivatives.m());
        space.derivatives.vmult(data.data(), function.project(space.elliptic_projector, 0).data());
        std::array<std::vector<double>, 2> gradient;
        for (std::size_t d = 0; d < 2; ++d)
          sum_polynomial(space.basis_at_rule, data.data() + d * n_lower, n_lower, gradient[d]);
        values.resize(gradient[0].size());
        for (unsigned int d = 0; d < 2; ++d)
          {
            for (unsigned int q = 0; q < values.size(); ++q)
              values[q] = space.rule.weights[q] / space.area *
                          (diffusion.tensors[q][d] * Point2(gradient[0][q], gradient[1][q]));
            flux[d].resize(space.basis_at_rule.m());
            space.basis_at_rule.vmult(flux[d].data(), values.data());
          }
      }

      /// The form is applied to u_h - Π∇u_h, so that no digits cancel.
      double
      stabilization_energy()
      {
        LocalSpace &space = function.space;
        values.resize(space.n_dofs);
        space.dofs_of_basis.vmult(values.data(),
                                  function.project(space.elliptic_projector, 0).data());
        add_multiple(values.data(), -1, function.dofs.data(), values.size());
        work.set_zero(space.n_dofs, space.n_dofs);
        space.add_stabilization(1, work);
        double energy = 0;
        for (unsigned int i = 0; i < space.n_dofs; ++i)
          energy +=
            values[i] * (2 * dot_product(work.row(i), values.data(), i) + work(i, i) * values[i]);
        return std::max(energy, 0.);
      }

      void
      add_face_fluxes(const unsigned int   f,
                      const FluxCondition &condition,
                      std::vector<double> &fluxes)
      {
        LocalSpace        &space = function.space;
        const unsigned int n     = space.cell.face_degrees[f] + 1;
        get_face_points(space.cell.vertices, f, n, points);
        space.evaluate_basis(points, work);
        const Vector2 normal =
          scaled_normal(space.polygon[f], space.polygon[next_of(f, space.polygon.size())]);
        fluxes.resize(fluxes.size() + n);
        double *own = fluxes.data() + fluxes.size() - n;
        for (unsigned int d = 0; d < 2; ++d)
          {
            sum_polynomial(work, flux[d].data(), flux[d].size(), values);
            add_multiple(own, normal[d] / normal.norm(), values.data(), n);
          }
        if (condition.value != nullptr)
          {
            finite_values(*condition.value, condition.value_name(), points, data);
            add_multiple(own, -condition.share, data.data(), n);
          }
        if (condition.coefficient != nullptr)
          {
            finite_values(*condition.coefficient, "Robin coefficient", points, data);
            function.evaluate(points, 0, values);
            for (unsigned int q = 0; q < n; ++q)
              own[q] += condition.share * data[q] * values[q];
          }
      }

      const DiffusionEquation<2>        &equation;
      CellFunction                       function;
      DiffusionValues                    diffusion;
      unsigned int                       n_lower = 0;
      std::array<std::vector<double>, 2> flux;
      std::vector<double>                values, data;
      std::vector<Point2>                points;
      Dense                              work;
    };

    bool
    has_flux_condition(const DiffusionEquation<2> &equation, const types::boundary_id id)
    {
      return equation.dirichlet.count(id) == 0 &&
             std::none_of(equation.periodic.begin(),
                          equation.periodic.end(),
                          [id](const PeriodicBoundaries &pair) {
                            return id == pair.first || id == pair.second;
                          });
    }

    /// Where the fluxes of the face on @p edge start among those of @p cell.
    unsigned int
    flux_start(const DoFCell &cell, const unsigned int edge)
    {
      unsigned int start = 0;
      for (unsigned int f = 0; f < cell->n_faces() && cell->face(f)->index() != edge; ++f)
        start += cell->face_degree(f) + 1;
      return start;
    }
  } // namespace

  template <int dim>
  void
  estimate(const PolygonalDoFHandler<dim> &dof_handler,
           const DiffusionEquation<dim>   &equation,
           const ConstVectorView          &solution,
           Vector<double>                 &indicators)
  {
    check_equation(dof_handler, equation);
    const DistributedVector   vector = ghosted_copy(dof_handler, solution);
    const MeshStorage        &mesh   = *DoFAccess::storage(dof_handler).mesh;
    std::vector<CellResidual> residuals(mesh.n_cells());
    collectively(mesh.communicator, [&] {
      parallel_loop(mesh.n_cells(),
                    ResidualWorker(equation),
                    [&](const unsigned int cell, ResidualWorker &worker) {
                      residuals[cell] = worker.compute(dof_handler.cell(cell), vector);
                    });
    });

    indicators.reinit(mesh.n_cells());
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int c, int) {
      const DoFCell cell   = dof_handler.cell(c);
      double        square = residuals[c].square;
      for (const unsigned int f : cell->face_indices())
        if (const auto face = cell->face(f); has_flux_condition(equation, condition_id(cell, f)))
          {
            const unsigned int n   = cell->face_degree(f) + 1;
            const double      *own = residuals[c].fluxes.data() + flux_start(cell, face->index());
            // The neighbor runs through the points the other way.
            const double *other  = face->at_boundary() ?
                                     nullptr :
                                     residuals[cell->neighbor(f)->index()].fluxes.data() +
                                      flux_start(cell->neighbor(f), face->index());
            const double  factor = other == nullptr ?
                                     residuals[c].face_factor :
                                     std::min(residuals[c].face_factor,
                                             residuals[cell->neighbor(f)->index()].face_factor) /
                                      2;
            for (unsigned int q = 0; q < n; ++q)
              square += factor * face->measure() * gauss_rule(n).weights[q] *
                        std::pow(own[q] + (other != nullptr ? other[n - 1 - q] : 0), 2);
          }
      indicators[c] = std::sqrt(square);
    });
  }

  template <int dim>
  void
  coefficient_decay(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &solution,
                    Vector<double>                 &decay)
  {
    const DistributedVector vector = ghosted_copy(dof_handler, solution);
    decay.reinit(dof_handler.get_triangulation().n_active_cells());
    collectively(dof_handler.get_communicator(), [&] {
      parallel_loop(dof_handler.get_triangulation().n_locally_owned_active_cells(),
                    CellFunction(),
                    [&](const unsigned int cell, CellFunction &function) {
                      function.reinit(dof_handler.cell(cell), vector);
                      const unsigned int  degree = function.space.degree;
                      std::vector<double> squares(degree + 1);
                      for (unsigned int c = 0; c < function.space.cell.fe->n_components(); ++c)
                        {
                          const double *coefficient =
                            function.project(function.space.value_projector(), c).data();
                          for (unsigned int k = 0; k <= degree; coefficient += ++k)
                            squares[k] += dot_product(coefficient, coefficient, k + 1);
                        }
                      // Two degrees at once, so that a symmetric function's missing degrees do not
                      // count.
                      const unsigned int span = std::min(degree - 1, 2U);
                      if (span > 0 && squares[degree] > 0)
                        decay[cell] = std::min(
                          1., std::pow(squares[degree] / squares[degree - span], 0.5 / span));
                    });
    });
  }

  template <int dim>
  void
  choose_p_over_h(const PolygonalDoFHandler<dim> &dof_handler,
                  const Vector<double>           &decay,
                  const double                    threshold)
  {
    require_on_all_ranks(dof_handler.get_communicator(),
                         decay.size() == dof_handler.get_triangulation().n_active_cells(),
                         "There are ",
                         decay.size(),
                         " decay factors for ",
                         dof_handler.get_triangulation().n_active_cells(),
                         " cells.");
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned() && cell->refine_flag_set() && decay[cell->index()] < threshold &&
          cell->active_fe_index() + 1 < dof_handler.get_fe_collection().size())
        {
          cell->clear_refine_flag();
          cell->set_active_fe_index(cell->active_fe_index() + 1);
        }
  }

  template void
  estimate(const PolygonalDoFHandler<2> &,
           const DiffusionEquation<2> &,
           const ConstVectorView &,
           Vector<double> &);
  template void
  coefficient_decay(const PolygonalDoFHandler<2> &, const ConstVectorView &, Vector<double> &);
  template void
  choose_p_over_h(const PolygonalDoFHandler<2> &, const Vector<double> &, double);
} // namespace dealvem::VEMErrorEstimator
