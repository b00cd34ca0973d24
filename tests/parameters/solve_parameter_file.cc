// Runs `dealvem solve` on a parameter file, and prints what is stable of its JSON report.
// Comments in the file state what is known independently, and at least one must:
//   # expect KEY below BOUND
//   # expect KEY near VALUE       (to 1e-3 of it)
//   # expect refusal PHRASE

#include <deal.II/base/mpi.h>

#include <boost/property_tree/json_parser.hpp>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>

#include "app/commands.h"
#include "checks.h"

using Json = boost::property_tree::ptree;

std::string
summary_of(const Json &report)
{
  std::string line = concat(report.get<std::string>("n_cells"),
                            " cells, ",
                            report.get<std::string>("n_dofs"),
                            " DoFs, degree ",
                            report.get<std::string>("max_degree"));
  // Round-off moves the count of a long run of CG by a step or two.
  if (const auto count = report.get<unsigned int>("iterations"); count <= 30)
    line += concat(", ", count, " iterations");
  for (const char *key : {"error_l2", "error_h1", "estimate"})
    if (const auto value = report.get_optional<double>(key))
      line += concat(", log10 ", key, ' ', log10_of(*value));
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
  Json               report;
  std::istringstream json(outcome.report.json());
  boost::property_tree::read_json(json, report);

  for (const auto &repair : report.get_child("repairs"))
    print("repair: ", repair.second.data());
  for (const std::string &warning : outcome.warnings)
    print("warning: ", warning);
  if (const auto rounds = report.get_child_optional("rounds"))
    for (const auto &round : *rounds)
      print(summary_of(round.second));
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
        check_below(report->get<double>(key), expected, key);
      else
        check_close(report->get<double>(key), expected, 1e-3 * expected, key);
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
