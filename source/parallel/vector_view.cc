#include <dealvem/base/internal/vector_checks.h>
#include <dealvem/base/vector_view.h>

#include "base/errors.h"

namespace dealvem
{
  using namespace dealii;
  using internal::require;

  void
  internal::refuse_vector_size(const std::uint64_t size, const std::uint64_t needed)
  {
    fail("A vector has ",
         size,
         " entries where ",
         needed,
         " are needed. Give it its size after distribute_dofs(), from locally_owned_dofs().");
  }

  void
  internal::refuse_missing_ghost(const std::uint64_t index)
  {
    fail("The vector's entry ",
         index,
         " belongs to another rank and is not here. Give the vector the ghost entries "
         "locally_relevant_dofs(), and call update_ghost_values().");
  }

  ConstVectorView::ConstVectorView(const Vector<double> &vector)
    : data(vector.begin())
    , size(vector.size())
    , n_stored(size)
  {}

  ConstVectorView::ConstVectorView(const LinearAlgebra::distributed::Vector<double> &vector)
    : data(vector.begin())
    , size(vector.size())
    , first(vector.get_partitioner()->local_range().first)
    , n_stored(vector.locally_owned_size())
  {}

  ConstVectorView::ConstVectorView(const TrilinosWrappers::MPI::Vector &vector)
    : data(vector.begin())
    , size(vector.size())
    , n_stored(vector.trilinos_vector().MyLength())
    , trilinos_vector(&vector)
  {}

  ArrayView<const double>
  ConstVectorView::owned_entries(const Utilities::MPI::Partitioner &layout) const
  {
    if (size != layout.size())
      internal::refuse_vector_size(size, layout.size());
    const auto [begin, end] = layout.local_range();
    if (begin == end)
      return {};
    const auto   n_needed   = static_cast<std::int64_t>(end - begin);
    std::int64_t offset     = static_cast<std::int64_t>(begin) - static_cast<std::int64_t>(first);
    bool         contiguous = true;
    if (trilinos_vector != nullptr)
      {
        using Index                = TrilinosWrappers::types::int_type;
        const Epetra_BlockMap &map = trilinos_vector->trilinos_vector().Map();
        offset                     = map.LID(static_cast<Index>(begin));
        contiguous                 = map.LID(static_cast<Index>(end - 1)) == offset + n_needed - 1;
      }
    require(contiguous && offset >= 0 && offset + n_needed <= static_cast<std::int64_t>(n_stored),
            "A vector is not distributed like the DoFs. Initialise it from locally_owned_dofs().");
    return {data + offset, end - begin};
  }

  VectorView::VectorView(Vector<double> &vector)
    : ConstVectorView(vector)
  {}

  VectorView::VectorView(LinearAlgebra::distributed::Vector<double> &vector)
    : ConstVectorView(vector)
  {
    vector.zero_out_ghost_values();
  }

  VectorView::VectorView(TrilinosWrappers::MPI::Vector &vector)
    : ConstVectorView(vector)
  {
    require(!vector.has_ghost_elements(),
            "A Trilinos vector with ghost entries is read-only. Pass one without.");
  }

  ArrayView<double>
  VectorView::writable_entries(const Utilities::MPI::Partitioner &layout) const
  {
    const ArrayView<const double> entries = owned_entries(layout);
    return {const_cast<double *>(entries.data()), entries.size()};
  }
} // namespace dealvem
