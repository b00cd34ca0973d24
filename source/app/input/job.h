#ifndef dealvem_app_input_job_h
#define dealvem_app_input_job_h

#include "app/input/settings.h"

namespace dealvem::app
{
  enum class Equation
  {
    diffusion,
    elasticity,
    stokes
  };

  enum class Analysis
  {
    steady,
    modes,
    transient,
    effective_tensor
  };

  /// What `dealvem solve` is to do.
  struct Job
  {
    /// Throws at a setting that does not fit the equation or the analysis.
    explicit Job(const Settings &settings);

    Equation equation;
    Analysis analysis = Analysis::steady;
  };
} // namespace dealvem::app

#endif
