#include "base/instantiation.h"
#include "numerics/cell_function.h"
#include "numerics/solve/sensitivity.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// In the vertices and in the largest DoF, relative to that.
    template <int dim>
    double
    relative_difference(const PolygonalDoFHandler<dim> &one,
                        const DistributedVector        &u,
                        const PolygonalDoFHandler<dim> &other,
                        const DistributedVector        &v)
    {
      const std::array        sizes      = {u.linfty_norm(), v.linfty_norm()};
      double                  difference = std::abs(sizes[0] - sizes[1]);
      const DistributedVector of_one = ghosted_copy(one, u), of_other = ghosted_copy(other, v);
      CellFunction<dim>       first, second;
      std::vector<double>     values, others;
      for (unsigned int c = 0; c < one.get_triangulation().n_locally_owned_active_cells(); ++c)
        {
          first.reinit(one.cell(c), of_one);
          second.reinit(other.cell(c), of_other);
          for (unsigned int m = 0; m < one.get_fe().n_components(); ++m)
            {
              first.evaluate(first.space.cell.vertices, m, values);
              second.evaluate(first.space.cell.vertices, m, others);
              for (unsigned int k = 0; k < values.size(); ++k)
                difference = std::max(difference, std::abs(values[k] - others[k]));
            }
        }
      return Utilities::MPI::max(difference, one.get_communicator()) / std::max(sizes[0], sizes[1]);
    }
  } // namespace

  template <int dim>
  std::optional<double>
  change_with_degree(const PolygonalDoFHandler<dim> &dof_handler,
                     const DistributedVector        &solution,
                     const SolveOnHandler<dim>      &solve)
  {
    const auto change_for = [&](const std::function<unsigned int(unsigned int)> &new_degree) {
      VEMCollection<dim> elements;
      for (unsigned int i = 0; i < dof_handler.get_fe_collection().size(); ++i)
        elements.push_back(ElementAccess::make(element_of(dof_handler.get_fe()),
                                               new_degree(dof_handler.get_fe(i).degree),
                                               dof_handler.get_fe().n_components(),
                                               dof_handler.get_fe(i).get_options()));
      PolygonalDoFHandler<dim> other(dof_handler.get_triangulation());
      for (unsigned int c = 0; c < other.get_triangulation().n_locally_owned_active_cells(); ++c)
        other.cell(c)->set_active_fe_index(dof_handler.cell(c)->active_fe_index());
      other.distribute_dofs(elements);
      DistributedVector u(other.locally_owned_dofs(), other.get_communicator());
      if (const SolveStatus status = solve(other, u);
          status == SolveStatus::iteration_limit || status == SolveStatus::diverged)
        return std::numeric_limits<double>::infinity();
      return relative_difference(dof_handler, solution, other, u);
    };

    if (dof_handler.get_fe().degree > 1 && change_for([](unsigned int) { return 1U; }) <= 0.1)
      return std::nullopt;
    const double change = change_for([](const unsigned int degree) {
      return degree < FE_VEM<dim>::max_degree ? degree + 1 : degree - 1;
    });
    return change <= 0.25 ? std::nullopt : std::optional(change);
  }

  DEALVEM_INSTANTIATE(change_with_degree);
} // namespace dealvem::internal
