# The step programs and the benchmark, built against this tree. Each folder is also a project of
# its own for an installed dealvem. The steps check their results, and ctest checks their pages.

find_program(DEALVEM_PYTHON python3)

# Builds a step, and adds the test that runs it. Further arguments go before its command.
function(add_step test target source)
  if(target MATCHES "step-3$" AND NOT has_precondition_amg)
    dealvem_add_test(${test} SKIP "deal.II has no PreconditionAMG")
    return()
  endif()
  if(target STREQUAL step-17 AND NOT DEAL_II_WITH_ARPACK)
    dealvem_add_test(${test} SKIP "deal.II has no ARPACK")
    return()
  endif()
  add_executable(${target} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${target} PRIVATE dealvem::dealvem)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  dealvem_share_precompiled_headers(${target} ${DEALVEM_FLAVOUR})
  add_dependencies(test_programs ${target})
  set(launcher "")
  set(has_ranks OFF)
  if(target MATCHES step-7)
    set(has_ranks ON)
    set(launcher ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 2)
  endif()
  set(results ${CMAKE_CURRENT_BINARY_DIR}/results/${target})
  file(MAKE_DIRECTORY ${results})
  dealvem_add_test(${test} WORKING_DIRECTORY ${results} ONE_CORE ${has_ranks}
    COMMAND ${ARGN} ${launcher} $<TARGET_FILE:${target}>)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS step-*/step-*.cc)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  cmake_path(GET source PARENT_PATH folder)
  add_step(examples/${name} ${name} ${source}
    ${DEALVEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/check_page.py ${folder} ${name})
endforeach()

include(released_steps.cmake)
add_subdirectory(benchmark EXCLUDE_FROM_ALL)
