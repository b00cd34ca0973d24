#include <dealvem/numerics/error_estimator.h>

#include "grid/cells/periodic_places.h"
#include "numerics/cell_function.h"
#include "numerics/forms/diffusion_values.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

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
      /// At the Gauss points of each face: the outward flux less the boundary data, and the weight.
      std::vector<double>       fluxes, weights;
      std::vector<unsigned int> face_starts = {0};
    };

    template <int dim>
    class ResidualWorker
    {
    public:
      explicit ResidualWorker(const CheckedForm<dim> &form)
        : form(form)
        , terms(form.components[0])
        , reaction(terms.whole_reaction())
      {}

      CellResidual
      compute(const DoFCell<dim> &cell, const DistributedVector &solution)
      {
        function.reinit(cell, solution);
        LocalSpace<dim> &space = function.space;
        space.use_rule(form.n_points(space.degree));
        diffusion.evaluate(terms.diffusion, cell, space.absolute_points);
        space.set_coefficient(diffusion.mean_tensor);
        project_flux();

        // The residual f + div(flux) - b · ∇u - c u.
        std::vector<double> residual, divergence(n_lower);
        for (unsigned int b = 0; b < n_lower; ++b)
          for (unsigned int d = 0; d < dim; ++d)
            divergence[b] +=
              dot_product(space.derivatives.row(d * n_lower + b), flux[d].data(), flux[d].size());
        space.sum_at_rule(divergence.data(), n_lower, residual);
        terms.load.value_list(cell, space.absolute_points, data, cache);
        add_multiple(residual.data(), 1, data.data(), data.size());
        if (!reaction.empty())
          {
            reaction.value_list(cell, space.absolute_points, data, cache);
            space.sum_at_rule(
              function.project(space.value_projector(), 0).data(), space.n_basis, values);
            for (unsigned int q = 0; q < residual.size(); ++q)
              residual[q] -= data[q] * values[q];
          }

        if (terms.has_advection())
          {
            evaluate_advection(terms, cell, space.absolute_points, velocities, cache);
            const std::vector<double> &gradient = function.project(space.gradient_projector, 0);
            for (unsigned int d = 0; d < dim; ++d)
              {
                space.sum_at_rule(gradient.data() + d * n_lower, n_lower, values);
                for (unsigned int q = 0; q < residual.size(); ++q)
                  residual[q] -= velocities[q][d] * values[q];
              }
          }

        const double length = space.diameter() / space.degree;
        CellResidual result;
        result.square      = diffusion.mean * stabilization_energy();
        result.face_factor = length / diffusion.mean;
        for (unsigned int q = 0; q < residual.size(); ++q)
          result.square +=
            length * result.face_factor * space.rule.weights[q] * residual[q] * residual[q];
        for (const unsigned int f : cell->face_indices())
          add_face_fluxes(f, result);
        terms.for_each_flux(
          cell, [&](const unsigned int f, const FluxCondition<dim> &condition, const double share) {
            face_rule.reinit_gauss(space.cell, f, space.cell.face_degrees[f] + 1);
            double *own = result.fluxes.data() + result.face_starts[f];
            condition.load.value_list(cell, face_rule.points, data, cache);
            add_multiple(own, -share, data.data(), data.size());
            if (condition.reaction.empty())
              return;
            condition.reaction.value_list(cell, face_rule.points, data, cache);
            function.evaluate(face_rule.points, 0, values);
            for (unsigned int q = 0; q < data.size(); ++q)
              own[q] += share * data[q] * values[q];
          });
        return result;
      }

    private:
      /// The L2 projection of k ∇Π∇u_h onto P_p, which keeps a jump of k along a face out of the
      /// cell.
      void
      project_flux()
      {
        LocalSpace<dim> &space = function.space;
        n_lower                = space.n_lower;
        data.resize(space.derivatives.m());
        space.derivatives.vmult(data.data(), function.project(space.elliptic_projector, 0).data());
        std::array<std::vector<double>, dim> gradient;
        for (std::size_t d = 0; d < dim; ++d)
          space.sum_at_rule(data.data() + d * n_lower, n_lower, gradient[d]);
        values.resize(gradient[0].size());
        for (unsigned int d = 0; d < dim; ++d)
          {
            for (unsigned int q = 0; q < values.size(); ++q)
              {
                const auto k = diffusion.at(q);
                values[q]    = 0;
                for (unsigned int e = 0; e < dim; ++e)
                  values[q] += k[d][e] * gradient[e][q];
                values[q] *= space.rule.weights[q] / space.measure;
              }
            space.sum_against_basis(values, flux[d]);
          }
      }

      /// The form is applied to u_h - Π∇u_h, so that no digits cancel.
      double
      stabilization_energy()
      {
        LocalSpace<dim> &space = function.space;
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
      add_face_fluxes(const unsigned int f, CellResidual &result)
      {
        LocalSpace<dim> &space = function.space;
        face_rule.reinit_gauss(space.cell, f, space.cell.face_degrees[f] + 1);
        const Points<dim> &points = face_rule.points;
        const unsigned int n      = points.size();
        result.weights.insert(
          result.weights.end(), face_rule.weights.begin(), face_rule.weights.end());
        result.fluxes.resize(result.weights.size());
        double *own = result.fluxes.data() + result.face_starts.back();
        result.face_starts.push_back(result.fluxes.size());

        space.evaluate_basis(points, work);
        for (unsigned int d = 0; d < dim; ++d)
          {
            sum_polynomial(work, flux[d].data(), flux[d].size(), values);
            for (unsigned int q = 0; q < n; ++q)
              own[q] += face_rule.normals[q][d] * values[q];
          }
      }

      const CheckedForm<dim>              &form;
      const ScalarTerms<dim>              &terms;
      CoefficientSum<dim>                  reaction;
      CoefficientCache<dim>                cache;
      CellFunction<dim>                    function;
      DiffusionValues<dim>                 diffusion;
      unsigned int                         n_lower = 0;
      std::array<std::vector<double>, dim> flux;
      std::vector<double>                  values, data;
      std::vector<Tensor<1, dim>>          velocities;
      FaceRule<dim>                        face_rule;
      Dense                                work;
    };

    bool
    is_periodic(const std::vector<PeriodicBoundaries> &pairs, const types::boundary_id id)
    {
      return std::any_of(pairs.begin(), pairs.end(), [id](const PeriodicBoundaries &pair) {
        return id == pair.first || id == pair.second;
      });
    }

    /// The term of η² that face @p f adds to its @p cell.
    template <int dim>
    double
    face_square(const DoFCell<dim>              &cell,
                const unsigned int               f,
                const bool                       has_other_side,
                const std::vector<CellResidual> &residuals)
    {
      const CellResidual &own          = residuals[cell->index()];
      const double       *other_fluxes = nullptr;
      double              factor       = own.face_factor;
      bool                is_reversed  = false;
      if (has_other_side)
        {
          const CellResidual &other = residuals[cell->neighbor_or_periodic_neighbor(f)->index()];
          other_fluxes = other.fluxes.data() + other.face_starts[face_number_behind(*cell, f)];
          factor       = std::min(factor, other.face_factor) / 2;
          // The points follow an edge's own direction, which a periodic rotation may turn round.
          const MeshCore &mesh = *DoFAccess::storage(*cell).mesh;
          is_reversed =
            dim == 2 &&
            mesh.is_inward(mesh.offsets[cell->index()] + f) ==
              mesh.is_inward(mesh.offsets[cell->neighbor_or_periodic_neighbor(f)->index()] +
                             face_number_behind(*cell, f));
        }
      double square = 0;
      for (unsigned int k = own.face_starts[f], q = 0; k < own.face_starts[f + 1]; ++k, ++q)
        square += own.weights[k] *
                  std::pow(own.fluxes[k] +
                             (other_fluxes != nullptr ?
                                other_fluxes[is_reversed ? own.face_starts[f + 1] - 1 - k : q] :
                                0),
                           2);
      return factor * square;
    }
  } // namespace

  template <int dim>
  void
  estimate(const PolygonalDoFHandler<dim> &dof_handler,
           const FormArgument<dim>        &form,
           const ConstVectorView          &solution,
           Vector<double>                 &indicators)
  {
    const CheckedForm<dim> checked(dof_handler, form);
    require(checked.is_scalar && !checked.components[0].diffusion.empty() &&
              checked.workers.empty(),
            "The residual estimator needs a scalar form with add_diffusion() and without "
            "add_cell_term(). VEMKellyErrorEstimator takes any problem.");
    require(DoFAccess::storage(dof_handler).is_conforming(),
            "The residual estimator does not see the jumps of ",
            dof_handler.get_fe().get_name(),
            '.');
    for (const PeriodicBoundaries &pair : checked.periodic)
      require(dim == 2 || !is_rotation(pair),
              "In 3D, the residual estimator does not see the jumps across periodic boundaries "
              "that differ by a rotation.");
    const DistributedVector   vector = ghosted_copy(dof_handler, solution);
    const MeshCore           &mesh   = *DoFAccess::storage(dof_handler).mesh;
    std::vector<CellResidual> residuals(mesh.n_cells());
    collectively(mesh.communicator, [&] {
      parallel_loop(mesh.n_cells(),
                    ResidualWorker(checked),
                    [&](const unsigned int cell, ResidualWorker<dim> &worker) {
                      residuals[cell] = worker.compute(dof_handler.cell(cell), vector);
                    });
    });

    indicators.reinit(mesh.n_cells());
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int c, int) {
      const DoFCell<dim> cell   = dof_handler.cell(c);
      double             square = residuals[c].square;
      for (const unsigned int f : cell->face_indices())
        if (const types::boundary_id id = condition_id(cell, f); is_periodic(checked.periodic, id))
          square += cell->has_periodic_neighbor(f) ? face_square(cell, f, true, residuals) : 0;
        else if (checked.components[0].dirichlet_ids.count(id) == 0)
          square += face_square(cell, f, !cell->at_boundary(f), residuals);
      indicators[c] = std::sqrt(square);
    });
  }

  template void
  estimate(const PolygonalDoFHandler<2> &,
           const VEMForm<2> &,
           const ConstVectorView &,
           Vector<double> &);
  template void
  estimate(const PolygonalDoFHandler<3> &,
           const VEMForm<3> &,
           const ConstVectorView &,
           Vector<double> &);

} // namespace dealvem::VEMErrorEstimator
