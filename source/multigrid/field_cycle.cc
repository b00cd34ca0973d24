#include "multigrid/field_cycle.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  FieldCycle::FieldCycle(const SkeletonSystem &whole,
                         const unsigned int    field,
                         const PMGOptions     &options)
    : whole(whole)
    , field(field)
  {
    block.reinit_as_block(whole, field);
    places = block.local_indices_of(whole);
    multigrid.emplace(block, options, whole.has_multipliers ? &convection : nullptr);
  }

  void
  FieldCycle::lay_out_rest()
  {
    IndexLists                lists = whole.rest.indices().part(places);
    std::vector<unsigned int> order(lists.n_lists());
    std::iota(order.begin(), order.end(), 0);
    block.rest.reinit(std::move(lists), order, block.n_local());
  }

  // A cell lists the field's DoFs in the same order in both. With -Bᵀ for G, the block is symmetric
  // although the whole is not.
  void
  FieldCycle::copy_block(const CellMatrices &from, CellMatrices &to)
  {
    to.store_parts(from, places, [&](const unsigned int cell, const Dense &own) {
      double asymmetry = 0, size = 0;
      for (unsigned int i = 0; i < own.m(); ++i)
        for (unsigned int j = 0; j <= i; ++j)
          {
            asymmetry += std::abs(own(i, j) - own(j, i));
            size += std::abs(own(i, j));
          }
      if (&to == &block.cells && asymmetry > 0)
        convection[cell] = asymmetry / size;
      return asymmetry <= 1e-10 * size;
    });
  }

  void
  FieldCycle::update()
  {
    block.start_elimination();
    block.contrasts     = whole.contrasts;
    block.aspect_ratios = whole.aspect_ratios;
    convection.assign(block.contrasts.size(), 0.);
    lay_out_rest();
    copy_block(whole.cells, block.cells);
    copy_block(whole.rest, block.rest);
    block.finish_elimination();
    multigrid->update();
  }

  void
  FieldCycle::apply(double *x, const double *residual, const Orientation orientation)
  {
    const DoFIndex first = block.field().own().first - whole.dofs().own().first;
    parallel_copy(residual + first, block.n_owned(), multigrid->input().begin());
    parallel_copy(multigrid->cycle(orientation).begin(), block.n_owned(), x + first);
  }
} // namespace dealvem::internal
