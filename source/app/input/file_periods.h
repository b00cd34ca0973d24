#ifndef dealvem_app_input_file_periods_h
#define dealvem_app_input_file_periods_h

#include <deal.II/base/function.h>

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem::app
{
  /**
   * The periodic pairs of the mesh's file that hold by default. Collective.
   *
   * A pair does not hold if any of its faces is in a group that a condition has @p named, or if the
   * @p exact solution, which may be null, is not periodic there. If the problem @p needs_a_boundary
   * and the pairs would leave it none, no pair holds.
   */
  template <int dim>
  std::vector<PeriodicBoundaries>
  periods_of_file(const PolygonalTriangulation<dim>          &mesh,
                  const std::set<dealii::types::boundary_id> &named,
                  const dealii::Function<dim>                *exact,
                  bool                                        needs_a_boundary);
} // namespace dealvem::app

#endif
