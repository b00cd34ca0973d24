# Finds deal.II and defines dealvem::deal_ii_debug and dealvem::deal_ii_release, which carry what
# a program needs to use that flavour. Serves both this build and the installed package.

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "dealvem needs deal.II 9.4 or later. Install it (Debian: libdeal.ii-dev) "
    "or set DEAL_II_DIR to its prefix.")
endif()
foreach(feature MPI TRILINOS UMFPACK)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "dealvem needs a deal.II configured with DEAL_II_WITH_${feature}=ON. "
      "The one in ${DEAL_II_PATH} is not.")
  endif()
endforeach()

if(NOT DEAL_II_TARGET_CONFIG_INCLUDED)
  include(${DEAL_II_TARGET_CONFIG})
  set(DEAL_II_TARGET_CONFIG_INCLUDED TRUE)
endif()

# The default linker needs minutes for deal.II, so take deal.II's choice unless the user made one.
set(dealvem_linker_option "")
if(NOT "${CMAKE_EXE_LINKER_FLAGS} ${CMAKE_CXX_FLAGS}" MATCHES "-fuse-ld=" AND NOT CMAKE_LINKER_TYPE)
  string(REGEX MATCH "-fuse-ld=[^ ]+" dealvem_linker_option "${DEAL_II_LINKER_FLAGS}")
endif()

foreach(flavour IN LISTS DEAL_II_BUILD_TYPES)
  # All code that includes deal.II's headers must see them as deal.II did: with its instruction set,
  # macros and runtime. Its warnings and optimisation are not passed on.
  separate_arguments(dealvem_flags_${flavour} UNIX_COMMAND "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_${flavour}}")
  set(dealvem_standard 17)
  if("${dealvem_flags_${flavour}}" MATCHES "-std=(c|gnu)\\+\\+(23|2b)")
    set(dealvem_standard 23)
  elseif(DEAL_II_WITH_CXX20 OR "${dealvem_flags_${flavour}}" MATCHES "-std=(c|gnu)\\+\\+2")
    set(dealvem_standard 20)
  endif()
  list(FILTER dealvem_flags_${flavour} INCLUDE REGEX "^-(m|[DU].|a?x[A-Z]|pthread|[fq]openmp|stdlib=|f(no-)?sanitize)")
  list(FILTER dealvem_flags_${flavour} EXCLUDE REGEX "_FORTIFY_SOURCE|^-mllvm$")
  set(dealvem_runtime_flags ${dealvem_flags_${flavour}})
  list(FILTER dealvem_runtime_flags INCLUDE REGEX "^-(pthread|[fq]openmp$|fopenmp=|stdlib=|fsanitize)")

  string(TOLOWER "dealvem::deal_ii_${flavour}" target)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED GLOBAL)
    target_link_libraries(${target} INTERFACE ${DEAL_II_TARGET_${flavour}})
    target_include_directories(${target} INTERFACE ${DEAL_II_INCLUDE_DIRS})
    target_compile_features(${target} INTERFACE cxx_std_${dealvem_standard})
    target_compile_options(${target} INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${dealvem_flags_${flavour}}>")
    target_link_options(${target} INTERFACE ${dealvem_linker_option} ${dealvem_runtime_flags})
    target_compile_definitions(${target} INTERFACE
      ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}})
  endif()
endforeach()

# The flavour that deal_ii_setup_target() would choose.
if(NOT "RELEASE" IN_LIST DEAL_II_BUILD_TYPES
    OR (CMAKE_BUILD_TYPE STREQUAL "Debug" AND "DEBUG" IN_LIST DEAL_II_BUILD_TYPES))
  set(DEALVEM_FLAVOUR debug)
else()
  set(DEALVEM_FLAVOUR release)
endif()
