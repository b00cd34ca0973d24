#ifndef dealvem_base_internal_vector_checks_h
#define dealvem_base_internal_vector_checks_h

#include <deal.II/lac/la_parallel_vector.h>

#include <type_traits>

namespace dealvem::internal
{
  [[noreturn]] void
  refuse_vector_size(std::uint64_t size, std::uint64_t needed);
  void
  require_pattern_size(std::uint64_t n_rows, std::uint64_t n_columns, std::uint64_t n_dofs);

  [[noreturn]] void
  refuse_missing_ghost(std::uint64_t index);

  template <typename VectorType, typename = void>
  inline constexpr bool has_size = false;
  template <typename VectorType>
  inline constexpr bool
    has_size<VectorType, std::void_t<decltype(std::declval<VectorType>().size())>> = true;

  template <typename VectorType>
  inline constexpr bool is_distributed_vector = false;
  template <typename Number>
  inline constexpr bool is_distributed_vector<dealii::LinearAlgebra::distributed::Vector<Number>> =
    true;

  template <typename VectorType, typename = void>
  inline constexpr bool has_blocks = false;
  template <typename VectorType>
  inline constexpr bool
    has_blocks<VectorType, std::void_t<decltype(std::declval<VectorType>().n_blocks())>> = true;

  /// To be read, a ghost entry must be up to date.
  enum class EntryUse
  {
    reading,
    adding
  };

  template <typename VectorType>
  bool
  holds_entry([[maybe_unused]] const VectorType                     &vector,
              [[maybe_unused]] const dealii::types::global_dof_index index,
              [[maybe_unused]] const EntryUse                        use = EntryUse::reading)
  {
    if constexpr (is_distributed_vector<VectorType>)
      return vector.in_local_range(index) ||
             ((use == EntryUse::adding || vector.has_ghost_elements()) &&
              vector.get_partitioner()->is_ghost_entry(index));
    else if constexpr (has_blocks<VectorType>)
      {
        const auto [block, place] = vector.get_block_indices().global_to_local(index);
        return holds_entry(vector.block(block), place, use);
      }
    else
      return true;
  }

  /// Throws unless @p vector has @p n_dofs entries, and those at the @p indices can be read here.
  /// deal.II checks that in debug mode only.
  template <typename VectorType>
  void
  require_entries([[maybe_unused]] const VectorType                                   &vector,
                  [[maybe_unused]] const dealii::types::global_dof_index               n_dofs,
                  [[maybe_unused]] const std::vector<dealii::types::global_dof_index> &indices)
  {
    if constexpr (has_size<VectorType>)
      if (static_cast<std::uint64_t>(vector.size()) != n_dofs)
        refuse_vector_size(vector.size(), n_dofs);
    for (const dealii::types::global_dof_index index : indices)
      if (!holds_entry(vector, index))
        refuse_missing_ghost(index);
  }
} // namespace dealvem::internal

#endif
