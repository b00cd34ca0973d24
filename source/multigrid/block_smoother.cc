#include "base/errors.h"
#include "dofs/entity_dofs.h"
#include "lac/sparse/indefinite_matrix.h"
#include "lac/sparse/pivoted_elimination.h"
#include "multigrid/block_smoother.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// A @p fixed_size other than zero lets the compiler unroll.
    template <std::size_t fixed_size>
    void
    apply_run(const std::size_t  run_size,
              const unsigned int n_blocks,
              const float       *inverse,
              double            *x,
              const double       weight,
              const double      *b,
              const double      *product)
    {
      const std::size_t n = fixed_size > 0 ? fixed_size : run_size;
      for (std::size_t first = 0; first < n_blocks * n; first += n, inverse += n * n)
        if constexpr (fixed_size > 0)
          {
            std::array<double, fixed_size> residual = {}, sum = {};
#pragma GCC unroll 8
            for (std::size_t i = 0; i < n; ++i)
              {
                residual[i] =
                  weight * (product != nullptr ? b[first + i] - product[first + i] : b[first + i]);
                sum[i] = product != nullptr ? x[first + i] : 0;
              }
#pragma GCC unroll 8
            for (std::size_t j = 0; j < n; ++j)
#pragma GCC unroll 8
              for (std::size_t i = 0; i < n; ++i)
                sum[i] += inverse[j * n + i] * residual[j];
            std::copy(sum.begin(), sum.end(), x + first);
          }
        else
          for (std::size_t i = 0; i < n; ++i)
            {
              double sum = 0;
              for (std::size_t j = 0; j < n; ++j)
                sum += inverse[i * n + j] *
                       (product != nullptr ? b[first + j] - product[first + j] : b[first + j]);
              x[first + i] = (product != nullptr ? x[first + i] : 0) + weight * sum;
            }
    }

    /// Gauss-Jordan, which needs no pivoting on a positive definite matrix. Zero rows stay zero.
    bool
    invert_block(Dense &block)
    {
      for (unsigned int k = 0; k < block.m(); ++k)
        if (block(k, k) > 0)
          exchange_step(block, k, k);
        else if (block(k, k) == 0)
          for (unsigned int i = 0; i < block.m(); ++i)
            block(k, i) = block(i, k) = 0;
        else
          return false;
      return true;
    }
  } // namespace

  void
  BlockSmoother::lay_out_blocks()
  {
    const FieldDoFs &field = system.field();

    DistributedVector places(system.partitioner);
    runs.clear();
    std::size_t  n_entries = 0;
    unsigned int next      = 0;
    const auto   add_block = [&](const unsigned int size) {
      if (runs.empty() || runs.back().size != size || runs.back().n_blocks == 1024)
        runs.push_back({next, size, 0, n_entries});
      ++runs.back().n_blocks;
      n_entries += std::size_t(size) * size;
      max_block_size = std::max(max_block_size, size);
      for (unsigned int k = 0; k < size; ++k)
        places.local_element(next++) = k;
    };
    for (unsigned int d = 0; d < field.mesh->dim; ++d)
      for (unsigned int entity = 0; entity < field.mesh->n_entities(d); ++entity)
        if (place_on_skeleton(field, d, entity))
          add_block(field.n_outer_dofs(d, entity));
    renew(inverses, n_entries);
    max_block_size = Utilities::MPI::max(max_block_size, field.mesh->communicator);

    places.update_ghost_values();

    renew(place, system.n_local());
    parallel_loop(system.n_local(), 0, [&](const unsigned int i, int) {
      place[i] = static_cast<std::uint16_t>(places.begin()[i]);
    });
  }

  void
  BlockSmoother::start()
  {
    lay_out_blocks();
    skew_sums.reinit(system.is_symmetric ? std::make_shared<const Partitioner>() :
                                           system.partitioner);
    diagonals.resize(max_block_size);
    for (DistributedVector &diagonal : diagonals)
      diagonal.reinit(system.partitioner);
  }

  void
  BlockSmoother::add_matrix(const unsigned int *list, const Dense &matrix)
  {
    const Partitioner &layout = *system.partitioner;
    const unsigned int n      = matrix.m();
    for (unsigned int i = 0; i < n; ++i)
      {
        const unsigned int index = list[i];
        diagonals[0].begin()[index] += matrix(i, i);
        if (is_in_large_block(index))
          continue;
        for (unsigned int j = 0; j < n && !system.is_symmetric; ++j)
          skew_sums.begin()[index] += std::abs(matrix(i, j) - matrix(j, i)) / 2;
        // A block's DoFs lie side by side in the list, in either order, unless a constraint brought
        // them there.
        for (unsigned int k = 1; k <= place[index] && k <= index; ++k)
          {
            const unsigned int other = index - k, j = i >= k && list[i - k] == other ?
                                                        i - k :
                                                      i + k < n && list[i + k] == other ?
                                                        i + k :
                                                        std::find(list, list + n, other) - list;
            if (j < n && !is_in_large_block(other) &&
                (index < system.n_owned() ||
                 layout.local_to_global(other) + k == layout.local_to_global(index)))
              diagonals[k].begin()[index] += (matrix(i, j) + matrix(j, i)) / 2;
          }
      }
  }

  void
  BlockSmoother::finish()
  {
    for (DistributedVector &diagonal : diagonals)
      diagonal.compress(VectorOperation::add);
    skew_sums.compress(VectorOperation::add);
    unit = diagonals[0].linfty_norm();
    unit = std::isnormal(unit) ? std::ldexp(1., std::ilogb(unit)) : 1;
    scales.resize(system.n_owned());
    for (unsigned int i = 0; i < scales.size(); ++i)
      {
        scales[i] = std::sqrt(static_cast<float>(std::abs(diagonals[0].begin()[i]) / unit));
        if (is_in_large_block(i))
          diagonals[0].begin()[i] = 0;
      }
    collectively(system.partitioner->get_mpi_communicator(), [&] {
      parallel_loop(runs.size(), Dense(), [&](const unsigned int r, Dense &block) {
        const unsigned int n       = runs[r].size;
        float             *inverse = inverses.data() + runs[r].first_entry;
        block.resize(n, n);
        for (unsigned int b = 0, first = runs[r].first; b < runs[r].n_blocks; ++b, first += n)
          {
            const auto invert_with = [&](const double shift) {
              for (unsigned int i = 0; i < n; ++i)
                {
                  for (unsigned int j = 0; j <= i; ++j)
                    block(i, j) = block(j, i) = diagonals[i - j].begin()[first + i];
                  block(i, i) += shift > 0 ? shift * skew_sums.begin()[first + i] : 0;
                }
              return invert_block(block);
            };
            require(invert_with(0) || (!system.is_symmetric && invert_with(2)),
                    IndefiniteMatrix::start,
                    ". ",
                    IndefiniteMatrix::advice);
            for (unsigned int i = 0; i < n; ++i)
              for (unsigned int j = 0; j < n; ++j)
                *inverse++ = static_cast<float>(unit * block.symmetric(i, j));
          }
      });
    });
    diagonals.clear();

    renew(place, 0);
    skew_sums.reinit(0);
  }

  void
  BlockSmoother::apply_blocks(double       *x,
                              const double  weight,
                              const double *b,
                              const double *product) const
  {
    constexpr std::array functions = {apply_run<0>,
                                      apply_run<1>,
                                      apply_run<2>,
                                      apply_run<3>,
                                      apply_run<4>,
                                      apply_run<5>,
                                      apply_run<6>,
                                      apply_run<7>};
    parallel_ranges(runs.size(), 8, [&](const std::size_t begin, const std::size_t end) {
      for (const Run *run = runs.data() + begin; run != runs.data() + end; ++run)
        functions[run->size < functions.size() ? run->size : 0](
          run->size,
          run->n_blocks,
          inverses.data() + run->first_entry,
          x + run->first,
          weight / unit,
          b + run->first,
          product != nullptr ? product + run->first : nullptr);
    });
  }

  void
  BlockSmoother::apply(DistributedVector       &x,
                       const double             weight,
                       const DistributedVector &b,
                       const Orientation        orientation) const
  {
    apply_blocks(x.begin(), weight, b.begin(), nullptr);
    if (large_block)
      large_block->factor->vmult_add(x.begin(), weight, b.begin(), orientation);
  }

  void
  BlockSmoother::apply_symmetric_part(DistributedVector &x, const DistributedVector &b) const
  {
    apply_blocks(x.begin(), 1, b.begin(), nullptr);
    if (large_block && system.is_symmetric)
      large_block->factor->vmult_add(x.begin(), 1, b.begin());
  }

  void
  BlockSmoother::step(DistributedVector       &x,
                      const double             weight,
                      const DistributedVector &b,
                      DistributedVector       &product,
                      const Orientation        orientation) const
  {
    apply_blocks(x.begin(), weight, b.begin(), product.begin());
    if (large_block)
      {
        product.sadd(-1., b);
        large_block->factor->vmult_add(x.begin(), weight, product.begin(), orientation);
      }
  }
} // namespace dealvem::internal
