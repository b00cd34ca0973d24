#ifndef dealvem_numerics_forms_vector_integrator_h
#define dealvem_numerics_forms_vector_integrator_h

#include "numerics/forms/field_on_cell.h"

namespace dealvem::internal
{
  /// Computes the terms that couple the components of a vector, from the coefficients of the
  /// projections. Each adds to both triangles of a cell's whole matrix.
  template <int dim>
  class VectorIntegrator
  {
  public:
    /// The cell's DoF for each node of one component.
    using Places = std::vector<unsigned int>;

    /// @p places are those of the vector's `dim` components. Returns the contrast of μ.
    double
    add_elasticity(FieldOnCell<dim>                            &field,
                   const typename CheckedForm<dim>::Elasticity &term,
                   const Places                                *places,
                   Dense                                       &matrix);

    void
    add_pressure(FieldOnCell<dim>                          &velocity,
                 FieldOnCell<dim>                          &pressure,
                 const typename CheckedForm<dim>::Pressure &term,
                 const std::vector<Places>                 &places,
                 Dense                                     &matrix);

  private:
    /// Fill the field's Gram matrix for the gradient's polynomials, and return the mean. The
    /// #values are those at the points, or the one constant.
    double
    compute_gram(FieldOnCell<dim> &field, const CoefficientSum<dim> &coefficient);

    /// Fill #pressures with the coefficients of the pressure's @p n polynomials in the velocity's.
    void
    expand_pressures(FieldOnCell<dim> &velocity, FieldOnCell<dim> &pressure, unsigned int n);

    std::vector<double> values, moments;
    Dense               pressures, scalar, shear_flux, bulk_flux, block, coupled;
  };
} // namespace dealvem::internal

#endif
