#include <boost/algorithm/string/join.hpp>

#include "app/input/job.h"

namespace dealvem::app
{
  using namespace internal;

  namespace
  {
    /// Leaving such a flag out in silence would solve another problem.
    void
    refuse_flags_of_other_equations(const Settings &settings)
    {
      const std::map<std::string, std::vector<std::string>> flags = {
        {"diffusion",
         {"neumann",
          "robin",
          "diffusion",
          "advection",
          "reaction",
          "capacity",
          "modes",
          "end-time",
          "effective-tensor",
          "exact-gradient",
          "condition-number"}},
        {"elasticity",
         {"traction",
          "pressure",
          "slip",
          "youngs-modulus",
          "poisson-ratio",
          "plane-stress",
          "mass-density",
          "gravity",
          "modes",
          "effective-tensor"}},
        {"stokes", {"traction", "pressure", "slip", "viscosity", "mass-density", "gravity"}}};
      const std::vector<std::string> &own = flags.at(settings.text("equation"));
      for (const auto &entry : flags)
        for (const std::string &flag : entry.second)
          if (settings.is_set(flag) && std::count(own.begin(), own.end(), flag) == 0)
            {
              std::vector<std::string> equations;
              for (const auto &[name, list] : flags)
                if (std::count(list.begin(), list.end(), flag) > 0)
                  equations.push_back(name);
              fail("--",
                   flag,
                   " does not fit the equation ",
                   settings.text("equation"),
                   ". It needs --equation ",
                   boost::algorithm::join(equations, " or "),
                   ". With ",
                   settings.text("equation"),
                   ", the choices are --dirichlet, --periodic, --",
                   boost::algorithm::join(own, ", --"),
                   '.');
            }
    }
  } // namespace

  Job::Job(const Settings &settings)
    : equation(settings.choice<Equation>("equation",
                                         {{"diffusion", Equation::diffusion},
                                          {"elasticity", Equation::elasticity},
                                          {"stokes", Equation::stokes}}))
  {
    refuse_flags_of_other_equations(settings);
    std::vector<std::string> chosen;
    for (const auto &[flag, kind] : {std::pair("modes", Analysis::modes),
                                     {"end-time", Analysis::transient},
                                     {"effective-tensor", Analysis::effective_tensor},
                                     {"adapt", Analysis::steady}})
      if (kind == Analysis::effective_tensor ? settings.is_on(flag) : settings.is_set(flag))
        {
          chosen.emplace_back(flag);
          analysis = kind;
        }
    require(chosen.size() <= 1,
            "--",
            boost::algorithm::join(chosen, " and --"),
            " cannot go together. Choose one.");

    for (const char *flag :
         {"time-step", "initial", "output-every", "history", "checkpoint", "restart"})
      require(analysis == Analysis::transient || !settings.is_set(flag),
              "--",
              flag,
              " is for a transient run, which needs --end-time.");
    for (const char *flag :
         {"dirichlet", "neumann", "robin", "traction", "pressure", "slip", "advection", "reaction"})
      require(analysis != Analysis::effective_tensor || !settings.is_set(flag),
              "--",
              flag,
              " does not fit --effective-tensor, whose only condition is --periodic.");
    require(!settings.has("line") || settings.has("line-output"),
            "--line needs --line-output, the .csv file for its samples.");
    require(!settings.has("history") || settings.has("probe"), "--history needs --probe.");
  }
} // namespace dealvem::app
