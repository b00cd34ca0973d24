#include "base/function_values.h"
#include "base/gauss_rules.h"
#include "numerics/diffusion_kernel.h"

namespace dealvem::internal
{
  using namespace dealii;

  std::optional<double>
  constant_value(const Function<2> *function, const double if_null)
  {
    if (function == nullptr)
      return if_null;
    if (typeid(*function) == typeid(Functions::ConstantFunction<2>) ||
        typeid(*function) == typeid(Functions::ZeroFunction<2>))
      if (const double value = function->value(Point2()); std::isfinite(value))
        return value;
    return std::nullopt;
  }

  void
  get_face_points(const Polygon       &vertices,
                  const unsigned int   face,
                  const unsigned int   n_points,
                  std::vector<Point2> &points)
  {
    points.clear();
    for (const double t : gauss_rule(n_points).points)
      points.push_back(vertices[face] +
                       t * (vertices[next_of(face, vertices.size())] - vertices[face]));
  }

  void
  DiffusionValues::evaluate(const DiffusionEquation<2> &equation, const std::vector<Point2> &points)
  {
    tensors.resize(points.size());
    if (equation.diffusion_tensor != nullptr)
      equation.diffusion_tensor->value_list(points, tensors);
    else
      {
        scalars.assign(points.size(), 1.);
        if (equation.diffusion != nullptr)
          finite_values(*equation.diffusion, "diffusion coefficient", points, scalars);
        for (unsigned int q = 0; q < points.size(); ++q)
          tensors[q] = scalars[q] * Tensor<2, 2>(unit_symmetric_tensor<2>());
      }
    is_constant     = true;
    mean            = 0;
    double smallest = std::numeric_limits<double>::max(), largest = 0;
    for (unsigned int q = 0; q < points.size(); ++q)
      {
        const Tensor<2, 2> &k = tensors[q];
        require(k[0][0] > 0 && k[1][1] > k[0][1] / k[0][0] * k[1][0] &&
                  std::abs(k[0][1] - k[1][0]) <= 1e-12 * trace(k) && std::isfinite(trace(k)),
                "The diffusion coefficient must be ",
                equation.diffusion_tensor != nullptr ? "finite, symmetric and positive definite" :
                                                       "positive",
                ", but is not at ",
                points[q],
                '.');
        is_constant =
          is_constant && k[0][1] == 0 && k[0][0] == tensors[0][0][0] && k[1][1] == k[0][0];
        mean += trace(k) / static_cast<double>(2 * points.size());
        const double spread = Point2((k[0][0] - k[1][1]) / 2, k[0][1]).norm();
        smallest            = std::min(smallest, trace(k) / 2 - spread);
        largest             = std::max(largest, trace(k) / 2 + spread);
      }
    contrast = largest / std::max(smallest, 1e-16 * largest);
  }

  CellDifficulty
  DiffusionKernel::operator()(const DoFCell &cell, Dense &matrix, std::vector<double> &rhs)
  {
    space.reinit(*cell);
    has_quadrature = false;
    matrix.set_zero(space.n_dofs, space.n_dofs);
    rhs.assign(space.n_dofs, 0.);
    add_diffusion(matrix);
    add_reaction(matrix);
    add_load(rhs);
    for (const unsigned int f : cell->face_indices())
      if (cell->at_boundary(f))
        add_face(f, cell->face(f)->boundary_id(), matrix, rhs);
    // An anisotropy of 50 acts like an aspect ratio of 7, from which a cell counts as elongated.
    return diffusion.contrast > 50 ? CellDifficulty::hard : CellDifficulty::ordinary;
  }

  void
  DiffusionKernel::need_quadrature()
  {
    if (!std::exchange(has_quadrature, true))
      space.use_rule(space.degree + 2);
  }

  void
  DiffusionKernel::weighted_gram(const unsigned int n,
                                 const unsigned int first_row,
                                 const unsigned int first_column)
  {
    weighted.resize(values.size(), n);
    for (unsigned int q = 0; q < values.size(); ++q)
      for (unsigned int b = 0; b < n; ++b)
        weighted(q, b) = space.rule.weights[q] * values[q] * space.basis_at_rule(b, q);
    work.set_product(n, values.size(), space.basis_at_rule.plain(), weighted);
    for (unsigned int a = 0; a < n; ++a)
      std::copy_n(work.row(a), n, gram.row(first_row + a) + first_column);
  }

