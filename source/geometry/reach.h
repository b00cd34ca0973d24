#ifndef dealvem_geometry_reach_h
#define dealvem_geometry_reach_h

#include "geometry/placed_face.h"

namespace dealvem::internal
{
  /// A tolerance that may differ between the axes: an ellipsoid of offsets.
  template <int dim>
  struct Reach
  {
    using Offset = dealii::Tensor<1, dim>;
    using Place  = dealii::Point<dim>;

    /// A ball.
    explicit Reach(const double radius = 0)
    {
      radii.fill(radius);
    }

    bool
    covers(const Offset &offset) const
    {
      return scaled(offset).norm_square() <= 1;
    }

    /// Whether the @p point is within reach of the segment from @p a to @p b.
    bool
    covers(const Place &a, const Place &b, const Place &point) const
    {
      return distance_to_segment(Place(), scaled(b - a), scaled(point - a)) <= 1;
    }

    /// The distance up to which a plane with this unit @p normal is within reach.
    double
    along(Offset normal) const
    {
      for (unsigned int d = 0; d < dim; ++d)
        normal[d] *= radii[d];
      return normal.norm();
    }

    double
    least() const
    {
      return *std::min_element(radii.begin(), radii.end());
    }

    double
    largest() const
    {
      return *std::max_element(radii.begin(), radii.end());
    }

    friend Reach
    min(Reach a, const Reach &b)
    {
      for (unsigned int d = 0; d < dim; ++d)
        a.radii[d] = std::min(a.radii[d], b.radii[d]);
      return a;
    }

    friend Reach
    max(Reach a, const Reach &b)
    {
      for (unsigned int d = 0; d < dim; ++d)
        a.radii[d] = std::max(a.radii[d], b.radii[d]);
      return a;
    }

    friend Reach
    operator*(const double factor, Reach reach)
    {
      for (double &radius : reach.radii)
        radius *= factor;
      return reach;
    }

    friend Reach
    operator+(Reach reach, const double margin)
    {
      for (double &radius : reach.radii)
        radius += margin;
      return reach;
    }

    std::array<double, dim> radii = {};

  private:
    Place
    scaled(const Offset &offset) const
    {
      Place result;
      for (unsigned int d = 0; d < dim; ++d)
        result[d] = offset[d] == 0 ? 0 : offset[d] / radii[d];
      return result;
    }
  };
} // namespace dealvem::internal

#endif
