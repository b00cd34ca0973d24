#ifndef dealvem_numerics_results_cell_states_h
#define dealvem_numerics_results_cell_states_h

#include <dealvem/numerics/results.h>

#include "numerics/results/cell_solution.h"

namespace dealvem::internal
{
  /// What a VEMResults holds. The vectors are ghosted copies.
  template <int dim>
  struct SolvedForm
  {
    SolvedForm(const PolygonalDoFHandler<dim> &dof_handler,
               VEMForm<dim>                    given_form,
               const ConstVectorView          &vector)
      : dof_handler(&dof_handler)
      , dof_revision(DoFAccess::storage(dof_handler).revision)
      , original(std::move(given_form))
      , form(dof_handler, original)
      , solution(ghosted_copy(dof_handler, vector))
    {}

    SolvedForm(const SolvedForm &) = delete;

    /// Throws if the DoFs have changed.
    const PolygonalDoFHandler<dim> &
    dofs() const
    {
      require(DoFAccess::storage(*dof_handler).revision == dof_revision,
              "The DoFs have changed since the VEMResults were made.");
      return *dof_handler;
    }

    /// Whether there is a pressure that does not just stand in for a solid's bulk term.
    bool
    has_pressure() const
    {
      return !form.pressures.empty() && !form.pressures[0].is_of_solid;
    }

    Observer<const PolygonalDoFHandler<dim>> dof_handler;
    unsigned int                             dof_revision;
    VEMForm<dim>                             original;
    CheckedForm<dim>                         form;
    DistributedVector                        solution;
    std::optional<DistributedVector>         rate;
  };

  /// sum += weight state.
  template <int dim>
  void
  add_state(SolutionState<dim> &sum, double weight, const SolutionState<dim> &state);

  /// Evaluates a SolutionState on cell after cell. Each thread needs its own.
  template <int dim>
  class CellStates
  {
  public:
    explicit CellStates(const SolvedForm<dim> &solved);

    void
    reinit(const DoFCell<dim> &new_cell);

    /// From the projections. Valid until the next call.
    std::vector<SolutionState<dim>> &
    at_points(const Points<dim> &points);

    /// The same at the points of a face's @p rule, where the value is the trace.
    const std::vector<SolutionState<dim>> &
    on_face(const FaceRule<dim> &rule);

    /// The same at any @p point, with the trace if that lies on a face.
    SolutionState<dim>
    at_point(const dealii::Point<dim> &point);

    /// The mean state, and the integral of flux : gradient.
    std::pair<SolutionState<dim>, double>
    mean_and_energy();

    /// FluxLaw::modulus(), after the states at some points.
    double
    modulus() const
    {
      return law.modulus(0);
    }

    LocalSpace<dim> &
    space()
    {
      return on_cell.space();
    }

    /// Of each component.
    std::vector<std::vector<double>> node_values;

  private:
    /// Fill #states and #energies. `expand(coefficients, n)` puts a polynomial into the #values.
    template <typename Expand>
    void
    fill_states(unsigned int n_points, const Expand &expand);

    const SolvedForm<dim> *solved;
    DoFCell<dim>           cell;
    CellSolution<dim>      on_cell;
    FluxLaw<dim>           law;
    bool                   is_constant = false;
    /// The coefficients of each component's projections.
    std::vector<std::vector<double>> value_parts, gradient_parts;
    std::vector<SolutionState<dim>>  states;
    std::vector<Matrix<dim>>         gradients;
    std::vector<double>              values, energies;
    Dense                            basis;
    FaceRule<dim>                    face_rule;
    FaceTraces                       traces;
  };
} // namespace dealvem::internal

#endif
