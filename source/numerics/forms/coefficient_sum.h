#ifndef dealvem_numerics_forms_coefficient_sum_h
#define dealvem_numerics_forms_coefficient_sum_h

#include <dealvem/numerics/vem_coefficient.h>

#include "fe/cell/cell_geometry.h"

namespace dealvem::internal
{
  template <int dim>
  using MeshCell = typename VEMCoefficient<dim>::Cell;

  /// The last values of a coefficient with several components, of which each is asked for in turn.
  template <int dim>
  struct CoefficientCache
  {
    const VEMCoefficient<dim> *coefficient = nullptr;
    unsigned int               cell        = 0;
    Points<dim>                points;
    std::vector<double>        values;
  };

  /// The sum of one component of each of some coefficients, which must outlive it.
  template <int dim>
  class CoefficientSum
  {
  public:
    CoefficientSum() = default;

    explicit CoefficientSum(const VEMCoefficient<dim> &coefficient,
                            const unsigned int         component = 0)
      : parts{{&coefficient, component, 1}}
    {}

    void
    operator+=(const CoefficientSum &other)
    {
      parts.insert(parts.end(), other.parts.begin(), other.parts.end());
    }

    CoefficientSum
    times(const double factor) const
    {
      CoefficientSum product = *this;
      for (auto &part : product.parts)
        std::get<2>(part) *= factor;
      return product;
    }

    bool
    operator==(const CoefficientSum &other) const
    {
      return parts == other.parts;
    }

    bool
    empty() const
    {
      return parts.empty();
    }

    /// That of the first part.
    const std::string &
    name() const
    {
      return std::get<0>(parts.at(0))->name;
    }

    /// The value, if it is known to be the same everywhere, or on all of a @p cell. One that is not
    /// allowed counts as unknown, so that value_list() names its place.
    std::optional<double>
    constant(const MeshCell<dim> *cell = nullptr) const;

    enum class Check
    {
      finite_and_sign,
      none
    };

    void
    value_list(const MeshCell<dim>   &cell,
               const Points<dim>     &points,
               std::vector<double>   &values,
               CoefficientCache<dim> &cache,
               Check                  check = Check::finite_and_sign) const;

  private:
    static bool
    allows(const VEMCoefficient<dim> &coefficient, double value);

    /// Each with its component and a factor.
    std::vector<std::tuple<const VEMCoefficient<dim> *, unsigned int, double>> parts;
  };
} // namespace dealvem::internal

#endif
