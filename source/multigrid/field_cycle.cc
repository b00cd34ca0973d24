#include "multigrid/field_cycle.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  std::vector<DoFIndex>
  FieldCycle::restrict_constraints()
  {
    const DoFStorage &dofs   = *whole.dofs().fields[field].dofs;
    const auto        locate = [&](const DoFIndex dof) {
      return fields.locate(whole.number_on_skeleton(dof));
    };
    std::vector<DoFIndex> involved, ghosts;
    collectively(dofs.mesh->communicator, [&] {
      for (const auto &line : whole.constraints->get_lines())
        {
          for (const auto &entry : line.entries)
            {
              require(locate(entry.first).first == locate(line.index).first,
                      "A constraint ties two fields of the system together, which the "
                      "preconditioner cannot take.");
              if (locate(line.index).first == field)
                involved.push_back(locate(entry.first).second);
            }
          if (locate(line.index).first == field)
            involved.push_back(locate(line.index).second);
        }
    });
    reinit_constraints(constraints, dofs.owned, with_indices(dofs.relevant, involved));
    for (const auto &line : whole.constraints->get_lines())
      if (const auto [own, slave] = locate(line.index); own == field)
        {
          constraints.add_line(slave);
          for (const auto &[master, weight] : line.entries)
            constraints.add_entry(slave, locate(master).second, weight);
        }
    constraints.close();
    for (const DoFIndex number : whole.partitioner->ghost_indices())
      if (const auto [own, dof] = fields.locate(number); own == field)
        ghosts.push_back(dof);
    return ghosts;
  }

  void
  FieldCycle::lay_out_rest()
  {
    places.resize(whole.n_local());
    for (unsigned int i = 0; i < places.size(); ++i)
      {
        const auto [own, dof] = fields.locate(whole.partitioner->local_to_global(i));
        places[i]             = own == field ? block.local_index(dof) : invalid_index;
      }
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
    to.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
      Dense own;
      for (const unsigned int *cell = begin; cell != end; ++cell)
        {
          from.load_part(*cell, places, own);
          double asymmetry = 0, size = 0;
          if (from.has_skew_part())
            for (unsigned int i = 0; i < own.m(); ++i)
              for (unsigned int j = 0; j <= i; ++j)
                {
                  asymmetry += std::abs(own(i, j) - own(j, i));
                  size += std::abs(own(i, j));
                }
          if (&to == &block.cells && asymmetry > 0)
            convection[*cell] = asymmetry / size;
          if (asymmetry <= 1e-10 * size)
            to.store(*cell, own);
          else
            to.store_nonsymmetric(*cell, own);
        }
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
    parallel_copy(residual + fields.starts[field], block.n_owned(), multigrid->input().begin());
    parallel_copy(multigrid->cycle(orientation).begin(), block.n_owned(), x + fields.starts[field]);
  }
} // namespace dealvem::internal
