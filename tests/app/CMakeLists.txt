# Tests of the program and of the installed package, as a user meets them.

find_program(VTK_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(VTK_PYTHON python3)

function(add_program_test name file class)
  add_test(NAME app/${name}
    COMMAND ${VTK_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${file}.py ${class})
  set_tests_properties(app/${name} PROPERTIES ENVIRONMENT
    "DEALVEM=$<TARGET_FILE:dealvem_program>;MPIEXEC=${DEAL_II_MPIEXEC};MESHES=${DEALVEM_TEST_MESHES}")
endfunction()

add_program_test(solve program Solve)
add_program_test(bad_input program BadInput)
add_program_test(adaptivity program Adaptivity)
add_program_test(output program Output)
add_program_test(gaps gaps Gaps)
add_program_test(accuracy accuracy Accuracy)
add_program_test(solvability accuracy Solvability)
add_program_test(groups input Groups)
add_program_test(settings input Settings)
add_program_test(process input Process)
add_program_test(formats formats Formats)
if(DEALVEM_TEST_MESHES)
  add_program_test(public_meshes program PublicMeshes)
endif()

add_test(NAME app/installed_tree
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consume tree ${PROJECT_BINARY_DIR})
add_test(NAME app/configure COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/configure ${deal.II_CONFIG})
