#include <dealvem/base/compatibility.h>
#include <dealvem/numerics/vem_coefficient.h>

#include "base/function_values.h"
#include "numerics/forms/coefficient_sum.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// In debug mode, deal.II then notices a @p function that is gone. Copies share one pointer.
    template <typename FunctionType>
    auto
    observed(const FunctionType &function)
    {
      return std::make_shared<const Observer<const FunctionType>>(&function);
    }
  } // namespace

  template <int dim>
  template <typename Value>
  void
  VEMCoefficient<dim>::take_constant(const Value &constant)
  {
    take([constant](const Cell &, const Point<dim> &) { return constant; });
    constants.resize(n_entries);
    store(constant, constants.data(), 1);
  }

  template <int dim>
  template <int rank>
  void
  VEMCoefficient<dim>::take_function(const TensorFunction<rank, dim> &function)
  {
    n_entries    = Tensor<rank, dim>::n_independent_components;
    has_rank_two = rank == 2;
    evaluate     = [pointer = observed(function)](
                 const Cell &cell, const Points &points, std::vector<double> &values) {
      std::vector<Tensor<rank, dim>> tensors(points.size());
      on_cell(**pointer, *cell)->value_list(points, tensors);
      for (std::size_t q = 0; q < points.size(); ++q)
        store(tensors[q], &values[q], points.size());
    };
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const double constant)
  {
    take_constant(constant);
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const Tensor<1, dim> &constant)
  {
    take_constant(constant);
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const Tensor<2, dim> &constant)
  {
    take_constant(constant);
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const SymmetricTensor<2, dim> &constant)
    : VEMCoefficient(Tensor<2, dim>(constant))
  {}

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const TensorFunction<1, dim> &function)
  {
    take_function(function);
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const TensorFunction<2, dim> &function)
  {
    take_function(function);
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const Function<dim> &function)
    : n_entries(function.n_components)
  {
    const auto function_on = [pointer = observed(function)](const Cell &cell) {
      std::shared_ptr<const Function<dim>> own = on_cell(**pointer, *cell);
      require(
        own->n_components == (*pointer)->n_components,
        "The functions of a MaterialFunction or CellwiseFunction must have the same number of "
        "components.");
      return own;
    };
    evaluate = [function_on](const Cell &cell, const Points &points, std::vector<double> &values) {
      const std::shared_ptr<const Function<dim>> kept = function_on(cell);
      const Function<dim>                       &own  = *kept;
      if (own.n_components == 1)
        return own.value_list(points, values);
      // As in deal.II, such a function may have only vector_value(). The memory is borrowed, since
      // it may also evaluate another coefficient.
      thread_local std::vector<Vector<double>> spare;
      std::vector<Vector<double>>              vectors = std::exchange(spare, {});
      vectors.resize(points.size());
      for (Vector<double> &vector : vectors)
        vector.reinit(own.n_components);
      own.vector_value_list(points, vectors);
      for (unsigned int c = 0; c < own.n_components; ++c)
        for (std::size_t q = 0; q < points.size(); ++q)
          values[c * points.size() + q] = vectors[q][c];
      spare = std::move(vectors);
    };
    if (typeid(function) == typeid(MaterialFunction<dim>) ||
        dynamic_cast<const CellwiseFunction<dim> *>(&function) != nullptr)
      constant_on_cell = [function_on](const Cell &cell, const unsigned int component) {
        return constant_value(function_on(cell).get(), 0, component);
      };
    for (unsigned int c = 0; c < n_entries; ++c)
      if (const std::optional<double> constant = constant_value(&function, 0, c))
        constants.push_back(*constant);
    constants.resize(constants.size() == n_entries ? n_entries : 0);
  }

  template <int dim>
  VEMCoefficient<dim>::VEMCoefficient(const Vector<double> &cell_values)
    : depends_on_cell(true)
  {
    const auto value_of =
      [all = std::make_shared<const Vector<double>>(cell_values)](const Cell &cell, const auto &) {
        require(all->size() == cell->get_triangulation().n_active_cells(),
                "A coefficient has ",
                all->size(),
                " cell values, but the mesh has ",
                cell->get_triangulation().n_active_cells(),
                " active cells here.");
        return (*all)[cell->active_cell_index()];
      };
    take(value_of);
    constant_on_cell = value_of;
  }

  template <int dim>
  VEMCoefficient<dim>
  VEMCoefficient<dim>::combine(const VEMCoefficient                        &a,
                               const VEMCoefficient                        &b,
                               const std::function<double(double, double)> &formula)
  {
    require(a.n_entries == 1,
            "The ",
            a.name.empty() ? "first coefficient" : a.name,
            " has ",
            a.n_entries,
            " components, but needs 1.");
    const auto both = std::make_shared<const std::array<VEMCoefficient, 2>>(
      std::array{a.with_defaults("first coefficient"), b.with_defaults("second coefficient")});
    const CoefficientSum<dim>        first((*both)[0]);
    std::vector<CoefficientSum<dim>> seconds;
    for (unsigned int c = 0; c < b.n_entries; ++c)
      seconds.emplace_back((*both)[1], c);
    const auto constant = [both, first, seconds, formula](
                            const Cell *cell, const unsigned int c) -> std::optional<double> {
      const std::optional<double> x = first.constant(cell), y = seconds[c].constant(cell);
      try
        {
          return x && y ? std::optional(formula(*x, *y)) : std::nullopt;
        }
      catch (const ExcVEM &)
        {
          return std::nullopt;
        } // Evaluation will name the place.
    };

    VEMCoefficient result(0.);
    result.n_entries       = b.n_entries;
    result.has_rank_two    = b.has_rank_two;
    result.depends_on_cell = a.depends_on_cell || b.depends_on_cell;
    result.constants.clear();
    for (unsigned int c = 0; c < b.n_entries; ++c)
      if (const std::optional<double> value = constant(nullptr, c))
        result.constants.push_back(*value);
    result.constants.resize(result.constants.size() == b.n_entries ? b.n_entries : 0);
    result.constant_on_cell = [constant](const Cell &cell, const unsigned int c) {
      return constant(&cell, c);
    };
    result.evaluate = [both, first, seconds, formula](
                        const Cell &cell, const Points &points, std::vector<double> &values) {
      CoefficientCache<dim> cache;
      std::vector<double>   x, y;
      first.value_list(cell, points, x, cache);
      for (std::size_t c = 0; c < seconds.size(); ++c)
        {
          seconds[c].value_list(cell, points, y, cache);
          for (std::size_t q = 0; q < points.size(); ++q)
            try
              {
                values[c * points.size() + q] = formula(x[q], y[q]);
              }
            catch (const ExcVEM &error)
              {
                fail(error.what(), " That is at ", points[q], '.');
              }
        }
    };
    return result;
  }

  template <int dim>
  VEMCoefficient<dim>
  VEMCoefficient<dim>::named(const std::string                   &new_name,
                             const std::optional<CoefficientSign> new_sign) const
  {
    VEMCoefficient copy = *this;
    copy.name           = new_name;
    copy.sign           = new_sign ? new_sign : sign;
    return copy;
  }

  template <int dim>
  VEMCoefficient<dim>
  VEMCoefficient<dim>::with_defaults(const std::string    &default_name,
                                     const CoefficientSign default_sign) const
  {
    return named(name.empty() ? default_name : name, sign.value_or(default_sign));
  }

  template class VEMCoefficient<2>;
  template class VEMCoefficient<3>;
} // namespace dealvem
