#ifndef dealvem_grid_generators_generator_size_h
#define dealvem_grid_generators_generator_size_h

#include "base/errors.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  /// Refuse a number of cells that is zero, or that this many ranks cannot index or hold.
  inline void
  check_number_of_cells(const MPI_Comm comm, const std::uint64_t n_cells)
  {
    constexpr std::uint64_t limit = 100'000'000;
    require(n_cells >= 1 && n_cells / number_of_ranks(comm) <= limit,
            "A generated mesh has from 1 to ",
            limit,
            " cells per rank, not ",
            n_cells,
            '.');
  }
} // namespace dealvem::internal

#endif
