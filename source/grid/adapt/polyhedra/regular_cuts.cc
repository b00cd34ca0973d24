#include <bitset>

#include "base/disjoint_sets.h"
#include "grid/adapt/polyhedra/regular_cuts.h"

namespace dealvem::internal
{
  namespace
  {
    /// A cell's faces, joined into sides wherever they meet without a crease.
    class Sides
    {
    public:
      Sides(const SolidPiece &cell, const SolidSizes &sizes, const bool may_warp)
        : sizes(sizes)
        , may_warp(may_warp)
      {
        const std::vector<PieceEdge>    edges = edges_of(cell);
        const std::vector<unsigned int> sides = number_sides(cell, edges);
        if (n < 4 || n > 6)
          return;
        std::map<std::uint64_t, std::pair<Point3, std::bitset<6>>> sides_at;
        for (unsigned int f = 0; f < cell.size(); ++f)
          for (const CutCorner &corner : cell[f].corners)
            sides_at.try_emplace(corner.key, corner.point, 0).first->second.second.set(sides[f]);
        for (const auto &[key, vertex] : sides_at)
          if (vertex.second.count() >= 3)
            {
              corners.push_back(vertex.first);
              is_simple = is_simple && vertex.second.count() == 3;
              for (unsigned int a = 0; a < n; ++a)
                for (unsigned int b = 0; b < n; ++b)
                  if (a != b && vertex.second[a] && vertex.second[b])
                    creases[a][b].ends.push_back(vertex.first);
            }
        for (const auto &[faces, places] : edges)
          for (const unsigned int way : {0, 1})
            {
              const PieceFace &face = cell[faces[way]];
              creases[sides[faces[way]]][sides[faces[1 - way]]].edges.emplace_back(
                &face.corners[places[way]], &face.after(places[way]));
            }
      }

      std::vector<CuttingPlane>
      planes() const
      {
        if (!is_simple || corners.size() != std::size_t(2) * n - 4 || n < 4)
          return {};
        // The sides that do not meet.
        std::vector<std::array<unsigned int, 2>> opposite;
        for (unsigned int a = 0; a < n; ++a)
          for (unsigned int b = 0; b < a; ++b)
            if (creases[a][b].edges.empty())
              opposite.push_back({{b, a}});
            else if (creases[a][b].ends.size() != 2)
              return {};
        const std::vector<CuttingPlane> found =
          n == 4                                ? of_tetrahedron() :
          n == 5 && opposite.size() == 1        ? of_wedge(opposite[0]) :
          n == 6 && pair_up_all_sides(opposite) ? of_hexahedron(opposite) :
                                                  std::vector<CuttingPlane>();
        return std::all_of(found.begin(),
                           found.end(),
                           [](const CuttingPlane &plane) { return plane.tolerance > 0; }) ?
                 found :
                 std::vector<CuttingPlane>();
      }

    private:
      using Pair = std::array<unsigned int, 2>;

      /// The line in which two sides meet.
      struct Crease
      {
        Loop                                                         ends;
        std::vector<std::pair<const CutCorner *, const CutCorner *>> edges;
      };

      std::vector<unsigned int>
      number_sides(const SolidPiece &cell, const std::vector<PieceEdge> &edges)
      {
        DisjointSets sets(cell.size());
        // In a plain tetrahedron, wedge or hexahedron, each edge is a crease, whatever its angle.
        if (edges.size() + 6 != 3 * cell.size() || cell.size() > 6)
          for (const auto &[faces, places] : edges)
            {
              const PieceFace &first = cell[faces[0]], &second = cell[faces[1]];
              const Point3     middle =
                point_of_edge(first.corners[places[0]], first.after(places[0]), 0.5);
              if (normal_near(first.points(), first.shape.surface.get(), middle) *
                    normal_near(second.points(), second.shape.surface.get(), middle) >
                  0.995)
                sets.join(faces[0], faces[1]);
            }
        std::vector<unsigned int> sides(cell.size());
        for (unsigned int f = 0; f < cell.size(); ++f)
          sides[f] = sets.find(f) == f ? n++ : sides[sets.find(f)];
        return sides;
      }

      static bool
      pair_up_all_sides(const std::vector<Pair> &pairs)
      {
        std::bitset<6> is_paired;
        for (const auto &[a, b] : pairs)
          is_paired.set(a).set(b);
        return pairs.size() == 3 && is_paired.all();
      }

      double
      length(const unsigned int a, const unsigned int b) const
      {
        return creases[a][b].ends[0].distance(creases[a][b].ends[1]);
      }

      /// That of a curve is the vertex which a finer neighbor has put there.
      Point3
      middle(const unsigned int a, const unsigned int b) const
      {
        const auto &[ends, edges] = creases[a][b];
        if (edges.size() == 1)
          return point_of_edge(*edges[0].first, *edges[0].second, 0.5);
        Point3 best  = (ends[0] + ends[1]) / 2;
        double least = may_warp ? 0.2 * length(a, b) : 0;
        for (const auto &edge : edges)
          if (const Point3 &x = edge.first->point;
              std::abs(x.distance(ends[0]) - x.distance(ends[1])) < least)
            {
              least = std::abs(x.distance(ends[0]) - x.distance(ends[1]));
              best  = x;
            }
        return best;
      }

