#include "geometry/quadrature/convex_parts.h"
#include "geometry/quadrature/polyhedron_quadrature.h"

namespace dealvem::internal
{
  namespace
  {
    Point3
    bilinear(const Point3 *corners, const double s, const double t)
    {
      const Point3 low  = corners[0] + s * (corners[1] - corners[0]),
                   high = corners[3] + s * (corners[2] - corners[3]);
      return low + t * (high - low);
    }

    SolidPatch
    cone(const std::array<Point3, 4> &base, const Point3 &apex)
    {
      return {{{base[0], base[1], base[2], base[3], apex, apex, apex, apex}}};
    }

    /// The @p patch of a @p face, counter-clockwise as seen from inside the cell.
    std::array<Point3, 4>
    lifted(const PolyhedronShape::Face &face, const Patch &patch)
    {
      std::array<Point3, 4> base;
      for (unsigned int k = 0; k < 4; ++k)
        base[k] = face.origin + face.frame.lifted(patch.corners[k]);
      if (face.outward * face.frame.normal > 0)
        return {{base[1], base[0], base[3], base[2]}};
      return base;
    }
  } // namespace

  Point3
  SolidPatch::at(const double s, const double t, const double r) const
  {
    const Point3 bottom = bilinear(corners.data(), s, t);
    return bottom + r * (bilinear(corners.data() + 4, s, t) - bottom);
  }

  std::array<SolidPatch, 8>
  SolidPatch::children() const
  {
    std::array<SolidPatch, 8> parts;
    for (unsigned int part = 0; part < 8; ++part)
      {
        parts[part] = *this;
        for (unsigned int k = 0; k < 8; ++k)
          parts[part].corners[k] = at(0.5 * ((part & 1U) + ((k + 1) >> 1 & 1U)),
                                      0.5 * ((part >> 1 & 1U) + (k >> 1 & 1U)),
                                      0.5 * ((part >> 2) + (k >> 2)));
      }
    return parts;
  }

  // A vertex lies in some of the faces, so it needs fewer cones than the centroid.
  void
  PolyhedronPatches::reinit(const PolyhedronShape &shape)
  {
    if (!take_as_box(shape) && !cut_into_cones(shape, shape.vertices[0]) &&
        !cut_into_cones(shape, shape.centroid))
      cut_into_convex_parts(shape);
  }

  bool
  PolyhedronPatches::take_as_box(const PolyhedronShape &shape)
  {
    const PolyhedronShape::Face &face = shape.faces()[0];
    if (shape.vertices.size() != 8 || shape.faces().size() != 6 || face.polygon.size() != 4)
      return false;
    const std::array<Point3, 4> base =
      lifted(face, {{{face.polygon[0], face.polygon[1], face.polygon[2], face.polygon[3]}}});
    const Vector3 rise      = 2 * (shape.centroid - face.center);
    const double  tolerance = 1e-13 * std::sqrt(shape.surface) + 1e-15 * face.frame.origin.norm();
    SolidPatch    box       = {{}, true};
    for (unsigned int k = 0; k < 4; ++k)
      {
        box.corners[k]     = base[k];
        box.corners[4 + k] = base[k] + rise;
        if (std::none_of(shape.vertices.begin(), shape.vertices.end(), [&](const Point3 &vertex) {
              return vertex.distance(base[k] + rise) <= tolerance;
            }))
          return false;
      }
    patches.assign(1, box);
    return (base[0] + base[2]).distance(base[1] + base[3]) <= tolerance;
  }

  bool
  PolyhedronPatches::cut_into_cones(const PolyhedronShape &shape, const Point3 &apex)
  {
    patches.clear();
    for (const PolyhedronShape::Face &face : shape.faces())
      {
        const double volume = (face.center - apex) * face.outward * face.frame.area / 3;
        if (std::abs(volume) <=
            1e-14 * shape.volume + 2 * std::abs(face.frame.height) * face.frame.area)
          continue;
        if (volume < 0)
          return false;
        on_face.reinit(face.polygon);
        for (const Patch &patch : on_face.get())
          patches.push_back(cone(lifted(face, patch), apex));
      }
    return true;
  }

  void
  PolyhedronPatches::cut_into_convex_parts(const PolyhedronShape &shape)
  {
    patches.clear();
    for (const ConvexPart &part : convex_parts(shape))
      for (const Loop &loop : part)
        for (std::size_t k = 2; k < loop.size(); k += 2)
          {
            const Point3 &apex = part[0][0], &last = loop[std::min(k + 1, loop.size() - 1)];
            if (area_vector({loop[0], loop[k - 1], loop[k], last}) * (loop[0] - apex) >
                1e-14 * shape.volume)
              patches.push_back(cone({{loop[k - 1], loop[0], last, loop[k]}}, apex));
          }
  }

  void
  PolyhedronRule::add(const SolidPatch &patch, const LineRule &across, const LineRule &upward)
  {
    std::size_t q = points.size();
    if (patch.map != nullptr)
      {
        const Vector3                                   size = patch.corners[6] - patch.corners[0];
        thread_local std::array<std::vector<double>, 3> steps;
        for (unsigned int d = 0; d < 3; ++d)
          {
            steps[d] = d < 2 ? across.points : upward.points;
            for (double &step : steps[d])
              step = patch.corners[0][d] + step * size[d];
          }
        weights.resize(q);
        patch.map->evaluate(steps, points, weights);
        for (const double first : across.weights)
          for (const double second : across.weights)
            for (const double third : upward.weights)
              weights[q++] *= size[0] * size[1] * size[2] * first * second * third;
        return;
      }
    points.resize(q + across.points.size() * across.points.size() * upward.points.size());
    weights.resize(points.size());
    for (unsigned int i = 0; i < across.points.size(); ++i)
      for (unsigned int j = 0; j < across.points.size(); ++j)
        {
          const double           s = across.points[i], t = across.points[j];
          std::array<Point3, 2>  ends;
          std::array<Vector3, 2> along_s, along_t;
          for (std::size_t level = 0; level < 2; ++level)
            {
              const Point3 *c = patch.corners.data() + 4 * level;
              ends[level]     = bilinear(c, s, t);
              along_s[level]  = (1 - t) * (c[1] - c[0]) + t * (c[2] - c[3]);
              along_t[level]  = (1 - s) * (c[3] - c[0]) + s * (c[2] - c[1]);
            }
          const Vector3 rise = ends[1] - ends[0];
          const double  low  = cross_product_3d(along_s[0], along_t[0]) * rise,
                       high  = cross_product_3d(along_s[1], along_t[1]) * rise,
                       mixed = (cross_product_3d(along_s[0], along_t[1]) +
                                cross_product_3d(along_s[1], along_t[0])) *
                               rise;
          for (unsigned int k = 0; k < upward.points.size(); ++k, ++q)
            {
              const double r = upward.points[k];
              points[q]      = ends[0] + r * rise;
              weights[q]     = across.weights[i] * across.weights[j] * upward.weights[k] *
                           std::abs((1 - r) * ((1 - r) * low + r * mixed) + r * r * high);
            }
        }
  }
} // namespace dealvem::internal
