#include <unordered_set>

#include "base/errors.h"
#include "geometry/curved/curved_face.h"
#include "grid/formats/common/solid_nodes.h"
#include "grid/repair/common/coordinate_precision.h"
#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// Edges or faces, each as the digits of its corners.
    using CornerLists = std::vector<std::string_view>;

    struct NodeTable
    {
      CornerLists edges, faces;
    };

    /// For a tetrahedron, a pyramid, a wedge and a hexahedron.
    using NodeTables = std::array<NodeTable, 4>;

    const NodeTable &
    table_of(const SolidNodes &solid)
    {
      // clang-format off
      static const NodeTables
        vtk = {{{{"01", "12", "20", "03", "13", "23"}, {"013", "231", "032", "021"}},
                {{"01", "12", "23", "30", "04", "14", "24", "34"}, {"0123", "014", "124", "234", "304"}},
                {{"01", "12", "20", "34", "45", "53", "03", "14", "25"}, {"012", "345", "0143", "1254", "2035"}},
                {{"01", "12", "32", "03", "45", "56", "76", "47", "04", "15", "26", "37"},
                 {"0374", "1265", "0154", "3267", "0123", "4567"}}}},
        cgns = {{{vtk[0].edges, {"012", "013", "123", "203"}},
                 vtk[1],
                 {{"01", "12", "20", "03", "14", "25", "34", "45", "53"}, {"012", "0143", "1254", "2035", "345"}},
                 {{"01", "12", "23", "30", "04", "15", "26", "37", "45", "56", "67", "74"},
                  {"0123", "0154", "1265", "2376", "3047", "4567"}}}},
        gmsh = {{{{"01", "12", "20", "30", "32", "31"}, {"021", "013", "032", "312"}},
                 {{"01", "03", "04", "12", "14", "23", "24", "34"}, {"014", "304", "124", "234", "0321"}},
                 {{"01", "02", "03", "12", "14", "25", "34", "35", "45"}, {"021", "345", "0143", "0352", "1254"}},
                 {{"01", "03", "04", "12", "15", "23", "26", "37", "45", "47", "56", "67"},
                  {"0321", "0154", "0473", "1265", "2376", "4567"}}}};
      // clang-format on
      return (solid.node_order == NodeOrder::gmsh ?
                gmsh :
              solid.node_order == NodeOrder::top_edges_last ?
                cgns :
                vtk)[solid.n_corners == 8 ? 3 : solid.n_corners - 4];
    }

    /// Reorder some @p nodes so that the first lie near the @p sites, with a small sum of squares.
    /// A shift that all have in common, as in a thin curved cell, does not confuse that.
    void
    assign_to_sites(const Loop &sites, const Loop &vertices, std::vector<unsigned int> &nodes)
    {
      const auto cost = [&](const std::size_t site, const unsigned int node) {
        return site < sites.size() ? sites[site].distance_square(vertices[node]) : 0;
      };
      for (std::size_t k = 0; k < sites.size(); ++k)
        std::iter_swap(&nodes[k],
                       std::min_element(&nodes[k],
                                        nodes.data() + nodes.size(),
                                        [&](const unsigned int a, const unsigned int b) {
                                          return cost(k, a) < cost(k, b);
                                        }));
      for (std::size_t round = 0; round < sites.size(); ++round)
        for (std::size_t k = 0; k < sites.size(); ++k)
          for (std::size_t l = k + 1; l < nodes.size(); ++l)
            if (cost(k, nodes[l]) + cost(l, nodes[k]) < cost(k, nodes[k]) + cost(l, nodes[l]))
              std::swap(nodes[k], nodes[l]);
    }

    double
    binomial(const unsigned int n, const unsigned int k)
    {
      return k == 0 ? 1 : binomial(n - 1, k - 1) * n / k;
    }

    /// The inner places (i, j) of a triangle of this @p degree in VTK's order: ring by ring, each
    /// with its corners first.
    std::vector<std::array<unsigned int, 2>>
    places_in_rings(const unsigned int degree)
    {
      std::vector<std::array<unsigned int, 2>> places;
      for (unsigned int low = 1; 3 * low <= degree; ++low)
        {
          const unsigned int high = degree - 2 * low;
          places.push_back({{low, low}});
          if (high > low)
            places.insert(places.end(), {{{high, low}}, {{low, high}}});
          for (unsigned int side = 0; side < 3; ++side)
            for (unsigned int k = 1; low + k < high; ++k)
              places.push_back(side == 0 ? std::array{low + k, low} :
                               side == 1 ? std::array{high - k, low + k} :
                                           std::array{low, high - k});
        }
      return places;
    }

    /// The nodes of one solid, by its edges and faces.
    class SortedSolid
    {
    public:
      SortedSolid(const SolidNodes &solid, const Loop &vertices)
        : solid(solid)
        , vertices(vertices)
        , table(table_of(solid))
        , nodes(solid.nodes)
      {
        std::size_t next = solid.n_corners;
        for (const std::string_view edge : table.edges)
          next += degree_of(edge[0], edge[1]) - 1;
        if (next > nodes.size())
          return;
        if (solid.node_order == NodeOrder::by_places)
          sort_middles();
        next = solid.n_corners;
        for (const std::string_view edge : table.edges)
          {
            std::vector<unsigned int> &own = edges.emplace_back(1, corner(edge[0]));
            while (own.size() < degree_of(edge[0], edge[1]))
              own.push_back(nodes[next++]);
            own.push_back(corner(edge[1]));
          }
        if (solid.node_order == NodeOrder::vtk_lagrange ||
            solid.node_order == NodeOrder::vtk_bezier)
          undo_old_vtk_order();
        sort_inner_nodes(next);
      }

      unsigned int
      corner(const char digit) const
      {
        return nodes[digit - '0'];
      }

      double
      weight_of(const unsigned int node) const
      {
        return solid.weights.empty() ?
                 1 :
                 solid.weights[std::find(solid.nodes.begin(), solid.nodes.end(), node) -
                               solid.nodes.begin()];
      }

      /// Points inside face @p f.
      Loop
      points_on(const unsigned int f) const
      {
        if (solid.node_order == NodeOrder::vtk_bezier && is_complete)
          return evaluate_bezier(f);
        Loop points;
        for (const unsigned int node : faces[f])
          points.push_back(vertices[node]);
        return points;
      }

      const SolidNodes &solid;
      const Loop       &vertices;
      const NodeTable  &table;
      /// The nodes of each edge from end to end, and the inner ones of each face.
      std::vector<std::vector<unsigned int>> edges, faces;

    private:
      unsigned int
      degree_of(const char from, const char to) const
      {
        const int half = static_cast<int>(solid.n_corners / 2), a = from - '0', b = to - '0';
        if (solid.n_corners < 6)
          return solid.degrees[0];
        return solid.degrees[a / half != b / half ? 2 : half == 4 && a % 4 + b % 4 == 3 ? 1 : 0];
      }

      void
      sort_middles()
      {
        Loop middles;
        for (const std::string_view edge : table.edges)
          middles.push_back((vertices[corner(edge[0])] + vertices[corner(edge[1])]) / 2);
        std::vector<unsigned int> rest(nodes.begin() + solid.n_corners, nodes.end());
        assign_to_sites(middles, vertices, rest);
        std::copy(rest.begin(), rest.end(), nodes.begin() + solid.n_corners);
      }

      /// Before version 9, VTK had the last two edges of a hexahedron the other way round. Many
      /// programs still write that, whatever version they name.
      void
      undo_old_vtk_order()
      {
        if (solid.n_corners != 8 || edges[10].size() < 3)
          return;
        const auto distance = [&](const unsigned int edge, const unsigned int node) {
          return distance_to_segment(
            vertices[edges[edge].front()], vertices[edges[edge].back()], vertices[node]);
        };
        if (distance(10, edges[11][1]) + distance(11, edges[10][1]) <
            distance(10, edges[10][1]) + distance(11, edges[11][1]))
          std::swap_ranges(edges[10].begin() + 1, edges[10].end() - 1, edges[11].begin() + 1);
      }

      /// From corner to corner.
      std::vector<unsigned int>
      edge_between(const char from, const char to) const
      {
        for (std::size_t e = 0; e < edges.size(); ++e)
          if (table.edges[e][0] == to && table.edges[e][1] == from)
            return {edges[e].rbegin(), edges[e].rend()};
          else if (table.edges[e][0] == from && table.edges[e][1] == to)
            return edges[e];
        return {};
      }

      void
      sort_inner_nodes(std::size_t next)
      {
        faces.resize(table.faces.size());
        std::vector<std::size_t> counts;
        for (const std::string_view face : table.faces)
          counts.push_back(std::size_t(degree_of(face[0], face[1]) - 1) *
                           (face.size() == 4 ? 2 * degree_of(face[1], face[2]) - 2 :
                                               std::max(degree_of(face[0], face[1]), 2U) - 2) /
                           2);
        const std::size_t n_left   = nodes.size() - next,
                          n_wanted = std::accumulate(counts.begin(), counts.end(), std::size_t(0));
        const bool is_quadratic    = solid.degrees == std::array{2U, 2U, 2U};
        is_complete                = n_left >= n_wanted &&
                      (!is_quadratic || solid.node_order == NodeOrder::gmsh ||
                       (solid.node_order == NodeOrder::vtk_bezier && n_left <= n_wanted + 1));
        if (is_complete)
          for (std::size_t f = 0; f < faces.size(); next += counts[f++])
            faces[f].assign(nodes.data() + next, nodes.data() + next + counts[f]);
        else if (is_quadratic && std::count(nodes.begin(), nodes.end(), invalid_index) == 0)
          sort_centers({nodes.data() + next, nodes.data() + nodes.size()}, n_wanted);
      }

      /// The formats differ most in the order of a quadratic solid's centres, so their places tell.
      /// There is one for each quadrilateral, side or face, and perhaps one for the solid.
      void
      sort_centers(std::vector<unsigned int> centers, const std::size_t n_quadrilaterals)
      {
        const bool has_all   = centers.size() >= faces.size(),
                   has_sides = solid.n_corners == 8 && centers.size() == 4;
        if (centers.size() > faces.size() + 1 ||
            (!has_all && !has_sides &&
             (n_quadrilaterals == 0 || centers.size() != n_quadrilaterals)))
          return;
        Loop                      sites;
        std::vector<unsigned int> chosen;
        for (unsigned int f = 0; f < faces.size(); ++f)
          if (const std::string_view face = table.faces[f];
              has_sides ? !is_level(face) : has_all || face.size() == 4)
            {
              Point3 &site = sites.emplace_back();
              for (std::size_t k = 0; k < face.size(); ++k)
                {
                  const Point3 &middle =
                    vertices[edge_between(face[k], face[next_of(k, face.size())])[1]];
                  site += face.size() == 3 ? (4 * middle - vertices[corner(face[k])]) / 9 :
                                             (2 * middle - vertices[corner(face[k])]) / 4;
                }
              chosen.push_back(f);
            }
        if (centers.size() > sites.size())
          sites.push_back(site_of_solid(sites, chosen));
        assign_to_sites(sites, vertices, centers);
        for (std::size_t k = 0; k < chosen.size(); ++k)
          faces[chosen[k]] = {centers[k]};
      }

      /// From the @p sites of some @p chosen faces. In a wedge or a hexahedron it is blended on the
      /// middle level, so that it follows a bend in any direction.
      Point3
      site_of_solid(const Loop &sites, const std::vector<unsigned int> &chosen) const
      {
        if (solid.n_corners < 6)
          return mean_of(sites);
        const unsigned int n = solid.n_corners / 2;
        Point3             sum;
        for (std::size_t k = 0; k < chosen.size(); ++k)
          if (!is_level(table.faces[chosen[k]]))
            sum += (n == 3 ? 4 : 2) * sites[k];
        for (unsigned int k = 0; k < n; ++k)
          sum -=
            vertices[edge_between(static_cast<char>('0' + k), static_cast<char>('0' + k + n))[1]];
        return sum / (n == 3 ? 9. : 4.);
      }

      /// Whether a face of a wedge or a hexahedron is its bottom or its top.
      bool
      is_level(const std::string_view face) const
      {
        const auto [lowest, highest] = std::minmax_element(face.begin(), face.end());
        return (*lowest - '0') / (solid.n_corners / 2) == (*highest - '0') / (solid.n_corners / 2);
      }

      Loop
      evaluate_bezier(const unsigned int f) const
      {
        const std::string_view face        = table.faces[f];
        const bool             is_triangle = face.size() == 3;
        const unsigned int     p = degree_of(face[0], face[1]), q = degree_of(face[0], face.back());
        std::map<std::array<unsigned int, 2>, unsigned int> net;
        const auto first = edge_between(face[0], face[1]), second = edge_between(face[1], face[2]),
                   last = edge_between(face[0], face.back());
        for (unsigned int i = 0; i <= p; ++i)
          {
            net[{{i, 0}}] = first[i];
            if (!is_triangle)
              net[{{i, q}}] = edge_between(face[3], face[2])[i];
          }
        for (unsigned int j = 0; j <= q; ++j)
          {
            net[{{0, j}}]                       = last[j];
            net[{{is_triangle ? p - j : p, j}}] = second[j];
          }
        auto inner = faces[f].begin();
        if (solid.n_corners == 4)
          for (const std::array<unsigned int, 2> &place : places_in_rings(p))
            net[place] = *inner++;
        else
          for (unsigned int j = 1; j < q; ++j)
            for (unsigned int i = 1; i < (is_triangle ? p - j : p); ++i)
              net[{{i, j}}] = *inner++;

        Loop                      points;
        const std::vector<double> steps =
          Curve::inner_parameters(solid.weights.empty() ? std::max(p, q) : 12);
        for (const double s : steps)
          for (const double v : steps)
            {
              const double u = is_triangle ? s * (1 - v) : s;
              Vector3      sum;
              double       sum_of_weights = 0;
              for (const auto &[place, node] : net)
                {
                  const auto [i, j] = place;
                  const double weight =
                    weight_of(node) * binomial(p, i) * std::pow(u, i) * std::pow(v, j) *
                    (is_triangle ?
                       binomial(p - i, j) * std::pow(1 - u - v, p - i - j) :
                       binomial(q, j) * std::pow(1 - u, p - i) * std::pow(1 - v, q - j));
                  sum += weight * (vertices[node] - vertices[first[0]]);
                  sum_of_weights += weight;
                }
              points.push_back(vertices[first[0]] + sum / sum_of_weights);
            }
        return points;
      }

      std::vector<unsigned int> nodes;
      /// Whether each face has all its nodes, in the order of the table.
      bool is_complete = false;
    };
  } // namespace

  unsigned int
  add_curved_solids(const std::vector<SolidNodes> &solids,
                    ElementCurves                 &curves,
                    PolygonalMeshData<3>          &data,
                    MeshSource                    &source)
  {
    const Loop                       &vertices = data.vertices;
    std::unordered_set<std::uint64_t> known;
    std::vector<double>               weights;
    for (const SolidNodes &solid : solids)
      {
        const SortedSolid sorted(solid, vertices);
        for (const std::vector<unsigned int> &edge : sorted.edges)
          if (edge.size() > 2 && std::count(edge.begin(), edge.end(), invalid_index) == 0 &&
              known.insert(vertex_set_hash(edge)).second)
            {
              weights.clear();
              for (std::size_t k = 0; k < edge.size() && !solid.weights.empty(); ++k)
                weights.push_back(sorted.weight_of(edge[k]));
              curves.add(edge,
                         solid.node_order == NodeOrder::vtk_bezier ? ElementCurves::Basis::bezier :
                                                                     ElementCurves::Basis::lagrange,
                         weights);
            }
      }
    curves.add_to(data, source);
    std::unordered_set<std::uint64_t> curved;
    for (const PolygonalMeshData<3>::CurvedEdge &edge : data.curved_edges)
      curved.insert(vertex_set_hash(std::vector{edge.first, edge.second}));

    const CoordinatePrecision<3> precision(vertices, [&](const std::size_t v) -> bool {
      return !solids.empty() && source.is_element_node[v];
    });
    unsigned int                 order = 0;
    known.clear();
    for (const SolidNodes &solid : solids)
      {
        const SortedSolid sorted(solid, vertices);
        for (unsigned int f = 0; f < sorted.faces.size(); ++f)
          {
            PolygonalMeshData<3>::CurvedFace face;
            Loop                             corners;
            for (const char digit : sorted.table.faces[f])
              corners.push_back(vertices[face.vertices.emplace_back(sorted.corner(digit))]);
            if (!known.insert(vertex_set_hash(face.vertices)).second)
              continue;
            bool is_curved = false;
            for (unsigned int k = 0; k < corners.size(); ++k)
              is_curved =
                is_curved || curved.count(vertex_set_hash(std::vector{
                               face.vertices[k], face.vertices[next_of(k, corners.size())]})) > 0;
            face.points = sorted.points_on(f);
            if (!is_curved && !face.points.empty() && area_vector(corners).norm() > 0)
              {
                const CurvedFace plain = CurvedFace::flat(corners);
                const double     size  = corners[0].norm() + plain.diameter,
                             tolerance = std::min(3 * precision.last_place(size).largest(),
                                                  1e-3 * plain.diameter) +
                                         1e-11 * size;
                is_curved =
                  plain.chart != CurvedFace::Chart::plane &&
                  std::any_of(face.points.begin(), face.points.end(), [&](const Point3 &point) {
                    const Point3 relative(point - corners[0]);
                    return plain.at(plain.place_under(relative)).point.distance(relative) >
                           tolerance;
                  });
              }
            if (is_curved && solid.weights.empty())
              order = std::max({order, solid.degrees[0], solid.degrees[1], solid.degrees[2]});
            if (is_curved && !face.points.empty())
              data.curved_faces.push_back(std::move(face));
          }
      }
    return order;
  }
} // namespace dealvem::internal
