# The step programs and the benchmark, built against this tree. Each folder is also a project of
# its own for an installed dealvem. The steps check their results, and ctest checks their pages.

find_program(DEALVEM_PYTHON python3)
add_custom_target(step_programs)

# Builds a step, and sets `command` and `results` to what runs it and where.
function(add_step_program target source)
  add_executable(${target} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${target} PRIVATE dealvem::dealvem)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  target_compile_options(${target} PRIVATE -O1 -Wall -Wextra)
  if(target STREQUAL step-1)
    target_precompile_headers(${target} PRIVATE ../source/cmake/precompiled.h)
  else()
    target_precompile_headers(${target} REUSE_FROM step-1)
  endif()
  add_dependencies(step_programs ${target})
  set(launcher "")
  if(target MATCHES step-7)
    set(launcher ${CMAKE_COMMAND} -E env OMPI_MCA_rmaps_base_oversubscribe=1
      ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 2)
  endif()
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/results/${target})
  set(command ${launcher} $<TARGET_FILE:${target}> PARENT_SCOPE)
  set(results ${CMAKE_CURRENT_BINARY_DIR}/results/${target} PARENT_SCOPE)
endfunction()

# Leaves out of `sources` what this deal.II cannot build: step-3 uses its PreconditionAMG.
macro(drop_unavailable_steps)
  if(NOT has_precondition_amg)
    list(FILTER sources EXCLUDE REGEX "/step-3\\.cc$")
  endif()
endmacro()

file(GLOB sources CONFIGURE_DEPENDS step-*/step-*.cc)
drop_unavailable_steps()
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  cmake_path(GET source PARENT_PATH folder)
  add_step_program(${name} ${source})
  add_test(NAME examples/${name} WORKING_DIRECTORY ${results}
    COMMAND ${DEALVEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/check_page.py ${folder} ${name} ${command})
endforeach()

include(released_steps.cmake)
add_subdirectory(benchmark EXCLUDE_FROM_ALL)
