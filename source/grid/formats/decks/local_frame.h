#ifndef dealvem_grid_formats_decks_local_frame_h
#define dealvem_grid_formats_decks_local_frame_h

#include "grid/formats/decks/deck_files.h"

namespace dealvem::internal
{
  /// A rectangular coordinate system in which a deck gives its nodes.
  struct LocalFrame
  {
    using Vector = dealii::Tensor<1, 3>;

    /// The cosine and the sine, exact at right angles so that parts which touch still do.
    static std::pair<double, double>
    cos_sin(const double degrees)
    {
      const double angle = std::fmod(degrees, 360) * dealii::numbers::PI / 180;
      if (std::fmod(degrees, 90) == 0)
        return {std::round(std::cos(angle)), std::round(std::sin(angle))};
      return {std::cos(angle), std::sin(angle)};
    }

    /// From the radius, the angle in degrees, and z.
    static Vector
    from_cylindrical(const Vector &point)
    {
      const auto [c, s] = cos_sin(point[1]);
      return Vector({point[0] * c, point[0] * s, point[2]});
    }

    /// From the radius, the angle from the z axis, and the angle about it.
    static Vector
    from_spherical(const Vector &point)
    {
      const auto [c, s] = cos_sin(point[1]);
      return from_cylindrical(Vector({point[0] * s, point[2], point[0] * c}));
    }

    static Vector
    unit(const Vector &direction, const DeckLine &line)
    {
      const double length = direction.norm();
      if (!(length > 0) || !std::isfinite(length))
        line.fail("these points define no axes: they coincide, or lie on one line.");
      return direction / length;
    }

    /// The z axis runs along @p z, and @p in_xz_plane lies on the side of positive x.
    static LocalFrame
    from_directions(const Vector   &origin,
                    const Vector   &z,
                    const Vector   &in_xz_plane,
                    const DeckLine &line)
    {
      const Vector e_z = unit(z, line), e_y = unit(cross_product_3d(e_z, in_xz_plane), line);
      return {origin, {{cross_product_3d(e_y, e_z), e_y, e_z}}};
    }

    /// Turn the frame about the axis from @p a to @p b, by Rodrigues' formula.
    void
    rotate(const Vector &a, const Vector &b, const double degrees, const DeckLine &line)
    {
      const Vector                    axis  = unit(b - a, line);
      const std::pair<double, double> angle = cos_sin(degrees);
      const auto                      turn  = [&](const Vector &v) {
        const Vector along = (axis * v) * axis;
        return along + angle.first * (v - along) + angle.second * cross_product_3d(axis, v);
      };
      origin = a + turn(origin - a);
      for (Vector &direction : axes)
        direction = turn(direction);
    }

    Vector
    to_global(const Vector &point) const
    {
      return origin + (point[0] * axes[0] + point[1] * axes[1] + point[2] * axes[2]);
    }

    Vector                origin = Vector();
    std::array<Vector, 3> axes   = {
        {Vector({1., 0., 0.}), Vector({0., 1., 0.}), Vector({0., 0., 1.})}};
  };
} // namespace dealvem::internal

#endif
