#ifndef dealvem_dofs_internal_pattern_checks_h
#define dealvem_dofs_internal_pattern_checks_h

#include <deal.II/lac/affine_constraints.h>

#include <dealvem/base/exceptions.h>

namespace dealvem::internal
{
  template <typename Pattern, typename = void>
  inline constexpr bool has_row_index_set = false;
  template <typename Pattern>
  inline constexpr bool
    has_row_index_set<Pattern, std::void_t<decltype(std::declval<Pattern>().row_index_set())>> =
      true;

  template <typename Pattern, typename = void>
  inline constexpr bool has_block_rows = false;
  template <typename Pattern>
  inline constexpr bool
    has_block_rows<Pattern, std::void_t<decltype(std::declval<Pattern>().get_row_indices())>> =
      true;

  /// Whether @p pattern ignores what is added to a @p row.
  template <typename Pattern>
  bool
  drops_row([[maybe_unused]] const Pattern                        &pattern,
            [[maybe_unused]] const dealii::types::global_dof_index row)
  {
    if constexpr (has_row_index_set<Pattern>)
      return pattern.row_index_set().size() > 0 && !pattern.row_index_set().is_element(row);
    else if constexpr (has_block_rows<Pattern>)
      {
        const auto [block, place] = pattern.get_row_indices().global_to_local(row);
        return drops_row(pattern.block(block, 0), place);
      }
    else
      return false;
  }

  /// A constraint may lead beyond the ghost cells, and a pattern for the @p relevant rows would
  /// then lose the couplings of a cell's @p indices.
  template <typename Pattern>
  void
  require_rows_of_masters(const Pattern                                      &pattern,
                          const dealii::AffineConstraints<double>            &constraints,
                          const std::vector<dealii::types::global_dof_index> &indices,
                          const dealii::IndexSet                             &relevant)
  {
    for (const dealii::types::global_dof_index index : indices)
      if (const auto *entries = constraints.get_constraint_entries(index))
        for (const auto &entry : *entries)
          AssertThrow(relevant.is_element(entry.first) || !drops_row(pattern, entry.first),
                      ExcVEM("The sparsity pattern has no row for DoF " +
                             std::to_string(entry.first) +
                             ", which a constraint needs. It lies beyond the ghost cells, as "
                             "across a periodic boundary. Give the pattern the rows "
                             "constraints.get_local_lines(), or call initialize_matrix()."));
  }
} // namespace dealvem::internal

#endif
