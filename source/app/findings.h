#ifndef dealvem_app_findings_h
#define dealvem_app_findings_h

#include "app/solve_run.h"

namespace dealvem::app
{
  /// Reports what the settings ask of a steady or a transient solution. Functions are collective.
  template <int dim>
  class Findings
  {
  public:
    /// Throws at once if a probe or the whole line lies outside the mesh.
    explicit Findings(SolveRun<dim> &run);

    /// For each probe, a number or a list of components.
    nlohmann::ordered_json
    probe_values(const VEMResults<dim> &results) const;

    /// Fill the run's findings, and write the line's samples. Returns the error indicators.
    dealii::Vector<double>
    report(const VEMResults<dim> &results) const;

    /// The arrays `solution`, and those that follow from it.
    static void
    add_fields(const VEMResults<dim> &results, VEMDataOut<dim> &data_out);

  private:
    bool
    is_scalar() const
    {
      return run.job.equation == Equation::diffusion;
    }

    nlohmann::ordered_json
    value_of(const dealii::Tensor<1, dim> &value) const;

    void
    report_boundaries(const VEMResults<dim> &results) const;

    void
    report_summary(const SolutionSummary<dim> &summary) const;

    void
    report_materials(const SolutionSummary<dim> &summary) const;

    void
    report_probes(const VEMResults<dim> &results) const;

    void
    write_line(const VEMResults<dim> &results) const;

    SolveRun<dim>                  &run;
    std::vector<dealii::Point<dim>> probes, line;
  };

  /// Add the estimate of the error to the run's counts, and its share of the @p energy_norm to the
  /// findings.
  template <int dim>
  void
  report_estimate(SolveRun<dim> &run, const dealii::Vector<double> &indicators, double energy_norm);

  /// Rank 0 writes the @p rows under the @p headings. NaN gives an empty field.
  void
  write_csv(const std::string                      &path,
            const std::vector<std::string>         &headings,
            const std::vector<std::vector<double>> &rows);
} // namespace dealvem::app

#endif
