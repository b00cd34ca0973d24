#ifndef dealvem_numerics_forms_diffusion_values_h
#define dealvem_numerics_forms_diffusion_values_h

#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// The largest of some @p values over the smallest, or 1 unless all are positive.
  double
  contrast_of(const std::vector<double> &values);

  /// A Diffusivity at some points, checked.
  template <int dim>
  class DiffusionValues
  {
  public:
    void
    evaluate(const Diffusivity<dim> &k, const MeshCell<dim> &cell, const Points<dim> &points);

    Matrix<dim>
    at(const unsigned int q) const
    {
      return tensors.empty() ? scalars[q] * identity<dim>() : tensors[q];
    }

    /// Whether k is one number at all the points, or one tensor.
    bool is_constant = true, is_uniform = true;
    /// The means over the points of k and of trace(k) / dim.
    Matrix<dim> mean_tensor;
    double      mean = 1;
    /// The largest eigenvalue of k at any of the points over the smallest at any.
    double contrast = 1;
    /// The values of k. The second is empty without a tensor, and else includes the first.
    std::vector<double>      scalars;
    std::vector<Matrix<dim>> tensors;

  private:
    void
    evaluate_tensors(const Diffusivity<dim> &k,
                     const MeshCell<dim>    &cell,
                     const Points<dim>      &points);

    std::vector<double>   entries;
    CoefficientCache<dim> cache;
  };

  /// The advection of some @p terms at some points.
  template <int dim>
  void
  evaluate_advection(const ScalarTerms<dim>              &terms,
                     const MeshCell<dim>                 &cell,
                     const Points<dim>                   &points,
                     std::vector<dealii::Tensor<1, dim>> &velocities,
                     CoefficientCache<dim>               &cache)
  {
    thread_local std::vector<double> values;
    velocities.resize(points.size());
    for (unsigned int d = 0; d < dim; ++d)
      {
        terms.advection[d].value_list(cell, points, values, cache);
        for (unsigned int q = 0; q < points.size(); ++q)
          velocities[q][d] = values[q];
      }
  }
} // namespace dealvem::internal

#endif
