#include "parallel/local_entries.h"

namespace dealvem::internal
{
  const double *
  find_entries(const dealii::TrilinosWrappers::MPI::Vector &vector,
               const std::uint64_t                          begin,
               const std::uint64_t                          end)
  {
#ifdef DEALVEM_WITH_EPETRA
    const auto place_of = [&](const std::uint64_t index) -> std::int64_t {
      return vector.trilinos_partitioner().LID(
        static_cast<dealii::TrilinosWrappers::types::int_type>(index));
    };
#else
    // The wrappers do not tell the order of a vector with ghosts.
    if (vector.has_ghost_elements())
      return nullptr;
    const dealii::IndexSet owned    = vector.locally_owned_elements();
    const auto             place_of = [&](const std::uint64_t index) {
      return owned.is_element(index) ? static_cast<std::int64_t>(owned.index_within_set(index)) :
                                                   -1;
    };
#endif
    const std::int64_t first = place_of(begin);
    return first >= 0 && place_of(end - 1) == first + static_cast<std::int64_t>(end - begin) - 1 ?
             local_entries(vector) + first :
             nullptr;
  }
} // namespace dealvem::internal
