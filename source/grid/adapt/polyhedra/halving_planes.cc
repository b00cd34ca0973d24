#include <deal.II/base/symmetric_tensor.h>

#include "grid/adapt/polyhedra/halving_planes.h"

namespace dealvem::internal
{
  namespace
  {
    // What a cut pays. It gains the share of the variance along the main axis that it removes,
    // which is 0.75 at best for a bar.
    constexpr double cost_of_a_vertex = 0.007, cost_of_imbalance = 0.5;
    /// For splitting all faces, and for splitting all the wide faces of thin cells, which would
    /// lock unless their tops and bottoms are split alike.
    constexpr double cost_of_faces = 0.02, cost_of_wide_faces = 2;
    /// For a new edge as sharp as a knife. One whose angle has a lower cosine than this is free.
    constexpr double cost_of_sharpness = 0.3, blunt = 0.6;
    /// For each factor of e by which a vertex is nearer to the cut than this share of the spread.
    constexpr double cost_of_a_near_miss = 0.05, near_miss = 0.2;

    /// Rates planes by the surface of a piece. Unlike the volume between its chords, that has a
    /// meaning for a thin curved piece too. Points are relative to the surface's centroid.
    class PlaneSearch
    {
    public:
      PlaneSearch(const SolidPiece &piece, const double tolerance)
        : tolerance(tolerance)
        , center(piece[0].corners[0].point)
      {
        read(piece);
        for (Face &face : faces)
          {
            std::tie(face.area, face.moment) =
              area_and_moment(face, [](unsigned int) { return -1.; });
            area += face.area;
            wide_area += face.is_wide ? face.area : 0;
          }
        Vector3 shift;
        for (const Face &face : faces)
          shift += face.moment / area;
        center += shift;
        for (Point3 &point : points)
          point -= shift;
        for (Face &face : faces)
          {
            face.moment -= face.area * shift;
            add_to_covariance(face);
          }
        const auto axes = eigenvectors(covariance);
        variance        = axes[0].first;
        longest         = axes[0].second;
        second          = axes[1].second;
      }

      std::vector<CuttingPlane>
      planes()
      {
        try_free_planes();
        try_planes_through_edges();
        try_planes_through_vertices();
        std::stable_sort(found.begin(), found.end(), [](const auto &a, const auto &b) {
          return a.first < b.first;
        });
        std::vector<CuttingPlane> all;
        for (const auto &[cost, plane] : found)
          all.push_back(plane);
        return all;
      }

    private:
      struct Face
      {
        std::vector<unsigned int> vertices;
        Vector3                   normal;
        bool                      is_wide;
        double                    area   = 0;
        Vector3                   moment = {};
      };

      /// A curved edge.
      struct Arc
      {
        unsigned int from, to;
        Vector3      bulge;
      };

      void
      read(const SolidPiece &piece)
      {
        std::unordered_map<std::uint64_t, unsigned int> numbers;
        for (const PieceFace &own : piece)
          {
            const Vector3 normal = area_vector(own.points());
            Face         &face =
              faces.emplace_back(Face{{}, normal / std::max(normal.norm(), 1e-300), own.is_wide});
            for (const CutCorner &corner : own.corners)
              {
                const auto [entry, is_new] = numbers.emplace(corner.key, points.size());
                face.vertices.push_back(entry->second);
                if (is_new)
                  {
                    points.emplace_back(corner.point - center);
                    places.push_back(corner.point);
                  }
              }
          }
        for (const PieceFace &own : piece)
          for (unsigned int k = 0; k < own.corners.size(); ++k)
            if (const CutCorner &a = own.corners[k], &b = own.after(k);
                a.curve != nullptr && a.key < b.key)
              arcs.push_back({numbers[a.key], numbers[b.key], a.curve->bulge(0.5)});
        neighbors.resize(points.size());
        for (const Face &face : faces)
          for (unsigned int k = 0; k < face.vertices.size(); ++k)
            neighbors[face.vertices[k]].push_back(face.vertices[next_of(k, face.vertices.size())]);
      }

