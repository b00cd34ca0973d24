#include <dealvem/numerics/vector_tools.h>

#include "app/input/solver_input.h"
#include "app/solve_run.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  SolveRun<dim>::SolveRun(const Settings &settings)
    : settings(settings)
    , job(settings)
    , options(solver_options(settings))
  {
    options.progress = [this](const std::string &message) { tell(message); };
  }

  template <int dim>
  void
  SolveRun<dim>::tell(const std::string &message)
  {
    if (const double now = clock.wall_time(); now > next_message && this_rank(MPI_COMM_WORLD) == 0)
      {
        std::cerr << concat('[', std::fixed, std::setprecision(1), now, " s] ", message, '\n');
        next_message = now + 1;
      }
  }

  template <int dim>
  void
  SolveRun<dim>::distribute_dofs()
  {
    const Timer timer;
    dof_handler.distribute_dofs(elements);
    seconds.assembly += timer.wall_time();
  }

  template <int dim>
  bool
  SolveRun<dim>::record(const VEMSolverReport &report)
  {
    last_solve = report;
    seconds.assembly += report.assembly_seconds;
    seconds.setup += report.setup_seconds;
    seconds.solve += report.solve_seconds;
    seconds.check += report.check_seconds;

    unsigned int max_degree = 0;
    for (const auto &cell : dof_handler.active_cell_iterators())
      max_degree = std::max(max_degree, cell->degree());
    counts = findings = {};
    counts.add_count("n_cells", "Cells", mesh.n_global_active_cells());
    counts.add_count("n_dofs", "DoFs", dof_handler.n_dofs());
    counts.add_count("max_degree",
                     elements.size() > 1 ? "Top degree" : "Degree",
                     Utilities::MPI::max(max_degree, MPI_COMM_WORLD));
    counts.add_count("iterations", "Iterations", report.history.n_iterations);
    return report.history.status == SolveStatus::converged;
  }

  template <int dim>
  void
  SolveRun<dim>::compare_with_exact(const Solution &solution)
  {
    const unsigned int n = elements[0].n_components();
    ComponentMask      mask(n, true);
    if (n > dim)
      mask.set(dim, false);
    if (const Function<dim> *exact = problem->exact_solution(n))
      counts.add_real(
        "error_l2",
        "L2 error",
        VEMVectorTools::compute_error(dof_handler, solution, *exact, VectorTools::L2_norm, mask));
    if (problem->exact_gradient != nullptr)
      counts.add_real("error_h1",
                      "H1 error",
                      VEMVectorTools::compute_error(
                        dof_handler, solution, *problem->exact_gradient, VectorTools::H1_seminorm));
  }

  template <int dim>
  void
  SolveRun<dim>::write(VEMDataOut<dim> &data_out, const Vector<double> &indicators)
  {
    tell("writing " + settings.text("output"));
    data_out.add_cell_data(indicators, "indicator");
    output_name = data_out.write(settings.text("output"));
  }

  template struct SolveRun<2>;
  template struct SolveRun<3>;
} // namespace dealvem::app
