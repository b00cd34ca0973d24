# Ends the configuration with what was found, and what is off.

set(index_bits 32)
if(DEAL_II_WITH_64BIT_INDICES)
  set(index_bits 64)
endif()
string(TOUPPER ${DEALVEM_FLAVOUR} flavour)
list(JOIN dealvem_flags_${flavour} " " flags)
if(flags STREQUAL "")
  set(flags "none")
endif()
list(JOIN DEALVEM_FLAVOURS ", " flavours)
list(JOIN DEALVEM_INSTRUCTION_SETS ", " instruction_sets)

set(off "")
if(NOT DEAL_II_WITH_METIS)
  list(APPEND off "agglomeration into a given number of cells (deal.II has no METIS)")
endif()
if(NOT DEALVEM_WITH_EPETRA)
  list(APPEND off "Trilinos ML as a coarse solver (DEALVEM_WITH_EPETRA is off)")
endif()
set(formats "")
foreach(format EXODUS MED CGNS)
  if(dealvem_has_${format})
    list(APPEND formats "${dealvem_${format}_name}")
  else()
    list(APPEND off "reading ${dealvem_${format}_name} (${dealvem_${format}_lack})")
  endif()
endforeach()
list(JOIN formats ", " formats)
if(formats STREQUAL "")
  set(formats "none of the optional ones")
endif()
if(PROJECT_IS_TOP_LEVEL)
  if(NOT DEAL_II_WITH_P4EST)
    list(APPEND off "the test on a distributed triangulation (deal.II has no p4est)")
  endif()
  if(NOT has_precondition_amg)
    list(APPEND off "step-3 (deal.II has neither ML nor MueLu)")
  endif()
  if(NOT DEAL_II_WITH_PETSC)
    list(APPEND off "BoomerAMG in the benchmark (deal.II has no PETSc)")
  endif()
endif()
list(JOIN off "\n                " off)
if(off STREQUAL "")
  set(off "nothing")
endif()

message(NOTICE "dealvem ${PROJECT_VERSION}
  deal.II       ${DEAL_II_VERSION} in ${DEAL_II_PATH}, with ${index_bits}-bit indices and Trilinos ${DEAL_II_TRILINOS_VERSION}
  Its flags     ${flags}
  Compiler      ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}
  Flavours      ${flavours}
  Kernels       ${instruction_sets}
  Formats       ${formats}
  Off           ${off}")
