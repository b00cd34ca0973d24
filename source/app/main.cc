#include <deal.II/base/mpi.h>
#include <deal.II/base/multithread_info.h>

#include <chrono>
#include <csignal>
#include <iostream>
#include <optional>
#include <thread>

#include "app/commands.h"
#include "app/lone_start.h"
#include "io/output_file.h"

namespace
{
  using namespace dealii;
  using namespace dealvem;

  enum class ExitStatus
  {
    success        = 0,
    bad_input      = 1,
    no_convergence = 2
  };

  constexpr const char *usage =
    "dealvem solve [FILE.prm | FILE.json] [flags]   solve diffusion, elasticity or Stokes flow\n"
    "dealvem mesh MESH [--output FILE] [--json]     check, describe, convert or draw a mesh\n"
    "dealvem --version\n\n"
    "Each command lists its flags with --help. For a start:\n"
    "  dealvem solve --mesh voronoi:1000 --degree 4 --output u.vtu";

  bool
  is_root()
  {
    return Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  }

  ExitStatus
  print(const std::string &text)
  {
    if (is_root())
      dealvem::internal::require((std::cout << text << std::endl).good(),
                                 "Cannot write to standard output.");
    return ExitStatus::success;
  }

  void
  print_warnings(const std::vector<std::string> &warnings)
  {
    if (is_root())
      for (const std::string &warning : warnings)
        std::cerr << "dealvem: warning: " << warning << std::endl;
  }

  ExitStatus
  run(const std::vector<std::string> &arguments)
  {
    dealvem::internal::require(!arguments.empty(), "A command is missing.\n", usage);
    const std::string &command = arguments[0];
    if (command == "--help" || command == "-h" || command == "help")
      return print(usage);
    if (command == "--version")
      return print("dealvem " DEALVEM_VERSION ", on deal.II " DEAL_II_PACKAGE_VERSION);
    dealvem::internal::require(command == "solve" || command == "mesh",
                               "The command '",
                               command,
                               "' is not known. Use solve or mesh, or see --help.");

    const app::Settings settings(command == "solve" ? app::Command::solve : app::Command::mesh,
                                 {arguments.begin() + 1, arguments.end()});
    if (!settings.text_to_print.empty())
      {
        print_warnings(settings.warnings);
        return print(settings.text_to_print);
      }
    if (settings.has("threads"))
      MultithreadInfo::set_thread_limit(settings.integer("threads", 1, 4096));
    const bool as_json = settings.is_on("json");

    app::Outcome outcome = command == "solve" ? app::run_solve(settings) : app::run_mesh(settings);
    outcome.warnings.insert(
      outcome.warnings.begin(), settings.warnings.begin(), settings.warnings.end());
    outcome.report.add_texts("warnings", "", outcome.warnings);
    print(as_json ? outcome.report.json() : outcome.report.text());
    print_warnings(outcome.warnings);
    if (outcome.solver_failure.empty())
      return ExitStatus::success;
    if (is_root())
      std::cerr << "dealvem: " << outcome.solver_failure << std::endl;
    return ExitStatus::no_convergence;
  }

  /// Most errors reach all ranks, and rank 0 reports them. A rank that is alone with one ends the
  /// others.
  ExitStatus
  report_error(const std::string &message, const MPI_Comm failures)
  {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(failures, &request);
    int all_failed = 0;
    for (unsigned int wait = 0;
         wait < 1000 && MPI_Test(&request, &all_failed, MPI_STATUS_IGNORE) == MPI_SUCCESS &&
         all_failed == 0;
         ++wait)
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    if (is_root() || all_failed == 0)
      std::cerr << "dealvem: " << message << std::endl;
    if (all_failed == 0)
      MPI_Abort(MPI_COMM_WORLD, static_cast<int>(ExitStatus::bad_input));
    return ExitStatus::bad_input;
  }

  void
  clean_up_on_signals()
  {
    for (const int number : {SIGINT, SIGTERM, SIGHUP})
      if (std::signal(number, SIG_IGN) != SIG_IGN)
        std::signal(number, [](const int received) {
          dealvem::internal::remove_unfinished_file();
          std::signal(received, SIG_DFL);
          std::raise(received);
        });
  }
} // namespace

int
main(int argc, char **argv)
{
  const std::vector<std::string> arguments(argv + 1, argv + argc);

  std::optional<Utilities::MPI::MPI_InitFinalize> mpi;
  try
    {
      const app::LoneStart lone_start;
      argc = 1; // PETSc, which deal.II starts too, would read the flags as its own.
      mpi.emplace(argc, argv);
    }
  catch (const std::exception &error)
    {
      std::cerr << "dealvem: " << dealvem::internal::message_of(error) << std::endl;
      return static_cast<int>(ExitStatus::bad_input);
    }
  MPI_Comm failures = Utilities::MPI::duplicate_communicator(MPI_COMM_WORLD);

  clean_up_on_signals();
  ExitStatus status = ExitStatus::success;
  try
    {
      status = run(arguments);
    }
  catch (const std::exception &error)
    {
      status = report_error(dealvem::internal::message_of(error), failures);
    }
  catch (...)
    {
      status =
        report_error("A library failed with an error that is not a std::exception.", failures);
    }
  MPI_Comm_free(&failures);
  return static_cast<int>(status);
}
