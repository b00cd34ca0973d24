#ifndef dealvem_app_input_exact_boundaries_h
#define dealvem_app_input_exact_boundaries_h

#include <deal.II/base/function.h>

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem::app
{
  // Where a scalar exact solution does not fit the boundary that it is to give values to. Both are
  // collective.

  /// An @p exact solution that is not symmetric about one of the planes of symmetry poses another
  /// problem than the file's. There the plane is a boundary like any other.
  template <int dim>
  void
  drop_broken_symmetries(const dealii::Function<dim>       &exact,
                         const PolygonalTriangulation<dim> &mesh,
                         MeshIdNames                       &names);

  /// One value on a wall cannot serve both sides, so this throws if the @p exact solution jumps at
  /// one with these @p ids.
  template <int dim>
  void
  refuse_jumps_on_walls(const dealii::Function<dim>                &exact,
                        const PolygonalTriangulation<dim>          &mesh,
                        const std::set<dealii::types::boundary_id> &ids);
} // namespace dealvem::app

#endif
