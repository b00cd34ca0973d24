#ifndef dealvem_kernels_kernels_h
#define dealvem_kernels_kernels_h

#include <cstddef>
#include <cstdint>

namespace dealvem::internal
{
  /// Rows are padded to a multiple of this many numbers, and this many cells make a batch.
  constexpr unsigned int n_lanes = 8;

  /// A matrix whose entry (i, j) is data[i * row_step + j * column_step].
  struct Strided
  {
    const double *data;
    std::size_t   row_step, column_step;
  };

  /// A row-major matrix whose rows may be read and written up to the next multiple of n_lanes.
  struct Rows
  {
    double     *data;
    std::size_t stride;
  };

  enum class Product
  {
    assign,
    add,
    add_lower_triangle
  };

  /**
   * Symmetric matrices of n_lanes cells. Row i of the lower triangle follows row i - 1, and each
   * entry and each index is there once per cell, side by side.
   */
  struct Batch
  {
    std::size_t  first_entry, first_index;
    unsigned int size;
  };

  /**
   * Doubles whose upper and lower 32 bits lie in two arrays. The upper ones alone have six digits
   * and the full range, so a smoother reads half the bytes without a second copy. Lane l of an
   * entry is at place_of_lane(l): one shift or mask then turns eight halves into four numbers.
   */
  struct SplitEntries
  {
    const std::uint32_t *high;
    /// Null to do without.
    const std::uint32_t *low;
  };

  static constexpr unsigned int
  place_of_lane(const unsigned int lane)
  {
    return lane % (n_lanes / 2) * 2 + lane / (n_lanes / 2);
  }

  /// A symmetric matrix diag(w) + AᵀB + BᵀA - CᵀC, stored as the row w and then the rows of A, B
  /// and C.
  struct LowRankForm
  {
    /// The rows of A or B, and of C.
    unsigned int n_pairs, n_squares;
  };

  /// The inner loops, compiled for one instruction set.
  struct Kernels
  {
    /// c = or += factor a b, for a of size m x k and b of size k x n.
    void (*multiply)(Product      mode,
                     unsigned int m,
                     unsigned int n,
                     unsigned int k,
                     double       factor,
                     Strided      a,
                     Rows         b,
                     Rows         c);
    /// c(i, j) = Σ_q weights[q] a(i, q) b(j, q), for i < m, j < n and q < k. The rows need no
    /// padding. If @p a is @p b, only the lower triangle is sure to be set.
    void (*sum_products)(unsigned int  m,
                         unsigned int  n,
                         unsigned int  k,
                         const double *weights,
                         Rows          a,
                         Rows          b,
                         Rows          c);
    /// Overwrite the upper triangle by U, with a = UᵀU. False if a is not positive definite.
    bool (*cholesky)(unsigned int n, Rows a);
    /// b = U⁻ᵀ b, or b = U⁻¹ b, for b of size m x n.
    void (*solve_transposed)(unsigned int m, unsigned int n, Rows u, Rows b);
    void (*solve)(unsigned int m, unsigned int n, Rows u, Rows b);
    /// run_basis_recurrence() in double precision, for a multiple of n_lanes points.
    void (*basis_recurrence)(unsigned int  degree,
                             std::size_t   n,
                             const double *weights,
                             double       *coefficients,
                             double       *values);
    /// dst += A src for a range of batches. @p work holds 2 n_lanes numbers per row of the largest.
    void (*apply)(const Batch        *begin,
                  const Batch        *end,
                  SplitEntries        entries,
                  const unsigned int *indices,
                  const double       *src,
                  double             *dst,
                  double             *work);
    /// The same with @p factor (L - Lᵀ) for A, where the entries are those of L.
    void (*apply_skew)(const Batch        *begin,
                       const Batch        *end,
                       const double       *entries,
                       const unsigned int *indices,
                       double              factor,
                       const double       *src,
                       double             *dst,
                       double             *work);

    /// y = A x for the @p rows of a LowRankForm, whose length @p n is a multiple of n_lanes.
    void (*apply_low_rank)(
      std::size_t n, LowRankForm form, const double *rows, const double *x, double *y);
  };

  extern const Kernels baseline_kernels, avx2_kernels, avx512_kernels;

  /// The widest set that this processor runs and the variable DEALVEM_INSTRUCTION_SET allows.
  const Kernels &
  kernels();
} // namespace dealvem::internal

#endif
