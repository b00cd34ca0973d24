#ifndef dealvem_fe_vem_interface_views_h
#define dealvem_fe_vem_interface_views_h

#include <deal.II/base/types.h>

#include <array>
#include <optional>
#include <vector>

namespace dealvem
{
  /**
   * What an extractor selects of a VEMInterfaceValues, like deal.II's `FEInterfaceViews`. `View` is
   * one of the VEMValuesViews.
   *
   * @ingroup element
   */
  template <typename View>
  class VEMInterfaceView
  {
  public:
    /// Usually made by VEMInterfaceValues::operator[]. A boundary face has nothing @p there.
    VEMInterfaceView(const View                                     &here,
                     const std::optional<View>                      &there,
                     const std::vector<std::array<unsigned int, 2>> &cell_dofs)
      : here(here)
      , there(there)
      , cell_dofs(cell_dofs)
    {}

    /// The value of shape function @p i at point @p q, on the first cell if @p here_or_there is
    /// true.
    auto
    value(const bool here_or_there, const unsigned int i, const unsigned int q) const
    {
      const unsigned int j = cell_dofs[i][here_or_there ? 0 : 1];
      return j == dealii::numbers::invalid_unsigned_int ?
               decltype(here.value(0, 0))() :
               (here_or_there ? here : *there).value(j, q);
    }

    /// The jump of the value of shape function @p i at point @p q.
    auto
    jump_in_values(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::jump, [q](const View &view, const unsigned int j) {
        return view.value(j, q);
      });
    }

    /// The average of the value of shape function @p i at point @p q.
    auto
    average_of_values(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::average, [q](const View &view, const unsigned int j) {
        return view.value(j, q);
      });
    }

    /// The jump of the gradient of shape function @p i at point @p q.
    auto
    jump_in_gradients(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::jump, [q](const View &view, const unsigned int j) {
        return view.gradient(j, q);
      });
    }

    /// The average of the gradient of shape function @p i at point @p q.
    auto
    average_of_gradients(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::average, [q](const View &view, const unsigned int j) {
        return view.gradient(j, q);
      });
    }

    /// The jump of the Hessian of shape function @p i at point @p q.
    auto
    jump_in_hessians(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::jump, [q](const View &view, const unsigned int j) {
        return view.hessian(j, q);
      });
    }

    /// The average of the Hessian of shape function @p i at point @p q.
    auto
    average_of_hessians(const unsigned int i, const unsigned int q) const
    {
      return combine(i, Combination::average, [q](const View &view, const unsigned int j) {
        return view.hessian(j, q);
      });
    }

    /// The jump of the values of @p function at all points.
    template <typename VectorType, typename Value>
    void
    get_jump_in_function_values(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::jump, [&](const View &view, std::vector<Value> &found) {
          view.get_function_values(function, found);
        });
    }

    /// The average of the values of @p function at all points.
    template <typename VectorType, typename Value>
    void
    get_average_of_function_values(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::average, [&](const View &view, std::vector<Value> &found) {
          view.get_function_values(function, found);
        });
    }

    /// The jump of the gradients of @p function at all points.
    template <typename VectorType, typename Value>
    void
    get_jump_in_function_gradients(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::jump, [&](const View &view, std::vector<Value> &found) {
          view.get_function_gradients(function, found);
        });
    }

    /// The average of the gradients of @p function at all points.
    template <typename VectorType, typename Value>
    void
    get_average_of_function_gradients(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::average, [&](const View &view, std::vector<Value> &found) {
          view.get_function_gradients(function, found);
        });
    }

    /// The jump of the Hessians of @p function at all points.
    template <typename VectorType, typename Value>
    void
    get_jump_in_function_hessians(const VectorType &function, std::vector<Value> &result) const
    {
      combine_functions(
        result, Combination::jump, [&](const View &view, std::vector<Value> &found) {
          view.get_function_hessians(function, found);
        });
    }

    /// The average of the Hessians of @p function at all points.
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
