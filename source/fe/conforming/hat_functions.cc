#include <dealvem/fe/internal/cell_description.h>

#include "fe/conforming/hat_functions.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    // The gradient is ∮ v n / |F|, and the mean over the boundary is that of v.
    void
    get_face_moments(const Loop &vertices, Dense &values)
    {
      thread_local Polygon polygon;
      FaceFrame            frame;
      frame.reinit(vertices, polygon);
      const unsigned int n           = polygon.size();
      const double       length      = perimeter(polygon);
      Vector2            to_centroid = frame.centroid;
      for (unsigned int v = 0; v < n; ++v)
        to_centroid -= polygon[v].distance(polygon[next_of(v, n)]) / length *
                       midpoint(polygon[v], polygon[next_of(v, n)]);
      for (unsigned int v = 0; v < n; ++v)
        {
          const Point2 &before = polygon[(v + n - 1) % n], &after = polygon[next_of(v, n)];
          const Vector2 gradient = scaled_normal(before, after) / (2 * frame.area);
          values(0, v) = (polygon[v].distance(before) + polygon[v].distance(after)) / (2 * length) +
                         gradient * to_centroid;
          for (unsigned int k = 1; k < values.m(); ++k)
            values(k, v) = gradient * frame.span(k - 1);
        }
    }
  } // namespace

  unsigned int
  n_linear_nodes(const unsigned int d, const unsigned int degree)
  {
    return n_conforming_nodes(d, d == 2 ? std::min(degree, 3U) : degree);
  }

  void
  HatFunctions::compute(const unsigned int d, const unsigned int degree)
  {
    present = {d, degree};
    values.resize(n_linear_nodes(d, degree), d == 2 ? face.size() : d + 1);
    if (d == 0)
      values(0, 0) = 1;
    else if (d == 1)
      for (unsigned int k = 0; k < values.m(); ++k)
        {
          values(k, 0) = lobatto_rule(degree).points[degree - k - 1];
          values(k, 1) = lobatto_rule(degree).points[k + 1];
        }
    else if (values.m() > 0)
      get_face_moments(face, values);
  }
} // namespace dealvem::internal
