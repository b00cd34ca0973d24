#include "grid/repair/common/tolerances.h"

namespace dealvem::internal
{
  template <int dim>
  Tolerances<dim>::Tolerances(const std::vector<dealii::Point<dim>> &vertices,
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
  Tolerances<dim>::rounding(const unsigned int vertex) const
  {
    double size = thickness(vertex);
    for (unsigned int d = 0; d < dim; ++d)
      size = std::max(size, std::abs(vertices[vertex][d]));
    return min(2 * precision.last_place(size) + least_rounding,
               Reach<dim>(0.1 * thickness(vertex)));
  }

  template <int dim>
  void
  Tolerances<dim>::record_gap(MeshRepairs::Gaps &gaps,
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

  template class Tolerances<2>;
  template class Tolerances<3>;
} // namespace dealvem::internal