      /// Of the part of a @p face on which the `height` of its vertices is negative.
      template <typename Height>
      std::pair<double, Vector3>
      area_and_moment(const Face &face, const Height &height)
      {
        part.clear();
        for (unsigned int k = 0; k < face.vertices.size(); ++k)
          {
            const unsigned int a = face.vertices[k],
                               b = face.vertices[next_of(k, face.vertices.size())];
            if (height(a) <= 0)
              part.push_back(points[a]);
            if (height(a) * height(b) < 0)
              part.push_back(points[a] +
                             height(a) / (height(a) - height(b)) * (points[b] - points[a]));
          }
        std::pair<double, Vector3> sums;
        for (std::size_t k = 2; k < part.size(); ++k)
          {
            const double own =
              cross_product_3d(part[k - 1] - part[0], part[k] - part[0]) * face.normal / 2;
            sums.first += own;
            sums.second += own / 3 * (part[0] + part[k - 1] + part[k]);
          }
        return sums;
      }

      void
      add_to_covariance(const Face &face)
      {
        const Point3 &a = points[face.vertices[0]];
        for (std::size_t k = 2; k < face.vertices.size(); ++k)
          {
            const Point3 &b = points[face.vertices[k - 1]], &c = points[face.vertices[k]];
            for (const Point3 &x : {a, b, c, a + b + c})
              covariance += cross_product_3d(b - a, c - a) * face.normal / (24 * area) *
                            symmetrize(outer_product(x, x));
          }
      }

      /// Rate the plane with this @p normal through a @p point, which lies at @p place in the mesh.
      void
      try_plane(Vector3 normal, const Point3 &point, const Point3 &place)
      {
        if (!(normal.norm() > 0))
          return;
        normal /= normal.norm();
        const double own_variance = normal * (covariance * normal), offset = point * normal;
        if (own_variance < (wide_area > 0 ? 0.3 : 0.5) * variance ||
            offset * offset > 0.3 * own_variance)
          return;
        heights.resize(points.size());
        for (unsigned int v = 0; v < points.size(); ++v)
          {
            const double height = (points[v] - point) * normal;
            heights[v]          = std::abs(height) <= tolerance ? 0 : height;
          }
        // A new face that an edge leaves and enters again would be too wavy for the element's
        // order.
        for (const Arc &arc : arcs)
          if (heights[arc.from] == 0 && heights[arc.to] == 0 &&
              std::abs(arc.bulge * normal) > tolerance)
            return;
        // Equal cuts must not be told apart by round-off.
        found.emplace_back(std::round(1e6 * (cost_of_vertices() + cost_of_halves(normal))),
                           CuttingPlane{place, normal, tolerance});
      }

      double
      cost_of_vertices() const
      {
        const double near = near_miss * std::sqrt(variance);
        double       cost = 0;
        for (unsigned int v = 0; v < points.size(); ++v)
          {
            bool is_cut_off = false;
            for (const unsigned int other : neighbors[v])
              if (heights[v] * heights[other] < 0)
                {
                  cost += cost_of_a_vertex / 2;
                  is_cut_off = true;
                }
            if (is_cut_off && std::abs(heights[v]) < near)
              cost += cost_of_a_near_miss * std::log(near / std::abs(heights[v]));
          }
        return cost;
      }

      double
      cost_of_halves(const Vector3 &normal)
      {
        double  cost = 0, lower_area = 0, sharpest = blunt;
        Vector3 lower_moment;
        for (const Face &face : faces)
          {
            double       low = 0, high = 0;
            unsigned int n_in_plane = 0;
            for (const unsigned int v : face.vertices)
              {
                low  = std::min(low, heights[v]);
                high = std::max(high, heights[v]);
                n_in_plane += heights[v] == 0 ? 1 : 0;
              }
            // The cosine of the sharper of the new edges along this face.
            const double cosine = normal * face.normal;
            if (low < 0 && high > 0)
              sharpest = std::max(sharpest, std::abs(cosine));
            else if (n_in_plane > 1 && low != high)
              sharpest = std::max(sharpest, high > 0 ? cosine : -cosine);
            if (low < 0 && high > 0)
              cost +=
                face.area * (face.is_wide ? cost_of_wide_faces / wide_area : cost_of_faces / area);
            if (low == 0)
              continue;
            const auto [own_area, moment] =
              high > 0 ? area_and_moment(face, [&](const unsigned int v) { return heights[v]; }) :
                         std::pair(face.area, face.moment);
            lower_area += own_area;
            lower_moment += moment;
          }
        const double share = lower_area / area;
        if (!(share > 0.01 && share < 0.99))
          return 1e6;
        return cost + cost_of_sharpness * std::pow((sharpest - blunt) / (1 - blunt), 2) +
               cost_of_imbalance * (2 * share - 1) * (2 * share - 1) -
               lower_moment.norm_square() / (lower_area * (area - lower_area) * variance);
      }

