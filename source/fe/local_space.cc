#include "base/errors.h"
#include "fe/local_space.h"
#include "polynomials/rule_compression.h"

namespace dealvem::internal
{
  template <int dim>
  void
  LocalSpace<dim>::reinit()
  {
    this->reinit_shape();
    basis.reinit(*this, *this);
    has_value_projector = false;
    metric.reset();
    // The orthonormal polynomials of degree 1 are the round coordinates.
    Matrix<dim> whitening;
    for (unsigned int a = 0; a < dim; ++a)
      for (unsigned int d = 0; d < dim; ++d)
        whitening[a][d] = derivatives(d * n_lower, 1 + a);
    anisotropy.reinit(whitening, identity<dim>());
    columns.reinit(*this, anisotropy);
    element().compute_projectors(*this);
  }

  template <int dim>
  void
  LocalSpace<dim>::complete_projectors()
  {
    if (cell.fe->get_options().moments != Moments::scaled)
      compute_moment_conversion();
    convert_moment_columns(gradient_projector, gradient_projector.m());
    compute_elliptic_projector();
  }

  template <int dim>
  void
  LocalSpace<dim>::set_coefficient(const Matrix<dim> &k)
  {
    const Matrix<dim> directions = directions_of(k);
    if (directions == anisotropy.coefficient || !is_shape_aware())
      return;
    anisotropy.reinit(anisotropy.whitening, directions);
    columns.reinit(*this, anisotropy);
    has_value_projector   = false;
    const bool had_metric = metric.has_value();
    metric.reset();
    // The small addition keeps the normal equations solvable, also if k is singular.
    if (!is_nearly_isotropic(directions))
      metric = directions + 1e-12 * anisotropy.mean * anisotropy.covariance();
    if (metric || had_metric)
      compute_elliptic_projector();
  }

  template <int dim>
  bool
  LocalSpace<dim>::is_shape_aware() const
  {
    const VEMOptions<dim> &options = cell.fe->get_options();
    return options.stabilization == Stabilization::shape_aware && !options.user_stabilization &&
           !cell.fe->is_discontinuous();
  }

