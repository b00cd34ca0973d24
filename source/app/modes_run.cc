#include <dealvem/numerics/modes.h>

#include "app/findings.h"
#include "base/instantiation.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  void
  run_modes(SolveRun<dim> &run)
  {
    const VEMForm<dim>  form = run.problem->form();
    const std::uint64_t n    = run.settings.integer("modes", 1, 1000);
    require(n <= run.dof_handler.n_dofs(),
            "--modes is ",
            n,
            ", but there are only ",
            run.dof_handler.n_dofs(),
            " DoFs. Refine the mesh, or raise the degree.");
    std::vector<Solution> modes(n, run.new_vector());
    std::vector<double>   eigenvalues;
    if (!run.record(compute_modes(run.dof_handler, form, eigenvalues, modes, run.options)))
      return;

    run.findings.add_numbers("eigenvalues", "Eigenvalues", eigenvalues);
    std::vector<double> frequencies(n);
    std::transform(
      eigenvalues.begin(), eigenvalues.end(), frequencies.begin(), [](const double value) {
        return std::sqrt(std::max(value, 0.)) / (2 * numbers::PI);
      });
    if (run.job.equation == Equation::elasticity)
      run.findings.add_numbers("frequencies", "Frequencies", frequencies);

    // The highest mode is the least accurate. It solves M u' + K u = 0 for the rate -λ u.
    run.tell("estimating the error");
    Solution rate = modes.back();
    rate *= -eigenvalues.back();
    const Vector<double> indicators =
      VEMResults<dim>(run.dof_handler, form, modes.back(), rate).estimate_errors();
    report_estimate(run, indicators, std::sqrt(std::abs(eigenvalues.back())));
    if (!run.settings.has("output"))
      return;
    VEMDataOut<dim> data_out;
    for (unsigned int k = 0; k < n; ++k)
      VEMResults<dim>(run.dof_handler, form, modes[k])
        .add_solution_to(data_out, concat("mode_", k + 1));
    run.write(data_out, indicators);
  }

  DEALVEM_INSTANTIATE(run_modes);
} // namespace dealvem::app
