#include "base/function_values.h"
#include "equations/diffusion_kernel.h"
#include "fe/shape_weights.h"
#include "grid/cell_measures.h"
#include "grid/mesh_access.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// By elimination, which neither overflows nor underflows.
    template <int dim>
    bool
    is_positive_definite(Tensor<2, dim> k)
    {
      for (unsigned int d = 0; d < dim; ++d)
        {
          if (!(k[d][d] > 0))
            return false;
          for (unsigned int e = d + 1; e < dim; ++e)
            k[e] -= k[e][d] / k[d][d] * k[d];
        }
      return true;
    }

    std::pair<double, double>
    extreme_eigenvalues(const Tensor<2, 2> &k)
    {
      const double spread = Point2((k[0][0] - k[1][1]) / 2, k[0][1]).norm();
      return {trace(k) / 2 - spread, trace(k) / 2 + spread};
    }

    // The roots of the deviator's cubic.
    std::pair<double, double>
    extreme_eigenvalues(const Tensor<2, 3> &k)
    {
      if (k[0][0] == k[1][1] && k[0][0] == k[2][2] && k[0][1] == 0 && k[0][2] == 0 && k[1][2] == 0)
        return {k[0][0], k[0][0]};
      const double       mean     = trace(k) / 3;
      const Tensor<2, 3> deviator = k / mean - Tensor<2, 3>(unit_symmetric_tensor<3>());
      const double       radius   = std::max(deviator.norm() / std::sqrt(6.), 1e-100),
                   angle = std::acos(std::clamp(determinant(deviator / radius) / 2, -1., 1.)) / 3;
      return {mean * (1 + 2 * radius * std::cos(angle + 2 * numbers::PI / 3)),
              mean * (1 + 2 * radius * std::cos(angle))};
    }
  } // namespace

  template <int dim>
  CellCoefficients<dim>::CellCoefficients(const DiffusionEquation<dim> &equation,
                                          const types::material_id      material)
    : rhs(on_material(equation.rhs, material))
    , diffusion(on_material(equation.diffusion, material))
    , reaction(on_material(equation.reaction, material))
    , diffusion_tensor(on_material(equation.diffusion_tensor, material))
    , advection(on_material(equation.advection, material))
  {}

  template <int dim>
  FluxCondition<dim>::FluxCondition(const DiffusionEquation<dim> &equation,
                                    const DoFCell<dim>           &cell,
                                    const unsigned int            face)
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

  template <int dim>
  void
  DiffusionValues<dim>::evaluate(const CellCoefficients<dim> &equation, const Points<dim> &points)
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
          tensors[q] = scalars[q] * Tensor<2, dim>(unit_symmetric_tensor<dim>());
      }
    is_uniform = std::all_of(
      tensors.begin(), tensors.end(), [&](const Tensor<2, dim> &k) { return k == tensors[0]; });
    const unsigned int n_distinct =
      is_uniform ? std::min<std::size_t>(1, points.size()) : points.size();
    is_constant     = is_uniform;
    mean_tensor     = 0;
    double smallest = std::numeric_limits<double>::max(), largest = 0;
    for (unsigned int q = 0; q < n_distinct; ++q)
      {
        const Tensor<2, dim> &k      = tensors[q];
        const auto [least, greatest] = extreme_eigenvalues(k);
        require(is_positive_definite(k) && (k - transpose(k)).norm() <= 1.5e-12 * trace(k) &&
                  std::isfinite(trace(k)),
                "The diffusion coefficient must be ",
                equation.diffusion_tensor != nullptr ? "finite, symmetric and positive definite" :
                                                       "positive",
                ", but is not at ",
                points[q],
                '.');
        is_constant = is_constant && least == greatest;
        mean_tensor += k / n_distinct;
        smallest = std::min(smallest, least);
        largest  = std::max(largest, greatest);
      }
    mean     = trace(mean_tensor / dim);
    contrast = largest / std::max(smallest, 1e-16 * largest);
  }

  template <int dim>
  CellTraits
  DiffusionKernel<dim>::operator()(const DoFCell<dim>  &cell,
                                   Dense               &matrix,
                                   std::vector<double> &rhs)
  {
    move_to(cell, rhs);
    matrix.set_zero(space().n_dofs, space().n_dofs);
    add_diffusion(matrix);
    add_reaction(matrix);
    add_load(rhs);
    add_faces(cell, matrix, rhs);
    const bool is_symmetric = on_cell.advection == nullptr || !add_advection(matrix, rhs);
    const bool has_tensor   = on_cell.diffusion_tensor != nullptr && space().is_shape_aware();
    return {
      diffusion.contrast, is_symmetric, has_tensor ? std::sqrt(space().anisotropy.ratio()) : 0};
  }

  template <int dim>
  unsigned int
  DiffusionKernel<dim>::count_pairs(const DoFCell<dim> &cell) const
  {
    const CellCoefficients<dim> data(*equation, cell->material_id());
    if (dim == 2 || data.advection != nullptr || data.diffusion_tensor != nullptr ||
        !(constant_value(data.diffusion, 1) > 0.) || constant_value(data.reaction, 0) != 0. ||
        cell->get_fe().get_options().user_stabilization)
      return 0;
    if constexpr (dim == 3)
      {
        const double elongation = cell_elongation(MeshAccess::storage(*cell), cell->index());
        if (elongation > CellBasis<3>::max_round_elongation)
          return 0;
        if (elongation > max_surely_round_elongation &&
            cell->get_fe().get_options().stabilization == Stabilization::shape_aware)
          {
            thread_local CellGeometry<3> geometry;
            geometry.reinit_geometry(*cell);
            if (is_flat(geometry.solid))
              return 0;
          }
      }
    for (const unsigned int f : cell->face_indices())
      if (FluxCondition<dim>(*equation, cell, f).coefficient != nullptr)
        return 0;
    return n_polynomials(dim, cell->degree());
  }

  template <int dim>
  CellTraits
  DiffusionKernel<dim>::get_low_rank_form(const DoFCell<dim>  &cell,
                                          Dense               &rows,
                                          std::vector<double> &rhs)
  {
    move_to(cell, rhs);
    if constexpr (dim == 3)
      space().get_low_rank_stiffness(constant_value(on_cell.diffusion, 1).value_or(0), rows);
    add_load(rhs);
    add_faces(cell, rows, rhs);
    return {};
  }

  template <int dim>
  void
  DiffusionKernel<dim>::move_to(const DoFCell<dim> &cell, std::vector<double> &rhs)
  {
    spaces.move_to(*cell);
    on_cell            = {*equation, cell->material_id()};
    has_quadrature     = false;
    diffusion.contrast = 1;
    rhs.assign(space().n_dofs, 0.);
  }

  template <int dim>
  void
  DiffusionKernel<dim>::add_faces(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs)
  {
    for (const unsigned int f : cell->face_indices())
      if (const FluxCondition<dim> condition(*equation, cell, f); condition.value != nullptr)
        add_face(f, condition, matrix, rhs);
  }

  template <int dim>
  void
  DiffusionKernel<dim>::need_quadrature()
  {
    if (!std::exchange(has_quadrature, true))
      spaces.use_rule(n_data_points<dim>(space().degree));
  }

  template <int dim>
  void
  DiffusionKernel<dim>::diffusion_gram()
  {
    const unsigned int n = space().n_lower;
    gram.set_zero(dim * n, dim * n);
    if (diffusion.is_uniform)
      {
        // The basis is orthonormal.
        for (unsigned int a = 0; a < dim * n; ++a)
          for (unsigned int e = 0; e < dim; ++e)
            gram(a, e * n + a % n) = space().measure * diffusion.tensors[0][a / n][e];
        return;
      }
    values.resize(space().absolute_points.size());
    for (unsigned int d = 0; d < dim; ++d)
      for (unsigned int e = 0; e < dim; ++e)
        {
          std::transform(diffusion.tensors.begin(),
                         diffusion.tensors.end(),
                         values.begin(),
                         [&](const Tensor<2, dim> &k) { return k[d][e]; });
          weighted_gram(space(), values, n, work, weighted);
          for (unsigned int a = 0; a < n; ++a)
            std::copy_n(work.row(a), n, gram.row(d * n + a) + e * n);
        }
  }

  // Where k is constant on the cell this is the paper's form, with ∇Π∇; elsewhere it takes Π⁰∇.
  template <int dim>
  void
  DiffusionKernel<dim>::add_diffusion(Dense &matrix)
  {
    std::optional<double> constant =
      on_cell.diffusion_tensor == nullptr ? constant_value(on_cell.diffusion, 1) : std::nullopt;
    if (!constant || *constant <= 0)
      {
        need_quadrature();
        diffusion.evaluate(on_cell, space().absolute_points);
        constant = diffusion.is_constant ? std::optional(diffusion.mean) : std::nullopt;
      }
    if (constant)
      return spaces.get_stiffness(*constant, matrix);
    if (on_cell.diffusion_tensor != nullptr)
      {
        // An anisotropy asks for the rule of a thin cell.
        spaces.set_coefficient(diffusion.mean_tensor);
        has_quadrature = false;
      }
    space().add_stabilization(diffusion.mean, matrix);
    if (!has_quadrature && !diffusion.is_uniform)
      {
        const Points<dim> first_points = space().absolute_points;
        need_quadrature();
        if (space().absolute_points != first_points)
          diffusion.evaluate(on_cell, space().absolute_points);
      }

    const Dense       &gradient = space().gradient_projector;
    const unsigned int n        = space().n_lower;
    diffusion_gram();
    work.set_product(dim * n, dim * n, gram.plain(), gradient);
    matrix.add_symmetric_product(1, gradient, work);
  }

  template <int dim>
  void
  DiffusionKernel<dim>::add_reaction(Dense &matrix)
  {
    const std::optional<double> constant = constant_value(on_cell.reaction, 0);
    if (constant == 0.)
      return;
    const Dense &projector = space().value_projector();
    double       mean      = constant.value_or(0);
    if (constant)
      matrix.add_symmetric_product(mean * space().measure, projector, projector);
    else
      {
        need_quadrature();
        finite_values(*on_cell.reaction, "reaction coefficient", space().absolute_points, values);
        weighted_gram(space(), values, projector.m(), gram, weighted);
        work.set_product(projector.m(), projector.m(), gram.plain(), projector);
        matrix.add_symmetric_product(1, projector, work);
        mean = gram(0, 0) / space().measure;
      }
    space().add_reaction_stabilization(std::max(mean, 0.), matrix);
  }

  template <int dim>
  void
  DiffusionKernel<dim>::add_load(std::vector<double> &rhs)
  {
    const bool published = equation->load == LoadRule::published;
    // The integrals of f against the basis, whose first member is 1.
    const std::optional<double> constant = constant_value(on_cell.rhs, 0);
    coefficients.assign(1, constant.value_or(0) * space().measure);
    if (!constant)
      {
        need_quadrature();
        finite_values(*on_cell.rhs, "right-hand side", space().absolute_points, values);
        std::transform(values.begin(),
                       values.end(),
                       space().rule.weights.begin(),
                       values.begin(),
                       std::multiplies<>());
        if (published)
          space().sum_against_basis(values, coefficients);
        else
          space().add_load(values, rhs.data());
      }
    coefficients[0] += load_shift * space().measure;

    if (published && space().degree == 1)
      for (unsigned int i = 0; i < space().n_dofs; ++i)
        rhs[i] = coefficients[0] * space().boundary_mean(i);
    if (published && coefficients.size() > space().n_moments)
      coefficients.resize(space().n_moments);
    for (unsigned int a = 0; a < coefficients.size(); ++a)
      add_multiple(rhs.data(), coefficients[a], space().value_projector().row(a), space().n_dofs);
  }

  template <int dim>
  void
  DiffusionKernel<dim>::add_face(const unsigned int        face,
                                 const FluxCondition<dim> &condition,
                                 Dense                    &matrix,
                                 std::vector<double>      &rhs)
  {
    face_rule.reinit_gauss(space().cell,
                           face,
                           n_data_points<dim>(space().cell.face_degrees[face]) +
                             space().anisotropy.n_extra_points());
    const Points<dim> &points = face_rule.points;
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
          for (unsigned int l = 0; l <= k && condition.coefficient != nullptr; ++l)
            matrix(std::max(nodes[k], nodes[l]), std::min(nodes[k], nodes[l])) +=
              test * coefficients[q] * traces(q, l);
        }
  }

  template struct CellCoefficients<2>;
  template struct FluxCondition<2>;
  template class DiffusionValues<2>;
  template class DiffusionKernel<2>;
  template struct CellCoefficients<3>;
  template struct FluxCondition<3>;
  template class DiffusionValues<3>;
  template class DiffusionKernel<3>;
} // namespace dealvem::internal