      /// Its tolerance is zero if it cannot pass through all @p points.
      CuttingPlane
      plane_through(const Loop &points, const Vector3 &normal) const
      {
        CuttingPlane plane = {mean_of(points), normal / normal.norm()};
        double       warp = 0, clearance = std::numeric_limits<double>::infinity();
        for (const Point3 &point : points)
          warp = std::max(warp, std::abs(plane.height_of(point)));
        for (const Point3 &corner : corners)
          clearance = std::min(clearance, std::abs(plane.height_of(corner)));
        plane.tolerance =
          std::min(sizes.precision + (may_warp ? 2 * (warp + sizes.sag) : 0), 0.3 * clearance);
        if (!(warp <= plane.tolerance))
          plane.tolerance = 0;
        return plane;
      }

      /// Through the creases between one of the sides @p p and one of the sides @p q.
      CuttingPlane
      plane_between(const Pair &p, const Pair &q) const
      {
        const Loop x = {
          middle(p[0], q[0]), middle(p[0], q[1]), middle(p[1], q[1]), middle(p[1], q[0])};
        return plane_through(
          x, cross_product_3d((x[1] - x[0]) + (x[2] - x[3]), (x[3] - x[0]) + (x[2] - x[1])));
      }

      /// Through the creases among three sides.
      CuttingPlane
      plane_among(const unsigned int a, const unsigned int b, const unsigned int c) const
      {
        const Loop x = {middle(a, b), middle(b, c), middle(c, a)};
        return plane_through(x, area_vector(x));
      }

      double
      mean_length(const Pair &p, const Pair &q) const
      {
        return (length(p[0], q[0]) + length(p[0], q[1]) + length(p[1], q[0]) + length(p[1], q[1])) /
               4;
      }

      /// The corners go first. The octahedron that is left is cut around its shortest diagonal,
      /// which keeps the shapes from degrading. A sliver has no shape worth keeping.
      std::vector<CuttingPlane>
      of_tetrahedron() const
      {
        if (sizes.extents[2] < 0.1 * sizes.extents[0])
          return {};
        const auto diagonal = [&](const unsigned int b) {
          return middle(0, b).distance(middle(1 + b % 3, 1 + (b + 1) % 3));
        };
        unsigned int b = 1;
        for (const unsigned int other : {2, 3})
          if (diagonal(other) < (1 - 1e-6) * diagonal(b))
            b = other;
        const unsigned int c = 1 + b % 3, d = 1 + c % 3;
        return {plane_among(1, 2, 3),
                plane_among(0, 2, 3),
                plane_among(0, 1, 3),
                plane_among(0, 1, 2),
                plane_between({{0, c}}, {{b, d}}),
                plane_between({{0, d}}, {{b, c}})};
      }

      std::vector<CuttingPlane>
      of_wedge(const Pair &ends) const
      {
        std::vector<unsigned int> around;
        for (unsigned int a = 0; a < n; ++a)
          if (a != ends[0] && a != ends[1])
            around.push_back(a);
        double height = 0, width = 0;
        for (unsigned int k = 0; k < 3; ++k)
          {
            height += length(around[k], around[next_of(k, 3)]) / 3;
            width = std::max(width, (length(around[k], ends[0]) + length(around[k], ends[1])) / 2);
          }
        std::vector<CuttingPlane> found;
        for (unsigned int k = 0; k < 3 && width > least_share_to_cut * height; ++k)
          found.push_back(plane_between(ends, {{around[k], around[next_of(k, 3)]}}));
        if (height > least_share_to_cut * width)
          found.push_back(plane_among(around[0], around[1], around[2]));
        return found;
      }

      std::vector<CuttingPlane>
      of_hexahedron(const std::vector<Pair> &opposite) const
      {
        std::array<double, 3> lengths;
        for (unsigned int d = 0; d < 3; ++d)
          lengths[d] = mean_length(opposite[(d + 1) % 3], opposite[(d + 2) % 3]);
        std::vector<CuttingPlane> found;
        for (unsigned int d = 0; d < 3; ++d)
          if (lengths[d] > least_share_to_cut * *std::max_element(lengths.begin(), lengths.end()))
            found.push_back(plane_between(opposite[(d + 1) % 3], opposite[(d + 2) % 3]));
        return found;
      }

      const SolidSizes &sizes;
      bool              may_warp;
      unsigned int      n = 0;
      Loop              corners;
      /// Whether just three sides meet at each corner.
      bool                                 is_simple = true;
      std::array<std::array<Crease, 6>, 6> creases;
    };
  } // namespace

  std::vector<CuttingPlane>
  regular_planes(const SolidPiece &cell, const SolidSizes &sizes, const bool is_of_regular_descent)
  {
    // The warps that repeated regular cuts leave in a curved cell are as smooth as those of a
    // mapped grid. After any other cut they would be random, and cost the element its order.
    return Sides(cell, sizes, sizes.sag > 0 && is_of_regular_descent).planes();
  }
} // namespace dealvem::internal
