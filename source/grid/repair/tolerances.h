#ifndef dealvem_grid_repair_tolerances_h
#define dealvem_grid_repair_tolerances_h

#include "grid/cell_list.h"
#include "grid/repair/coordinate_precision.h"

namespace dealvem::internal
{
  /// How near is near at each vertex, from the size of its cells and the precision of the
  /// coordinates.
  class Tolerances
  {
  public:
    /// Without @p use_precision, the coordinates count as exact.
    Tolerances(const CellList &cells, bool use_precision);

    /// 2 area / perimeter of the thinnest cell; infinity at an unused vertex.
    double
    thickness(const unsigned int vertex) const
    {
      return thicknesses[vertex];
    }

    /// How far rounding may have parted two points, up to a tenth of the thickness.
    double
    rounding(unsigned int vertex) const;

    /// A gap that is narrower than this is not meant.
    double
    hairline(const unsigned int vertex) const
    {
      return std::max(1e-4 * thickness(vertex), rounding(vertex)) + 1e-15 * vertices[vertex].norm();
    }

    /// Count a gap of this @p width at @p vertex, unless it is round-off.
    void
    record_gap(MeshRepairs::Gaps &gaps, unsigned int vertex, double width) const;

  private:
    const std::vector<Point2> &vertices;
    std::vector<double>        thicknesses;
    CoordinatePrecision        precision;
  };
} // namespace dealvem::internal

#endif
