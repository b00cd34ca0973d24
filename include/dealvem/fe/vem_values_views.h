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
   * The components of a VEMValues that an extractor selects, like deal.II's `FEValuesViews`.
   *
   * @ingroup element
   */
  namespace VEMValuesViews
  {
    /// A view of one component.
    template <int dim>
    class Scalar
    {
    public:
      /// Create a view of one @p component. VEMValuesBase::operator[] does this for you.
      Scalar(const VEMValuesBase<dim> &values, const unsigned int component)
        : values(values)
        , component(component)
      {}

      /// Return the value of shape function @p i at point @p q.
      double
      value(const unsigned int i, const unsigned int q) const
      {
        return values.shape_value_component(i, q, component);
      }

      /// Return the gradient of shape function @p i at point @p q.
      dealii::Tensor<1, dim>
      gradient(const unsigned int i, const unsigned int q) const
      {
        return values.shape_grad_component(i, q, component);
      }

      /// Set @p result to the values of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_values(const VectorType &function, std::vector<double> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return value(i, q);
        });
      }

      /// Set @p result to the gradients of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_gradients(const VectorType                    &function,
                             std::vector<dealii::Tensor<1, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return gradient(i, q);
        });
      }

      /// Return the Hessian of shape function @p i at point @p q.
      dealii::Tensor<2, dim>
      hessian(const unsigned int i, const unsigned int q) const
      {
        return values.shape_hessian_component(i, q, component);
      }

      /// Set @p result to the Hessians of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_hessians(const VectorType                    &function,
                            std::vector<dealii::Tensor<2, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return hessian(i, q);
        });
      }

      /// Set @p result to the Laplacians of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_laplacians(const VectorType &function, std::vector<double> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return dealii::trace(hessian(i, q));
        });
      }

    private:
      const VEMValuesBase<dim> &values;
      unsigned int              component;
    };

    /// A view of `dim` consecutive components, which form a vector.
    template <int dim>
    class Vector
    {
    public:
      /// Create a view that starts at @p first_component. VEMValuesBase::operator[] does this too.
      Vector(const VEMValuesBase<dim> &values, const unsigned int first_component)
        : values(values)
        , first(first_component)
      {}

      /// Return the value of shape function @p i at point @p q.
      dealii::Tensor<1, dim>
      value(const unsigned int i, const unsigned int q) const
      {
        dealii::Tensor<1, dim> result;
        for (unsigned int d = 0; d < dim; ++d)
          result[d] = values.shape_value_component(i, q, first + d);
        return result;
      }

      /// Return the gradient of shape function @p i at point @p q. Row d belongs to component d.
      dealii::Tensor<2, dim>
      gradient(const unsigned int i, const unsigned int q) const
      {
        dealii::Tensor<2, dim> result;
        for (unsigned int d = 0; d < dim; ++d)
          result[d] = values.shape_grad_component(i, q, first + d);
        return result;
      }

      /// Return the symmetric gradient of shape function @p i at point @p q.
      dealii::SymmetricTensor<2, dim>
      symmetric_gradient(const unsigned int i, const unsigned int q) const
      {
        return dealii::symmetrize(gradient(i, q));
      }

      /// Return the divergence of shape function @p i at point @p q.
      double
      divergence(const unsigned int i, const unsigned int q) const
      {
        return dealii::trace(gradient(i, q));
      }

      /// Set @p result to the values of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_values(const VectorType                    &function,
                          std::vector<dealii::Tensor<1, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return value(i, q);
        });
      }

      /// Set @p result to the gradients of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_gradients(const VectorType                    &function,
                             std::vector<dealii::Tensor<2, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return gradient(i, q);
        });
      }

      /// Set @p result to the symmetric gradients of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_symmetric_gradients(const VectorType                             &function,
                                       std::vector<dealii::SymmetricTensor<2, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return symmetric_gradient(i, q);
        });
      }

      /// The type of a curl, which has one entry in 2D and three in 3D.
      using curl_type = dealii::Tensor<1, dim == 2 ? 1 : 3>;

      /// Return the curl of shape function @p i at point @p q.
      curl_type
      curl(const unsigned int i, const unsigned int q) const
      {
        const dealii::Tensor<2, dim> g = gradient(i, q);
        if constexpr (dim == 2)
          return curl_type({g[1][0] - g[0][1]});
        else
          return curl_type({g[2][1] - g[1][2], g[0][2] - g[2][0], g[1][0] - g[0][1]});
      }

      /// Return the Hessian of shape function @p i at point @p q. Entry d belongs to component d.
      dealii::Tensor<3, dim>
      hessian(const unsigned int i, const unsigned int q) const
      {
        dealii::Tensor<3, dim> result;
        for (unsigned int d = 0; d < dim; ++d)
          result[d] = values.shape_hessian_component(i, q, first + d);
        return result;
      }

      /// Set @p result to the divergences of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_divergences(const VectorType &function, std::vector<double> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return divergence(i, q);
        });
      }

      /// Set @p result to the curls of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_curls(const VectorType &function, std::vector<curl_type> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return curl(i, q);
        });
      }

      /// Set @p result to the Hessians of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_hessians(const VectorType                    &function,
                            std::vector<dealii::Tensor<3, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          return hessian(i, q);
        });
      }

      /// Set @p result to the Laplacians of @p function at all quadrature points.
      template <typename VectorType>
      void
      get_function_laplacians(const VectorType                    &function,
                              std::vector<dealii::Tensor<1, dim>> &result) const
      {
        values.combine(function, result, [this](const unsigned int i, const unsigned int q) {
          dealii::Tensor<1, dim> laplacian;
          for (unsigned int d = 0; d < dim; ++d)
            laplacian[d] = dealii::trace(values.shape_hessian_component(i, q, first + d));
          return laplacian;
        });
      }

    private:
      const VEMValuesBase<dim> &values;
      unsigned int              first;
    };
  } // namespace VEMValuesViews
} // namespace dealvem

#endif
