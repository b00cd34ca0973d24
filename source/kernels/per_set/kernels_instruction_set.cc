// Compiled once per instruction set, with the headers beside it. They must not use inline
// functions of other headers: the linker could pick this file's copy for a processor that cannot
// run it.

#include "kernels/per_set/batch_products.h"
#include "kernels/per_set/blocked_basis.h"
#include "kernels/per_set/low_rank_products.h"
#include "kernels/per_set/point_sums.h"

namespace dealvem::internal
{
  const Kernels DEALVEM_KERNEL_TABLE = {multiply_kernel,
                                        sum_products_kernel,
                                        cholesky_kernel,
                                        solve_transposed_kernel,
                                        solve_kernel,
                                        basis_kernel,
                                        apply_kernel,
                                        skew_kernel,
                                        low_rank_kernel};
} // namespace dealvem::internal
