#include "base/errors.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  void
  LocalSpace::reinit()
  {
    degree = cell.fe->degree;
    reinit_geometry();
    boundary.reinit(*this);
    n_boundary_dofs     = boundary.n_nodes();
    n_moments           = DoFLayout::n_nodes(2, degree);
    n_dofs              = n_boundary_dofs + n_moments;
    has_value_projector = false;
    make_gauss_rule(patches.get(), degree + 1);
    using Precision = OrthonormalBasis::Precision;
    // On a thin cell, rounding the points alone leaves a defect that no precision removes.
    const double tolerance =
      1e-12 + 1e-15 * degree * degree * boundary.length * boundary.length / area;
    for (const Precision precision :
         {Precision::standard, Precision::extended, Precision::quadruple})
      {
        basis.reinit(degree, precision, rule, boundary.points, basis_at_nodes);
        // Quadruple precision runs in software, so it is kept for cells that would be of no use
        // without.
        if (compute_derivatives() <=
            (precision == Precision::standard ? tolerance : 300 * tolerance))
          break;
      }
    if (cell.fe->get_options().moments != Moments::scaled)
      compute_moment_conversion();
    compute_projectors();
  }

  // By parts, (∇v, q_b) = ∮ v q_b n - (v, ∇q_b). For v = q_a of higher degree, the last term is
  // zero. For equal degrees both sides are zero, and what is found instead, the return value, shows
  // how much round-off the basis has picked up.
  double
  LocalSpace::compute_derivatives()
  {
    const unsigned int n_basis = basis_at_nodes.m(), n_lower = n_basis - degree - 1;
    dofs_of_basis.resize(n_dofs, n_basis);
    for (unsigned int i = 0; i < n_boundary_dofs; ++i)
      for (unsigned int a = 0; a < n_basis; ++a)
        dofs_of_basis(i, a) = basis_at_nodes(a, i);
    std::fill(dofs_of_basis.row(n_boundary_dofs), dofs_of_basis.row(n_dofs), 0.);
    for (unsigned int a = 0; a < n_moments; ++a)
      dofs_of_basis(n_boundary_dofs + a, a) = 1;

    gradient_projector.resize(2 * n_lower, n_dofs);
    for (unsigned int b = 0; b < n_lower; ++b)
      {
        const double *values = basis_at_nodes.row(b);
        double       *x = gradient_projector.row(b), *y = gradient_projector.row(n_lower + b);
#pragma omp simd
        for (unsigned int i = 0; i < n_boundary_dofs; ++i)
          {
            x[i] = values[i] * boundary.weighted_normals[i][0];
            y[i] = values[i] * boundary.weighted_normals[i][1];
          }
      }
    derivatives.set_product(
      2 * n_lower, n_boundary_dofs, gradient_projector.plain(), dofs_of_basis);
    if (boundary.n_curve_points() > 0)
      add_curved_faces(n_lower);

    double defect = 0;
    for (const unsigned int first : {0U, n_lower})
      {
        for (unsigned int k = 0, b = 0; k < degree; ++k)
          for (const unsigned int start = b, end = b + k + 1; b < end; ++b)
            {
              double *row = derivatives.row(first + b);
              for (unsigned int a = start; a < end; ++a)
                defect = std::max(defect, std::abs(row[a]));
              std::fill_n(row, end, 0.);
            }
        for (unsigned int b = 0; b < n_lower; ++b)
          for (unsigned int c = 0; c < n_moments; ++c)
            gradient_projector(first + b, n_boundary_dofs + c) = -derivatives(first + c, b);
      }
    return defect * area / boundary.length;
  }

  // On a curve the trace of a polynomial is not that of its DoFs, so the two integrals are taken
  // apart.
  void
  LocalSpace::add_curved_faces(const unsigned int n_lower)
  {
    const unsigned int n_basis = basis_at_nodes.m(), n_points = boundary.n_curve_points();
    Dense             &tests = form, &basis_on_curves = work;
    tests.resize(2 * n_lower, n_points);
    basis_on_curves.set_zero(n_points, n_basis);
    for (unsigned int q = 0, point = n_boundary_dofs; q < n_points; ++q, ++point)
      {
        for (unsigned int a = 0; a < n_basis; ++a)
          basis_on_curves(q, a) = basis_at_nodes(a, point);
        for (unsigned int d = 0; d < 2; ++d)
          for (unsigned int b = 0; b < n_lower; ++b)
            tests(d * n_lower + b, q) =
              basis_at_nodes(b, point) * boundary.weighted_normals[point][d];
      }
    kernels().multiply(Product::add,
                       tests.m(),
                       n_basis,
                       n_points,
                       1,
                       tests.plain(),
                       basis_on_curves.rows(),
                       derivatives.rows());
    kernels().multiply(Product::add,
                       tests.m(),
                       n_boundary_dofs,
                       n_points,
                       1,
                       tests.plain(),
                       boundary.curve_traces.rows(),
                       gradient_projector.rows());
  }

  // The element's moments are T times the scaled ones, with a lower triangular T.
  void
  LocalSpace::compute_moment_conversion()
  {
    if (n_moments == 0)
      return;
    Dense &transposed = form;
    transposed.set_zero(n_moments, n_moments);
    if (cell.fe->get_options().moments == Moments::orthonormal)
      for (unsigned int a = 0; a < n_moments; ++a)
        transposed(a, a) = 1 / std::sqrt(area);
    else
      {
        basis.evaluate(rule.points, work);
        const Point2 center = centroid(polygon);
        const double size   = diameter();
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          for (unsigned int k = 0, a = 0; k + 2 <= degree; ++k)
            for (unsigned int j = 0; j <= k; ++j, ++a)
              {
                const Vector2 x = (rule.points[q] - center) / size;
                const double  weighted =
                  rule.weights[q] / area * std::pow(x[0], k - j) * std::pow(x[1], j);
                for (unsigned int b = 0; b <= a; ++b)
                  transposed(b, a) += weighted * work(b, q);
              }
      }
    for (unsigned int a = 0; a < n_moments; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        dofs_of_basis(n_boundary_dofs + a, b) = transposed(b, a);
    to_scaled_moments.set_identity(n_moments);
    kernels().solve_transposed(n_moments, n_moments, transposed.rows(), to_scaled_moments.rows());
  }

  void
  LocalSpace::convert_moment_columns(Dense &matrix, const unsigned int n_rows)
  {
    if (cell.fe->get_options().moments == Moments::scaled || n_moments == 0)
      return;
    Strided columns = matrix.plain();
    columns.data += n_boundary_dofs;
    work.set_product(n_rows, n_moments, columns, to_scaled_moments);
    for (unsigned int a = 0; a < n_rows; ++a)
      std::copy_n(work.row(a), n_moments, matrix.row(a) + n_boundary_dofs);
  }

  // Π∇ fits the gradient of a polynomial to the projected gradient: G Π∇ = B. With G = UᵀU and
  // W = U⁻ᵀB, the consistency matrix is |E| WᵀW.
  void
  LocalSpace::compute_projectors()
  {
    const unsigned int n_basis = basis_at_nodes.m();
    convert_moment_columns(gradient_projector, gradient_projector.m());
    stiffness.set_product(n_basis, derivatives.m(), derivatives.transposed(), derivatives);
    stiffness(0, 0) = 1;
    require(kernels().cholesky(n_basis, stiffness.rows()),
            "The cell at ",
            cell.vertices[0],
            " is too thin for degree ",
            degree,
            " in double precision.");
    energy_factor.set_product(
      n_basis, derivatives.m(), derivatives.transposed(), gradient_projector);
    kernels().solve_transposed(n_basis, n_dofs, stiffness.rows(), energy_factor.rows());
    elliptic_projector.copy_from(energy_factor);
    kernels().solve(n_basis, n_dofs, stiffness.rows(), elliptic_projector.rows());

    // The constant: all other basis polynomials have mean zero over the cell, but not over its
    // boundary.
    if (degree > 1)
      elliptic_projector(0, n_boundary_dofs) = 1 / dofs_of_basis(n_boundary_dofs, 0);
    else
      {
        std::array<double, 3> means = {};
        for (unsigned int i = 0; i < n_dofs; ++i)
          for (unsigned int a = 1; a < 3; ++a)
            means[a] += boundary_mean(i) * dofs_of_basis(i, a);
        for (unsigned int i = 0; i < n_dofs; ++i)
          elliptic_projector(0, i) = boundary_mean(i) - means[1] * elliptic_projector(1, i) -
                                     means[2] * elliptic_projector(2, i);
      }

    // The normal equations square the aspect ratio of a thin cell. One step of Π∇ += Π∇ (I - D Π∇)
    // squares the error in reproducing polynomials.
    if (boundary.length * boundary.length > 100 * area && !cell.curves.empty())
      correct_linear_functions();
    else if (boundary.length * boundary.length > 100 * area)
      {
        compute_remainder(elliptic_projector, n_dofs);
        work.copy_from(elliptic_projector);
        kernels().multiply(Product::add,
                           n_basis,
                           n_dofs,
                           n_dofs,
                           1,
                           work.plain(),
                           remainder.rows(),
                           elliptic_projector.rows());
      }
  }

  // With curved faces only P_1 lies in the space, so the step is Π∇ += (I - Π∇ D) Π∇ on that alone.
  void
  LocalSpace::correct_linear_functions()
  {
    const unsigned int n_basis = elliptic_projector.m(), n_linear = n_polynomials(1);
    remainder.set_identity(n_basis);
    kernels().multiply(Product::add,
                       n_basis,
                       n_linear,
                       n_dofs,
                       -1,
                       elliptic_projector.plain(),
                       dofs_of_basis.rows(),
                       remainder.rows());
    work.copy_from(elliptic_projector);
    kernels().multiply(Product::add,
                       n_basis,
                       n_dofs,
                       n_linear,
                       1,
                       remainder.plain(),
                       work.rows(),
                       elliptic_projector.rows());
  }

  const Dense &
  LocalSpace::value_projector()
  {
    if (!std::exchange(has_value_projector, true))
      {
        l2_projector.copy_from(elliptic_projector);
        std::fill(l2_projector.row(0), l2_projector.row(n_moments), 0.);
        for (unsigned int a = 0; a < n_moments; ++a)
          l2_projector(a, n_boundary_dofs + a) = 1;
        convert_moment_columns(l2_projector, n_moments);
      }
    return l2_projector;
  }

  const Dense &
  LocalSpace::elliptic_gradient()
  {
    gradient_of_elliptic.set_product(
      derivatives.m(), derivatives.n(), derivatives.plain(), elliptic_projector);
    return gradient_of_elliptic;
  }

  void
  LocalSpace::use_rule(const unsigned int n)
  {
    use_rule(patches.get(), n);
  }

  void
  LocalSpace::use_rule(const std::vector<Patch> &on_patches, const unsigned int n)
  {
    place_gauss_points(on_patches, n);
    basis.evaluate(rule.points, basis_at_rule);
  }

  void
  LocalSpace::evaluate_basis(const std::vector<Point2> &points, Dense &values)
  {
    relative_points.clear();
    for (const Point2 &point : points)
      relative_points.emplace_back(point - origin());
    basis.evaluate(relative_points, values);
  }

  void
  LocalSpace::interpolate(const ScalarEvaluator &evaluate, std::vector<double> &node_values)
  {
    get_boundary_nodes(cell, cell.vertices, node_points);
    evaluate(node_points, node_values);
    node_values.resize(n_dofs);
    if (n_moments == 0)
      return;

    evaluate(absolute_points, point_values);
    for (unsigned int q = 0; q < point_values.size(); ++q)
      point_values[q] *= rule.weights[q] / area;
    scaled_moments.resize(basis_at_rule.m());
    basis_at_rule.vmult(scaled_moments.data(), point_values.data());
    for (unsigned int i = n_boundary_dofs; i < n_dofs; ++i)
      node_values[i] = dot_product(dofs_of_basis.row(i), scaled_moments.data(), n_moments);
  }

  void
  LocalSpace::compute_remainder(const Dense &projector, const unsigned int n_rows)
  {
    remainder.resize(n_rows, n_dofs);
    kernels().multiply(Product::assign,
                       n_rows,
                       n_dofs,
                       projector.m(),
                       -1,
                       dofs_of_basis.plain(),
                       projector.rows(),
                       remainder.rows());
    for (unsigned int i = 0; i < n_rows; ++i)
      remainder(i, i) += 1;
  }

  void
  LocalSpace::add_consistency(const double factor, Dense &matrix) const
  {
    matrix.add_symmetric_product(factor * area, energy_factor, energy_factor);
  }
} // namespace dealvem::internal
