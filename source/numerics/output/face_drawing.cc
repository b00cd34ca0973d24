#include <dealvem/base/internal/indices.h>

#include "geometry/polygon_triangles.h"
#include "numerics/output/face_drawing.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    turns_left(const Point2 &a, const Point2 &b, const Point2 &c, const double least_sine = 1e-3)
    {
      return turn(a, b, c) > least_sine * a.distance(b) * b.distance(c);
    }

    /// Triangles on the vertices of a @p polygon. Two that follow each other are joined if they
    /// make a convex quadrilateral.
    std::vector<Facet>
    facets_without_inner_points(const Polygon &polygon)
    {
      std::vector<Facet> facets;
      for (const auto &[first, apex, last] : triangulate(polygon))
        {
          if (!facets.empty() && facets.back().size() == 3)
            {
              const Facet &before = facets.back();
              const Facet  both   = before[1] == first ? Facet{before[0], first, apex, last} :
                                                         Facet{first, apex, last, before[2]};
              if (((before[1] == first && before[2] == last) ||
                   (before[0] == first && before[1] == last)) &&
                  is_clearly_convex(
                    {polygon[both[0]], polygon[both[1]], polygon[both[2]], polygon[both[3]]}))
                {
                  facets.back() = both;
                  continue;
                }
            }
          facets.push_back({first, apex, last});
        }
      return facets;
    }
  } // namespace

  bool
  is_clearly_convex(const Polygon &polygon)
  {
    for (std::size_t n = polygon.size(), k = 0; k < n; ++k)
      if (!turns_left(polygon[k], polygon[(k + 1) % n], polygon[(k + 2) % n]))
        return false;
    return true;
  }

  void
  FaceDrawing::divide_as_lattice(const unsigned int n, SmallSolids &solids)
  {
    const bool is_triangle = rim.size() == std::size_t(3) * n;
    const auto at          = [&](const unsigned int i, const unsigned int j) -> unsigned int          &{
      return lattice[j * (n + 1) + i];
    };
    n_parts = n;
    lattice.assign(std::size_t(n + 1) * (n + 1), invalid_index);
    for (unsigned int k = 0; k < n; ++k)
      {
        at(k, 0) = rim[k];
        at(is_triangle ? n - k : n, k) = rim[n + k];
        if (!is_triangle)
          at(n - k, n) = rim[2 * n + k];
        at(0, n - k) = rim[rim.size() - n + k];
      }

    facets.clear();
    for (unsigned int j = 0; j < n; ++j)
      {
        const unsigned int length = is_triangle ? n - j : n;
        const Point3       left = solids.points[at(0, j)], right = solids.points[at(length, j)];
        for (unsigned int i = 1; i < length && j > 0; ++i)
          at(i, j) = solids.add_point(left + 1. * i / length * (right - left));
      }
    for (unsigned int j = 0; j < n; ++j)
      for (unsigned int i = 0; i < (is_triangle ? n - j : n); ++i)
        if (!is_triangle)
          facets.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
        else
          {
            facets.push_back({at(i, j), at(i + 1, j), at(i, j + 1)});
            if (i + j + 1 < n)
              facets.push_back({at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
          }
  }

  void
  FaceDrawing::divide_freely(const PolyhedronShape::Face &face,
                             const unsigned int           max_rings,
                             SmallSolids                 &solids)
  {
    const FaceFrame   &frame = face.frame;
    const unsigned int n     = rim.size();
    Polygon            flat(n);
    for (unsigned int k = 0; k < n; ++k)
      flat[k] = frame.flattened(solids.points[rim[k]] - frame.origin);
    bool has_center = max_rings > 0;
    for (unsigned int k = 0; k < n; ++k)
      has_center = has_center && turns_left(frame.centroid, flat[k], flat[next_of(k, n)], 1e-8);
    n_parts = 0;
    facets.clear();
    if (!has_center)
      {
        facets = facets_without_inner_points(flat);
        for (Facet &facet : facets)
          for (unsigned int &point : facet)
            point = rim[point];
        return;
      }

    // A ring is about as wide as two of the rim's parts are long.
    const Point3              center  = frame.origin + frame.lifted(frame.centroid);
    const unsigned int        n_rings = std::clamp(n / 12, 1U, max_rings);
    std::vector<unsigned int> outer   = rim, inner(n);
    for (unsigned int ring = n_rings - 1; ring > 0; --ring, outer.swap(inner))
      {
        for (unsigned int k = 0; k < n; ++k)
          inner[k] =
            solids.add_point(center + 1. * ring / n_rings * (solids.points[rim[k]] - center));
        for (unsigned int k = 0; k < n; ++k)
          facets.push_back({outer[k], outer[next_of(k, n)], inner[next_of(k, n)], inner[k]});
      }

    const auto makes_kite = [&](const unsigned int k) {
      return turns_left(flat[k % n], flat[(k + 1) % n], flat[(k + 2) % n]) &&
             turns_left(flat[(k + 2) % n], frame.centroid, flat[k % n]);
    };
    const unsigned int middle = solids.add_point(center), first = makes_kite(0) ? 0 : 1;
    for (unsigned int k = first; k < first + n; ++k)
      {
        Facet &facet = facets.emplace_back(Facet{middle, outer[k % n], outer[(k + 1) % n]});
        if (k + 1 < first + n && makes_kite(k))
          facet.push_back(outer[(++k + 1) % n]);
      }
  }
} // namespace dealvem::internal