  // The element's moments are T times the scaled ones, with a lower triangular T.
  template <int dim>
  void
  LocalSpace<dim>::compute_moment_conversion()
  {
    if (n_moments == 0)
      return;
    Dense &transposed = form;
    transposed.set_zero(n_moments, n_moments);
    if (cell.fe->get_options().moments == Moments::orthonormal)
      for (unsigned int a = 0; a < n_moments; ++a)
        transposed(a, a) = 1 / std::sqrt(measure);
    else
      {
        use_rule(degree + 1);
        const dealii::Point<dim> center = this->center();
        const double             size   = this->diameter();
        work.resize(std::max(n_moments, dim + 1U), rule.points.size());
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          for (unsigned int d = 0; d < dim; ++d)
            work(1 + d, q) = (rule.points[q][d] - center[d]) / size;
        multiply_out(dim, n_moments, work);
        const Dense &values = basis_at_rule();
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          for (unsigned int a = 0; a < n_moments; ++a)
            for (unsigned int b = 0; b <= a; ++b)
              transposed(b, a) += rule.weights[q] / measure * work(a, q) * values(b, q);
      }
    for (unsigned int a = 0; a < n_moments; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        dofs_of_basis(n_boundary_dofs + a, b) = transposed(b, a);
    to_scaled_moments.set_identity(n_moments);
    kernels().solve_transposed(n_moments, n_moments, transposed.rows(), to_scaled_moments.rows());
  }

  template <int dim>
  void
  LocalSpace<dim>::convert_moment_columns(Dense &matrix, const unsigned int n_rows)
  {
    if (cell.fe->get_options().moments == Moments::scaled || n_moments == 0)
      return;
    Strided columns = matrix.plain();
    columns.data += n_boundary_dofs;
    work.set_product(n_rows, n_moments, columns, to_scaled_moments);
    for (unsigned int a = 0; a < n_rows; ++a)
      std::copy_n(work.row(a), n_moments, matrix.row(a) + n_boundary_dofs);
  }

  // Π∇ fits the gradient of a polynomial to the projected gradient: G Π∇ = B. With G = UᵀU and W =
  // U⁻ᵀB, the consistency matrix is |E| WᵀW.
  template <int dim>
  void
  LocalSpace<dim>::compute_elliptic_projector()
  {
    test_with_fluxes(derivatives, Part::upper_triangle, stiffness);
    stiffness(0, 0) = 1;
    require(kernels().cholesky(n_basis, stiffness.rows()),
            "The cell at ",
            cell.vertices[0],
            " is too thin for degree ",
            degree,
            " in double precision.");
    test_with_fluxes(gradient_projector, Part::all, energy_factor);
    if (dim == 3)
      energy_moments.copy_from(energy_factor);
    kernels().solve_transposed(n_basis, n_dofs, stiffness.rows(), energy_factor.rows());
    elliptic_projector.copy_from(energy_factor);
    kernels().solve(n_basis, n_dofs, stiffness.rows(), elliptic_projector.rows());
    compute_constant();

    // The normal equations square the aspect ratio of a thin cell. One step of Π∇ += Π∇ (I - D Π∇)
    // squares the error in reproducing polynomials.
    if (!is_ill_conditioned())
      return;
    if constexpr (dim == 3)
      {
        if (cell.is_curved() && layout_of(*cell.fe).continuity() == Continuity::full)
          basis.reproduce_linear_functions(dofs_of_basis, elliptic_projector);
        else
          correct_polynomials(n_basis);
      }
    else if (!cell.curves.empty())
      // With curved faces only P_1 lies in the space.
      correct_polynomials(n_polynomials(2, 1));
    else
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

  template <int dim>
  void
  LocalSpace<dim>::test_with_fluxes(const Dense &gradients, const Part needed, Dense &result)
  {
    if (!metric)
      return test_with_gradients(gradients, needed, result);
    work.set_zero(gradients.m(), gradients.n());
    for (unsigned int d = 0; d < dim; ++d)
      for (unsigned int e = 0; e < dim; ++e)
        for (unsigned int b = 0; b < n_lower; ++b)
          add_multiple(work.row(d * n_lower + b),
                       (*metric)[d][e],
                       gradients.row(e * n_lower + b),
                       gradients.n());
    test_with_gradients(work, needed, result);
  }

  // All other basis polynomials have mean zero over the cell, but not over its boundary.
  template <int dim>
  void
  LocalSpace<dim>::compute_constant()
  {
    if (degree > 1)
      {
        elliptic_projector(0, n_boundary_dofs) = 1 / dofs_of_basis(n_boundary_dofs, 0);
        return;
      }
    std::array<double, dim + 1> means = {};
    for (unsigned int i = 0; i < n_dofs; ++i)
      for (unsigned int a = 1; a <= dim; ++a)
        means[a] += boundary_means[i] * dofs_of_basis(i, a);
    for (unsigned int i = 0; i < n_dofs; ++i)
      {
        elliptic_projector(0, i) = boundary_means[i];
        for (unsigned int a = 1; a <= dim; ++a)
          elliptic_projector(0, i) -= means[a] * elliptic_projector(a, i);
      }
  }

  // The same step as Π∇ += (I - Π∇ D) Π∇, on the first n polynomials.
  template <int dim>
  void
  LocalSpace<dim>::correct_polynomials(const unsigned int n)
  {
    remainder.set_identity(n_basis);
    kernels().multiply(Product::add,
                       n_basis,
                       n,
                       n_dofs,
                       -1,
                       elliptic_projector.plain(),
                       dofs_of_basis.rows(),
                       remainder.rows());
    work.copy_from(elliptic_projector);
    kernels().multiply(Product::add,
                       n_basis,
                       n_dofs,
                       n,
                       1,
                       remainder.plain(),
                       work.rows(),
                       elliptic_projector.rows());
  }

  template <int dim>
  const Dense &
  LocalSpace<dim>::value_projector()
  {
    if (!std::exchange(has_value_projector, true))
      {
        element().get_enhancement(*this, l2_projector);
        std::fill(l2_projector.row(0), l2_projector.row(n_moments), 0.);
        for (unsigned int a = 0; a < n_moments; ++a)
          l2_projector(a, n_boundary_dofs + a) = 1;
        convert_moment_columns(l2_projector, n_moments);
      }
    return l2_projector;
  }

  template <int dim>
  const Dense &
  LocalSpace<dim>::elliptic_gradient()
  {
    gradient_of_elliptic.set_product(
      derivatives.m(), derivatives.n(), derivatives.plain(), elliptic_projector);
    return gradient_of_elliptic;
  }

  template <int dim>
  void
  LocalSpace<dim>::differentiate(const Dense &gradient, Dense &hessian) const
  {
    hessian.set_zero(dim * (dim + 1) / 2 * n_lower, gradient.n());
    for (unsigned int d = 0, first = 0; d < dim; ++d)
      for (unsigned int e = 0; e <= d; ++e, first += n_lower)
        for (const auto &[along, of] : {std::pair(d, e), std::pair(e, d)})
          kernels().multiply(Product::add,
                             n_lower,
                             gradient.n(),
                             n_lower,
                             0.5,
                             derivatives.plain(along * n_lower),
                             gradient.rows(of * n_lower),
                             hessian.rows(first));
  }

  template <int dim>
  void
  LocalSpace<dim>::use_rule(const unsigned int n)
  {
    this->make_gauss_rule(n);
    this->make_points_absolute();
    has_basis_at_rule = false;
    if (dim == 3 && cell.is_curved() && n > degree)
      fit_weights_to_basis();
  }

  // The points lie in the true cell, and the polynomials are orthonormal in one that is slightly
  // different. The patch test needs their means, so the weights get a factor in P_p.
  template <int dim>
  void
  LocalSpace<dim>::fit_weights_to_basis()
  {
    const Dense       &values   = basis_at_rule();
    const unsigned int n_points = values.n();
    thread_local Dense gram, factor;
    gram.set_gram(values, n_basis, rule.weights.data(), n_points);
    factor.set_zero(n_basis, 1);
    for (unsigned int a = 0; a < n_basis; ++a)
      factor(a, 0) = (a == 0 ? measure : 0) - gram(0, a);
    if (!kernels().cholesky(n_basis, gram.rows()))
      return;
    kernels().solve_transposed(n_basis, 1, gram.rows(), factor.rows());
    kernels().solve(n_basis, 1, gram.rows(), factor.rows());
    point_values.assign(n_points, 1.);
    for (unsigned int a = 0; a < n_basis; ++a)
      add_multiple(point_values.data(), factor(a, 0), values.row(a), n_points);
    for (unsigned int q = 0; q < n_points; ++q)
      rule.weights[q] *= point_values[q];
  }

  template <int dim>
  void
  LocalSpace<dim>::use_rule(const std::vector<PatchOf<dim>> &on_patches, const unsigned int n)
  {
    this->place_gauss_points(on_patches, n);
    has_basis_at_rule = false;
  }

  template <int dim>
  void
  LocalSpace<dim>::use_data_rule(const unsigned int n)
  {
    // The Jacobian of a column has a higher degree than that of a cone.
    n_along_data_rule = n + std::max(anisotropy.n_extra_points(), std::min(columns.size(), 1U));
    if (columns.size() > 0)
      use_rule(columns.patches, n_along_data_rule);
    else
      use_rule(n_along_data_rule);
  }

  template <int dim>
  void
  LocalSpace<dim>::use_data_rule_of(const LocalSpace &other)
  {
    columns           = other.columns;
    n_along_data_rule = other.n_along_data_rule;
    rule              = other.rule;
    has_basis_at_rule = false;
  }

  template <int dim>
  void
  LocalSpace<dim>::add_load(const std::vector<double> &values, double *load)
  {
    if (element().has_own_load_values(*this))
      {
        element().get_load_values(*this, form);
        for (unsigned int q = 0; q < values.size(); ++q)
          add_multiple(load, values[q], form.row(q), n_dofs);
        return;
      }
    sum_against_basis(values, scaled_moments);
    for (unsigned int a = 0; a < n_basis; ++a)
      add_multiple(load, scaled_moments[a], value_projector().row(a), n_dofs);
  }

  template <int dim>
  void
  LocalSpace<dim>::use_rule(const Points<dim> &points, const std::vector<double> &point_weights)
  {
    this->absolute_points = points;
    rule.weights          = point_weights;
    rule.points.clear();
    for (const dealii::Point<dim> &point : points)
      rule.points.emplace_back(point - this->origin());
    has_basis_at_rule = false;
  }

  template <int dim>
  void
  LocalSpace<dim>::compress_rule([[maybe_unused]] const unsigned int exact_degree)
  {
    if constexpr (dim == 3)
      {
        const std::size_t n_needed = n_polynomials(3, static_cast<int>(exact_degree));
        if (rule.points.size() < 3 * n_needed || n_needed > 1400 || columns.size() > 0 ||
            (cell.is_curved() && !rule.is_positive()))
          return;
        thread_local RuleCompression compression;
        thread_local PolyhedronRule  full_rule;
        full_rule = rule;
        compression.compress(rule, exact_degree);

        // On a cell that fills little of its box, round-off may spoil the new weights.
        has_basis_at_rule   = false;
        const Dense &values = basis_at_rule();
        point_values.resize(values.n());
        double defect = 0;
        for (unsigned int a = 0; a < n_basis; ++a)
          {
            for (unsigned int q = 0; q < values.n(); ++q)
              point_values[q] = rule.weights[q] / measure * values(a, q);
            for (unsigned int b = 0; b <= (cell.is_curved() ? 0 : a); ++b)
              defect =
                std::max(defect,
                         std::abs(dot_product(point_values.data(), values.row(b), values.n()) -
                                  (a == b ? 1 : 0)));
          }
        if (!(defect < 1e-10))
          {
            rule              = full_rule;
            has_basis_at_rule = false;
          }
        this->make_points_absolute();
      }
  }

  template <int dim>
  const Dense &
  LocalSpace<dim>::basis_at_rule()
  {
    if (!std::exchange(has_basis_at_rule, true))
      basis.evaluate(rule.points, basis_values);
    return basis_values;
  }

  template <int dim>
  void
  LocalSpace<dim>::sum_against_basis(const std::vector<double> &values,
                                     std::vector<double>       &moments)
  {
    if constexpr (dim == 3)
      if (!has_basis_at_rule)
        return basis.sum_against_basis(rule.points, values, moments);
    moments.resize(n_basis);
    basis_at_rule().vmult(moments.data(), values.data());
  }

  template <int dim>
  void
  LocalSpace<dim>::sum_at_rule(const double        *coefficients,
                               const unsigned int   n,
                               std::vector<double> &values)
  {
    if constexpr (dim == 3)
      basis.sum_polynomial(rule.points, coefficients, n, values);
    else
      sum_polynomial(basis_at_rule(), coefficients, n, values);
  }

  template <int dim>
  void
  LocalSpace<dim>::evaluate_basis(const Points<dim> &points, Dense &values)
  {
    relative_points.clear();
    for (const dealii::Point<dim> &point : points)
      relative_points.emplace_back(point - this->origin());
    basis.evaluate(relative_points, values);
  }

  template <int dim>
  void
  LocalSpace<dim>::evaluate_basis(const FaceRule<dim> &face_rule, Dense &values)
  {
    relative_points.clear();
    for (unsigned int q = 0; q < face_rule.points.size(); ++q)
      relative_points.push_back(face_rule.relative_point(cell, q));
    basis.evaluate(relative_points, values);
  }

  template <int dim>
  void
  LocalSpace<dim>::interpolate_on_faces(const ScalarEvaluator<dim> &evaluate,
                                        std::vector<double>        &node_values)
  {
    face_dofs.resize(std::max<std::size_t>(face_dofs.size(), cell.n_faces()));
    face_points.clear();
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      {
        element().get_face_dofs(cell, f, face_dofs[f]);
        face_points.insert(
          face_points.end(), face_dofs[f].points.begin(), face_dofs[f].points.end());
      }
    evaluate(face_points, point_values);
    for (unsigned int f = 0, first = 0; f < cell.n_faces(); first += face_dofs[f++].points.size())
      for (unsigned int k = 0; k < face_dofs[f].nodes.size(); ++k)
        node_values[face_dofs[f].nodes[k]] = face_dofs[f].evaluate(k, &point_values[first]);
  }

  template <int dim>
  void
  LocalSpace<dim>::interpolate(const ScalarEvaluator<dim> &evaluate,
                               std::vector<double>        &node_values)
  {
    node_values.resize(n_dofs);
    if (n_boundary_dofs > 0)
      interpolate_on_faces(evaluate, node_values);
    if (n_moments == 0)
      return;

    evaluate(this->absolute_points, point_values);
    std::vector<double> linear_part;
    if constexpr (dim == 3)
      linear_part = basis.split_off_linear_part(rule, point_values);
    for (unsigned int q = 0; q < point_values.size(); ++q)
      point_values[q] *= rule.weights[q] / measure;
    sum_against_basis(point_values, scaled_moments);
    add_multiple(scaled_moments.data(), 1, linear_part.data(), linear_part.size());
    for (unsigned int i = n_boundary_dofs; i < n_dofs; ++i)
      node_values[i] = dot_product(dofs_of_basis.row(i), scaled_moments.data(), n_moments);
  }

  void
  sum_polynomial(const Dense         &basis,
                 const double        *coefficients,
                 const unsigned int   n,
                 std::vector<double> &values)
  {
    values.assign(basis.n(), 0.);
    for (unsigned int a = 0; a < n; ++a)
      add_multiple(values.data(), coefficients[a], basis.row(a), values.size());
  }

  template class LocalSpace<2>;
  template class LocalSpace<3>;
} // namespace dealvem::internal
