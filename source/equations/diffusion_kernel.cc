#include "base/function_values.h"
#include "equations/diffusion_kernel.h"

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

  CellCoefficients::CellCoefficients(const DiffusionEquation<2> &equation,
                                     const types::material_id    material)
    : rhs(on_material(equation.rhs, material))
    , diffusion(on_material(equation.diffusion, material))
    , reaction(on_material(equation.reaction, material))
    , diffusion_tensor(on_material(equation.diffusion_tensor, material))
  {}

  FluxCondition::FluxCondition(const DiffusionEquation<2> &equation,
                               const DoFCell              &cell,
                               const unsigned int          face)
  {
    const types::boundary_id id = condition_id(cell, face);
    if (id == numbers::internal_face_boundary_id)
      return;
    share = cell->at_boundary(face) ? 1 : 0.5;
    if (const auto neumann = equation.neumann.find(id); neumann != equation.neumann.end())
      value = on_material(neumann->second, cell->material_id());
    if (const auto robin = equation.robin.find(id); robin != equation.robin.end())
      {
        value       = on_material(robin->second.value, cell->material_id());
        coefficient = on_material(robin->second.coefficient, cell->material_id());
      }
  }

  void
  DiffusionValues::evaluate(const CellCoefficients &equation, const std::vector<Point2> &points)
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
    on_cell        = {*equation, cell->material_id()};
    has_quadrature = false;
    matrix.set_zero(space.n_dofs, space.n_dofs);
    rhs.assign(space.n_dofs, 0.);
    add_diffusion(matrix);
    add_reaction(matrix);
    add_load(rhs);
    for (const unsigned int f : cell->face_indices())
      if (const FluxCondition condition(*equation, cell, f); condition.value != nullptr)
        add_face(f, condition, matrix, rhs);
    // An anisotropy of 50 acts like an aspect ratio of 7, from which a cell counts as elongated.
    return diffusion.contrast > 50 ? CellDifficulty::hard : CellDifficulty::ordinary;
  }

  void
  DiffusionKernel::need_quadrature()
  {
    if (!std::exchange(has_quadrature, true))
      space.use_rule(n_data_points(space.degree));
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
      on_cell.diffusion_tensor == nullptr ? constant_value(on_cell.diffusion, 1) : std::nullopt;
    if (!constant || *constant <= 0)
      {
        need_quadrature();
        diffusion.evaluate(on_cell, space.absolute_points);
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
    const std::optional<double> constant = constant_value(on_cell.reaction, 0);
    if (constant == 0.)
      return;
    const Dense &projector = space.value_projector();
    double       mean      = constant.value_or(0);
    if (constant)
      matrix.add_symmetric_product(mean * space.area, projector, projector);
    else
      {
        need_quadrature();
        finite_values(*on_cell.reaction, "reaction coefficient", space.absolute_points, values);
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
    const std::optional<double> constant = constant_value(on_cell.rhs, 0);
    coefficients.assign(1, constant.value_or(0) * space.area);
    if (!constant)
      {
        need_quadrature();
        finite_values(*on_cell.rhs, "right-hand side", space.absolute_points, values);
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
    if (published && space.degree == 1)
      for (unsigned int i = 0; i < space.n_dofs; ++i)
        rhs[i] = coefficients[0] * space.boundary_mean(i);
    if (published && coefficients.size() > space.n_moments)
      coefficients.resize(space.n_moments);
    for (unsigned int a = 0; a < coefficients.size(); ++a)
      add_multiple(rhs.data(), coefficients[a], space.value_projector().row(a), space.n_dofs);
  }

  void
  DiffusionKernel::add_face(const unsigned int   face,
                            const FluxCondition &condition,
                            Dense               &matrix,
                            std::vector<double> &rhs)
  {
    face_rule.reinit_gauss(space.cell, face, n_data_points(space.cell.face_degrees[face]));
    const std::vector<Point2> &points = face_rule.points;
    finite_values(*condition.value, condition.value_name(), points, values);
    coefficients.assign(points.size(), 0.);
    if (condition.coefficient != nullptr)
      finite_values(*condition.coefficient, "Robin coefficient", points, coefficients);

    const Dense                     &traces = face_rule.traces();
    const std::vector<unsigned int> &nodes  = face_rule.nodes;
    for (unsigned int q = 0; q < points.size(); ++q)
      for (unsigned int k = 0; k < nodes.size(); ++k)
        {
          const double test = condition.share * face_rule.weights[q] * traces(q, k);
          rhs[nodes[k]] += test * values[q];
          for (unsigned int l = 0; l <= k; ++l)
            matrix(std::max(nodes[k], nodes[l]), std::min(nodes[k], nodes[l])) +=
              test * coefficients[q] * traces(q, l);
        }
  }
} // namespace dealvem::internal
