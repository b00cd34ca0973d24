# Tests of the program and of the installed package, as a user meets them.

find_program(VTK_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(VTK_PYTHON python3)

# Each method test_NAME of each file is the test app/NAME.
foreach(file accuracy conditions curved_solids curves engineering formats gallery gaps input program real_meshes solid_files space thin vtk_input vtk_output walls whole_input)
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/${file}.py)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  string(REGEX REPLACE "[][;]" "" text "${text}")
  string(REGEX REPLACE "\n(class |    def test_)" ";\\1" definitions "${text}")
  foreach(definition IN LISTS definitions)
    if(definition MATCHES "^class ([A-Za-z]+)")
      set(class ${CMAKE_MATCH_1})
    elseif(definition MATCHES "^    def test_([a-z_0-9]+)")
      set(name ${CMAKE_MATCH_1})
      set(has_ranks OFF)
      if(definition MATCHES "ranks=" AND NOT definition MATCHES "--threads")
        set(has_ranks ON)
      endif()
      set(skip "")
      if(class STREQUAL PublicMeshes AND NOT DEALVEM_TEST_MESHES)
        set(skip "DEALVEM_TEST_MESHES names no folder")
      elseif(class STREQUAL PublicSolids AND NOT DEALVEM_TEST_SOLIDS)
        set(skip "DEALVEM_TEST_SOLIDS names no folder")
      endif()
      dealvem_add_test(app/${name} SKIP "${skip}" ONE_CORE ${has_ranks}
        COMMAND ${VTK_PYTHON} -B ${path} ${class}.test_${name}
        ENVIRONMENT DEALVEM=$<TARGET_FILE:dealvem_program> MPIEXEC=${DEAL_II_MPIEXEC}
          MESHES=${DEALVEM_TEST_MESHES} SOLIDS=${DEALVEM_TEST_SOLIDS})
    endif()
  endforeach()
endforeach()

dealvem_add_test(app/installed_tree ONE_CORE ON COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consume tree ${PROJECT_BINARY_DIR})
dealvem_add_test(app/comparison COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/comparison)
dealvem_add_test(app/configure COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/configure ${deal.II_CONFIG})
