#include "base/errors.h"
#include "fe/isoparametric_face.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    unsigned int
    degree_of_edge(const CellDescription<3> &cell, const unsigned int face, const unsigned int k)
    {
      return cell.edge_degrees[cell.face_edges[cell.face_offsets[face] + k]];
    }

    /// The three rows of a @p table from @p first on, in column @p q.
    Vector3
    vector_in(const Dense &table, const unsigned int first, const unsigned int q)
    {
      return Point3(table(first, q), table(first + 1, q), table(first + 2, q));
    }
  } // namespace

  std::vector<SpaceCurvePointer>
  nodal_curves(const CellDescription<3> &cell, const unsigned int face)
  {
    std::vector<SpaceCurvePointer> curves = cell.surface(face)->curves;
    for (unsigned int k = 0; k < curves.size(); ++k)
      if (const unsigned int degree = degree_of_edge(cell, face, k);
          curves[k] != nullptr && curves[k]->degree() > degree)
        curves[k] = curves[k]->interpolated(lobatto_rule(degree).points);
    return curves;
  }

  // The element's edges enclose a slightly different region than the true ones. So the moments are
  // those of the polynomial that fits the values best.
  void
  get_moment_rule(const CellDescription<3> &cell,
                  const FaceSpace          &space,
                  SurfaceRule              &rule,
                  Dense                    &weights)
  {
    const CurvedFace &surface = *cell.surface(space.face_no);
    const LineRule   &gauss   = gauss_rule(space.degree + 2);
    if (const std::optional<unsigned int> k = surface.long_edge)
      {
        // On the lines of the nodes, what is constant across a strip has the DoFs of a polynomial
        // that is constant across it.
        const LineRule &along = lobatto_rule(std::max(degree_of_edge(cell, space.face_no, *k),
                                                      degree_of_edge(cell, space.face_no, *k + 2)));
        rule.clear();
        surface.add_points(
          surface.patches()[0], *k == 0 ? along : gauss, *k == 0 ? gauss : along, rule);
      }
    else
      surface.get_rule(space.degree + 2, rule);

    thread_local Dense values, gram;
    const unsigned int n = space.projector.m(), n_points = rule.points.size();
    space.evaluate(cell, surface.frame, surface.polygon, rule.flat.points, n, values);
    weights.resize(n, n_points);
    gram.set_zero(n, n);
    for (unsigned int a = 0; a < n; ++a)
      {
        std::transform(values.row(a),
                       values.row(a) + n_points,
                       rule.flat.weights.begin(),
                       weights.row(a),
                       std::multiplies<>());
        for (unsigned int b = 0; b <= a; ++b)
          gram(b, a) = dot_product(weights.row(a), values.row(b), n_points);
      }
    require(kernels().cholesky(n, gram.rows()),
            "The curved face at ",
            surface.corners[0],
            " is too thin for degree ",
            space.degree,
            " in double precision.");
    kernels().solve_transposed(n, n_points, gram.rows(), weights.rows());
    kernels().solve(n, n_points, gram.rows(), weights.rows());
    weights.resize(space.n_moments, n_points);
  }

  void
  move_to_isoparametric_face(const CellDescription<3> &cell,
                             const FaceRule<3>        &rule,
                             Points<3>                &points)
  {
    if (cell.surface(rule.face) == nullptr)
      return;
    thread_local FaceSpace space;
    thread_local Dense     values, coordinates;
    space.reinit(cell, rule.face, rule.frame, rule.polygon);
    space.evaluate(cell, rule, space.projector.m(), values);
    coordinates.set_product(3, values.m(), space.coordinates.plain(), values);
    for (unsigned int q = 0; q < points.size(); ++q)
      points[q] = rule.frame.origin + vector_in(coordinates, 0, q);
  }

  void
  FluxRule::reinit(const CellDescription<3> &cell, const unsigned int face)
  {
    thread_local FaceSpace space;
    const CurvedFace      &surface = *cell.surface(face);
    space.reinit(cell, face, surface.frame, surface.polygon);
    reinit(cell, space, surface.frame, surface.polygon, surface.diameter);
  }

  void
  FluxRule::reinit(const CellDescription<3> &cell,
                   const FaceSpace          &space,
                   const FaceFrame          &frame,
                   const Polygon            &polygon,
                   const double              length)
  {
    const CurvedFace              *surface  = cell.surface(space.face_no);
    unsigned int                   n_points = space.degree + 1;
    std::vector<SpaceCurvePointer> edges;
    if (surface == nullptr)
      {
        patches.reinit(polygon);
        flat.reinit(patches.get(), gauss_rule(n_points));
      }
    else
      {
        // Only the polynomials up to the element's degree need all digits.
        unsigned int degree = space.degree;
        for (unsigned int k = 0; k < polygon.size(); ++k)
          degree = std::max(degree, degree_of_edge(cell, space.face_no, k));
        n_points = std::clamp((degree + 2) / 2 +
                                surface->n_extra_points(std::min(length, surface->diameter)),
                              degree + 1,
                              degree == 1 ? 2 : 2 * degree + 3);
        edges    = nodal_curves(cell, space.face_no);
        place_in_shadow(surface->shadow(edges), gauss_rule(n_points));
      }

    const unsigned int n = space.projector.m(), n_inner = flat.weights.size();
    space.evaluate(cell, frame, polygon, flat.points, n, polynomials);
    projections.set_product(flat.points.size(), n, polynomials.transposed(), space.projector);
    if (surface != nullptr)
      geometry.set_product(space.coordinates.m(), n, space.coordinates.plain(), polynomials);
    const double area = std::accumulate(flat.weights.begin(), flat.weights.end(), 0.);
    points.clear();
    normals.clear();
    moments.resize(space.n_moments, n_inner);
    for (unsigned int q = 0; q < n_inner; ++q)
      {
        points.emplace_back(surface != nullptr ? vector_in(geometry, 0, q) :
                                                 frame.lifted(flat.points[q]));
        normals.push_back(flat.weights[q] * (surface != nullptr ?
                                               cross_product_3d(vector_in(geometry, 3, q),
                                                                vector_in(geometry, 6, q)) :
                                               frame.normal));
        for (unsigned int a = 0; a < space.n_moments; ++a)
          moments(a, q) = flat.weights[q] / area * polynomials(a, q);
      }
    constexpr unsigned int max_across_skirt = 3;
    traces.nodes                            = space.nodes;
    traces.values.resize(n_inner + max_across_skirt * (flat.points.size() - n_inner),
                         space.nodes.size());
    std::copy(projections.row(0), projections.row(n_inner), traces.values.row(0));
    if (surface != nullptr)
      add_skirt(cell, space, edges, gauss_rule(n_points), std::min(length, surface->diameter));
    traces.values.resize(points.size(), space.nodes.size());
    if (cell.is_inward[space.face_no])
      for (Vector3 &normal : normals)
        normal = -normal;
  }

  // Quadrilaterals about the first vertex, each by Coons's formula. The integrands are polynomials
  // in the plane, so the weights may have either sign.
  void
  FluxRule::place_in_shadow(const CurvedPolygon &shadow, const LineRule &line)
  {
    const Polygon     &vertices = shadow.vertices;
    const unsigned int n = vertices.size(), m = line.points.size();
    rim_bulges.clear();
    rim_tangents.clear();
    for (unsigned int k = 0; k < n; ++k)
      for (const double s : line.points)
        {
          const Arc &side           = shadow.sides[k];
          const auto [value, slope] = side.curve != nullptr ?
                                        side.curve->profile(s, side.from > side.to) :
                                        std::array<Vector2, 2>();
          rim_bulges.push_back(s * (1 - s) * value);
          rim_tangents.push_back((1 - 2 * s) * value + s * (1 - s) * slope);
        }

    flat.points.clear();
    flat.weights.clear();
    for (unsigned int k = 1; k + 1 < n; k += 2)
      {
        const unsigned int last = std::min(k + 2, n - 1);
        const Point2 &a = vertices[0], &b = vertices[k], &c = vertices[k + 1], &d = vertices[last];
        for (unsigned int i = 0; i < m; ++i)
          for (unsigned int j = 0; j < m; ++j)
            {
              const double s = line.points[i], t = line.points[j];
              Point2       point   = (1 - t) * (a + s * (b - a)) + t * (d + s * (c - d));
              Vector2      along_s = (1 - t) * (b - a) + t * (c - d),
                      along_t      = (1 - s) * (d - a) + s * (c - b);
              const auto add       = [&](const unsigned int place,
                                   const double       weight,
                                   const double       sign,
                                   Vector2           &along,
                                   Vector2           &across,
                                   const double       rise) {
                point += weight * rim_bulges[place];
                along += sign * weight * rim_tangents[place];
                across += rise * rim_bulges[place];
              };
              if (k == 1)
                add(i, 1 - t, 1, along_s, along_t, -1);
              add(k * m + j, s, 1, along_t, along_s, 1);
              if (last > k + 1)
                add((k + 2) * m - 1 - i, t, -1, along_s, along_t, 1);
              if (last == n - 1)
                add(n * m - 1 - j, 1 - s, -1, along_t, along_s, -1);
              flat.points.push_back(point);
              flat.weights.push_back(line.weights[i] * line.weights[j] * cross(along_s, along_t));
            }
      }
    for (unsigned int k = 0, place = 0; k < n; ++k)
      for (unsigned int j = 0; j < m; ++j, ++place)
        {
          flat.points.push_back(vertices[k] + line.points[j] * shadow.chord(k) + rim_bulges[place]);
          rim_tangents[place] += shadow.chord(k);
        }
  }

  // Positions and values run linearly from the rim of the patch to the edge.
  void
  FluxRule::add_skirt(const CellDescription<3>             &cell,
                      const FaceSpace                      &space,
                      const std::vector<SpaceCurvePointer> &edges,
                      const LineRule                       &line,
                      const double                          length)
  {
    const Loop        &corners = cell.surface(space.face_no)->corners;
    const unsigned int n = corners.size(), m = line.points.size(), n_inner = flat.weights.size(),
                       n_nodes = space.nodes.size();
    thread_local std::vector<std::array<Vector3, 2>> gaps;
    for (unsigned int k = 0, first_node = n; k < n;
         first_node += degree_of_edge(cell, space.face_no, k++) - 1)
      {
        const auto tangent_of_rim = [&](const unsigned int j) {
          const Vector2 &flat_tangent = rim_tangents[k * m + j];
          return flat_tangent[0] * vector_in(geometry, 3, n_inner + k * m + j) +
                 flat_tangent[1] * vector_in(geometry, 6, n_inner + k * m + j);
        };
        const Vector3 chord = corners[next_of(k, n)] - corners[k];
        double        width = 0;
        gaps.clear();
        for (unsigned int j = 0; j < m; ++j)
          {
            const double s            = line.points[j];
            const auto [value, slope] = edges[k] != nullptr ?
                                          edges[k]->profile(s, edges[k]->start != corners[k]) :
                                          std::array<Vector3, 2>();
            gaps.push_back(
              {{(corners[k] - corners[0]) + s * (chord + (1 - s) * value) -
                  vector_in(geometry, 0, n_inner + k * m + j),
                chord + (1 - 2 * s) * value + s * (1 - s) * slope - tangent_of_rim(j)}});
            width = std::max(width, gaps.back()[0].norm() / length);
          }
        if (width < 1e-14)
          continue;
        // Over a plane the skirt is upright, and one point gains a further power of its width.
        const double               narrow = cell.surface(space.face_no)->long_edge ? 1e-6 : 1e-4;
        const LineRule            &across = gauss_rule(width < narrow ? 1 : width < 3e-3 ? 2 : 3);
        const unsigned int         degree = degree_of_edge(cell, space.face_no, k);
        const std::vector<double> &steps  = lobatto_rule(degree).points;
        std::array<double, FE_VEM<3>::max_degree + 1> on_edge;
        for (unsigned int j = 0; j < m; ++j)
          {
            const unsigned int q     = n_inner + k * m + j;
            const Vector3      start = vector_in(geometry, 0, q),
                          at_rim     = cross_product_3d(gaps[j][0], tangent_of_rim(j)),
                          change     = cross_product_3d(gaps[j][0], gaps[j][1]);
            for (unsigned int node = 0; node <= degree; ++node)
              on_edge[node] = lagrange_value(steps, node, line.points[j]);
            for (unsigned int i = 0; i < across.points.size(); ++i)
              {
                const double r   = across.points[i];
                double      *row = traces.values.row(points.size());
                std::transform(projections.row(q),
                               projections.row(q) + n_nodes,
                               row,
                               [r](const double x) { return (1 - r) * x; });
                row[k] += r * on_edge[0];
                row[next_of(k, n)] += r * on_edge[degree];
                for (unsigned int node = 1; node < degree; ++node)
                  row[first_node + node - 1] += r * on_edge[node];
                points.emplace_back(start + r * gaps[j][0]);
                normals.push_back(line.weights[j] * across.weights[i] * (at_rim + r * change));
              }
          }
      }
  }
} // namespace dealvem::internal
