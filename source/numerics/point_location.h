#ifndef dealvem_numerics_point_location_h
#define dealvem_numerics_point_location_h

#include "dofs/dof_access.h"

namespace dealvem::internal
{
  /// Where a point lies in a distributed mesh.
  struct PointLocation
  {
    /// The owned cells that have it.
    std::vector<unsigned int> cells;
    /// The number of such cells on all ranks. It is 0 for a point outside the mesh.
    unsigned int n_cells = 0;
  };

  /// A user's point on a curved boundary misses the mesh by up to this share of a cell's diameter.
  constexpr double boundary_point_slack = 0.01;

  /// A point that no cell has goes to the nearest cell, if it misses that by less than @p slack
  /// times its diameter. All ranks pass the same @p points. Collective.
  template <int dim>
  std::vector<PointLocation>
  locate_points(const PolygonalDoFHandler<dim>        &dof_handler,
                const std::vector<dealii::Point<dim>> &points,
                double                                 slack = 0);

  /// The indices of the points that each cell has.
  std::map<unsigned int, std::vector<unsigned int>>
  points_by_cell(const std::vector<PointLocation> &locations);
} // namespace dealvem::internal

#endif
