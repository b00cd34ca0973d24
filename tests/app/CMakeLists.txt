# Tests of the program and of the installed package, as a user meets them.

find_program(VTK_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(VTK_PYTHON python3)

# Each method test_NAME of each file is the test app/NAME.
foreach(file accuracy curves formats gaps input program solid_files space)
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/${file}.py)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(STRINGS ${path} lines REGEX "^class |^    def test_")
  foreach(line IN LISTS lines)
    if(line MATCHES "^class ([A-Za-z]+)")
      set(class ${CMAKE_MATCH_1})
    elseif((DEALVEM_TEST_MESHES OR NOT class STREQUAL PublicMeshes)
        AND (DEALVEM_TEST_SOLIDS OR NOT class STREQUAL PublicSolids) AND line MATCHES "test_([a-z_0-9]+)")
      add_test(NAME app/${CMAKE_MATCH_1} COMMAND ${VTK_PYTHON} -B ${path} ${class}.test_${CMAKE_MATCH_1})
      set_tests_properties(app/${CMAKE_MATCH_1} PROPERTIES ENVIRONMENT
        "DEALVEM=$<TARGET_FILE:dealvem_program>;MPIEXEC=${DEAL_II_MPIEXEC};MESHES=${DEALVEM_TEST_MESHES};SOLIDS=${DEALVEM_TEST_SOLIDS}")
    endif()
  endforeach()
endforeach()

add_test(NAME app/installed_tree
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consume tree ${PROJECT_BINARY_DIR})
add_test(NAME app/configure COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/configure ${deal.II_CONFIG})
