#include "base/function_values.h"
#include "numerics/forms/coefficient_sum.h"

namespace dealvem::internal
{
  template <int dim>
  bool
  CoefficientSum<dim>::allows(const VEMCoefficient<dim> &coefficient, const double value)
  {
    return std::isfinite(value) && (coefficient.sign != CoefficientSign::positive || value > 0) &&
           (coefficient.sign != CoefficientSign::nonnegative || value >= 0);
  }

  template <int dim>
  std::optional<double>
  CoefficientSum<dim>::constant(const MeshCell<dim> *cell) const
  {
    double sum = 0;
    for (const auto &[coefficient, component, factor] : parts)
      {
        std::optional<double> value;
        if (!coefficient->constants.empty())
          value = coefficient->constants[component];
        else if (cell != nullptr && coefficient->constant_on_cell)
          value = coefficient->constant_on_cell(*cell, component);
        if (!value || !allows(*coefficient, *value))
          return std::nullopt;
        sum += factor * *value;
      }
    return sum;
  }

  template <int dim>
  void
  CoefficientSum<dim>::value_list(const MeshCell<dim>   &cell,
                                  const Points<dim>     &points,
                                  std::vector<double>   &values,
                                  CoefficientCache<dim> &cache,
                                  const Check            check) const
  {
    values.assign(points.size(), 0.);
    for (const auto &[coefficient, component, factor] : parts)
      {
        if (coefficient != cache.coefficient || cell->index() != cache.cell ||
            points != cache.points)
          {
            cache.coefficient = nullptr;
            coefficient->value_list(cell, points, cache.values);
            if (coefficient->n_components() > 1)
              std::tie(cache.coefficient, cache.cell, cache.points) =
                std::forward_as_tuple(coefficient, cell->index(), points);
          }
        const double *own = cache.values.data() + component * points.size();
        for (unsigned int q = 0; q < points.size(); ++q)
          {
            values[q] += factor * own[q];
            if (check == Check::none || allows(*coefficient, own[q]))
              continue;
            require_finite(own[q], coefficient->name.c_str(), points[q]);
            fail("The ",
                 coefficient->name,
                 coefficient->sign == CoefficientSign::positive ? " must be positive" :
                                                                  " must not be negative",
                 ", but is ",
                 own[q],
                 " at ",
                 points[q],
                 '.');
          }
      }
  }

  template class CoefficientSum<2>;
  template class CoefficientSum<3>;
} // namespace dealvem::internal
