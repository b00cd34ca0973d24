#include <dealvem/numerics/vector_tools.h>

#include "base/instantiation.h"
#include "geometry/box_tree.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"
#include "numerics/cell_function.h"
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
      const DistributedVector vector = ghosted_copy(dof_handler, solution);
      const auto             &mesh   = MeshAccess::storage(dof_handler.get_triangulation());
      require(Utilities::MPI::max(points.size(), mesh.communicator) ==
                Utilities::MPI::min(points.size(), mesh.communicator),
              "point_values() needs the same points on all ranks.");
      std::vector<typename BoxTreeOf<dim>::Box> boxes;
      collectively(mesh.communicator, [&] {
        for (const Point<dim> &point : points)
          {
            require(std::isfinite(point.norm()), "The point ", point, " is not finite.");
            boxes.emplace_back(point, point);
          }
      });
      const BoxTreeOf<dim> tree(boxes);

      std::vector<double> sums(n * points.size()), counts(points.size()), values;
      CellFunction<dim>   function;

      std::vector<unsigned int> found;
      collectively(mesh.communicator, [&] {
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          {
            const auto [lower, upper] = cell_bounding_box(mesh, cell);
            tree.query(BoxTreeOf<dim>::around(lower, upper, 1e-6 * lower.distance(upper)), found);
            found.erase(std::remove_if(found.begin(),
                                       found.end(),
                                       [&](const unsigned int i) {
                                         return !dof_handler.cell(cell)->point_inside(points[i]);
                                       }),
                        found.end());
            if (!found.empty())
              function.reinit(dof_handler.cell(cell), vector, field);
            for (const unsigned int i : found)
              {
                evaluate(function, points[i], values);
                add_multiple(&sums[n * i], 1, values.data(), n);
                ++counts[i];
              }
          }
      });
      Utilities::MPI::sum(sums, mesh.communicator, sums);
      Utilities::MPI::sum(counts, mesh.communicator, counts);
      for (unsigned int i = 0; i < points.size(); ++i)
        {
          require(counts[i] > 0, "The point ", points[i], " lies outside the mesh.");
          for (unsigned int k = 0; k < n; ++k)
            sums[n * i + k] /= counts[i];
        }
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
