#ifndef dealvem_grid_repair_common_coordinate_precision_h
#define dealvem_grid_repair_common_coordinate_precision_h

#include "geometry/reach.h"

namespace dealvem::internal
{
  /// How a file has rounded its coordinates. The numbers themselves tell, also after a conversion
  /// to another format.
  template <int dim>
  class CoordinatePrecision
  {
  public:
    /// Exact coordinates.
    CoordinatePrecision() = default;

    /// From those @p points that `is_used(index)`.
    CoordinatePrecision(const std::vector<dealii::Point<dim>>  &points,
                        const std::function<bool(std::size_t)> &is_used);

    /// The last place along each axis, at a point whose largest coordinate has this @p size. An
    /// axis with small numbers throughout, as the depth beside map coordinates, has a finer one.
    Reach<dim>
    last_place(double size) const;

    /// The length of the points' bounding box along each axis.
    Reach<dim> extent;

  private:
    Reach<dim> largest_coordinates;
    double     fixed_unit = 0, relative_unit = 0, decimal_unit = 0;
  };
} // namespace dealvem::internal

#endif
