cmake_minimum_required(VERSION 3.21)

project(dealvem VERSION 1.1.0 LANGUAGES C CXX
  DESCRIPTION "Virtual elements on polygons and polyhedra for deal.II, with a p-multigrid solver")

option(DEALVEM_WERROR "Treat compiler warnings in source/ as errors" OFF)
option(DEALVEM_UNITY_BUILD "Compile each folder of source/ as one file, which is faster from nothing" ON)
set(DEALVEM_TEST_MESHES "" CACHE PATH "Folder with public/ and converted/ meshes for extra tests")
set(DEALVEM_TEST_SOLIDS "" CACHE PATH "The same for polyhedral meshes, beside a folder reference/")

include(GNUInstallDirs)
include(source/cmake/deal_ii_flavours.cmake)

# As in deal.II, "DebugRelease" builds one library for each flavour of deal.II.
if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE ${DEAL_II_BUILD_TYPE} CACHE STRING "Debug, Release or DebugRelease" FORCE)
endif()

add_subdirectory(source)

if(PROJECT_IS_TOP_LEVEL)
  include(source/cmake/install.cmake)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()

include(source/cmake/summary.cmake)
