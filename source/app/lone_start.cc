#include <deal.II/base/mpi.h>

#include <cstdlib>

#include "app/lone_start.h"
#include "base/errors.h"

namespace dealvem::app
{
  LoneStart::LoneStart()
  {
    for (const char *launcher_variable : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"})
      if (std::getenv(launcher_variable) != nullptr)
        return;
    // A daemon and the search for network devices would take a third of a second.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // In Open MPI 4 all lone processes share one session folder, and the one that removes it kills
    // one that starts.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);

#if defined(OMPI_MAJOR_VERSION) && OMPI_MAJOR_VERSION >= 5
    // Open MPI 5 crashes if it cannot make its session folder, puts nothing there, and leaves it
    // behind.
    const char *const preferred = std::getenv("TMPDIR");
    for (const char *parent : {preferred != nullptr ? preferred : "", "/tmp", "/dev/shm"})
      if (std::string name = internal::concat(parent, "/dealvem-XXXXXX");
          *parent != 0 && mkdtemp(name.data()) != nullptr)
        {
          session_folder = name;
          setenv("TMPDIR", name.c_str(), 1);
          return;
        }
    internal::fail("Open MPI needs a folder to write in. Set TMPDIR to one.");
#endif
  }

  LoneStart::~LoneStart()
  {
    std::error_code ignored;
    if (!session_folder.empty())
      std::filesystem::remove_all(session_folder, ignored);
  }
} // namespace dealvem::app
