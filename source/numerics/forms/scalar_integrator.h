#ifndef dealvem_numerics_forms_scalar_integrator_h
#define dealvem_numerics_forms_scalar_integrator_h

#include "lac/cell_assembly.h"
#include "numerics/forms/diffusion_values.h"
#include "numerics/forms/field_on_cell.h"

namespace dealvem::internal
{
  /// τ of the streamline diffusion. The diffusion across a thin cell bounds the first, but does not
  /// hold the functions that are constant across it. So the stabilisation takes the second.
  struct StreamlineWeights
  {
    double tau, tau_along;
  };

  /// Computes the ScalarTerms of one component on a cell. Constant data need no quadrature.
  template <int dim>
  class ScalarIntegrator
  {
  public:
    /// Replace the @p matrix and the @p rhs.
    CellTraits
    compute(FieldOnCell<dim>       &on_cell,
            const ScalarTerms<dim> &new_terms,
            Dense                  &matrix,
            std::vector<double>    &rhs);

    /// The same for the @p rhs alone, without what an advection adds to it.
    void
    compute_load(FieldOnCell<dim>       &on_cell,
                 const ScalarTerms<dim> &new_terms,
                 std::vector<double>    &rhs);

    /// What the solver must know of a diffusion @p k that a user's loop assembles.
    CellTraits
    examine(FieldOnCell<dim> &on_cell, const Diffusivity<dim> &k);

  private:
    LocalSpace<dim> &
    space()
    {
      return field->space();
    }

    /// Fill #diffusion, and let the space and its rule follow a tensor.
    void
    evaluate_diffusion(const Diffusivity<dim> &k);
    CellTraits
    traits_of(const Diffusivity<dim> &k, bool is_symmetric);
    void
    add_diffusion(Dense &matrix);
    /// Fill #flux with the integrals of q_a k Π⁰∇φ_i.
    void
    compute_flux();
    /// Add (c Π⁰u, Π⁰v), and return the mean of c, unless that is known to be zero.
    std::optional<double>
    add_value_product(const CoefficientSum<dim> &c, Dense &matrix);
    void
    add_cell_load(std::vector<double> &rhs);

    void
    add_point_load(const dealii::Point<dim> &point, double strength, std::vector<double> &rhs);
    /// Set up the #face_rule and the #traces, and fill #values with the @p data times the weights
    /// and the @p share.
    void
    weigh_on_face(unsigned int face, const CoefficientSum<dim> &data, double share);
    /// False if the face is not a curved one of a conforming element in 3D.
    bool
    add_pressure_on_curved_face(unsigned int               face,
                                const CoefficientSum<dim> &pressure,
                                std::vector<double>       &rhs);

    void
    add_face_reactions(Dense &matrix);

    /// Completes the upper triangle. False if b is zero on the cell.
    bool
    add_advection(Dense &matrix, std::vector<double> &rhs);

    /// For the #velocities.
    StreamlineWeights
    streamline_weights();

    /// Add div(Π⁰ k Π⁰∇φ) times @p factor to @p table, which has a row for each point.
    void
    add_divergence(double factor, Dense &table);

    FieldOnCell<dim>                   *field = nullptr;
    const ScalarTerms<dim>             *terms = nullptr;
    DiffusionValues<dim>                diffusion;
    std::vector<double>                 values, coefficients;
    FaceRule<dim>                       face_rule;
    FaceTraces                          traces;
    Dense                               flux, weighted, work;
    std::vector<dealii::Tensor<1, dim>> velocities;
    Dense                               shapes, transport, residual;
  };
} // namespace dealvem::internal

#endif
