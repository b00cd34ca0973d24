#include "fe/face/face_monomials.h"
#include "fe/face/shadow_space.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  bool
  ShadowSpace::reinit(const CellDescription<3> &cell, const unsigned int face)
  {
    const CurvedFace  *surface = cell.surface(face);
    const unsigned int degree  = cell.face_degrees[face];
    if (surface == nullptr || degree == 1 ||
        std::pow(perimeter(surface->polygon), 2) > 100 * surface->frame.area)
      return false;
    unsigned int highest = degree;
    for (unsigned int k = 0; k < surface->corners.size(); ++k)
      highest = std::max(highest, degree_of_edge(cell, face, k));
    // Only the products with the moments' polynomials need all digits.
    const LineRule &line = gauss_rule(
      std::max(highest + 1, surface->n_points_for_degree(2 * highest - 2, surface->diameter)));
    rule.reinit(cell, face, line);
    if (!(*std::min_element(rule.weights.begin(), rule.weights.end()) > 0) ||
        !orthonormalize(surface->frame, degree))
      return false;
    differentiate(surface->frame, degree);
    project_gradients(cell, face, line);

    // Π∇ fits the gradient of a polynomial to those. Π⁰ differs from it in the moments.
    const unsigned int n = monomials.m(), n_nodes = gradients.n(),
                       n_moments = n_conforming_nodes(2, degree);
    work.set_product(n, derivatives.m(), derivatives.transposed(), derivatives);
    work(0, 0) = 1;
    if (!kernels().cholesky(n, work.rows()))
      return false;
    projector.set_product(n, derivatives.m(), derivatives.transposed(), gradients);
    kernels().solve_transposed(n, n_nodes, work.rows(), projector.rows());
    kernels().solve(n, n_nodes, work.rows(), projector.rows());
    std::fill(projector.row(0), projector.row(n_moments), 0.);
    for (unsigned int a = 0; a < n_moments; ++a)
      projector(a, n_nodes - n_moments + a) = 1;
    return true;
  }

  bool
  ShadowSpace::orthonormalize(const FaceFrame &frame, const unsigned int degree)
  {
    const unsigned int n = n_polynomials(2, static_cast<int>(degree));
    area                 = std::accumulate(rule.weights.begin(), rule.weights.end(), 0.);
    get_face_monomials(frame, rule.points, n, values);
    monomials.set_gram(values, n, rule.weights.data(), rule.weights.size());
    if (!kernels().cholesky(n, monomials.rows()))
      return false;
    const double scale = 1 / std::sqrt(area);
    for (unsigned int a = 0; a < n; ++a)
      for (unsigned int b = 0; b < n; ++b)
        monomials(a, b) = b < a ? 0 : scale * monomials(a, b);
    return are_well_apart(monomials, n);
  }

  // Monomial a = k (k + 1) / 2 + j is s^(k - j) t^j. Its derivatives are multiples of the monomials
  // a - k and a - k - 1.
  void
  ShadowSpace::differentiate(const FaceFrame &frame, const unsigned int degree)
  {
    const unsigned int n = monomials.m(), n_lower = n - degree - 1;
    const Vector2      of_s = frame.from_standardized(Point2(1, 0)),
                  of_t      = frame.from_standardized(Point2(0, 1));
    work.set_zero(2 * n_lower, n);
    for (unsigned int k = 1, a = 1; k <= degree; ++k)
      for (unsigned int j = 0; j <= k; ++j, ++a)
        for (unsigned int b = 0; b < n_lower; ++b)
          {
            const Vector2 gradient = (k - j) * monomials(b, a - k) * of_s +
                                     (j > 0 ? j * monomials(b, a - k - 1) : 0) * of_t;
            work(b, a)           = gradient[0];
            work(n_lower + b, a) = gradient[1];
          }
    inverse.set_identity(n);
    kernels().solve(n, n, monomials.rows(), inverse.rows());
    derivatives.set_product(2 * n_lower, n, work.plain(), inverse);
  }

  // By parts, (∇v, φ_b) = ∮ v φ_b ν - (v, ∇φ_b).
  void
  ShadowSpace::project_gradients(const CellDescription<3> &cell,
                                 const unsigned int        face,
                                 const LineRule           &line)
  {
    const unsigned int n_corners = cell.surface(face)->corners.size(), m = line.points.size(),
                       n_lower   = derivatives.m() / 2,
                       n_moments = n_conforming_nodes(2, cell.face_degrees[face]);
    unsigned int n_on_rim        = 0;
    for (unsigned int k = 0; k < n_corners; ++k)
      n_on_rim += degree_of_edge(cell, face, k);
    gradients.set_zero(2 * n_lower, n_on_rim + n_moments);
    for (unsigned int d = 0; d < 2; ++d)
      {
        work.set_zero(rule.rim.size(), gradients.n());
        for (unsigned int k = 0, q = 0; k < n_corners; ++k)
          for (unsigned int j = 0; j < m; ++j, ++q)
            rule.add_traces(k,
                            j,
                            (d == 0 ? 1 : -1) * line.weights[j] / area * rule.rim[q].tangent[1 - d],
                            work.row(q));
        kernels().multiply(Product::assign,
                           n_lower,
                           gradients.n(),
                           work.m(),
                           1,
                           {values.row(0) + rule.weights.size(), values.rows().stride, 1},
                           work.rows(),
                           gradients.rows(d * n_lower));
        kernels().solve_transposed(
          n_lower, gradients.n(), monomials.rows(), gradients.rows(d * n_lower));
        for (unsigned int b = 0; b < n_lower; ++b)
          for (unsigned int c = 0; c < n_moments; ++c)
            gradients(d * n_lower + b, n_on_rim + c) = -derivatives(d * n_lower + c, b);
      }
  }
} // namespace dealvem::internal
