#include "base/errors.h"
#include "fe/face/face_monomials.h"
#include "fe/face/shadow_space.h"
#include "fe/face_space.h"
#include "fe/isoparametric_face.h"
#include "fe/local_space.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    /// The edges of a curved @p face as the polynomials through their nodes.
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
  } // namespace

  LocalSpace<2> &
  plane_space(const CellDescription<3> &cell, const unsigned int face, const Polygon &polygon)
  {
    static const VEMCollection<2> elements = [] {
      VEMCollection<2> all;
      for (unsigned int degree = 1; degree <= FE_VEM<3>::max_degree; ++degree)
        all.push_back(FE_VEM<2>(degree));
      return all;
    }();
    thread_local LocalSpace<2> space;
    space.cell.fe       = &elements[cell.face_degrees[face] - 1];
    space.cell.vertices = polygon;
    space.cell.face_degrees.clear();
    for (unsigned int k = cell.face_offsets[face]; k < cell.face_offsets[face + 1]; ++k)
      space.cell.face_degrees.push_back(cell.edge_degrees[cell.face_edges[k]]);
    space.cell.curves.clear();
    if (const CurvedFace *surface = cell.surface(face))
      if (const CurvedPolygon shadow = surface->shadow(nodal_curves(cell, face));
          shadow.is_curved())
        for (const Arc &side : shadow.sides)
          space.cell.curves.push_back(side.curve);
    try
      {
        space.reinit();
      }
    catch (const ExcVEM &)
      {
        fail("The face at ",
             cell.vertices[cell.face_vertices[cell.face_offsets[face]]],
             " is too thin for degree ",
             cell.face_degrees[face],
             space.cell.curves.empty() ? " in double precision." :
                                         ", at which its curved edges cross or touch. Raise the "
                                         "degree, refine the mesh there, or keep the chords.");
      }
    return space;
  }

  void
  FaceSpace::reinit(const CellDescription<3> &cell,
                    const unsigned int        face,
                    const FaceFrame          &frame,
                    const Polygon            &polygon)
  {
    face_no   = face;
    degree    = cell.face_degrees[face];
    n_moments = n_conforming_nodes(2, degree);
    list_nodes(cell);
    coordinates.resize(cell.surface(face) != nullptr ? 9 : 0,
                       n_polynomials(2, static_cast<int>(degree)));
    FaceSpaceStore *store = cell.face_spaces;
    if (store == nullptr)
      return compute(cell, frame, polygon);

    // Two threads that meet at a face both compute it, with the same result.
    using State                 = FaceSpaceStore::State;
    std::atomic<State> &state   = store->states[cell.face_indices[face]];
    double             *entries = store->entries.data() + store->offsets[cell.face_indices[face]];
    if (state.load(std::memory_order_acquire) == State::ready)
      return load(entries);
    compute(cell, frame, polygon);
    if (State expected = State::empty; state.compare_exchange_strong(expected, State::claimed))
      {
        save(entries);
        state.store(State::ready, std::memory_order_release);
      }
  }

  void
  FaceSpace::list_nodes(const CellDescription<3> &cell)
  {
    const unsigned int first = cell.face_offsets[face_no], end = cell.face_offsets[face_no + 1];
    nodes.assign(cell.face_vertices.begin() + first, cell.face_vertices.begin() + end);
    for (unsigned int k = first; k < end; ++k)
      {
        const unsigned int edge = cell.face_edges[k],
                           n    = cell.edge_starts[edge + 1] - cell.edge_starts[edge];
        for (unsigned int i = 0; i < n; ++i)
          nodes.push_back(
            cell.edge_starts[edge] +
            DoFLayout::oriented_node(i, n, cell.edges[edge][0] != cell.face_vertices[k]));
      }
    for (unsigned int node = cell.face_starts[face_no]; node < cell.face_starts[face_no + 1];
         ++node)
      nodes.push_back(node);
  }

  void
  FaceSpace::compute(const CellDescription<3> &cell, const FaceFrame &frame, const Polygon &polygon)
  {
    if (thread_local ShadowSpace shadow; shadow.reinit(cell, face_no))
      {
        projector.copy_from(shadow.projector);
        monomials.copy_from(shadow.monomials);
        return project_coordinates(cell, shadow.derivatives);
      }
    LocalSpace<2> &space = plane_space(cell, face_no, polygon);
    projector.copy_from(space.value_projector());

    thread_local Dense values, weighted;
    const unsigned int n = space.n_basis;
    space.use_rule(degree + 1);
    get_face_monomials(frame, space.absolute_points, n, values);
    weighted.resize(values.n(), n);
    for (unsigned int q = 0; q < values.n(); ++q)
      for (unsigned int a = 0; a < n; ++a)
        weighted(q, a) = space.rule.weights[q] / space.measure * values(a, q);
    monomials.set_product(n, values.n(), space.basis_at_rule().plain(), weighted);
    for (unsigned int a = 0; a < n; ++a)
      std::fill_n(monomials.row(a), a, 0.);
    if (coordinates.m() == 0)
      return;
    weighted.copy_from(space.derivatives);
    project_coordinates(cell, weighted);
  }

  void
  FaceSpace::project_coordinates(const CellDescription<3> &cell, const Dense &derivatives)
  {
    const CurvedFace        &surface = *cell.surface(face_no);
    thread_local Points<3>   values;
    thread_local SurfaceRule rule;
    thread_local Dense       weights;
    values.clear();
    for (unsigned int k = 0; k < surface.corners.size(); ++k)
      values.push_back(surface.on_edge(k, 0));
    for (unsigned int k = 0; k < surface.corners.size(); ++k)
      {
        const std::vector<double> &steps = lobatto_rule(degree_of_edge(cell, face_no, k)).points;
        for (unsigned int i = 1; i + 1 < steps.size(); ++i)
          values.push_back(surface.on_edge(k, steps[i]));
      }
    if (n_moments > 0)
      get_moment_rule(cell, *this, rule, weights);
    for (unsigned int a = 0; a < n_moments; ++a)
      {
        Point3 &moment = values.emplace_back();
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          moment += weights(a, q) * rule.points[q];
      }

    const unsigned int n = projector.m(), n_lower = derivatives.m() / 2;
    coordinates.set_zero(9, n);
    for (unsigned int d = 0; d < 3; ++d)
      {
        for (unsigned int a = 0; a < n; ++a)
          for (unsigned int k = 0; k < values.size(); ++k)
            coordinates(d, a) += projector(a, k) * values[k][d];
        for (unsigned int b = 0; b < 2 * n_lower; ++b)
          coordinates(3 * (1 + b / n_lower) + d, b % n_lower) =
            dot_product(derivatives.row(b), coordinates.row(d), n);
      }
  }

  // The first rows of Π⁰ pick the moments, so they are left out.
  std::size_t
  FaceSpace::n_stored(const unsigned int degree, const unsigned int n_nodes, const bool is_curved)
  {
    const std::size_t n = n_polynomials(2, static_cast<int>(degree));
    return n * (n + 1) / 2 + (n - n_conforming_nodes(2, degree)) * n_nodes +
           (is_curved ? 9 * n : 0);
  }

  void
  FaceSpace::save(double *entries) const
  {
    for (unsigned int a = 0; a < monomials.m(); ++a)
      entries = std::copy(monomials.row(a) + a, monomials.row(a) + monomials.n(), entries);
    for (unsigned int a = n_moments; a < projector.m(); ++a)
      entries = std::copy_n(projector.row(a), projector.n(), entries);
    for (unsigned int k = 0; k < coordinates.m(); ++k)
      entries = std::copy_n(coordinates.row(k), coordinates.n(), entries);
  }

  void
  FaceSpace::load(const double *entries)
  {
    const unsigned int n = n_polynomials(2, static_cast<int>(degree)), n_nodes = nodes.size();
    monomials.set_zero(n, n);
    for (unsigned int a = 0; a < n; entries += n - a++)
      std::copy_n(entries, n - a, monomials.row(a) + a);
    projector.set_zero(n, n_nodes);
    for (unsigned int a = 0; a < n_moments; ++a)
      projector(a, n_nodes - n_moments + a) = 1;
    for (unsigned int a = n_moments; a < n; ++a, entries += n_nodes)
      std::copy_n(entries, n_nodes, projector.row(a));
    for (unsigned int k = 0; k < coordinates.m(); ++k, entries += n)
      std::copy_n(entries, n, coordinates.row(k));
  }

  void
  FaceSpace::evaluate(const CellDescription<3> &cell,
                      const FaceRule<3>        &rule,
                      const unsigned int        n,
                      Dense                    &values) const
  {
    evaluate(cell, rule.frame, rule.polygon, rule.flat.points, n, values);
  }

  void
  FaceSpace::evaluate(const CellDescription<3> &cell,
                      const FaceFrame          &frame,
                      const Polygon            &polygon,
                      const Points<2>          &points,
                      const unsigned int        n,
                      Dense                    &values) const
  {
    if (!are_well_apart(monomials, n))
      {
        plane_space(cell, face_no, polygon).evaluate_basis(points, values);
        return values.resize(n, points.size());
      }
    get_face_monomials(frame, points, n, values);
    kernels().solve_transposed(n, points.size(), monomials.rows(), values.rows());
  }

  FaceSpaceStore::FaceSpaceStore(std::vector<std::size_t> face_offsets)
    : offsets(std::move(face_offsets))
    , states(offsets.size())
  {
    renew(entries, offsets.back());
  }

  void
  get_point_nodes(const CellDescription<3> &cell, const Points<3> &vertices, Points<3> &nodes)
  {
    nodes = vertices;
    for (unsigned int e = 0; e < cell.edges.size(); ++e)
      {
        const Point3 &start = vertices[cell.edges[e][0]], &end = vertices[cell.edges[e][1]];
        const std::vector<double> &points = lobatto_rule(cell.edge_degrees[e]).points;
        for (unsigned int k = 1; k < cell.edge_degrees[e]; ++k)
          nodes.push_back(start + points[k] * (end - start));
        if (const SpaceCurve *curve = cell.is_curved() ? cell.edge_curves[e] : nullptr)
          for (unsigned int k = 1; k < cell.edge_degrees[e]; ++k)
            nodes[cell.edge_starts[e] + k - 1] += curve->bulge(points[k]);
      }
  }
} // namespace dealvem::internal
