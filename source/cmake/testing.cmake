# How tests/ and examples/ add their tests.

enable_testing()

# As in deal.II, ctest first builds what it runs.
add_custom_target(test_programs)
add_test(NAME build COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target all test_programs)
set_tests_properties(build PROPERTIES FIXTURES_SETUP programs TIMEOUT 10800)

# dealvem_add_test(NAME COMMAND word... [ENVIRONMENT A=B...] [WORKING_DIRECTORY folder] [SKIP reason] [ONE_CORE bool])
# A test with a reason to skip it is listed, and not run. Ranks that wait for each other take ten times as
# long on cores that they share with another test, so ONE_CORE gives them one to themselves. Such tests
# run first, since the threads of the others would use that core too.
function(dealvem_add_test name)
  cmake_parse_arguments(test "" "WORKING_DIRECTORY;SKIP;ONE_CORE" "COMMAND;ENVIRONMENT" ${ARGN})
  if(test_SKIP)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped: ${test_SKIP}.")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
    return()
  endif()
  add_test(NAME ${name} COMMAND ${PROJECT_SOURCE_DIR}/tests/isolated ${test_COMMAND} WORKING_DIRECTORY "${test_WORKING_DIRECTORY}")
  set_tests_properties(${name} PROPERTIES
    FIXTURES_REQUIRED programs TIMEOUT 1200 ENVIRONMENT "${test_ENVIRONMENT}")
  if(test_ONE_CORE)
    set_tests_properties(${name} PROPERTIES PROCESSOR_AFFINITY ON COST 1000)
  endif()
endfunction()
