#ifndef dealvem_app_lone_start_h
#define dealvem_app_lone_start_h

#include <filesystem>

namespace dealvem::app
{
  /// Sets up Open MPI for a program that was started without mpirun, and does nothing otherwise.
  /// Create it before MPI_Init(), and destroy it after.
  class LoneStart
  {
  public:
    LoneStart();
    ~LoneStart();

  private:
    std::filesystem::path session_folder;
  };
} // namespace dealvem::app

#endif
