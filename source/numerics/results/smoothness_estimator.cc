#include <dealvem/numerics/error_estimator.h>

#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::VEMErrorEstimator
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  void
  coefficient_decay(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &solution,
                    Vector<double>                 &decay)
  {
    const DistributedVector vector = ghosted_copy(dof_handler, solution);
    decay.reinit(dof_handler.get_triangulation().n_active_cells());
    collectively(dof_handler.get_communicator(), [&] {
      parallel_loop(
        dof_handler.get_triangulation().n_locally_owned_active_cells(),
        CellFunction<dim>(),
        [&](const unsigned int cell, CellFunction<dim> &function) {
          function.reinit(dof_handler.cell(cell), vector);
          const unsigned int  degree = function.space.degree;
          std::vector<double> squares(degree + 1);
          for (unsigned int c = 0; c < function.space.cell.fe->n_components(); ++c)
            {
              const double *coefficient =
                function.project(function.space.value_projector(), c).data();
              for (int k = 0; k <= static_cast<int>(degree); ++k)
                for (unsigned int a = n_polynomials(dim, k - 1); a < n_polynomials(dim, k); ++a)
                  squares[k] += coefficient[a] * coefficient[a];
            }
          // Two degrees at once, so that a symmetric function's missing degrees do not
          // count.
          const unsigned int span = std::min(degree - 1, 2U);
          if (span > 0 && squares[degree] > 0)
            decay[cell] =
              std::min(1., std::pow(squares[degree] / squares[degree - span], 0.5 / span));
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
  coefficient_decay(const PolygonalDoFHandler<2> &, const ConstVectorView &, Vector<double> &);
  template void
  coefficient_decay(const PolygonalDoFHandler<3> &, const ConstVectorView &, Vector<double> &);
  template void
  choose_p_over_h(const PolygonalDoFHandler<2> &, const Vector<double> &, double);
  template void
  choose_p_over_h(const PolygonalDoFHandler<3> &, const Vector<double> &, double);
} // namespace dealvem::VEMErrorEstimator
