find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_path(LZ4_INCLUDE_DIR lz4.h REQUIRED)
find_library(LZ4_LIBRARY lz4 REQUIRED)
find_path(VORO_INCLUDE_DIR voro++/cell.hh REQUIRED)
find_library(VORO_LIBRARY voro++ REQUIRED)
find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)
find_library(MATIO_LIBRARY matio REQUIRED)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse HINTS ${DEAL_II_INCLUDE_DIRS} REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(UMFPACK_LIBRARY umfpack REQUIRED)
find_path(PARPACK_INCLUDE_DIR parpack.hpp PATH_SUFFIXES arpack arpack-ng REQUIRED)
find_library(PARPACK_LIBRARY parpack REQUIRED)
# A deal.II with TBB brings its own, which a second one must not replace.
if(NOT DEAL_II_WITH_TBB)
  find_package(TBB 2021 REQUIRED)
endif()

set(DEALVEM_FLAVOURS ${DEALVEM_FLAVOUR})
if(CMAKE_BUILD_TYPE STREQUAL "DebugRelease")
  string(TOLOWER "${DEAL_II_BUILD_TYPES}" DEALVEM_FLAVOURS)
endif()
set(DEALVEM_FLAVOURS ${DEALVEM_FLAVOURS} PARENT_SCOPE)

add_compile_options($<$<BOOL:${DEALVEM_WERROR}>:-Werror>)

# The kernels are compiled once for each instruction set; kernels/kernels.cc chooses at run time.
set(instruction_sets baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND instruction_sets avx2 avx512)
endif()
set(DEALVEM_INSTRUCTION_SETS ${instruction_sets} PARENT_SCOPE)
set(options_avx2 -mavx2 -mfma)
set(options_avx512 -mavx512f -mavx512vl -mavx512dq -mfma -mprefer-vector-width=512)
foreach(set IN LISTS instruction_sets)
  add_library(dealvem_kernels_${set} OBJECT kernels/per_set/kernels_instruction_set.cc)
  dealvem_set_common_flags(dealvem_kernels_${set})
  target_include_directories(dealvem_kernels_${set} PRIVATE .)
  target_compile_definitions(dealvem_kernels_${set} PRIVATE DEALVEM_KERNEL_TABLE=${set}_kernels)
  target_compile_options(dealvem_kernels_${set} PRIVATE
    -O3 -ffp-contract=fast ${options_${set}})
  list(APPEND kernel_objects $<TARGET_OBJECTS:dealvem_kernels_${set}>)
endforeach()

# Most of a file's compile time goes into deal.II's templates, so each folder is one translation unit.
function(dealvem_compile_by_folder target)
  get_target_property(files ${target} SOURCES)
  list(FILTER files INCLUDE REGEX "\\.cc$")
  foreach(file IN LISTS files)
    cmake_path(GET file PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DEALVEM_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  # GCC takes the joined files for headers, in which an anonymous namespace would be a mistake.
  if(DEALVEM_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
list(FILTER sources EXCLUDE REGEX "^app/|kernels_instruction_set")

# No other file may name Epetra or ML.
set_source_files_properties(parallel/local_entries.cc lac/sparse/trilinos_matrices.cc multigrid/amg/ml_multigrid.cc
  PROPERTIES COMPILE_DEFINITIONS $<$<BOOL:${DEALVEM_WITH_EPETRA}>:DEALVEM_WITH_EPETRA>)

# Nor may others name the optional libraries of mesh files.
set(folder grid/formats/libraries)
set_source_files_properties(${folder}/library_formats.cc
  ${folder}/adf_container.cc ${folder}/hdf5_container.cc ${folder}/netcdf_container.cc
  PROPERTIES COMPILE_DEFINITIONS "${dealvem_format_macros}" COMPILE_OPTIONS "${dealvem_format_include_options}")

foreach(flavour IN LISTS DEALVEM_FLAVOURS)
  set(target dealvem_${flavour})
  add_library(${target} SHARED ${sources} ${kernel_objects})
  set_target_properties(${target} PROPERTIES
    DEFINE_SYMBOL "" OUTPUT_NAME dealvem$<$<STREQUAL:${flavour},debug>:.g>
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/include PRIVATE .)
  target_include_directories(${target} SYSTEM PRIVATE ${LZ4_INCLUDE_DIR} ${MATIO_INCLUDE_DIR} ${CHOLMOD_INCLUDE_DIR} ${VORO_INCLUDE_DIR}
    ${PARPACK_INCLUDE_DIR})
  dealvem_set_flavour_flags(${target} ${flavour})
  target_link_libraries(${target}
    PUBLIC dealvem::deal_ii_${flavour}
    PRIVATE pugixml::pugixml ZLIB::ZLIB LibLZMA::LibLZMA ${LZ4_LIBRARY} ${MATIO_LIBRARY} ${CHOLMOD_LIBRARY}
      ${UMFPACK_LIBRARY} ${PARPACK_LIBRARY} ${VORO_LIBRARY} ${dealvem_format_libraries} ${CMAKE_DL_LIBS}
      $<$<NOT:$<BOOL:${DEAL_II_WITH_TBB}>>:TBB::tbb>)
  # The library calls its own copy of a template, also where a program has one that is not optimised.
  target_link_options(${target} PRIVATE LINKER:--as-needed $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic-functions>)
  target_precompile_headers(${target} PRIVATE cmake/precompiled.h)
  dealvem_compile_by_folder(${target})
endforeach()
add_library(dealvem::dealvem ALIAS dealvem_${DEALVEM_FLAVOUR})

if(PROJECT_IS_TOP_LEVEL)
  find_package(Boost CONFIG REQUIRED COMPONENTS program_options)
  find_package(muparser REQUIRED)
  find_package(nlohmann_json 3.9 REQUIRED)

  # The commands without main(), which the tests of parameter files call too.
  file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} app/*.cc)
  list(REMOVE_ITEM command_sources app/main.cc)
  add_library(dealvem_commands STATIC ${command_sources})
  target_include_directories(dealvem_commands PUBLIC .)
  target_link_libraries(dealvem_commands PUBLIC muparser::muparser dealvem::dealvem nlohmann_json::nlohmann_json
    # Its macros would not match the precompiled headers.
    INTERFACE $<LINK_ONLY:Boost::program_options>)
  target_link_options(dealvem_commands INTERFACE LINKER:--as-needed)
  dealvem_share_precompiled_headers(dealvem_commands ${DEALVEM_FLAVOUR})
  dealvem_compile_by_folder(dealvem_commands)

  add_executable(dealvem_program app/main.cc)
  set_target_properties(dealvem_program PROPERTIES
    OUTPUT_NAME dealvem RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_compile_definitions(dealvem_program PRIVATE DEALVEM_VERSION="${PROJECT_VERSION}")
  target_link_libraries(dealvem_program PRIVATE dealvem_commands)
  dealvem_share_precompiled_headers(dealvem_program ${DEALVEM_FLAVOUR})
endif()
