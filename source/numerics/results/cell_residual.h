#ifndef dealvem_numerics_results_cell_residual_h
#define dealvem_numerics_results_cell_residual_h

#include "numerics/results/cell_solution.h"

namespace dealvem::internal
{
  /// What the residual estimator finds on one cell.
  struct CellResidual
  {
    /// The cell's terms of η², and (h/p) / κ.
    double square = 0, face_factor = 0;
    /// At the Gauss points of each face: the weight, and for each component the outward flux less
    /// the boundary data. That is zero in the directions that the face holds.
    std::vector<double>       weights, fluxes;
    std::vector<unsigned int> face_starts = {0};
  };

  template <int dim>
  class ResidualWorker
  {
  public:
    /// The terms of add_mass() act on the @p rate, if there is one. The vectors are ghosted copies.
    ResidualWorker(const CheckedForm<dim>  &form,
                   const DistributedVector &solution,
                   const DistributedVector *rate);

    CellResidual
    compute(const DoFCell<dim> &new_cell);

  private:
    /// The L2 projection of the flux of Π∇u_h onto P_p, which keeps a jump of a coefficient along a
    /// face out of the cell.
    void
    project_fluxes();

    /// Set up the rule for the data, unless it is.
    void
    use_rule();

    /// The square of the L2 norm of f + div(flux) - b · ∇u - c u for one component.
    double
    residual_square(unsigned int c);

    /// The stabilisation is applied to u_h - Π∇u_h, so that no digits cancel.
    double
    stabilization_energy();

    void
    add_face_fluxes(unsigned int f, CellResidual &result);

    /// Subtract the loads and reactions of face @p f from its @p fluxes, and remove what it holds.
    void
    apply_conditions(unsigned int f, double face_factor, double *fluxes);

    const CheckedForm<dim>  &form;
    const DistributedVector &solution;
    const DistributedVector *rate;
    DoFCell<dim>             cell;
    CellSolution<dim>        on_cell;
    FluxLaw<dim>             law;
    CoefficientCache<dim>    cache;
    bool                     has_rule = false;
    /// The coefficients of each component's flux in each direction.
    std::array<std::array<std::vector<double>, dim>, dim> flux;
    std::vector<double>                                   values, data;

    FaceRule<dim> face_rule;
    Dense         work;
  };

  /// See VEMErrorEstimator::estimate(), and ResidualWorker for the vectors. Collective.
  template <int dim>
  dealii::Vector<double>
  estimate_residuals(const PolygonalDoFHandler<dim> &dof_handler,
                     const CheckedForm<dim>         &form,
                     const DistributedVector        &solution,
                     const DistributedVector        *rate);
} // namespace dealvem::internal

#endif
