#include <dealvem/numerics/vector_tools.h>

#include "base/function_values.h"
#include "base/instantiation.h"
#include "dofs/boundary_dofs.h"
#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::VEMVectorTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    BoundaryData<dim>
    data_of(const PolygonalDoFHandler<dim> &dof_handler, const Function<dim> &function)
    {
      require_components(function, "Dirichlet function", dof_handler.get_fe().n_components());
      return [&function](const DoFCell<dim>  &cell,
                         const Points<dim>   &points,
                         const unsigned int   component,
                         std::vector<double> &values) {
        finite_values(*on_cell(function, *cell), "Dirichlet value", points, values, component);
      };
    }
  } // namespace

  template <int dim>
  void
  interpolate(const PolygonalDoFHandler<dim> &dof_handler,
              const Function<dim>            &function,
              const VectorView               &vector)
  {
    require_components(function, "function to interpolate", dof_handler.get_fe().n_components());
    interpolate_cells(
      dof_handler,
      [&](const unsigned int cell, unsigned int, LocalSpace<dim> &) -> PointEvaluator<dim> {
        return [here = on_cell(function, *dof_handler.cell(cell))](const Points<dim>   &points,
                                                                   const unsigned int   component,
                                                                   std::vector<double> &values) {
          finite_values(*here, "function to interpolate", points, values, component);
        };
      },
      vector);
  }

  template <int dim>
  void
  interpolate_boundary_values(const PolygonalDoFHandler<dim> &dof_handler,
                              const types::boundary_id        boundary_id,
                              const Function<dim>            &function,
                              AffineConstraints<double>      &constraints,
                              const ComponentMask            &mask)
  {
    constrain_boundary(dof_handler, boundary_id, data_of(dof_handler, function), mask, constraints);
  }

  template <int dim>
  void
  interpolate_boundary_values(const PolygonalDoFHandler<dim> &dof_handler,
                              const types::boundary_id        boundary_id,
                              const Function<dim>            &function,
                              std::map<DoFIndex, double>     &values,
                              const ComponentMask            &mask)
  {
    for (const auto &[dof, value] :
         boundary_values(dof_handler, boundary_id, data_of(dof_handler, function), mask))
      values[dof] = value;
  }

  template <int dim>
  double
  compute_mean_value(const PolygonalDoFHandler<dim> &dof_handler,
                     const ConstVectorView          &solution,
                     const unsigned int              component)
  {
    const auto              place  = place_of_component(dof_handler, component);
    const DistributedVector vector = ghosted_copy(dof_handler, solution);
    std::vector<double> integrals(dof_handler.get_triangulation().n_locally_owned_active_cells()),
      measures = integrals;
    collectively(dof_handler.get_communicator(), [&] {
      parallel_loop(measures.size(),
                    CellFunction<dim>(),
                    [&](const unsigned int cell, CellFunction<dim> &function) {
                      function.reinit(dof_handler.cell(cell), vector, place.field);
                      measures[cell] = function.space.measure;
                      integrals[cell] =
                        measures[cell] *
                        function.project(function.space.value_projector(), place.component)[0];
                    });
    });
    const auto total = [&](const std::vector<double> &terms) {
      return Utilities::MPI::sum(std::accumulate(terms.begin(), terms.end(), 0.),
                                 dof_handler.get_communicator());
    };
    return total(integrals) / total(measures);
  }

  template <int dim>
  void
  add_constant(const PolygonalDoFHandler<dim> &dof_handler,
               const VectorView               &solution,
               const double                    constant,
               const unsigned int              component)
  {
    place_of_component(dof_handler, component);
    std::vector<double> values(dof_handler.get_fe().n_components());
    values[component]     = constant;
    DistributedVector sum = ghosted_copy(dof_handler, solution), dofs(sum.get_partitioner());
    interpolate(dof_handler, Functions::ConstantFunction<dim>(values), solution);
    read_entries(solution, vector_layout(dof_handler), dofs.begin());
    add_multiple(sum.begin(), 1, dofs.begin(), dofs.locally_owned_size());
    write_entries(sum.begin(), vector_layout(dof_handler), solution);
  }

  DEALVEM_INSTANTIATE(interpolate);
  DEALVEM_INSTANTIATE(compute_mean_value);
  DEALVEM_INSTANTIATE(add_constant);

#define INSTANTIATE(dim)                                                                           \
  template void interpolate_boundary_values(const PolygonalDoFHandler<dim> &,                      \
                                            types::boundary_id,                                    \
                                            const Function<dim> &,                                 \
                                            AffineConstraints<double> &,                           \
                                            const ComponentMask &);                                \
  template void interpolate_boundary_values(const PolygonalDoFHandler<dim> &,                      \
                                            types::boundary_id,                                    \
                                            const Function<dim> &,                                 \
                                            std::map<DoFIndex, double> &,                          \
                                            const ComponentMask &)
  INSTANTIATE(2);
  INSTANTIATE(3);
#undef INSTANTIATE
} // namespace dealvem::VEMVectorTools
