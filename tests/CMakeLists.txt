# deal.II's diff tests: each NAME.cc or NAME.prm with its NAME.output. A test runs in both flavours
# unless its output is named NAME.release.output.

if(NOT CMAKE_BUILD_TYPE MATCHES "^(Debug|Release|DebugRelease)$")
  return()
endif()
# deal.II's macros refuse a build type whose flavour it does not have.
if(NOT DEALVEM_FLAVOURS MATCHES ";")
  string(REGEX REPLACE "^d" "D" CMAKE_BUILD_TYPE ${DEALVEM_FLAVOURS})
  string(REGEX REPLACE "^r" "R" CMAKE_BUILD_TYPE ${CMAKE_BUILD_TYPE})
endif()

# The tests spend their time in the library, so they are compiled as quickly as possible. The
# flags that deal.II needs come with the library.
set(DEAL_II_CXX_FLAGS "-O0 -Wall -Wextra -fopenmp-simd")
set(DEAL_II_WARNING_FLAGS "")
set(DEAL_II_CXX_FLAGS_DEBUG "")
set(DEAL_II_CXX_FLAGS_RELEASE "")
set(DEAL_II_LINKER_FLAGS "-Wl,--as-needed")
set(TEST_TIME_LIMIT 1200)

# Its functions run at each quadrature point.
set_source_files_properties(flow_problems.cc PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

foreach(flavour IN LISTS DEALVEM_FLAVOURS)
  string(TOUPPER ${flavour} FLAVOUR)
  add_library(test_support_${flavour} STATIC EXCLUDE_FROM_ALL
    checks.cc flow_problems.cc solid_meshes.cc solid_problems.cc tests.cc)
  deal_ii_setup_target(test_support_${flavour} ${FLAVOUR})
  target_link_libraries(test_support_${flavour} dealvem_${flavour} ${MATIO_LIBRARY})
  target_include_directories(test_support_${flavour} SYSTEM PUBLIC ${MATIO_INCLUDE_DIR} ${CHOLMOD_INCLUDE_DIR})
  target_include_directories(test_support_${flavour} PUBLIC . ../source)
  target_compile_definitions(test_support_${flavour} PUBLIC
    TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  target_precompile_headers(test_support_${flavour} PRIVATE tests.h)
  set(TEST_LIBRARIES_${FLAVOUR} test_support_${flavour})
endforeach()

# Builds all test programs at once, which ctest would do one by one.
add_custom_target(test_programs)

macro(dealvem_pickup_tests)
  deal_ii_pickup_tests()
  get_directory_property(targets BUILDSYSTEM_TARGETS)
  list(FILTER targets INCLUDE REGEX "\\.(debug|release)$")
  foreach(target IN LISTS targets)
    string(REGEX MATCH "[a-z]+$" flavour ${target})
    target_precompile_headers(${target} REUSE_FROM test_support_${flavour})
    get_target_property(guard ${target} SOURCES)
    list(FILTER guard INCLUDE REGEX interrupt_guard)
    set_source_files_properties(${guard} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    add_dependencies(test_programs ${target})
  endforeach()
  # Each diff test calls the build tool, and two calls at once would collide.
  get_directory_property(tests TESTS)
  if(tests)
    set_tests_properties(${tests} PROPERTIES RESOURCE_LOCK build_tool)
  endif()
endmacro()

foreach(folder base parallel geometry polynomials io grid fe dofs lac multigrid numerics equations
    parameters app)
  add_subdirectory(${folder})
endforeach()
