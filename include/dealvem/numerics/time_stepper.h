#ifndef dealvem_numerics_time_stepper_h
#define dealvem_numerics_time_stepper_h

#include <dealvem/numerics/solve.h>

namespace dealvem
{
  /// The data of a form that depend on the time. Each choice includes those before it.
  enum class ChangingData
  {
    none,            ///< Nothing does.
    boundary_values, ///< The Dirichlet values.
    loads,           ///< The loads on cells and faces.
    coefficients     ///< Anything. The solver is then set up anew for each step.
  };

  /**
   * Solves M u' + K u = f in time, where the terms of VEMForm::add_mass() are M, and all others K
   * and f. All steps have the same length, and share one set-up of the solver.
   * @code
   * form.add_diffusion(conductivity);
   * form.add_mass(density * specific_heat);
   * VEMTimeStepper<3> stepper(dof_handler, form, time_step);
   * stepper.start(solution);
   * for (unsigned int step = 0; step < n_steps && stepper.advance(); ++step)
   *   stepper.get_solution(solution);
   * @endcode
   * The method is BDF2, which has second order. The first two steps are made of three implicit
   * Euler steps with the same matrix, which damp a sudden start. All functions that take a vector
   * or do work are collective.
   *
   * @ingroup equations
   */
  template <int dim>
  class VEMTimeStepper
  {
  public:
    /// Take a copy of the @p form. If some of its data change, @p set_time must make them those of
    /// the time that it gets. The handler must outlive the stepper, and its element have no
    /// discontinuous field.
    VEMTimeStepper(const PolygonalDoFHandler<dim> &dof_handler,
                   const VEMForm<dim>             &form,
                   double                          time_step,
                   const VEMSolverOptions         &options  = {},
                   ChangingData                    changing = ChangingData::none,
                   std::function<void(double)>     set_time = {});

    ~VEMTimeStepper();

    /// Start from the @p initial values at some @p time. They need not fit the boundary values.
    /// Call it again where the data jump.
    void
    start(const ConstVectorView &initial, double time = 0);

    /// Continue a run with the same time step, which had this @p solution at this @p time, and the
    /// @p previous one a step before.
    void
    resume(const ConstVectorView &solution, const ConstVectorView &previous, double time);

    /// Make one step, after which the form's data are those of get_time(). Return false if the
    /// solver has failed, as get_report() then tells.
    bool
    advance();

    /// Return the time of the present solution.
    double
    get_time() const;

    /// Copy the present solution into @p solution.
    void
    get_solution(const VectorView &solution) const;

    /// Copy the solution of the step before into @p solution, for resume().
    void
    get_previous_solution(const VectorView &solution) const;

    /// Copy the time derivative that the last step has used into @p rate, for VEMResults.
    void
    get_rate(const VectorView &rate) const;

    /// Return the solver's report, with the sums of the counts and times over all steps.
    const VEMSolverReport &
    get_report() const;

  private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation;
  };
} // namespace dealvem

#endif
