#ifndef dealvem_fe_vem_interface_views_h
#define dealvem_fe_vem_interface_views_h

#include <deal.II/base/types.h>

#include <array>
#include <optional>
#include <vector>

namespace dealvem
{
  /**
   * The components of a VEMInterfaceValues that an extractor selects, like deal.II's
   * `FEInterfaceViews`. `View` is one of the VEMValuesViews.
   *
   * @ingroup element
   */
  template <typename View>
  class VEMInterfaceView
  {
  public:
    /// Create a view, as VEMInterfaceValues::operator[] does. On the boundary, @p there is empty.
    VEMInterfaceView(const View                                     &here,
                     const std::optional<View>                      &there,
                     const std::vector<std::array<unsigned int, 2>> &cell_dofs)
      : here(here)
      , there(there)
      , cell_dofs(cell_dofs)
    {}

    /// Return the value of shape function @p i at point @p q, on the first cell if @p here_or_there
    /// is true and on the second otherwise.
    auto
    value(const bool here_or_there, const unsigned int i, const unsigned int q) const
    {
      const unsigned int j = cell_dofs[i][here_or_there ? 0 : 1];
      return j == dealii::numbers::invalid_unsigned_int ?
               decltype(here.value(0, 0))() :
               (here_or_there ? here : *there).value(j, q);
    }

    /// Return the jump of the value of shape function @p i at point @p q.
    auto
    jump_in_values(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::jump, [q](const View &view, const unsigned int j) {
        return view.value(j, q);
      });
    }

    /// Return the average of the value of shape function @p i at point @p q.
    auto
    average_of_values(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::average, [q](const View &view, const unsigned int j) {
        return view.value(j, q);
      });
    }

    /// Return the jump of the gradient of shape function @p i at point @p q.
    auto
    jump_in_gradients(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::jump, [q](const View &view, const unsigned int j) {
        return view.gradient(j, q);
      });
    }

    /// Return the average of the gradient of shape function @p i at point @p q.
    auto
    average_of_gradients(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::average, [q](const View &view, const unsigned int j) {
        return view.gradient(j, q);
      });
    }

    /// Return the jump of the Hessian of shape function @p i at point @p q.
    auto
    jump_in_hessians(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::jump, [q](const View &view, const unsigned int j) {
        return view.hessian(j, q);
      });
    }

    /// Return the average of the Hessian of shape function @p i at point @p q.
    auto
    average_of_hessians(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::average, [q](const View &view, const unsigned int j) {
        return view.hessian(j, q);
      });
    }

    /// Set @p result to the jump of the values of @p function at all quadrature points.
    template <typename VectorType, typename Value>
    void
    get_jump_in_function_values(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::jump, [&](const View &view, std::vector<Value> &found) {
          view.get_function_values(function, found);
        });
    }

    /// Set @p result to the average of the values of @p function at all quadrature points.
    template <typename VectorType, typename Value>
    void
    get_average_of_function_values(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::average, [&](const View &view, std::vector<Value> &found) {
          view.get_function_values(function, found);
        });
    }

    /// Set @p result to the jump of the gradients of @p function at all quadrature points.
    template <typename VectorType, typename Value>
    void
    get_jump_in_function_gradients(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::jump, [&](const View &view, std::vector<Value> &found) {
          view.get_function_gradients(function, found);
        });
    }

    /// Set @p result to the average of the gradients of @p function at all quadrature points.
    template <typename VectorType, typename Value>
    void
    get_average_of_function_gradients(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::average, [&](const View &view, std::vector<Value> &found) {
          view.get_function_gradients(function, found);
        });
    }

    /// Set @p result to the jump of the Hessians of @p function at all quadrature points.
    template <typename VectorType, typename Value>
    void
    get_jump_in_function_hessians(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::jump, [&](const View &view, std::vector<Value> &found) {
          view.get_function_hessians(function, found);
        });
    }

    /// Set @p result to the average of the Hessians of @p function at all quadrature points.
    template <typename VectorType, typename Value>
    void
    get_average_of_function_hessians(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::average, [&](const View &view, std::vector<Value> &found) {
          view.get_function_hessians(function, found);
        });
    }

  private:
    enum class Combination
    {
      jump,
      average
    };

    std::array<double, 2>
    weights(const Combination combination) const
    {
      if (combination == Combination::jump || !there)
        return {{1, -1}};
      return {{0.5, 0.5}};
    }

    template <typename Shape>
    auto
    combine(const unsigned int i, const Combination combination, const Shape &shape) const
    {
      decltype(shape(here, 0)) sum = {};
      for (const unsigned int side : {0, 1})
        if (cell_dofs[i][side] != dealii::numbers::invalid_unsigned_int)
          sum += weights(combination)[side] * shape(side == 0 ? here : *there, cell_dofs[i][side]);
      return sum;
    }

    template <typename Value, typename Evaluator>
    void
    combine_functions(std::vector<Value> &result,
                      const Combination   combination,
                      const Evaluator    &evaluate) const
    {
      evaluate(here, result);
      if (!there)
        return;
      std::vector<Value> other;
      evaluate(*there, other);
      for (unsigned int q = 0; q < result.size(); ++q)
        result[q] = weights(combination)[0] * result[q] + weights(combination)[1] * other[q];
    }

    View                                            here;
    std::optional<View>                             there;
    const std::vector<std::array<unsigned int, 2>> &cell_dofs;
  };
} // namespace dealvem

#endif
