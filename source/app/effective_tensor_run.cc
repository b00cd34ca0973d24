#include <dealvem/numerics/effective_tensor.h>

#include "app/findings.h"
#include "base/instantiation.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  void
  run_effective_tensor(SolveRun<dim> &run)
  {
    using Names   = std::vector<std::string>;
    Names columns = run.job.equation == Equation::diffusion ? Names{"x", "y", "z"} :
                    dim == 2                                ? Names{"xx", "yy", "xy"} :
                               Names{"xx", "yy", "zz", "yz", "xz", "xy"};
    if (run.job.equation == Equation::diffusion)
      columns.resize(dim);
    const VEMForm<dim>    form = run.problem->form();
    std::vector<Solution> solutions(columns.size(), run.new_vector());
    FullMatrix<double>    tensor;
    if (!run.record(
          compute_effective_tensor(run.dof_handler,
                                   form,
                                   tensor,
                                   solutions,
                                   run.box ? std::optional(run.box->volume()) : std::nullopt,
                                   run.options)))
      return;

    std::vector<std::vector<double>> rows;
    for (unsigned int i = 0; i < tensor.m(); ++i)
      rows.emplace_back(&tensor(i, 0), &tensor(i, 0) + tensor.n());
    run.findings.add_numbers("effective_tensor", "Effective tensor", rows);
    run.findings.add_texts("effective_tensor_columns", "  its columns", columns);
    if (run.box)
      run.findings.add_text(
        "box", "  of the box", concat("from ", run.box->lower, " to ", run.box->upper));

    // The errors of all columns count together.
    run.tell("estimating the error");
    VEMDataOut<dim> data_out;
    Vector<double>  indicators(run.mesh.n_active_cells());
    double          energy_norm = 0;
    for (unsigned int k = 0; k < columns.size(); ++k)
      {
        const VEMResults<dim> results(run.dof_handler, form, solutions[k]);
        const Vector<double>  own = results.estimate_errors();
        for (unsigned int cell = 0; cell < own.size(); ++cell)
          indicators[cell] = std::hypot(indicators[cell], own[cell]);
        energy_norm = std::hypot(energy_norm, results.summarize().energy_norm);
        results.add_solution_to(data_out, "solution_" + columns[k]);
        results.add_derived_fields_to(data_out, '_' + columns[k]);
      }
    report_estimate(run, indicators, energy_norm);
    if (run.settings.has("output"))
      run.write(data_out, indicators);
  }

  DEALVEM_INSTANTIATE(run_effective_tensor);
} // namespace dealvem::app
