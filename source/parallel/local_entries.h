#ifndef dealvem_parallel_local_entries_h
#define dealvem_parallel_local_entries_h

#include <dealvem/base/compatibility.h>

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// The entries that a vector has on this rank, as an array.
  template <typename VectorType>
  auto *
  local_entries(VectorType &vector)
  {
#ifdef DEALVEM_TRILINOS_IS_TPETRA
    // deal.II keeps them on the host, so they stay where they are when the view is gone.
    if constexpr (std::is_same_v<std::remove_const_t<VectorType>,
                                 dealii::TrilinosWrappers::MPI::Vector>)
      return const_cast<std::conditional_t<std::is_const_v<VectorType>, const double, double> *>(
        vector.trilinos_vector().getData().getRawPtr());
    else
#endif
      return vector.begin();
  }

  /// Where the entries from @p begin to @p end lie, if the vector is known to have them side by
  /// side; else null.
  const double *
  find_entries(const dealii::TrilinosWrappers::MPI::Vector &vector,
               std::uint64_t                                begin,
               std::uint64_t                                end);
} // namespace dealvem::internal

#endif
