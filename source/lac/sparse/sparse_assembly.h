#ifndef dealvem_lac_sparse_sparse_assembly_h
#define dealvem_lac_sparse_sparse_assembly_h

#include "lac/sparse/cell_operator.h"

namespace dealvem::internal
{
  enum class RowOrder
  {
    ascending,
    any
  };

  /// The sum of the cell matrices of all ranks, in the rows and columns that are @p selected, or in
  /// all. A row that none of them has gets a 1 on the diagonal. Collective.
  DistributedMatrix
  skeleton_matrix(const CellOperator              &system,
                  const std::vector<std::uint8_t> *selected = nullptr,
                  RowOrder                         order    = RowOrder::ascending);
} // namespace dealvem::internal

#endif
