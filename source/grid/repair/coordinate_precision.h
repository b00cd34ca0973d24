#ifndef dealvem_grid_repair_coordinate_precision_h
#define dealvem_grid_repair_coordinate_precision_h

#include "geometry/polygon.h"

namespace dealvem::internal
{
  /// How a file has rounded its coordinates. The numbers themselves tell, also after a conversion
  /// to another format.
  class CoordinatePrecision
  {
  public:
    /// Exact coordinates.
    CoordinatePrecision() = default;

    /// From a sample of those @p points that `is_used(index)`.
    template <int dim>
    CoordinatePrecision(const std::vector<dealii::Point<dim>>  &points,
                        const std::function<bool(std::size_t)> &is_used);

    /// The last place of a coordinate of this @p size.
    double
    unit(const double size) const
    {
      return std::max({fixed_unit,
                       relative_unit * size,
                       decimal_unit * std::pow(10., std::floor(std::log10(size)))});
    }

  private:
    double fixed_unit = 0, relative_unit = 0, decimal_unit = 0;
  };
} // namespace dealvem::internal

#endif
