#ifndef dealvem_base_internal_indices_h
#define dealvem_base_internal_indices_h

#include <deal.II/base/types.h>

namespace dealvem::internal
{
  using DoFIndex = dealii::types::global_dof_index;

  constexpr unsigned int invalid_index = dealii::numbers::invalid_unsigned_int;
} // namespace dealvem::internal

#endif
