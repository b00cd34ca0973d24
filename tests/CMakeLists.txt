# Diff tests, named as in deal.II. FOLDER/NAME.cc or NAME.prm has one or more files
#   NAME[.with_FEATURE=true][.mpirun=N][.release].output
# A FEATURE is one of deal.II's, or an optional format: exodus, med or cgns.
# Each is a test, in both flavours unless it names one. The tests of a flavour are one program.

find_program(DEALVEM_NUMDIFF numdiff)

set(sources "")
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.output)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)

# Adds the test of one output file in one flavour, and appends its source file to `sources`.
function(add_diff_test output flavour)
  cmake_path(GET output PARENT_PATH folder)
  cmake_path(GET output STEM stem)
  string(REGEX REPLACE "(\\.debug|\\.release)?\\.output$" ".${flavour}" name ${output})

  set(source ${folder}/${stem})
  set(arguments "")
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${source}.prm)
    # These need the program, which has one flavour.
    if(NOT flavour STREQUAL DEALVEM_FLAVOUR)
      return()
    endif()
    set(arguments ${CMAKE_CURRENT_SOURCE_DIR}/${source}.prm)
    set(source parameters/solve_parameter_file)
  endif()

  set(skip "")
  if(output MATCHES "\\.with_([a-z0-9_]+)=true\\.")
    string(TOUPPER ${CMAKE_MATCH_1} feature)
    if(DEFINED dealvem_has_${feature})
      set(skip "${dealvem_${feature}_lack}")
    elseif(NOT DEAL_II_WITH_${feature})
      set(skip "deal.II has no ${feature}")
    endif()
  endif()
  if(NOT flavour IN_LIST DEALVEM_FLAVOURS)
    set(skip "the ${flavour} flavour is not built")
  elseif(NOT DEALVEM_NUMDIFF)
    set(skip "numdiff is not installed")
  endif()
  if(NOT skip)
    set(sources ${sources} ${CMAKE_CURRENT_SOURCE_DIR}/${source}.cc PARENT_SCOPE)
  endif()

  set(launcher "")
  set(has_ranks OFF)
  if(output MATCHES "\\.mpirun=([0-9]+)\\.")
    string(COMPARE NOTEQUAL ${CMAKE_MATCH_1} 1 has_ranks)
    set(launcher ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} ${CMAKE_MATCH_1} ${DEAL_II_MPIEXEC_PREFLAGS})
  endif()
  dealvem_add_test(${name} SKIP "${skip}" ONE_CORE ${has_ranks}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/diff_test ${CMAKE_CURRENT_SOURCE_DIR}/${output} ${CMAKE_CURRENT_BINARY_DIR}/${name}
      ${launcher} $<TARGET_FILE:tests.${flavour}> ${source} ${arguments})
endfunction()

# Appends to the program of a flavour one translation unit with the tests in `sources`.
function(join_tests name flavour)
  if(sources)
    list(REMOVE_DUPLICATES sources)
    set(joined ${CMAKE_CURRENT_BINARY_DIR}/${name}.${flavour}.cc)
    add_custom_command(OUTPUT ${joined} DEPENDS join_programs ${sources}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/join_programs ${joined} ${sources} VERBATIM)
    target_sources(tests.${flavour} PRIVATE ${joined})
  endif()
  set(sources "" PARENT_SCOPE)
endfunction()

file(GLOB support CONFIGURE_DEPENDS *.cc)
set_source_files_properties(${support} PROPERTIES UNITY_GROUP support)

foreach(flavour IN LISTS DEALVEM_FLAVOURS)
  # The functions of the shared problems run at each quadrature point, and so are optimised.
  add_library(test_support.${flavour} OBJECT EXCLUDE_FROM_ALL ${support})
  set_target_properties(test_support.${flavour} PROPERTIES UNITY_BUILD ${DEALVEM_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  target_link_libraries(test_support.${flavour} PUBLIC dealvem_${flavour})
  target_include_directories(test_support.${flavour} PUBLIC . ../source)
  target_compile_definitions(test_support.${flavour} PUBLIC TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  dealvem_share_precompiled_headers(test_support.${flavour} ${flavour})

  # The tests themselves are compiled as quickly as possible.
  set(target tests.${flavour})
  add_executable(${target} EXCLUDE_FROM_ALL)
  target_compile_options(${target} PRIVATE -O0 -Wall -Wextra -Werror=return-type -fopenmp-simd)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  target_link_libraries(${target} PRIVATE test_support.${flavour} ${MATIO_LIBRARY} ${CHOLMOD_LIBRARY}
    $<$<STREQUAL:${flavour},${DEALVEM_FLAVOUR}>:dealvem_commands>)
  target_include_directories(${target} SYSTEM PRIVATE ${MATIO_INCLUDE_DIR} ${CHOLMOD_INCLUDE_DIR})
  add_dependencies(test_programs ${target})
endforeach()

# In the release flavour each folder is one translation unit. The few tests of the debug flavour make one together.
if(TARGET tests.release)
  target_precompile_headers(tests.release PRIVATE tests.h)
endif()
foreach(flavour debug release)
  foreach(folder IN LISTS folders)
    file(GLOB outputs RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.output)
    foreach(output IN LISTS outputs)
      if(output MATCHES "\\.${flavour}\\.output$" OR NOT output MATCHES "\\.(debug|release)\\.output$")
        add_diff_test(${output} ${flavour})
      endif()
    endforeach()
    if(flavour STREQUAL release)
      join_tests(${folder} ${flavour})
    endif()
  endforeach()
  join_tests(all ${flavour})
endforeach()

add_subdirectory(app)
