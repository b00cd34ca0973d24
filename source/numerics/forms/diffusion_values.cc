#include "numerics/forms/diffusion_values.h"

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

  double
  contrast_of(const std::vector<double> &values)
  {
    const auto [smallest, largest] = std::minmax_element(values.begin(), values.end());
    return *smallest > 0 ? *largest / std::max(*smallest, 1e-16 * *largest) : 1;
  }

  template <int dim>
  void
  DiffusionValues<dim>::evaluate(const Diffusivity<dim> &k,
                                 const MeshCell<dim>    &cell,
                                 const Points<dim>      &points)
  {
    k.scalar.value_list(cell, points, scalars, cache);
    tensors.clear();
    if (k.has_tensor())
      return evaluate_tensors(k, cell, points);
    is_constant = is_uniform =
      std::adjacent_find(scalars.begin(), scalars.end(), std::not_equal_to<>()) == scalars.end();
    mean = is_constant ? scalars[0] : 0;
    for (unsigned int q = 0; q < points.size() && !is_constant; ++q)
      mean += scalars[q] / points.size();
    mean_tensor = mean * identity<dim>();
    contrast    = contrast_of(scalars);
  }

  template <int dim>
  void
  DiffusionValues<dim>::evaluate_tensors(const Diffusivity<dim> &k,
                                         const MeshCell<dim>    &cell,
                                         const Points<dim>      &points)
  {
    tensors.resize(points.size());
    for (unsigned int q = 0; q < points.size() && !k.scalar.empty(); ++q)
      tensors[q] = scalars[q] * identity<dim>();
    for (const VEMCoefficient<dim> *part : k.tensors)
      {
        part->value_list(cell, points, entries);
        for (unsigned int q = 0; q < points.size(); ++q)
          for (unsigned int d = 0; d < dim; ++d)
            for (unsigned int e = 0; e < dim; ++e)
              tensors[q][d][e] += entries[(d * dim + e) * points.size() + q];
      }
    is_constant = is_uniform =
      std::adjacent_find(tensors.begin(), tensors.end(), std::not_equal_to<>()) == tensors.end();
    const unsigned int n_distinct = is_uniform ? 1 : points.size();
    mean_tensor                   = 0;
    double smallest = std::numeric_limits<double>::max(), largest = 0;
    for (unsigned int q = 0; q < n_distinct; ++q)
      {
        const Tensor<2, dim> &own    = tensors[q];
        const auto [least, greatest] = extreme_eigenvalues(own);
        require(is_positive_definite(own) &&
                  (own - transpose(own)).norm() <= 1.5e-12 * trace(own) &&
                  std::isfinite(trace(own)),
                "The ",
                k.tensors[0]->get_name(),
                " must be finite, symmetric and positive definite, but is not at ",
                points[q],
                '.');
        is_constant = is_constant && least == greatest;
        mean_tensor += own / n_distinct;
        smallest = std::min(smallest, least);
        largest  = std::max(largest, greatest);
      }
    mean     = trace(mean_tensor / dim);
    contrast = largest / std::max(smallest, 1e-16 * largest);
  }

  template class DiffusionValues<2>;
  template class DiffusionValues<3>;
} // namespace dealvem::internal
