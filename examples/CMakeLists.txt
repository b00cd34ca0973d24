# The step programs and the benchmark, built against this tree. Each folder is also a project of
# its own for an installed dealvem. The steps check their results, and ctest runs them.

add_custom_target(step_programs)

function(add_example name source)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE dealvem::dealvem)
  target_link_options(${name} PRIVATE LINKER:--as-needed)
  target_compile_options(${name} PRIVATE -O1 -Wall -Wextra)
  if(name STREQUAL step-1)
    target_precompile_headers(${name} PRIVATE ../source/cmake/precompiled.h)
  else()
    target_precompile_headers(${name} REUSE_FROM step-1)
  endif()
  add_dependencies(step_programs ${name})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/results/${name})
  set(launcher "")
  if(name STREQUAL step-7)
    set(launcher ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 2)
  endif()
  add_test(NAME examples/${name} COMMAND ${launcher} $<TARGET_FILE:${name}>
    WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/results/${name})
  set_tests_properties(examples/${name} PROPERTIES ENVIRONMENT OMPI_MCA_rmaps_base_oversubscribe=1)
endfunction()

foreach(number RANGE 1 8)
  add_example(step-${number} step-${number}/step-${number}.cc)
endforeach()
add_example(step-2-fe step-2/step-2-fe.cc)

add_subdirectory(benchmark EXCLUDE_FROM_ALL)
