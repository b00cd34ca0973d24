# A program written against a release keeps working. So the steps of the first release are taken from
# git, compiled unchanged against this tree, and run; they check their own results.
# Its steps 6 and 8 draw with LinePlot, which is gone.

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

foreach(step 1/step-1 2/step-2 2/step-2-fe 3/step-3 4/step-4 5/step-5 7/step-7)
  cmake_path(GET step FILENAME name)
  if(NOT EXISTS ${released}/examples)
    dealvem_add_test(released/${name} SKIP "there is no git history")
  else()
    add_step(released/${name} released-${name} ${released}/examples/step-${step}.cc)
  endif()
endforeach()
