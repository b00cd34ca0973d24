# The installed tree and the Debian package.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/dealvem)

# examples/run builds the optimised flavour alone, and that much can be installed.
foreach(flavour IN LISTS DEALVEM_FLAVOURS)
  # A self-built deal.II is in no folder that the loader searches.
  set_target_properties(dealvem_${flavour} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  if(flavour STREQUAL DEALVEM_FLAVOUR)
    install(TARGETS dealvem_${flavour} LIBRARY)
  else()
    install(TARGETS dealvem_${flavour} LIBRARY OPTIONAL NAMELINK_SKIP)
    install(FILES $<TARGET_LINKER_FILE:dealvem_${flavour}> TYPE LIB OPTIONAL)
  endif()
endforeach()
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(dealvem_program PROPERTIES
  INSTALL_RPATH "$ORIGIN/${bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS dealvem_program RUNTIME)
install(DIRECTORY include/dealvem TYPE INCLUDE)
install(DIRECTORY doc examples TYPE DOC USE_SOURCE_PERMISSIONS
  PATTERN build EXCLUDE PATTERN run EXCLUDE PATTERN "*.sh" EXCLUDE)
install(FILES README.md TYPE DOC)

configure_package_config_file(source/cmake/dealvemConfig.cmake.in package/dealvemConfig.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(package/dealvemConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/dealvemConfig.cmake
  ${PROJECT_BINARY_DIR}/package/dealvemConfigVersion.cmake
  source/cmake/deal_ii_flavours.cmake
  DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The dealvem developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libdeal.ii-dev (>= ${DEAL_II_VERSION}), make | ninja-build")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "openmpi-bin, libopenblas0-serial")
include(CPack)
