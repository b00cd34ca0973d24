# Each NAME.prm goes through `dealvem solve`, and NAME.output has the stable part of the report.

add_executable(solve_parameter_file EXCLUDE_FROM_ALL solve_parameter_file.cc ../checks.cc)
target_include_directories(solve_parameter_file PRIVATE ..)
target_link_libraries(solve_parameter_file PRIVATE dealvem_commands)
add_dependencies(test_programs solve_parameter_file)

# The program has one flavour.
string(TOUPPER ${DEALVEM_FLAVOUR} FLAVOUR)
set(CMAKE_BUILD_TYPE Debug)
if(FLAVOUR STREQUAL RELEASE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(TEST_TARGET solve_parameter_file)
dealvem_pickup_tests()

# deal.II runs a test again when its program changes, but not when its parameter file does.
file(GLOB parameter_files CONFIGURE_DEPENDS *.prm)
set_target_properties(solve_parameter_file PROPERTIES LINK_DEPENDS "${parameter_files}")
