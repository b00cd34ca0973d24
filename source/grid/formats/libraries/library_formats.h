#ifndef dealvem_grid_formats_libraries_library_formats_h
#define dealvem_grid_formats_libraries_library_formats_h

#include "grid/formats/common/file_mesh.h"
#include "grid/formats/libraries/container.h"

namespace dealvem::internal
{
  // These read the containers through netCDF, HDF5 and the ADF layer of libcgns. The formats' own
  // libraries, as Debian 12 and 13 have them, fail on files that people have:
  // - libmedc 4.1 reads nothing of MED 4.2, and prints its errors to the terminal.
  // - libcgns 3.4 refuses CGNS 4, and cannot open a file in the layout of HDF5 1.10.
  // - libexodusii 6.02 does not find the point arrays that meshio writes.
  FileMesh
  parse_exodus(Container &file);
  FileMesh
  parse_med(Container &file);
  FileMesh
  parse_cgns(Container &file);

  /// Nothing unless the file has the extension or the first bytes of one of these formats.
  std::optional<FileMesh>
  parse_by_library(const std::string &path);
} // namespace dealvem::internal

#endif
