#include "base/errors.h"
#include "fe/isoparametric_face.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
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
    gram.set_gram(values, n, rule.flat.weights.data(), n_points);
    weights.resize(n, n_points);
    for (unsigned int a = 0; a < n; ++a)
      set_products(weights.row(a), values.row(a), rule.flat.weights.data(), n_points);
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
    if (const CurvedFace *surface = cell.surface(space.face_no))
      {
        // Only the polynomials up to the element's degree need all digits.
        unsigned int degree = space.degree;
        for (unsigned int k = 0; k < polygon.size(); ++k)
          degree = std::max(degree, degree_of_edge(cell, space.face_no, k));
        // Unless one is thin, the cells of a face take the same rule, so that their fluxes cancel.
        const double    shortest = 8 * length < surface->diameter ? length : surface->diameter;
        const LineRule &line = gauss_rule(std::clamp(surface->n_points_for_degree(degree, shortest),
                                                     degree + 1,
                                                     degree == 1 ? 2 : 2 * degree + 3));
        place_on_patch(cell, space, line);
        add_skirt(cell, space, line, shortest);
      }
    else
      place_on_plane(cell, space, frame, polygon);
    if (cell.is_inward[space.face_no])
      for (Vector3 &normal : normals)
        normal = -normal;
  }

  void
  FluxRule::place_on_plane(const CellDescription<3> &cell,
                           const FaceSpace          &space,
                           const FaceFrame          &frame,
                           const Polygon            &polygon)
  {
    thread_local PolygonPatches patches;
    thread_local PolygonRule    flat;
    patches.reinit(polygon);
    flat.reinit(patches.get(), gauss_rule(space.degree + 1));
    space.evaluate(cell, frame, polygon, flat.points, space.projector.m(), polynomials);
    fill_traces_and_moments(space, flat.weights);
    points.resize(flat.points.size());
    normals.resize(points.size());
    for (unsigned int q = 0; q < points.size(); ++q)
      {
        points[q]  = Point3(frame.lifted(flat.points[q]));
        normals[q] = flat.weights[q] * frame.normal;
      }
  }

  void
  FluxRule::place_on_patch(const CellDescription<3> &cell,
                           const FaceSpace          &space,
                           const LineRule           &line)
  {
    const CurvedFace  &surface = *cell.surface(space.face_no);
    const unsigned int n       = space.projector.m();
    shadow.reinit(cell, space.face_no, line);
    space.evaluate(cell, surface.frame, surface.polygon, shadow.points, n, polynomials);
    fill_traces_and_moments(space, shadow.weights);
    geometry.set_product(space.coordinates.m(), n, space.coordinates.plain(), polynomials);
    points.resize(shadow.weights.size());
    normals.resize(points.size());
    for (unsigned int q = 0; q < points.size(); ++q)
      {
        points[q]  = vector_in(geometry, 0, q);
        normals[q] = shadow.weights[q] *
                     cross_product_3d(vector_in(geometry, 3, q), vector_in(geometry, 6, q));
      }
  }

  void
  FluxRule::fill_traces_and_moments(const FaceSpace &space, const std::vector<double> &weights)
  {
    traces.nodes = space.nodes;
    traces.values.set_product(
      weights.size(), polynomials.m(), polynomials.transposed(), space.projector);
    const double per_area = 1 / std::accumulate(weights.begin(), weights.end(), 0.);
    moments.resize(space.n_moments, weights.size());
    for (unsigned int a = 0; a < space.n_moments; ++a)
      std::transform(
        weights.begin(),
        weights.end(),
        polynomials.row(a),
        moments.row(a),
        [per_area](const double w, const double value) { return per_area * w * value; });
  }

  // Positions and values run linearly from the rim of the patch to the edge.
  void
  FluxRule::add_skirt(const CellDescription<3> &cell,
                      const FaceSpace          &space,
                      const LineRule           &line,
                      const double              length)
  {
    const CurvedFace  &surface = *cell.surface(space.face_no);
    const unsigned int n = surface.corners.size(), m = line.points.size();
    for (unsigned int k = 0; k < n; ++k)
      {
        const ShadowRule::RimPoint *rim    = &shadow.rim[std::size_t(k) * m];
        const unsigned int          first  = shadow.weights.size() + k * m;
        double                      square = 0;
        for (unsigned int j = 0; j < m; ++j)
          square =
            std::max(square, (rim[j].on_edge - vector_in(geometry, 0, first + j)).norm_square());
        const double width = std::sqrt(square) / length;
        if (width < 1e-14)
          continue;
        // Over a plane the skirt is upright, and one point gains a further power of its width.
        const double    narrow = surface.long_edge ? 1e-6 : 1e-4;
        const LineRule &across = gauss_rule(width < narrow ? 1 : width < 3e-3 ? 2 : 3);
        unsigned int    q      = points.size();
        points.resize(q + m * across.points.size());
        normals.resize(points.size());
        traces.values.resize(points.size(), space.nodes.size());
        for (unsigned int i = 0; i < across.points.size(); ++i)
          {
            const double r = across.points[i];
            kernels().multiply(Product::assign,
                               m,
                               space.nodes.size(),
                               polynomials.m(),
                               1 - r,
                               polynomials.transposed_from(first),
                               space.projector.rows(),
                               traces.values.rows(q));
            for (unsigned int j = 0; j < m; ++j, ++q)
              {
                const Vector3 start     = vector_in(geometry, 0, first + j),
                              gap       = rim[j].on_edge - start,
                              along_rim = rim[j].tangent[0] * vector_in(geometry, 3, first + j) +
                                          rim[j].tangent[1] * vector_in(geometry, 6, first + j);
                points[q]  = Point3(start + r * gap);
                normals[q] = line.weights[j] * across.weights[i] *
                             cross_product_3d(gap, (1 - r) * along_rim + r * rim[j].edge_tangent);
                shadow.add_traces(k, j, r, traces.values.row(q));
              }
          }
      }
  }
} // namespace dealvem::internal
