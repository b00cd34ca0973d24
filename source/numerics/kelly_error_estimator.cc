#include <dealvem/numerics/kelly_error_estimator.h>

#include "base/function_values.h"
#include "fe/component_masks.h"
#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// For each face of a cell: at each Gauss point and for each component, a ∂u/∂n less the
    /// Neumann data, times the root of the weight. Empty for a face that does not count.
    using FaceFluxes = std::vector<std::vector<double>>;

    template <int dim>
    struct FluxWorker
    {
      void
      append(const DoFCell<dim> &cell, const DistributedVector &solution, FaceFluxes &fluxes)
      {
        function.reinit(cell, solution, field);
        LocalSpace<dim> &space  = function.space;
        const DoFLayout &layout = DoFAccess::storage(*cell).fields[field].layout;
        fluxes.resize(cell->n_faces());
        for (const unsigned int f : cell->face_indices())
          {
            const auto data = neumann.find(cell->face(f)->boundary_id());
            if (cell->at_boundary(f) && data == neumann.end())
              continue;
            rule.reinit_gauss(space.cell,
                              f,
                              std::max(DoFAccess::storage(*cell).fields[field].degree(
                                         dim - 1, cell->face(f)->index()),
                                       1U) +
                                1);
            space.evaluate_basis(rule.points, basis);
            const unsigned int n = rule.points.size();
            for (const unsigned int c : components)
              {
                const std::vector<double> &gradient = function.project(space.gradient_projector, c);
                flux.assign(n, 0.);
                for (unsigned int d = 0; d < dim; ++d)
                  {
                    sum_polynomial(
                      basis, gradient.data() + d * space.n_lower, space.n_lower, values);
                    for (unsigned int q = 0; q < n; ++q)
                      flux[q] += rule.normals[q][d] * values[q];
                  }
                if (coefficient != nullptr)
                  {
                    finite_values(*on_cell(*coefficient, *cell),
                                  "coefficient",
                                  rule.points,
                                  values,
                                  coefficient->n_components > 1 ? layout.system_component(c) : 0);
                    std::transform(
                      flux.begin(), flux.end(), values.begin(), flux.begin(), std::multiplies<>());
                  }
                if (cell->at_boundary(f))
                  {
                    finite_values(*on_cell(*data->second, *cell),
                                  "Neumann value",
                                  rule.points,
                                  values,
                                  layout.system_component(c));
                    add_multiple(flux.data(), -1, values.data(), n);
                  }
                for (unsigned int q = 0; q < n; ++q)
                  fluxes[f].push_back(std::sqrt(rule.weights[q]) * flux[q]);
              }
          }
      }

      const std::map<types::boundary_id, const Function<dim> *> &neumann;
      const Function<dim>                                       *coefficient;
      unsigned int                                               field;
      std::vector<unsigned int>                                  components;
      CellFunction<dim>                                          function = {};
      FaceRule<dim>                                              rule     = {};
      Dense                                                      basis    = {};
      std::vector<double>                                        values = {}, flux = {};
    };
  } // namespace

  template <int dim>
  template <typename Number>
  void
  VEMKellyErrorEstimator<dim>::estimate(
    const PolygonalDoFHandler<dim>                            &dof_handler,
    const std::map<types::boundary_id, const Function<dim> *> &neumann,
    const ConstVectorView                                     &solution,
    Vector<Number>                                            &indicators,
    const ComponentMask                                       &mask,
    const Function<dim>                                       *coefficient,
    unsigned int /*n_threads*/,
    const types::subdomain_id subdomain,
    const types::material_id  material,
    const Strategy            strategy)
  {
    const DoFStorage &dofs = DoFAccess::storage(dof_handler);
    for (const auto &[id, function] : neumann)
      {
        require(function != nullptr,
                "The Neumann condition for the boundary id ",
                id,
                " has a null function.");
        require_components(*function, "Neumann function", dofs.n_components());
      }
    if (coefficient != nullptr && coefficient->n_components != 1)
      require_components(*coefficient, "coefficient", dofs.n_components());

    std::vector<FaceFluxes> fluxes(dofs.mesh->n_cells());
    const DistributedVector vector = ghosted_copy(dofs, solution);
    collectively(dofs.mesh->communicator, [&] {
      for (unsigned int k = 0; k < dofs.fields.size(); ++k)
        parallel_loop(fluxes.size(),
                      FluxWorker<dim>{
                        neumann, coefficient, k, selected_components(mask, dofs.fields[k].layout)},
                      [&](const unsigned int cell, FluxWorker<dim> &worker) {
                        worker.append(dof_handler.cell(cell), vector, fluxes[cell]);
                      });
    });

    indicators.reinit(fluxes.size());
    if (subdomain != numbers::invalid_subdomain_id && subdomain != dofs.mesh->rank)
      return;
    parallel_loop(dofs.mesh->n_owned_cells, 0, [&](const unsigned int c, int) {
      const DoFCell<dim> cell = dof_handler.cell(c);
      if (material != numbers::invalid_material_id && material != cell->material_id())
        return;
      const double cell_factor = cell->diameter() / (strategy == Strategy::cell_diameter ? 1 : 24);
      double       square      = 0;
      for (const unsigned int f : cell->face_indices())
        {
          std::vector<double> jump = fluxes[c][f];
          if (!cell->at_boundary(f))
            add_multiple(jump.data(),
                         1,
                         fluxes[cell->neighbor(f)->index()][cell->neighbor_of_neighbor(f)].data(),
                         jump.size());
          const double factor = strategy == Strategy::face_diameter_over_twice_max_degree ?
                                  cell->face(f)->diameter() / std::max(cell->face_degree(f), 1U) /
                                    (cell->at_boundary(f) ? 1 : 2) :
                                  cell_factor;
          square += factor * dot_product(jump.data(), jump.data(), jump.size());
        }
      indicators[c] = std::sqrt(square);
    });
  }

#define INSTANTIATE(dim, Number)                                                                   \
  template void VEMKellyErrorEstimator<dim>::estimate(                                             \
    const PolygonalDoFHandler<dim> &,                                                              \
    const std::map<types::boundary_id, const Function<dim> *> &,                                   \
    const ConstVectorView &,                                                                       \
    Vector<Number> &,                                                                              \
    const ComponentMask &,                                                                         \
    const Function<dim> *,                                                                         \
    unsigned int,                                                                                  \
    types::subdomain_id,                                                                           \
    types::material_id,                                                                            \
    Strategy)
  INSTANTIATE(2, float);
  INSTANTIATE(2, double);
  INSTANTIATE(3, float);
  INSTANTIATE(3, double);
#undef INSTANTIATE
} // namespace dealvem
