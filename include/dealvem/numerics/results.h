#ifndef dealvem_numerics_results_h
#define dealvem_numerics_results_h

#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vem_form.h>

namespace dealvem
{
  namespace internal
  {
    template <int dim>
    struct SolvedForm;
  }

  /// A solution and what follows from it, at a point or as a mean. What does not apply is zero.
  template <int dim>
  struct SolutionState
  {
    /// Return the von Mises stress of the #stress.
    double
    von_mises() const;

    dealii::Tensor<1, dim> value; ///< A displacement or a velocity. A scalar is the first entry.
    dealii::Tensor<1, dim> flux;  ///< The flux -k ∇u of a scalar.

    /// The strain of a displacement, or the strain rate of a velocity. In 2D it has the entry zz
    /// too.
    dealii::SymmetricTensor<2, 3> strain;
    dealii::SymmetricTensor<2, 3> stress;       ///< The stress, with the pressure and the entry zz.
    double                        pressure = 0; ///< The pressure of VEMForm::add_pressure().
  };

  /// What leaves the domain through the faces with one id.
  template <int dim>
  struct BoundaryTotals
  {
    /// The outward flux: ∫ (b u - k ∇u) · n of a scalar, and ∫ u · n of a vector. Those of a scalar
    /// sum to its sources.
    double flux = 0;
    /// The force -∫ σ n that the domain exerts on what lies beyond: the load on a support, or the
    /// drag on a body in a flow. All of them sum to the loads inside the domain.
    dealii::Tensor<1, dim> force;
  };

  /// The extremes, integrals and means of a solution.
  template <int dim>
  struct SolutionSummary
  {
    /// The largest or the smallest value of some quantity.
    struct Extreme
    {
      double             value = 0; ///< That value.
      dealii::Point<dim> place;     ///< A point at which it is taken.
    };

    /// The cells with one material id.
    struct Material
    {
      double             measure = 0; ///< Their area or volume.
      SolutionState<dim> mean;        ///< The mean over them.
    };

    std::vector<Extreme>   min;           ///< The minimum of each component.
    std::vector<Extreme>   max;           ///< The maximum of each component.
    Extreme                max_magnitude; ///< For a vector, its largest length.
    Extreme                max_von_mises; ///< For a vector, the largest von Mises stress.
    dealii::Tensor<1, dim> integral;      ///< The integral of each component.

    /// The energy norm, in the units of VEMResults::estimate_errors(): the root of ∫ k ∇u · ∇u, or
    /// of ∫ σ : ε. It is 0 if the solver's error could explain it, as for a rigid motion.
    double                                         energy_norm = 0;
    std::map<dealii::types::material_id, Material> materials; ///< The means for each material id.
  };

  /**
   * The numbers that an engineer wants of a solution: fluxes and forces, extremes, means, values at
   * points, and an estimate of the error.
   * @code
   * const VEMResults<3> results(dof_handler, form, solution);
   * const double heat_flow = results.compute_boundary_totals().at(cooled_id).flux;
   * const double hottest   = results.summarize().max[0].value;
   * @endcode
   * The element is a scalar, or a vector with perhaps a pressure. Terms of VEMForm::add_cell_term()
   * count in the boundary totals, but not in a SolutionState. All functions are collective, and
   * return the same on all ranks.
   *
   * @see solve()
   * @ingroup equations
   */
  template <int dim>
  class VEMResults
  {
  public:
    /// Take copies of the @p form and of its @p solution. The handler must outlive this object. For
    /// a time step, pass the solution's time derivative as @p rate: the terms of
    /// VEMForm::add_mass() then act on that.
    VEMResults(const PolygonalDoFHandler<dim>       &dof_handler,
               const VEMForm<dim>                   &form,
               const ConstVectorView                &solution,
               const std::optional<ConstVectorView> &rate = {});

    /// Return the totals for each boundary id, and for each interface id that has a condition.
    /// Where values are prescribed they come from the residual, so they balance to the solver's
    /// tolerance and converge at twice the element's order.
    std::map<dealii::types::boundary_id, BoundaryTotals<dim>>
    compute_boundary_totals() const;

    /// Return the extremes, the integral, and the means for each material.
    SolutionSummary<dim>
    summarize() const;

    /// Return the state at each of the @p points, or nothing for one outside the mesh. On a face it
    /// is the mean over the cells there. A point may miss the boundary by a hundredth of a cell.
    std::vector<std::optional<SolutionState<dim>>>
    evaluate(const std::vector<dealii::Point<dim>> &points) const;

    /// Return the indicators of VEMErrorEstimator::estimate(), one for each cell.
    dealii::Vector<double>
    estimate_errors() const;

    /// Add the solution, without a pressure, to @p data_out under this @p name.
    void
    add_solution_to(VEMDataOut<dim> &data_out, const std::string &name) const;

    /// Add the array `flux` for a scalar, or `strain`, `stress`, `von_mises` and perhaps `pressure`
    /// for a vector, to @p data_out. Each name gets the @p suffix.
    void
    add_derived_fields_to(VEMDataOut<dim> &data_out, const std::string &suffix = "") const;

  private:
    std::shared_ptr<const internal::SolvedForm<dim>> solved;
  };
} // namespace dealvem

#endif
