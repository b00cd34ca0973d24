#ifndef dealvem_grid_formats_libraries_container_headers_h
#define dealvem_grid_formats_libraries_container_headers_h

#include <istream>

namespace dealvem::internal
{
  enum class ContainerKind
  {
    none,
    classic_netcdf,
    hdf5,
    adf
  };

  /// Tell a container by its first bytes. Throws if it is shorter than its header says: netCDF and
  /// ADF would make up the missing values without an error.
  ContainerKind
  check_container(std::istream &file);
} // namespace dealvem::internal

#endif