      /// Of the planes that contain a @p direction, the normal with the largest variance.
      Vector3
      normal_across(const Vector3 &direction) const
      {
        FaceFrame frame;
        frame.set_normal(direction / direction.norm());
        const auto &[u, v] = frame.axes;
        const double angle =
          std::atan2(2 * u * (covariance * v), u * (covariance * u) - v * (covariance * v)) / 2;
        return std::cos(angle) * u + std::sin(angle) * v;
      }

      void
      try_free_planes()
      {
        for (const Face &face : faces)
          if (face.area > area / 20)
            try_plane(face.normal, Point3(), center);
        for (const double turn : {0., 0.2, -0.2, 1., -1.})
          for (const double shift : {0., 0.11, -0.11, 0.23, -0.23})
            {
              const Point3 point(shift * std::sqrt(variance) * longest);
              try_plane(longest + turn * second, point, center + point);
            }
      }

      void
      try_planes_through_edges()
      {
        for (const Arc &arc : arcs)
          try_plane(cross_product_3d(places[arc.to] - places[arc.from], arc.bulge),
                    points[arc.from],
                    places[arc.from]);
        for (unsigned int a = 0; a < points.size(); ++a)
          for (const unsigned int b : neighbors[a])
            {
              const Vector3 edge = places[b] - places[a];
              if (a < b)
                try_plane(normal_across(edge), points[a], places[a]);
              for (const unsigned int c : neighbors[a])
                if (c < b)
                  try_plane_through(a, b, c);
            }
      }

      void
      try_plane_through(const unsigned int a, const unsigned int b, const unsigned int c)
      {
        const Vector3 first = places[b] - places[a], last = places[c] - places[a],
                      normal = cross_product_3d(first, last);
        if (normal.norm_square() > 1e-8 * first.norm_square() * last.norm_square())
          try_plane(normal, points[a], places[a]);
      }

      void
      try_planes_through_vertices()
      {
        std::vector<unsigned int> near(points.size());
        std::iota(near.begin(), near.end(), 0);
        std::stable_sort(near.begin(), near.end(), [&](const unsigned int a, const unsigned int b) {
          return std::abs(points[a] * longest) < std::abs(points[b] * longest);
        });
        near.resize(std::min<std::size_t>(near.size(), 9));
        for (std::size_t i = 0; i < near.size(); ++i)
          {
            const unsigned int a = near[i];
            try_plane(longest, points[a], places[a]);
            for (std::size_t j = 0; j < i; ++j)
              {
                try_plane(normal_across(places[near[j]] - places[a]), points[a], places[a]);
                for (std::size_t k = 0; k < j; ++k)
                  try_plane_through(a, near[j], near[k]);
              }
          }
      }

      double tolerance;
      Point3 center;
      /// The vertices, relative to the #center and as they are.
      Loop                                   points, places;
      std::vector<std::vector<unsigned int>> neighbors;
      std::vector<Arc>                       arcs;
      std::vector<Face>                      faces;
      double                                 area = 0, wide_area = 0;
      dealii::SymmetricTensor<2, 3>          covariance;
      /// The two main axes, and the variance along the first.
      Vector3 longest, second;
      double  variance = 0;

      std::vector<double>                          heights;
      Loop                                         part;
      std::vector<std::pair<double, CuttingPlane>> found;
    };
  } // namespace

  std::vector<CuttingPlane>
  halving_planes(const SolidPiece &piece, const double tolerance)
  {
    return PlaneSearch(piece, tolerance).planes();
  }
} // namespace dealvem::internal
