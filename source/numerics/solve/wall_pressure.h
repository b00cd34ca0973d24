#ifndef dealvem_numerics_solve_wall_pressure_h
#define dealvem_numerics_solve_wall_pressure_h

#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /**
   * The hydrostatic pressure φ of a vector's body load f, with (∇φ, ∇ψ) = (f, ∇ψ) for all ψ.
   *
   * A vector that slides along a curved slip wall crosses it a little between its nodes. Unless φ
   * pushes back there, gravity works on that, and drives water at rest by a multiple of ρ g / μ.
   */
  template <int dim>
  class WallPressure
  {
  public:
    /// For the @p vector that starts at this component. Collective.
    WallPressure(const PolygonalDoFHandler<dim> &dof_handler,
                 const CheckedForm<dim>         &form,
                 unsigned int                    vector);

    /// Whether that vector has a slip wall and a body load.
    static bool
    is_needed(const CheckedForm<dim> &form, unsigned int vector);

    /// Load the slip walls of a @p form, which must not outlive this object.
    void
    add_to(CheckedForm<dim> &form) const;

  private:
    unsigned int             vector;
    PolygonalDoFHandler<dim> scalar_dofs;
    DistributedVector        potential;
    VEMCoefficient<dim>      pressure = 0.;
  };
} // namespace dealvem::internal

#endif
