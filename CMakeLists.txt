cmake_minimum_required(VERSION 3.21)

project(dealvem VERSION 1.2.0 LANGUAGES C CXX
  DESCRIPTION "Virtual elements on polygons and polyhedra for deal.II, with a p-multigrid solver")

option(DEALVEM_WERROR "Treat compiler warnings in source/ as errors" OFF)
option(DEALVEM_UNITY_BUILD "Compile each folder of source/ as one file, which is faster from nothing" ON)
set(DEALVEM_TEST_MESHES "" CACHE PATH "Folder with public/ and converted/ meshes for extra tests")
set(DEALVEM_TEST_SOLIDS "" CACHE PATH "The same for polyhedral meshes, beside a folder reference/")

include(GNUInstallDirs)
include(source/cmake/compile_flags.cmake)
include(source/cmake/deal_ii_flavours.cmake)

# Before 9.8, deal.II itself needs Epetra and ML, and has no variables for them.
set(has_epetra ON)
foreach(package EPETRA ML)
  if(NOT DEAL_II_TRILINOS_WITH_${package}
      AND (DEFINED DEAL_II_TRILINOS_WITH_${package} OR DEAL_II_VERSION VERSION_GREATER_EQUAL 9.8))
    set(has_epetra OFF)
  endif()
endforeach()
set(has_precondition_amg OFF)
if(has_epetra OR DEAL_II_TRILINOS_WITH_TPETRA_MUELU)
  set(has_precondition_amg ON)
endif()
option(DEALVEM_WITH_EPETRA "Offer Trilinos ML, and read Epetra's matrices in place" ${has_epetra})
if(DEALVEM_WITH_EPETRA AND NOT has_epetra)
  message(FATAL_ERROR "DEALVEM_WITH_EPETRA needs a Trilinos with the packages Epetra and ML, which "
    "Trilinos 17 has removed. That of the deal.II in ${DEAL_II_PATH} lacks them. Set the option to OFF.")
endif()

include(source/cmake/mesh_libraries.cmake)

# As in deal.II, "DebugRelease" builds one library for each flavour of deal.II.
if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE ${DEAL_II_BUILD_TYPE} CACHE STRING "Debug, Release or DebugRelease" FORCE)
endif()

# A change inside the library needs no new link of the programs that use it.
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

add_subdirectory(source)

if(PROJECT_IS_TOP_LEVEL)
  include(source/cmake/install.cmake)
  include(source/cmake/testing.cmake)
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()

include(source/cmake/summary.cmake)
