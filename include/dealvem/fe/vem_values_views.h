#ifndef dealvem_fe_vem_values_views_h
#define dealvem_fe_vem_values_views_h

#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/tensor.h>

#include <vector>

namespace dealvem
{
  template <int dim>
  class VEMValuesBase;

  /**
   * What an extractor selects of a VEMValues, like deal.II's `FEValuesViews`.
   *
   * @ingroup element
   */
  namespace VEMValuesViews
  {
    /// One component.
    template <int dim>
    class Scalar
    {
    public:
      /// Usually made by VEMValuesBase::operator[].
      Scalar(const VEMValuesBase<dim> &values, const unsigned int component)
        : values(values)
        , component(component)
      {}

      /// The value of shape function @p i at point @p q.
      double
      value(const unsigned int i, const unsigned int q) const
      {
        return values.shape_value_component(i, q, component);
      }

      /// The gradient of shape function @p i at point @p q.
      dealii::Tensor<1, dim>
      gradient(const unsigned int i, const unsigned int q) const
      {
        return values.shape_grad_component(i, q, component);
      }

      /// The values of @p function at all points.
      template <typename VectorType>
      void
      get_function_values(const VectorType &function, std::vector<double> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return value(i, q);
        });
      }

      /// The gradients of @p function at all points.
      template <typename VectorType>
      void
      get_function_gradients(const VectorType                    &function,
                             std::vector<dealii::Tensor<1, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return gradient(i, q);
        });
      }

    private:
      const VEMValuesBase<dim> &values;
      unsigned int              component;
    };

    /// `dim` consecutive components.
    template <int dim>
    class Vector
    {
    public:
      /// Usually made by VEMValuesBase::operator[].
      Vector(const VEMValuesBase<dim> &values, const unsigned int first_component)
        : values(values)
        , first(first_component)
      {}

      /// The value of shape function @p i at point @p q.
      dealii::Tensor<1, dim>
      value(const unsigned int i, const unsigned int q) const
      {
        dealii::Tensor<1, dim> result;
        for (unsigned int d = 0; d < dim; ++d)
          result[d] = values.shape_value_component(i, q, first + d);
        return result;
      }

      /// Row d is the gradient of component d.
      dealii::Tensor<2, dim>
      gradient(const unsigned int i, const unsigned int q) const
      {
        dealii::Tensor<2, dim> result;
        for (unsigned int d = 0; d < dim; ++d)
          result[d] = values.shape_grad_component(i, q, first + d);
        return result;
      }

      /// The symmetric part of gradient().
      dealii::SymmetricTensor<2, dim>
      symmetric_gradient(const unsigned int i, const unsigned int q) const
      {
        return dealii::symmetrize(gradient(i, q));
      }

      /// The trace of gradient().
      double
      divergence(const unsigned int i, const unsigned int q) const
      {
        return dealii::trace(gradient(i, q));
      }

      /// The values of @p function at all points.
      template <typename VectorType>
      void
      get_function_values(const VectorType                    &function,
                          std::vector<dealii::Tensor<1, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return value(i, q);
        });
      }

      /// The gradients of @p function at all points.
      template <typename VectorType>
      void
      get_function_gradients(const VectorType                    &function,
                             std::vector<dealii::Tensor<2, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return gradient(i, q);
        });
      }

      /// The symmetric gradients of @p function at all points.
      template <typename VectorType>
      void
      get_function_symmetric_gradients(const VectorType                             &function,
                                       std::vector<dealii::SymmetricTensor<2, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return symmetric_gradient(i, q);
        });
      }

    private:
      const VEMValuesBase<dim> &values;
      unsigned int              first;
    };
  } // namespace VEMValuesViews
} // namespace dealvem

#endif
