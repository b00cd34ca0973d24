#ifndef dealvem_grid_repair_common_tolerances_h
#define dealvem_grid_repair_common_tolerances_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/repair/common/coordinate_precision.h"

namespace dealvem::internal
{
  /// How near is near at each vertex, from the size of its cells and the precision of the
  /// coordinates.
  template <int dim>
  class Tolerances
  {
  public:
    /// The @p thicknesses are those of the thinnest cell at each vertex, and infinite at an unused
    /// one. Without @p use_precision, the coordinates count as exact.
    Tolerances(const std::vector<dealii::Point<dim>> &vertices,
               std::vector<double>                    thicknesses,
               bool                                   use_precision);

    double
    thickness(const unsigned int vertex) const
    {
      return thicknesses[vertex];
    }

    /// How far rounding may have parted two points, up to a tenth of the thickness.
    Reach<dim>
    rounding(unsigned int vertex) const;

    /// A gap that is narrower than this is not meant.
    Reach<dim>
    hairline(const unsigned int vertex) const
    {
      return max(Reach<dim>(1e-4 * thickness(vertex)), rounding(vertex)) +
             1e-15 * vertices[vertex].norm();
    }

    /// Count a gap of this @p width at @p vertex, unless it is round-off.
    void
    record_gap(MeshRepairs::Gaps &gaps, unsigned int vertex, double width) const;

    void
    set_thicknesses(std::vector<double> new_thicknesses)
    {
      thicknesses = std::move(new_thicknesses);
    }

    /// For coordinates that do not show their @p rounding.
    void
    set_rounding(const double rounding)
    {
      precision      = {};
      least_rounding = rounding;
    }

    /// For a vertex that was appended to the list.
    void
    add_vertex(const double thickness)
    {
      thicknesses.push_back(thickness);
    }

  private:
    const std::vector<dealii::Point<dim>> &vertices;
    std::vector<double>                    thicknesses;
    CoordinatePrecision<dim>               precision;
    double                                 least_rounding = 0;
  };
} // namespace dealvem::internal

#endif
