#ifndef dealvem_app_commands_h
#define dealvem_app_commands_h

#include "app/input/settings.h"
#include "app/report.h"

namespace dealvem::app
{
  struct Outcome
  {
    Report report;
    /// Why the solver did not converge; empty if it did.
    std::string              solver_failure;
    std::vector<std::string> warnings;
  };

  Outcome
  run_solve(const Settings &settings);
  Outcome
  run_mesh(const Settings &settings);
} // namespace dealvem::app

#endif
