# The optional libraries that mesh files are read with. A format is built if its option is on and its libraries
# are found, so installing one later needs no new option. For each FORMAT, this sets dealvem_has_FORMAT, and
# in dealvem_FORMAT_lack the reason if it is not.

set(dealvem_format_macros "")
set(dealvem_format_libraries "")
set(dealvem_format_include_options "")

macro(dealvem_optional_format format name)
  cmake_parse_arguments(format "" "NEEDS" "FOUND;INCLUDES;LIBRARIES" ${ARGN})
  option(DEALVEM_WITH_${format} "Read meshes of ${name}. Needs ${format_NEEDS}" ON)
  set(dealvem_${format}_name "${name}")
  set(dealvem_${format}_lack "")
  foreach(variable IN LISTS format_FOUND)
    if(NOT ${variable})
      set(dealvem_${format}_lack "it needs ${format_NEEDS}")
    endif()
  endforeach()
  if(NOT DEALVEM_WITH_${format})
    set(dealvem_${format}_lack "DEALVEM_WITH_${format} is off")
  endif()
  string(COMPARE EQUAL "${dealvem_${format}_lack}" "" dealvem_has_${format})
  if(dealvem_has_${format})
    list(APPEND dealvem_format_macros DEALVEM_WITH_${format})
    list(APPEND dealvem_format_libraries ${format_LIBRARIES})
    # Searched last, so that they cannot replace a header of the compiler or of deal.II.
    list(TRANSFORM format_INCLUDES PREPEND -idirafter)
    list(APPEND dealvem_format_include_options ${format_INCLUDES})
  endif()
endmacro()

# A deal.II with HDF5 brings its headers and its library, which a second build of HDF5 must not replace.
if(DEAL_II_WITH_HDF5)
  set(hdf5_found ON)
  set(hdf5_includes "")
  set(hdf5_libraries "")
else()
  find_package(HDF5 1.10 QUIET COMPONENTS C)
  set(hdf5_found ${HDF5_FOUND})
  set(hdf5_includes ${HDF5_INCLUDE_DIRS})
  set(hdf5_libraries ${HDF5_C_LIBRARIES})
endif()
find_path(NETCDF_INCLUDE_DIR netcdf.h)
find_library(NETCDF_LIBRARY netcdf)
find_path(CGNS_INCLUDE_DIR cgns_io.h)
find_library(CGNS_LIBRARY cgns)

dealvem_optional_format(EXODUS "Exodus II" NEEDS "netCDF, in Debian libnetcdf-dev"
  FOUND NETCDF_INCLUDE_DIR NETCDF_LIBRARY INCLUDES ${NETCDF_INCLUDE_DIR} LIBRARIES ${NETCDF_LIBRARY})
dealvem_optional_format(MED "MED" NEEDS "HDF5, in Debian libhdf5-dev"
  FOUND hdf5_found INCLUDES ${hdf5_includes} LIBRARIES ${hdf5_libraries})
dealvem_optional_format(CGNS "CGNS" NEEDS "libcgns and HDF5, in Debian libcgns-dev and libhdf5-dev"
  FOUND CGNS_INCLUDE_DIR CGNS_LIBRARY hdf5_found
  INCLUDES ${CGNS_INCLUDE_DIR} ${hdf5_includes} LIBRARIES ${CGNS_LIBRARY} ${hdf5_libraries})
