#include <deal.II/lac/petsc_vector_base.h>

#include <dealvem/base/internal/vector_checks.h>

#include "parallel/collective.h"
#include "parallel/local_entries.h"
#include "parallel/vector_entries.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    void
    require_held(const bool is_held)
    {
      require(
        is_held,
        "A vector is not distributed like the DoFs. Initialise it from locally_owned_dofs().");
    }
  } // namespace

  const double *
  VectorEntries::find(const ConstVectorView &view,
                      const std::uint64_t    begin,
                      const std::uint64_t    end)
  {
    if (const auto *stretch = std::get_if<ConstVectorView::Stretch<double>>(&view.source))
      {
        require_held(begin >= stretch->first && end <= stretch->first + stretch->n);
        return stretch->data + (begin - stretch->first);
      }
    if (const auto *vector = std::get_if<const TrilinosWrappers::MPI::Vector *>(&view.source))
      return find_entries(**vector, begin, end);
    return nullptr;
  }

  void
  VectorEntries::transfer(const ConstVectorView &view,
                          const std::uint64_t    begin,
                          const std::uint64_t    end,
                          double                *values,
                          const Direction        direction)
  {
    const auto move = [&](auto *entries) {
      if (direction == Direction::read)
        std::copy_n(entries, end - begin, values);
      else
        std::copy_n(values, end - begin, entries);
    };
    if (const double *entries = find(view, begin, end))
      return move(const_cast<double *>(entries));
    if (const auto *stretch = std::get_if<ConstVectorView::Stretch<float>>(&view.source))
      {
        require_held(begin >= stretch->first && end <= stretch->first + stretch->n);
        return move(const_cast<float *>(stretch->data) + (begin - stretch->first));
      }
    if (const auto *vector = std::get_if<const TrilinosWrappers::MPI::Vector *>(&view.source))
      {
        // Such a vector is only read.
        require_held((*vector)->has_ghost_elements());
        try
          {
            for (std::uint64_t i = begin; i < end; ++i)
              values[i - begin] = (**vector)(i);
          }
        catch (const ExceptionBase &)
          {
            require_held(false);
          }
        return;
      }
#ifdef DEAL_II_WITH_PETSC
    if (const auto *vector = std::get_if<const PETScWrappers::VectorBase *>(&view.source))
      {
        const auto [low, high] = (*vector)->local_range();
        require_held(begin >= low && end <= high);
        const Vec &handle = **vector;
        if constexpr (!std::is_arithmetic_v<PetscScalar>)
          fail("dealvem needs real numbers, but this PETSc has complex ones.");
        if (direction == Direction::read)
          {
            const PetscScalar *entries = nullptr;
            require(VecGetArrayRead(handle, &entries) == 0, "PETSc cannot read a vector.");
            std::transform(entries + (begin - low),
                           entries + (end - low),
                           values,
                           [](const PetscScalar value) { return PetscRealPart(value); });
            VecRestoreArrayRead(handle, &entries);
          }
        else if (PetscScalar *entries = nullptr; VecGetArray(handle, &entries) == 0)
          {
            std::copy_n(values, end - begin, entries + (begin - low));
            VecRestoreArray(handle, &entries);
          }
        return;
      }
#endif
    std::uint64_t start = 0;
    for (const ConstVectorView &block : view.blocks)
      {
        if (const std::uint64_t low = std::max(begin, start),
            high                    = std::min(end, start + block.size());
            low < high)
          transfer(block, low - start, high - start, values + (low - begin), direction);
        start += block.size();
      }
  }

  void
  VectorEntries::transfer(double *values, const Direction direction) const
  {
    const IndexSet &indices =
      layout.indices != nullptr ? *layout.indices : layout.partitioner.locally_owned_range();
    for (auto interval = indices.begin_intervals(); interval != indices.end_intervals(); ++interval)
      {
        transfer(view,
                 interval->last() + 1 - interval->n_elements(),
                 interval->last() + 1,
                 values,
                 direction);
        values += interval->n_elements();
      }
  }

  VectorEntries::VectorEntries(const ConstVectorView &view, const VectorLayout &layout)
    : view(view)
    , layout(layout)
  {
    const std::uint64_t n =
      layout.indices != nullptr ? layout.indices->size() : layout.partitioner.size();
    if (view.size() != n)
      refuse_vector_size(view.size(), n);
    const auto [low, high] = layout.partitioner.local_range();
    if (low < high && layout.places == nullptr)
      first = const_cast<double *>(find(view, low, high));
    if (first != nullptr || low == high)
      return;

    copy.resize(size());
    transfer(copy.data(), Direction::read);
    if (layout.places != nullptr)
      {
        const std::vector<double> unordered = copy;
        for (std::size_t i = 0; i < copy.size(); ++i)
          copy[i] = unordered[(*layout.places)[i]];
      }
    first = copy.data();
  }

  void
  VectorEntries::mark_changed([[maybe_unused]] const ConstVectorView &view)
  {
#ifdef DEAL_II_WITH_PETSC
    if (const auto *vector = std::get_if<const PETScWrappers::VectorBase *>(&view.source))
      if (PetscScalar *entries = nullptr; VecGetArray(**vector, &entries) == 0)
        VecRestoreArray(**vector, &entries);
    for (const ConstVectorView &block : view.blocks)
      mark_changed(block);
#endif
  }

  void
  VectorEntries::write_back()
  {
    mark_changed(view);
    if (copy.empty())
      return;
    if (layout.places != nullptr)
      {
        const std::vector<double> ordered = copy;
        for (std::size_t i = 0; i < copy.size(); ++i)
          copy[(*layout.places)[i]] = ordered[i];
      }
    transfer(copy.data(), Direction::write);
  }

  void
  require_fit(const ConstVectorView &vector, const VectorLayout &layout)
  {
    collectively(layout.partitioner.get_mpi_communicator(),
                 [&] { const VectorEntries entries(vector, layout); });
  }

  void
  read_entries(const ConstVectorView &vector, const VectorLayout &layout, double *values)
  {
    collectively(layout.partitioner.get_mpi_communicator(), [&] {
      const VectorEntries entries(vector, layout);
      std::copy(entries.begin(), entries.end(), values);
    });
  }

  void
  write_entries(const double *values, const VectorLayout &layout, const VectorView &vector)
  {
    require_fit(vector, layout);
    const WritableEntries entries(vector, layout);
    std::copy_n(values, entries.size(), entries.data());
  }
} // namespace dealvem::internal
