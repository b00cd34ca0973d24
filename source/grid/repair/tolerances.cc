#include "grid/repair/tolerances.h"

namespace dealvem::internal
{
  std::vector<double>
  vertex_thicknesses(const CellList &cells)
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

  template <int dim>
  TolerancesOf<dim>::TolerancesOf(const std::vector<dealii::Point<dim>> &vertices,
                                  std::vector<double>                    thicknesses,
                                  const bool                             use_precision)
    : vertices(vertices)
    , thicknesses(std::move(thicknesses))
  {
    if (use_precision)
      precision = {vertices, [this](const std::size_t v) { return std::isfinite(thickness(v)); }};
  }

  template <int dim>
  Reach<dim>
  TolerancesOf<dim>::rounding(const unsigned int vertex) const
  {
    double size = thickness(vertex);
    for (unsigned int d = 0; d < dim; ++d)
      size = std::max(size, std::abs(vertices[vertex][d]));
    return min(2 * precision.last_place(size), Reach<dim>(0.1 * thickness(vertex)));
  }

  template <int dim>
  void
  TolerancesOf<dim>::record_gap(MeshRepairs::Gaps &gaps,
                                const unsigned int vertex,
                                const double       width) const
  {
    if (width <= 1e-9 * thickness(vertex) + 1e-15 * vertices[vertex].norm())
      return;
    ++gaps.count;
    if (width > gaps.widest)
      {
        gaps.widest = width;
        for (unsigned int d = 0; d < dim; ++d)
          gaps.place[d] = vertices[vertex][d];
      }
  }

  template class TolerancesOf<2>;
  template class TolerancesOf<3>;
} // namespace dealvem::internal