  // Where k is constant on the cell this is the paper's form, with ∇Π∇; elsewhere it takes Π⁰∇.
  void
  DiffusionKernel::add_diffusion(Dense &matrix)
  {
    std::optional<double> constant =
      equation->diffusion_tensor == nullptr ? constant_value(equation->diffusion, 1) : std::nullopt;
    if (!constant || *constant <= 0)
      {
        need_quadrature();
        diffusion.evaluate(*equation, space.absolute_points);
        constant = diffusion.is_constant ? std::optional(diffusion.mean) : std::nullopt;
      }
    space.add_stabilization(constant.value_or(diffusion.mean), matrix);
    if (constant)
      return space.add_consistency(*constant, matrix);

    const Dense       &gradient = space.projected_gradient();
    const unsigned int n        = gradient.m() / 2;
    gram.resize(2 * n, 2 * n);
    values.resize(space.absolute_points.size());
    for (unsigned int d = 0; d < 2; ++d)
      for (unsigned int e = 0; e < 2; ++e)
        {
          std::transform(diffusion.tensors.begin(),
                         diffusion.tensors.end(),
                         values.begin(),
                         [&](const Tensor<2, 2> &k) { return k[d][e]; });
          weighted_gram(n, d * n, e * n);
        }
    work.set_product(2 * n, 2 * n, gram.plain(), gradient);
    matrix.add_symmetric_product(1, gradient, work);
  }

  void
  DiffusionKernel::add_reaction(Dense &matrix)
  {
    const std::optional<double> constant = constant_value(equation->reaction, 0);
    if (constant == 0.)
      return;
    const Dense &projector = space.value_projector();
    double       mean      = constant.value_or(0);
    if (constant)
      matrix.add_symmetric_product(mean * space.area, projector, projector);
    else
      {
        need_quadrature();
        finite_values(*equation->reaction, "reaction coefficient", space.absolute_points, values);
        gram.resize(projector.m(), projector.m());
        weighted_gram(projector.m(), 0, 0);
        work.set_product(projector.m(), projector.m(), gram.plain(), projector);
        matrix.add_symmetric_product(1, projector, work);
        mean = gram(0, 0) / space.area;
      }
    space.add_mass_stabilization(std::max(mean, 0.), matrix);
  }

  void
  DiffusionKernel::add_load(std::vector<double> &rhs)
  {
    // The integrals of f against the basis, whose first member is 1.
    const std::optional<double> constant = constant_value(equation->rhs, 0);
    coefficients.assign(1, constant.value_or(0) * space.area);
    if (!constant)
      {
        need_quadrature();
        finite_values(*equation->rhs, "right-hand side", space.absolute_points, values);
        std::transform(values.begin(),
                       values.end(),
                       space.rule.weights.begin(),
                       values.begin(),
                       std::multiplies<>());
        coefficients.resize(space.basis_at_rule.m());
        space.basis_at_rule.vmult(coefficients.data(), values.data());
      }
    coefficients[0] += load_shift * space.area;

    const bool published = equation->load == LoadRule::published;
    for (unsigned int i = 0; i < space.n_dofs && published && space.degree == 1; ++i)
      rhs[i] = coefficients[0] * space.boundary_mean(i);
    for (unsigned int a = 0; a < coefficients.size() && (!published || a < space.n_moments); ++a)
      add_multiple(rhs.data(), coefficients[a], space.value_projector().row(a), space.n_dofs);
  }

  void
  DiffusionKernel::add_face(const unsigned int       face,
                            const types::boundary_id id,
                            Dense                   &matrix,
                            std::vector<double>     &rhs)
  {
    const auto neumann  = equation->neumann.find(id);
    const auto robin    = equation->robin.find(id);
    const bool is_robin = robin != equation->robin.end();
    if (!is_robin && neumann == equation->neumann.end())
      return;
    const unsigned int degree = space.cell.face_degrees[face];
    const LineRule    &rule   = gauss_rule(degree + 2);
    get_face_points(space.cell.vertices, face, degree + 2, points);
    finite_values(is_robin ? *robin->second.value : *neumann->second,
                  is_robin ? "Robin value" : "Neumann value",
                  points,
                  values);
    coefficients.assign(points.size(), 0.);
    if (is_robin)
      finite_values(*robin->second.coefficient, "Robin coefficient", points, coefficients);

    space.cell.get_face_dofs(face, face_dofs);
    traces.resize(degree + 1);
    const double length =
      space.polygon[face].distance(space.polygon[next_of(face, space.polygon.size())]);
    for (unsigned int q = 0; q < points.size(); ++q)
      for (unsigned int k = 0; k <= degree; ++k)
        {
          traces[k]         = lagrange_value(degree, k, rule.points[q]);
          const double test = rule.weights[q] * length * traces[k];
          rhs[face_dofs[k]] += test * values[q];
          for (unsigned int l = 0; l <= k; ++l)
            matrix(std::max(face_dofs[k], face_dofs[l]), std::min(face_dofs[k], face_dofs[l])) +=
              test * coefficients[q] * traces[l];
        }
  }
} // namespace dealvem::internal
