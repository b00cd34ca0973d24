# A program written against a release keeps working. So the steps of the first release are taken from
# git, compiled unchanged against this tree, and run; they check their own results.

set(release 161e5c2b2644f3d28480182ca16dde2cff8c4f13)
set(released ${CMAKE_CURRENT_BINARY_DIR}/released)

find_package(Git QUIET)
if(GIT_FOUND AND NOT EXISTS ${released}/examples)
  file(MAKE_DIRECTORY ${released})
  execute_process(COMMAND ${GIT_EXECUTABLE} archive --output ${released}/steps.tar ${release} examples
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} RESULT_VARIABLE failed ERROR_QUIET)
  if(NOT failed)
    file(ARCHIVE_EXTRACT INPUT ${released}/steps.tar DESTINATION ${released})
  endif()
endif()

file(GLOB sources ${released}/examples/step-*/step-*.cc)
drop_unavailable_steps()
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_step_program(released-${name} ${source})
  add_test(NAME released/${name} COMMAND ${command} WORKING_DIRECTORY ${results})
endforeach()

if(NOT sources)
  add_test(NAME released/steps COMMAND ${CMAKE_COMMAND} -E echo "Skipped: there is no git history.")
  set_tests_properties(released/steps PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
endif()
