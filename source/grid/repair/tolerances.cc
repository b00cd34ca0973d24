#include "grid/repair/tolerances.h"

namespace dealvem::internal
{
  namespace
  {
    /// The thickness of the thinnest cell at each vertex; infinity at an unused one.
    std::vector<double>
    local_sizes(const CellList &cells)
    {
      std::vector<double> sizes(cells.vertices.size(), std::numeric_limits<double>::infinity());
      Polygon             polygon;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        {
          cells.get_polygon(cell, polygon);
          const double length    = perimeter(polygon),
                       thickness = length > 0 ? 2 * std::abs(signed_area(polygon)) / length : 0;
          for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
            sizes[cells.corner_vertices[k]] = std::min(sizes[cells.corner_vertices[k]], thickness);
        }
      return sizes;
    }

  } // namespace

  Tolerances::Tolerances(const CellList &cells, const bool use_precision)
    : vertices(cells.vertices)
    , thicknesses(local_sizes(cells))
  {
    if (use_precision)
      precision = {vertices, [this](const std::size_t v) { return std::isfinite(thickness(v)); }};
  }

  double
  Tolerances::rounding(const unsigned int vertex) const
  {
    const double size =
      std::max({std::abs(vertices[vertex][0]), std::abs(vertices[vertex][1]), thickness(vertex)});
    return std::min(2 * precision.unit(size), 0.1 * thickness(vertex));
  }

  void
  Tolerances::record_gap(MeshRepairs::Gaps &gaps,
                         const unsigned int vertex,
                         const double       width) const
  {
    if (width <= 1e-9 * thickness(vertex) + 1e-15 * vertices[vertex].norm())
      return;
    ++gaps.count;
    if (width > gaps.widest)
      {
        gaps.widest = width;
        gaps.place  = {vertices[vertex][0], vertices[vertex][1], 0.};
      }
  }
} // namespace dealvem::internal
