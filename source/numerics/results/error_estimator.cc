#include <deal.II/numerics/rtree.h>

#include <dealvem/numerics/error_estimator.h>

#include "base/instantiation.h"
#include "grid/cells/periodic_places.h"
#include "grid/periodic/periodic_sides.h"
#include "numerics/results/cell_residual.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The @p n components at point @p k of a @p residual.
    Vector3
    flux_at(const CellResidual &residual, const unsigned int k, const std::size_t n)
    {
      Vector3 flux;
      for (unsigned int c = 0; c < n; ++c)
        flux[c] = residual.fluxes[n * k + c];
      return flux;
    }

    /// The term of η² that face @p f adds to its @p cell.
    template <int dim>
    double
    face_square(const CheckedForm<dim>          &form,
                const DoFCell<dim>              &cell,
                const unsigned int               f,
                const std::vector<CellResidual> &residuals)
    {
      const types::boundary_id  id          = condition_id(cell, f);
      const PeriodicBoundaries *pair        = pair_with_side(form.periodic, id);
      const bool                is_periodic = pair != nullptr;
      const CellResidual       &own         = residuals[cell->index()];
      const unsigned int        n = form.is_scalar ? 1 : dim, first = own.face_starts[f],
                         end = own.face_starts[f + 1];
      double square          = 0;
      if (cell->at_boundary(f) && !(is_periodic && cell->has_periodic_neighbor(f)))
        {
          for (unsigned int k = first; k < end && !is_periodic; ++k)
            square += own.weights[k] * flux_at(own, k, n).norm_square();
          return own.face_factor * square;
        }

      const unsigned int neighbor    = cell->neighbor_or_periodic_neighbor(f)->index(),
                         behind      = face_number_behind(*cell, f);
      const CellResidual &other      = residuals[neighbor];
      const double        factor     = std::min(own.face_factor, other.face_factor) / 2;
      const bool          is_turned  = is_periodic && is_rotation(*pair);
      const auto          other_flux = [&](const unsigned int k) {
        const Vector3 flux = flux_at(other, k, n);
        return !is_turned || n == 1 ? flux :
                        id == pair->second   ? pair->map->rotation * flux :
                                               flux * pair->map->rotation;
      };
      // Under a rotation, two polygons have different points, so only their mean fluxes are
      // compared.
      if (dim == 3 && is_turned)
        {
          Vector3 sum;
          for (unsigned int k = first; k < end; ++k)
            sum += own.weights[k] * flux_at(own, k, n);
          for (unsigned int k = other.face_starts[behind]; k < other.face_starts[behind + 1]; ++k)
            sum += other.weights[k] * other_flux(k);
          return factor * sum.norm_square() / cell->face(f)->measure();
        }
      // The points follow an edge's own direction, which a periodic rotation may turn round.
      const MeshCore &mesh        = *DoFAccess::storage(*cell).mesh;
      const bool      is_reversed = dim == 2 && mesh.is_inward(mesh.offsets[cell->index()] + f) ==
                                             mesh.is_inward(mesh.offsets[neighbor] + behind);
      for (unsigned int k = first; k < end; ++k)
        square += own.weights[k] *
                  (flux_at(own, k, n) +
                   other_flux(other.face_starts[behind] + (is_reversed ? end - 1 - k : k - first)))
                    .norm_square();
      return factor * square;
    }

    /// The energy of a point load is infinite, so no refinement would reduce the indicators beside
    /// it. Within a tenth of the mesh's size, they are weighted by their distance from it.
    template <int dim>
    void
    weight_near_point_loads(const PolygonalDoFHandler<dim> &dof_handler,
                            const CheckedForm<dim>         &form,
                            Vector<double>                 &indicators)
    {
      Points<dim> points;
      for (const ScalarTerms<dim> &terms : form.components)
        for (const auto &entry : terms.point_loads)
          points.push_back(entry.second.first);
      points = join_all_ranks(dof_handler.get_communicator(), points);
      if (points.empty())
        return;
      for (const PeriodicBoundaries &pair : form.periodic)
        {
          const PeriodicMap map =
            PeriodicSides(*DoFAccess::storage(dof_handler).mesh, pair).find_map();
          for (std::size_t k = 0, n = points.size(); k < n; ++k)
            for (const PeriodicMap &way : {map, inverse_of(map)})
              points.push_back(from_3d<dim>(image_of(way, in_3d(points[k]))));
        }
      double volume = 0;
      for (const auto &cell : dof_handler.active_cell_iterators())
        volume += cell->is_locally_owned() ? cell->measure() : 0;
      const double reach =
        std::pow(Utilities::MPI::sum(volume, dof_handler.get_communicator()), 1. / dim) / 10;
      const auto tree = pack_rtree(points);
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            const Point<dim> center = cell->center();
            const double     distance =
              center.distance(*tree.qbegin(boost::geometry::index::nearest(center, 1)));
            indicators[cell->index()] *= std::min(1., (distance + cell->diameter()) / reach);
          }
    }
  } // namespace

  template <int dim>
  Vector<double>
  internal::estimate_residuals(const PolygonalDoFHandler<dim> &dof_handler,
                               const CheckedForm<dim>         &form,
                               const DistributedVector        &solution,
                               const DistributedVector        *rate)
  {
    require_scalar_or_vector(dof_handler.get_fe(), form, "The residual estimator");
    require(form.workers.empty() &&
              (!form.components[0].diffusion.empty() || !form.elasticities.empty()),
            "The residual estimator needs a form with a diffusion or an elasticity, and without "
            "add_cell_term(). VEMKellyErrorEstimator takes any problem.");
    require(DoFAccess::storage(dof_handler).is_conforming(),
            "The residual estimator does not see the jumps of ",
            dof_handler.get_fe().get_name(),
            '.');
    const MeshCore           &mesh = *DoFAccess::storage(dof_handler).mesh;
    std::vector<CellResidual> residuals(mesh.n_cells());
    collectively(mesh.communicator, [&] {
      parallel_loop(mesh.n_cells(),
                    ResidualWorker(form, solution, rate),
                    [&](const unsigned int cell, ResidualWorker<dim> &worker) {
                      residuals[cell] = worker.compute(dof_handler.cell(cell));
                    });
    });

    Vector<double> indicators(mesh.n_cells());
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int c, int) {
      const DoFCell<dim> cell   = dof_handler.cell(c);
      double             square = residuals[c].square;
      for (const unsigned int f : cell->face_indices())
        square += face_square(form, cell, f, residuals);
      indicators[c] = std::sqrt(square);
    });
    weight_near_point_loads(dof_handler, form, indicators);
    return indicators;
  }

  template <int dim>
  void
  VEMErrorEstimator::estimate(const PolygonalDoFHandler<dim> &dof_handler,
                              const FormArgument<dim>        &form,
                              const ConstVectorView          &solution,
                              Vector<double>                 &indicators)
  {
    indicators = estimate_residuals(dof_handler,
                                    CheckedForm<dim>(dof_handler, form),
                                    ghosted_copy(dof_handler, solution),
                                    nullptr);
  }

  DEALVEM_INSTANTIATE(internal::estimate_residuals);
  template void
  VEMErrorEstimator::estimate(const PolygonalDoFHandler<2> &,
                              const VEMForm<2> &,
                              const ConstVectorView &,
                              Vector<double> &);
  template void
  VEMErrorEstimator::estimate(const PolygonalDoFHandler<3> &,
                              const VEMForm<3> &,
                              const ConstVectorView &,
                              Vector<double> &);
} // namespace dealvem
