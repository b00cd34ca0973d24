#include <dealvem/numerics/vector_tools.h>

#include "base/instantiation.h"
#include "numerics/cell_function.h"
#include "numerics/point_location.h"
#include "parallel/collective.h"

namespace dealvem::VEMVectorTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// For each point, the mean over its cells of the @p n numbers that `evaluate(function, point,
    /// numbers)` gives.
    template <int dim, typename Evaluator>
    std::vector<double>
    evaluate_at(const PolygonalDoFHandler<dim> &dof_handler,
                const ConstVectorView          &solution,
                const std::vector<Point<dim>>  &points,
                const unsigned int              field,
                const unsigned int              n,
                const Evaluator                &evaluate)
    {
      const DistributedVector          vector    = ghosted_copy(dof_handler, solution);
      const std::vector<PointLocation> locations = locate_points(dof_handler, points);
      for (unsigned int i = 0; i < points.size(); ++i)
        require(locations[i].n_cells > 0, "The point ", points[i], " lies outside the mesh.");

      std::vector<double> sums(n * points.size()), values;
      CellFunction<dim>   function;
      collectively(dof_handler.get_communicator(), [&] {
        for (const auto &[cell, own] : points_by_cell(locations))
          {
            function.reinit(dof_handler.cell(cell), vector, field);
            for (const unsigned int i : own)
              {
                evaluate(function, points[i], values);
                add_multiple(&sums[n * i], 1, values.data(), n);
              }
          }
      });
      Utilities::MPI::sum(sums, dof_handler.get_communicator(), sums);
      for (std::size_t i = 0; i < locations.size(); ++i)
        for (std::size_t c = 0; c < n; ++c)
          sums[n * i + c] /= locations[i].n_cells;
      return sums;
    }

  } // namespace

  template <int dim>
  std::vector<double>
  point_values(const PolygonalDoFHandler<dim> &dof_handler,
               const ConstVectorView          &solution,
               const std::vector<Point<dim>>  &points,
               const unsigned int              component)
  {
    const auto place = place_of_component(dof_handler, component);
    return evaluate_at(
      dof_handler,
      solution,
      points,
      place.field,
      1,
      [&](CellFunction<dim> &function, const Point<dim> &point, std::vector<double> &values) {
        function.evaluate({point}, place.component, values);
      });
  }

  template <int dim>
  std::vector<Tensor<1, dim>>
  point_gradients(const PolygonalDoFHandler<dim> &dof_handler,
                  const ConstVectorView          &solution,
                  const std::vector<Point<dim>>  &points,
                  const unsigned int              component)
  {
    Dense                     basis;
    std::vector<double>       derivative;
    const auto                place   = place_of_component(dof_handler, component);
    const std::vector<double> numbers = evaluate_at(
      dof_handler,
      solution,
      points,
      place.field,
      dim,
      [&](CellFunction<dim> &function, const Point<dim> &point, std::vector<double> &values) {
        LocalSpace<dim>           &space = function.space;
        const std::vector<double> &coefficients =
          function.project(space.elliptic_gradient(), place.component);
        space.evaluate_basis({point}, basis);
        values.clear();
        for (unsigned int d = 0; d < dim; ++d)
          {
            sum_polynomial(
              basis, coefficients.data() + d * space.n_lower, space.n_lower, derivative);
            values.push_back(derivative[0]);
          }
      });
    std::vector<Tensor<1, dim>> gradients(points.size());
    for (unsigned int k = 0; k < numbers.size(); ++k)
      gradients[k / dim][k % dim] = numbers[k];
    return gradients;
  }

  DEALVEM_INSTANTIATE(point_values);
  DEALVEM_INSTANTIATE(point_gradients);
} // namespace dealvem::VEMVectorTools
