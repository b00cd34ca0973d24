#ifndef dealvem_grid_repair_tolerances_h
#define dealvem_grid_repair_tolerances_h

#include "grid/cell_list.h"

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
    void
    find_precision();

    const std::vector<Point2> &vertices;
    std::vector<double>        thicknesses;
    /// The last place of a coordinate x is the largest of: #fixed_unit, #relative_unit x, and
    /// #decimal_unit 10^⌊log x⌋.
    double fixed_unit = 0, relative_unit = 0, decimal_unit = 0;
  };
} // namespace dealvem::internal

#endif
