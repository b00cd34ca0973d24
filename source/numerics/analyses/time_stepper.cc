#include <dealvem/numerics/time_stepper.h>

#include "dofs/entity_dofs.h"
#include "numerics/forms/form_operator.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/native_problem.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  // A step of BDF2 is an implicit Euler step of the length τ = 2 Δt / 3 from (4 u_n - u_{n-1}) / 3.
  template <int dim>
  struct VEMTimeStepper<dim>::Implementation
  {
    Implementation(const PolygonalDoFHandler<dim> &dof_handler,
                   VEMForm<dim>                    given_form,
                   const double                    time_step,
                   const VEMSolverOptions         &options,
                   const ChangingData              changing,
                   std::function<void(double)>     set_time)
      : user_handler(&dof_handler)
      , dof_revision(DoFAccess::storage(dof_handler).revision)
      , form(std::move(given_form))
      , problem(dof_handler, form, options)
      , time_step(time_step)
      , tau(2 * time_step / 3)
      , changing(changing)
      , set_time(std::move(set_time))
      , stepping(problem.form.with_mass_as_reaction(1 / tau))
      , linear(problem.dof_handler(), problem.options)
    {}

    /// Throws if the DoFs have changed.
    VectorLayout
    layout() const
    {
      require(DoFAccess::storage(*user_handler).revision == dof_revision,
              "The DoFs have changed. Create a new VEMTimeStepper, and resume() with the "
              "transferred solutions.");
      return vector_layout(*user_handler);
    }

    DistributedVector
    read(const ConstVectorView &vector) const
    {
      DistributedVector copy(DoFAccess::storage(problem.dof_handler()).partitioner);
      read_entries(vector, layout(), copy.begin());
      return copy;
    }

    void
    write(const DistributedVector &vector, const VectorView &target) const
    {
      require(vector.size() > 0,
              "The VEMTimeStepper has no such vector yet. Call start() and advance() first.");
      write_entries(vector.begin(), layout(), target);
    }

    void
    make_constraints(const PolygonalDoFHandler<dim> &dofs,
                     AffineConstraints<double>      &constraints) const
    {
      stepping.start_constraints(dofs, constraints);
      constraints.close();
    }

    void
    set_up_matrices()
    {
      const PolygonalDoFHandler<dim> &dofs = problem.dof_handler();
      linear.prepare(
        {stepping,
         [this](const PolygonalDoFHandler<dim> &handler, AffineConstraints<double> &result) {
           make_constraints(handler, result);
         }});
      store_cell_matrices(dofs,
                          owned_cells(dofs),
                          on_cells_of(dofs, CapacityIntegrator<dim>(problem.form, 1 / tau)),
                          capacity);

      AffineConstraints<double> constraints;
      make_constraints(dofs, constraints);
      const std::vector<unsigned int> cells =
        owned_cells_where<dim>(dofs, [&](const DoFCell<dim> &cell) {
          thread_local std::vector<DoFIndex> indices;
          get_dofs_of_cell(DoFAccess::storage(dofs), cell->index(), indices);
          return std::any_of(indices.begin(), indices.end(), [&](const DoFIndex i) {
            return constraints.is_constrained(i);
          });
        });
      store_cell_matrices(
        dofs, cells, on_cells_of(dofs, CellIntegrator<dim>(stepping)), at_constraints);
    }

    /// Bring all that depends on the time to @p t.
    void
    update(const double t)
    {
      const PolygonalDoFHandler<dim> &dofs = problem.dof_handler();
      if (set_time)
        collectively(dofs.get_communicator(), [&] { set_time(t); });
      const bool is_first = loads.size() == 0;
      if (is_first || changing >= ChangingData::coefficients)
        set_up_matrices();
      if (is_first || changing >= ChangingData::loads)
        loads = assemble_loads(dofs, stepping);
      if (!is_first && changing == ChangingData::none)
        return;

      AffineConstraints<double> constraints;
      make_constraints(dofs, constraints);
      boundary_values.reinit(loads);
      for (const auto &line : constraints.get_lines())
        if (boundary_values.in_local_range(line.index))
          boundary_values(line.index) = line.inhomogeneity;
      lifted_loads.reinit(loads);
      at_constraints.vmult(lifted_loads, boundary_values);
      lifted_loads.sadd(-1., loads);
    }

    /// An implicit Euler step @p from a vector to the time @p t. It sets the #rate.
    DistributedVector
    euler_step(const DistributedVector &from, const double t, const DistributedVector &guess)
    {
      update(t);
      DistributedVector rhs(from.get_partitioner()), result(rhs);
      capacity.vmult(rhs, from);
      rhs += lifted_loads;
      linear.solve_again(rhs, result, &guess);
      result += boundary_values;
      rate = result;
      rate.sadd(1 / tau, -1 / tau, from);
      return result;
    }

    static DistributedVector
    combination(const double             a,
                const DistributedVector &x,
                const double             b,
                const DistributedVector &y)
    {
      DistributedVector sum = x;
      sum.sadd(a, b, y);
      return sum;
    }

    /// The Euler steps of the start end at 2/3, 4/3 and 2 time steps. The mean of the first two is
    /// the first solution.
    DistributedVector
    next_solution()
    {
      const double t = start_time + (n_steps + 1) * time_step;
      if (previous.size() > 0 && at_four_thirds.size() == 0)
        return euler_step(combination(4. / 3, solution, -1. / 3, previous),
                          t,
                          combination(2, solution, -1, previous));
      if (previous.size() > 0)
        {
          const DistributedVector from = at_four_thirds;
          at_four_thirds.reinit(0);
          return euler_step(from, t, combination(3, from, -2, solution));
        }
      const DistributedVector first      = euler_step(solution, t - tau / 2, solution),
                              first_rate = rate;
      at_four_thirds                     = euler_step(first, t + tau / 2, first);
      rate.sadd(0.5, 0.5, first_rate);
      if (set_time)
        collectively(rate.get_mpi_communicator(), [&] { set_time(t); });
      return combination(0.5, first, 0.5, at_four_thirds);
    }

    Observer<const PolygonalDoFHandler<dim>> user_handler;
    unsigned int                             dof_revision;
    VEMForm<dim>                             form;
    NativeProblem<dim>                       problem;
    double                                   time_step, tau;
    ChangingData                             changing;
    std::function<void(double)>              set_time;

    /// The form of M / τ + K, with its solver.
    CheckedForm<dim> stepping;
    LinearSolve<dim> linear;
    /// M / τ, and the form's matrix on the cells that have constraints.
    CellOperator capacity, at_constraints;
    /// The last is the loads less what the boundary values cause.
    DistributedVector loads, boundary_values, lifted_loads;

    double       start_time = 0;
    unsigned int n_steps    = 0;
    /// Each is empty while there is none.
    DistributedVector solution, previous, rate, at_four_thirds;
  };

  template <int dim>
  VEMTimeStepper<dim>::VEMTimeStepper(const PolygonalDoFHandler<dim> &dof_handler,
                                      const VEMForm<dim>             &form,
                                      const double                    time_step,
                                      const VEMSolverOptions         &options,
                                      const ChangingData              changing,
                                      std::function<void(double)>     set_time)
  {
    require_mpi("VEMTimeStepper");
    require(time_step > 0 && std::isfinite(time_step),
            "The time step must be positive, but is ",
            time_step,
            '.');
    require(
      (changing != ChangingData::none) == (set_time != nullptr),
      "A VEMTimeStepper needs a function that sets the time if and only if some data change.");
    require(!DoFAccess::storage(dof_handler).has_means_on_skeleton(),
            "A VEMTimeStepper takes no element with a discontinuous field, such as ",
            dof_handler.get_fe().get_name(),
            '.');
    implementation = std::make_unique<Implementation>(
      dof_handler, form, time_step, options, changing, std::move(set_time));
    const auto &components = implementation->problem.form.components;
    require(std::any_of(components.begin(),
                        components.end(),
                        [](const ScalarTerms<dim> &terms) { return !terms.mass.empty(); }),
            "A VEMTimeStepper needs a form with add_mass().");
    require(implementation->problem.form.workers.empty(),
            "A VEMTimeStepper takes no form with add_cell_term().");
  }

  template <int dim>
  VEMTimeStepper<dim>::~VEMTimeStepper() = default;

  template <int dim>
  void
  VEMTimeStepper<dim>::start(const ConstVectorView &initial, const double time)
  {
    Implementation &own = *implementation;
    own.solution        = own.read(initial);
    own.start_time      = time;
    own.n_steps         = 0;
    for (DistributedVector *vector : {&own.previous, &own.rate, &own.at_four_thirds})
      vector->reinit(0);
  }

  template <int dim>
  void
  VEMTimeStepper<dim>::resume(const ConstVectorView &solution,
                              const ConstVectorView &previous,
                              const double           time)
  {
    start(solution, time);
    implementation->previous = implementation->read(previous);
  }

  template <int dim>
  bool
  VEMTimeStepper<dim>::advance()
  {
    Implementation &own = *implementation;
    own.layout();
    require(own.solution.size() > 0, "Call start() or resume() before advance().");
    own.linear.lap();
    DistributedVector next = own.next_solution();
    own.previous           = own.solution;
    own.solution.swap(next);
    ++own.n_steps;
    own.linear.report.solve_seconds += own.linear.lap();
    return own.linear.report.history.status == SolveStatus::converged;
  }

  template <int dim>
  double
  VEMTimeStepper<dim>::get_time() const
  {
    return implementation->start_time + implementation->n_steps * implementation->time_step;
  }

  template <int dim>
  void
  VEMTimeStepper<dim>::get_solution(const VectorView &solution) const
  {
    implementation->write(implementation->solution, solution);
  }

  template <int dim>
  void
  VEMTimeStepper<dim>::get_previous_solution(const VectorView &solution) const
  {
    implementation->write(implementation->previous, solution);
  }

  template <int dim>
  void
  VEMTimeStepper<dim>::get_rate(const VectorView &rate) const
  {
    implementation->write(implementation->rate, rate);
  }

  template <int dim>
  const VEMSolverReport &
  VEMTimeStepper<dim>::get_report() const
  {
    return implementation->linear.report;
  }

  template class VEMTimeStepper<2>;
  template class VEMTimeStepper<3>;
} // namespace dealvem
