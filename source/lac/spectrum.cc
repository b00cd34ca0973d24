#include <dealvem/lac/spectrum.h>

#include "base/errors.h"
#include "lac/sparse/lanczos.h"
#include "lac/sparse/sparse_factor.h"
#include "lac/symmetry.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  Spectrum
  compute_spectrum(const TrilinosWrappers::SparseMatrix &matrix,
                   const AffineConstraints<double>      &constraints)
  {
    const MatrixRows rows(matrix);
    const auto      &layout = rows.layout;
    require_symmetry(rows, "compute_spectrum()");

    const LinearMap keep_free_dofs = [&](DistributedVector &dst, const DistributedVector &src) {
      for (unsigned int i = 0; i < src.locally_owned_size(); ++i)
        dst.local_element(i) =
          constraints.is_constrained(layout->local_to_global(i)) ? 0 : src.local_element(i);
    };
    DistributedMatrix copy           = rows.copy();
    copy.is_symmetric                = true;
    constexpr unsigned int max_steps = 3000;
    const double           largest   = largest_eigenvalue(
      [&](DistributedVector &dst, const DistributedVector &src) {
        copy.vmult(dst.begin(), src.begin());
      },
      keep_free_dofs,
      layout,
      max_steps);
    require(largest > 0, "All DoFs are constrained, so the matrix has no spectrum.");
    // The mesh is not known here, and the order for space serves both.

    const SparseFactor inverse(copy, 3);
    return {1 / largest_eigenvalue([&](DistributedVector       &dst,
                                       const DistributedVector &src) { inverse.vmult(dst, src); },
                                   keep_free_dofs,
                                   layout,
                                   max_steps),
            largest};
  }
} // namespace dealvem
