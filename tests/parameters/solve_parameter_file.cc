// Runs `dealvem solve` on a parameter file, and prints what is stable of its JSON report.
// Comments in the file state what is known independently, and at least one must:
//   # expect KEY below BOUND
//   # expect KEY near VALUE       (to 1e-3 of it)
//   # expect refusal PHRASE

#include <deal.II/base/mpi.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>

#include "app/commands.h"
#include "checks.h"

using Json = nlohmann::json;

std::string
summary_of(const Json &report)
{
  std::string line = concat(report.at("n_cells"),
                            " cells, ",
                            report.at("n_dofs"),
                            " DoFs, degree ",
                            report.at("max_degree"));
  // Round-off moves the count of a long run of CG by a step or two.
  if (const unsigned int count = report.at("iterations"); count <= 30)
    line += concat(", ", count, " iterations");
  for (const char *key : {"error_l2", "error_h1", "estimate"})
    if (report.contains(key))
      line += concat(", log10 ", key, ' ', log10_of(report.at(key)));
  return line;
}

/// A slow run tells of its progress on standard error, which the test must not depend on.
struct MutedProgress
{
  ~MutedProgress()
  {
    std::cerr.rdbuf(original);
  }

  std::ostringstream sink;
  std::streambuf    *original = std::cerr.rdbuf(sink.rdbuf());
};

Json
solve(const std::string &path)
{
  using namespace dealvem::app;
  const MutedProgress muted;
  const Outcome       outcome = run_solve(Settings(Command::solve, {path}));
  check(outcome.solver_failure.empty(), outcome.solver_failure);
  Json report = Json::parse(outcome.report.json());

  for (const Json &repair : report.at("repairs"))
    print("repair: ", repair.get<std::string>());
  for (const std::string &warning : outcome.warnings)
    print("warning: ", warning);
  if (report.contains("rounds"))
    for (const Json &round : report.at("rounds"))
      print(summary_of(round));
  else
    print(summary_of(report));
  return report;
}

void
check_expectations(const std::string &path)
{
  std::optional<Json> report;
  unsigned int        n_expectations = 0;
  std::ifstream       file(path);
  for (std::string line; std::getline(file, line);)
    {
      const std::string marker = "# expect ";
      if (line.rfind(marker, 0) != 0)
        continue;
      ++n_expectations;
      std::istringstream words(line.substr(marker.size()));
      std::string        key, relation;
      double             expected = 0;
      if (words >> key >> std::ws; key == "refusal")
        {
          show_refusal([&] { solve(path); }, concat(words.rdbuf()));
          continue;
        }
      words >> relation >> expected;
      check(!words.fail() && (relation == "below" || relation == "near"),
            "the line is understood: " + line);
      if (!report)
        report = solve(path);
      if (relation == "below")
        check_below(report->at(key), expected, key);
      else
        check_close(report->at(key), expected, 1e-3 * expected, key);
    }
  check(n_expectations > 0, "the file expects something");
}

int
main(int argc, char **argv)
{
  check(argc == 2, "one parameter file is named");

  // Meshes are named relative to the file.
  static const std::filesystem::path path = argv[1];
  std::filesystem::current_path(path.parent_path());
  return run_test(1, argv, [] { check_expectations(path.filename()); });
}
