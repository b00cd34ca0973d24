# The flags of the library, and of the programs that share its precompiled headers.

function(dealvem_set_common_flags target)
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE
    -fPIC -Wall -Wextra -Wpedantic -Woverloaded-virtual -fno-math-errno -fopenmp-simd)
endfunction()

# No fused multiply-add outside the kernels: ranks recognise a shared vertex by its exact bits.
function(dealvem_set_flavour_flags target flavour)
  set(options_release -O2 -fno-semantic-interposition)
  set(options_debug -Og -g1)
  dealvem_set_common_flags(${target})
  target_compile_options(${target} PRIVATE -ffp-contract=off ${options_${flavour}})
endfunction()

# GCC takes precompiled headers only with the flags that made them.
function(dealvem_share_precompiled_headers target flavour)
  dealvem_set_flavour_flags(${target} ${flavour})
  target_precompile_headers(${target} REUSE_FROM dealvem_${flavour})
endfunction()
