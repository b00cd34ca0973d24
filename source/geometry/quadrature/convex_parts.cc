#include <numeric>

#include "geometry/quadrature/convex_parts.h"
#include "geometry/quadrature/polygon_quadrature.h"

namespace dealvem::internal
{
  namespace
  {
    struct Plane
    {
      /// Zero within the #tolerance.
      double
      height(const Point3 &point) const
      {
        const double value = (point - base) * normal;
        return std::abs(value) <= tolerance ? 0 : value;
      }

      Plane
      opposite() const
      {
        return {base, -normal, tolerance};
      }

      Point3  base;
      Vector3 normal;
      double  tolerance;
    };

    /// The part of a convex @p loop below the plane; empty unless some of it is strictly below.
    Loop
    clipped(const Loop &loop, const Plane &plane)
    {
      Loop below;
      bool is_below = false;
      for (unsigned int i = 0; i < loop.size(); ++i)
        {
          const Point3 &a = loop[i], &b = loop[next_of(i, loop.size())];
          const double  at_a = plane.height(a), at_b = plane.height(b);
          is_below = is_below || at_a < 0;
          if (at_a <= 0)
            below.push_back(a);
          if (at_a * at_b < 0)
            below.push_back(a + at_a / (at_a - at_b) * (b - a));
        }
      return is_below && below.size() >= 3 ? below : Loop();
    }

    ConvexPart
    clipped(const ConvexPart &part, const Plane &plane)
    {
      ConvexPart below;
      Loop       lid;
      for (const Loop &face : part)
        if (Loop rest = clipped(face, plane); !rest.empty())
          {
            for (const Point3 &point : rest)
              if (plane.height(point) == 0 &&
                  std::none_of(lid.begin(), lid.end(), [&](const Point3 &other) {
                    return other.distance(point) <= plane.tolerance;
                  }))
                lid.push_back(point);
            below.push_back(std::move(rest));
          }
      if (lid.size() < 3)
        return below;
      const Point3  center = mean_of(lid);
      const Vector3 x = lid[0] - center, y = cross_product_3d(plane.normal, x);
      const auto    angle = [&](const Point3 &point) {
        return std::atan2((point - center) * y, (point - center) * x);
      };
      std::sort(lid.begin(), lid.end(), [&](const Point3 &a, const Point3 &b) {
        return angle(a) < angle(b);
      });
      below.push_back(std::move(lid));
      return below;
    }

    /// A convex part of a face.
    struct Fragment
    {
      Loop  loop;
      Plane plane;
    };

    /// A part of space, and what of the polyhedron's boundary runs through it.
    struct Region
    {
      ConvexPart            part;
      std::vector<Fragment> fragments;
    };

    Region
    whole_region(const PolyhedronShape &shape)
    {
      const double size = shape.diameter();
      Region       region;
      for (unsigned int d = 0; d < 3; ++d)
        for (const double sign : {-1., 1.})
          {
            const Vector3 normal = 2 * sign * size * Point3::unit_vector(d),
                          x      = 2 * sign * size * Point3::unit_vector((d + 1) % 3),
                          y      = 2 * size * Point3::unit_vector((d + 2) % 3);
            region.part.push_back({Point3(normal - x - y),
                                   Point3(normal + x - y),
                                   Point3(normal + x + y),
                                   Point3(normal - x + y)});
          }
      PolygonPatches patches;
      for (const PolyhedronShape::Face &face : shape.faces())
        {
          patches.reinit(face.polygon);
          for (const Patch &patch : patches.get())
            {
              Fragment &fragment = region.fragments.emplace_back(Fragment{
                {}, {face.center, face.outward, 1e-13 * size + 2e-15 * face.frame.origin.norm()}});
              for (unsigned int k = 0; k < (patch.is_triangle() ? 3U : 4U); ++k)
                fragment.loop.push_back(face.origin + face.frame.lifted(patch.corners[k]));
            }
        }
      // Large faces first leave fewer parts.
      std::stable_sort(
        region.fragments.begin(), region.fragments.end(), [](const Fragment &a, const Fragment &b) {
          return area_vector(a.loop).norm() > area_vector(b.loop).norm();
        });
      return region;
    }
  } // namespace

  std::vector<ConvexPart>
  convex_parts(const PolyhedronShape &shape)
  {
    std::vector<ConvexPart> parts;
    std::vector<Region>     pending = {whole_region(shape)};
    while (!pending.empty())
      {
        Region region = std::move(pending.back());
        pending.pop_back();
        if (region.fragments.empty())
          {
            Loop centers;
            for (const Loop &face : region.part)
              centers.push_back(mean_of(face));
            if (shape.contains(mean_of(centers)))
              parts.push_back(std::move(region.part));
            continue;
          }
        for (const Plane &plane : {region.fragments[0].plane, region.fragments[0].plane.opposite()})
          {
            Region half = {clipped(region.part, plane), {}};
            for (std::size_t k = 1; k < region.fragments.size(); ++k)
              if (Loop rest = clipped(region.fragments[k].loop, plane); !rest.empty())
                half.fragments.push_back({std::move(rest), region.fragments[k].plane});
            if (half.part.size() >= 4)
              pending.push_back(std::move(half));
          }
      }
    return parts;
  }
} // namespace dealvem::internal
