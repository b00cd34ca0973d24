# Tests of the program and of the installed package, as a user meets them.

find_program(VTK_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(VTK_PYTHON python3)

function(add_program_test name class)
  add_test(NAME app/${name}
    COMMAND ${VTK_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/program.py ${class})
  set_tests_properties(app/${name} PROPERTIES ENVIRONMENT
    "DEALVEM=$<TARGET_FILE:dealvem_program>;MPIEXEC=${DEAL_II_MPIEXEC};MESHES=${DEALVEM_TEST_MESHES}")
endfunction()

add_program_test(solve Solve)
add_program_test(bad_input BadInput)
add_program_test(adaptivity Adaptivity)
add_program_test(output Output)
if(DEALVEM_TEST_MESHES)
  add_program_test(public_meshes PublicMeshes)
endif()

add_test(NAME app/installed_tree
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consume tree ${PROJECT_BINARY_DIR})
