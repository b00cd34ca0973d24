#include <set>

#include "grid/formats/vtk/convex_hull.h"

namespace dealvem::internal
{
  namespace
  {
    /// Gift wrapping: a plane turns about an edge of a known face until it meets a point.
    class HullWrapper
    {
    public:
      HullWrapper(const std::vector<Point3> &points, const double tolerance)
        : points(points)
        , tolerance(tolerance)
      {}

      /// The outer normal of the plane that supports the points along the line through @p base in
      /// the direction @p along. The plane with the given @p normal supports them too, and has them
      /// on the left of that line.
      Vector3
      turn_about(const Point3 &base, const Vector3 &along, const Vector3 &normal) const
      {
        const Vector3 left   = cross_product_3d(normal, along) / along.norm();
        double        widest = 0;
        for (const Point3 &point : points)
          if (const double x = (point - base) * left, depth = std::abs((point - base) * normal);
              std::hypot(x, depth) > tolerance)
            widest = std::max(widest, std::atan2(depth, x));
        return -std::sin(widest) * left - std::cos(widest) * normal;
      }

      /// The corners of the points in a plane, counter-clockwise, by Andrew's monotone chain.
      std::vector<unsigned int>
      corners_in(const Point3 &base, const Vector3 &normal) const
      {
        std::vector<unsigned int> inside, corners;
        for (unsigned int k = 0; k < points.size(); ++k)
          if ((points[k] - base) * normal >= -tolerance)
            inside.push_back(k);
        // No edge of a usual cell is normal to this direction.
        const Vector3 ahead = cross_product_3d(normal, Point3(0.4183, 0.7351, 0.5336));
        std::sort(inside.begin(), inside.end(), [&](const unsigned int a, const unsigned int b) {
          return std::pair(points[a] * ahead, a) < std::pair(points[b] * ahead, b);
        });
        for (unsigned int half = 0; half < 2 && !inside.empty(); ++half)
          {
            const std::size_t first = corners.size();
            for (const unsigned int next : inside)
              {
                while (corners.size() > first + 1 &&
                       !is_corner(corners[corners.size() - 2], corners.back(), next, normal))
                  corners.pop_back();
                corners.push_back(next);
              }
            corners.pop_back();
            std::reverse(inside.begin(), inside.end());
          }
        return corners;
      }

      /// Empty if the faces do not close.
      SolidFaces
      wrap(const std::vector<unsigned int> &first_face) const
      {
        SolidFaces                                      faces;
        std::set<std::pair<unsigned int, unsigned int>> edges;
        const auto add_face = [&](const std::vector<unsigned int> &face) {
          faces.push_back(face);
          for (unsigned int k = 0; k < face.size(); ++k)
            if (!edges.emplace(face[k], face[next_of(k, face.size())]).second)
              return false;
          return face.size() >= 3 && faces.size() <= 2 * points.size();
        };
        if (!add_face(first_face))
          return {};
        for (std::size_t n_done = 0; n_done < faces.size();)
          {
            const std::vector<unsigned int> face = faces[n_done++];
            for (unsigned int k = 0; k < face.size(); ++k)
              if (const unsigned int a = face[k], b = face[next_of(k, face.size())];
                  edges.count({b, a}) == 0)
                {
                  const Vector3 normal =
                    turn_about(points[a], points[b] - points[a], normal_of(face));
                  if (!add_face(face_at(points[a], normal)) || edges.count({b, a}) == 0)
                    return {};
                }
          }
        return faces;
      }

      /// A plane through a short edge is not exact, so it is fitted to the points that it meets.
      std::vector<unsigned int>
      face_at(const Point3 &base, const Vector3 &normal) const
      {
        const std::vector<unsigned int> rough = corners_in(base, normal);
        return rough.size() < 3 ? rough : corners_in(base, normal_of(rough));
      }

    private:
      bool
      is_corner(const unsigned int a,
                const unsigned int b,
                const unsigned int c,
                const Vector3     &normal) const
      {
        return cross_product_3d(points[b] - points[a], points[c] - points[a]) * normal >
               tolerance * points[a].distance(points[c]);
      }

      Vector3
      normal_of(const std::vector<unsigned int> &face) const
      {
        Loop loop(face.size());
        for (std::size_t k = 0; k < face.size(); ++k)
          loop[k] = points[face[k]];
        const Vector3 area = area_vector(loop);
        return area / area.norm();
      }

      const std::vector<Point3> &points;
      double                     tolerance;
    };

    /// The lengths of a simplex that is built from the farthest points: first the longest, and last
    /// the thickness.
    std::array<double, 3>
    simplex_heights(std::vector<Point3> offsets)
    {
      std::array<double, 3> heights = {};
      for (double &height : heights)
        {
          const Point3 farthest =
            *std::max_element(offsets.begin(), offsets.end(), [](const Point3 &a, const Point3 &b) {
              return a.norm_square() < b.norm_square();
            });
          height = farthest.norm();
          if (height == 0)
            break;
          for (Point3 &offset : offsets)
            offset -= (offset * farthest) / (height * height) * farthest;
        }
      return heights;
    }
  } // namespace

  SolidFaces
  convex_hull_faces(const std::vector<Point3> &points, const double rounding)
  {
    if (points.size() < 4)
      return {};
    // Of equal points, one counts.
    std::vector<unsigned int> distinct;
    std::vector<Point3>       offsets;
    for (unsigned int k = 0; k < points.size(); ++k)
      if (const Point3 offset(points[k] - points[0]);
          std::find(offsets.begin(), offsets.end(), offset) == offsets.end())
        {
          distinct.push_back(k);
          offsets.push_back(offset);
        }
    const auto [length, width, thickness] = simplex_heights(offsets);
    if (!(thickness > 1e-11 * length && std::isfinite(length)))
      return {};

    // A tolerance near the size of a feature may give faces that do not close. Another one then
    // does.
    for (const double factor : {2., 8., 0.25, 32., 1e-3})
      {
        const HullWrapper wrapper(offsets,
                                  std::min(factor * (rounding + 1e-12 * length), 1e-3 * thickness));
        // From a plane that touches one corner, two turns lead to an edge and then to a face.
        Vector3      normal = Point3(0.48, 0.6, 0.64), along = Point3(0.8, 0, -0.6);
        const Point3 top =
          *std::max_element(offsets.begin(), offsets.end(), [&](const Point3 &a, const Point3 &b) {
            return a * normal < b * normal;
          });
        std::vector<unsigned int> face;
        for (unsigned int n_turns = 0; n_turns < 3 && face.size() < 3; ++n_turns)
          {
            if (face.size() == 2)
              along = offsets[face[1]] - offsets[face[0]];
            normal = wrapper.turn_about(top, along, normal);
            face   = wrapper.face_at(top, normal);
          }
        if (SolidFaces faces = wrapper.wrap(face); !faces.empty())
          {
            for (std::vector<unsigned int> &loop : faces)
              for (unsigned int &corner : loop)
                corner = distinct[corner];
            return faces;
          }
      }
    return {};
  }
} // namespace dealvem::internal
