#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/dofs/dof_tools.h>

#include "base/instantiation.h"
#include "dofs/dof_access.h"
#include "dofs/entity_dofs.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The block of each owned DoF, in ascending order of their numbers.
    template <int dim>
    std::vector<unsigned int>
    blocks_of_dofs(const PolygonalDoFHandler<dim>  &dof_handler,
                   const std::vector<unsigned int> &blocks)
    {
      const DoFStorage &dofs = DoFAccess::storage(dof_handler);
      require(blocks.empty() || blocks.size() == dofs.n_components(),
              "There are blocks for ",
              blocks.size(),
              " components, but the element has ",
              dofs.n_components(),
              '.');
      const std::vector<unsigned int> components = components_of_owned_dofs(dofs);
      std::vector<unsigned int>       result(components.size());
      for (unsigned int i = 0; i < result.size(); ++i)
        {
          const unsigned int component = components[i];
          result[dofs.renumbering ? dofs.renumbering->places[i] : i] =
            blocks.empty() ? component : blocks[component];
        }
      return result;
    }

    unsigned int
    n_blocks_of(const std::vector<unsigned int> &blocks, const unsigned int n_components)
    {
      return blocks.empty() ? n_components : *std::max_element(blocks.begin(), blocks.end()) + 1;
    }
  } // namespace

  template <int dim>
  void
  PolygonalDoFRenumbering::Cuthill_McKee(PolygonalDoFHandler<dim> &dof_handler,
                                         const bool                reversed_numbering)
  {
    const IndexSet        &owned = dof_handler.locally_owned_dofs();
    DynamicSparsityPattern couplings(owned.n_elements());
    std::vector<DoFIndex>  indices, places;
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        cell->get_dof_indices(indices);
        places.clear();
        for (const DoFIndex index : indices)
          if (owned.is_element(index))
            places.push_back(owned.index_within_set(index));
        std::sort(places.begin(), places.end());
        for (const DoFIndex row : places)
          couplings.add_entries(row, places.begin(), places.end(), true);
      }
    std::vector<DoFIndex> numbers(owned.n_elements());
    if (!numbers.empty())
      SparsityTools::reorder_Cuthill_McKee(couplings, numbers);
    for (DoFIndex &number : numbers)
      number = owned.nth_index_in_set(reversed_numbering ? numbers.size() - 1 - number : number);
    dof_handler.renumber_dofs(numbers);
  }

  template <int dim>
  void
  PolygonalDoFRenumbering::component_wise(PolygonalDoFHandler<dim>        &dof_handler,
                                          const std::vector<unsigned int> &blocks)
  {
    const MPI_Comm                  comm    = dof_handler.get_communicator();
    const std::vector<unsigned int> of_dofs = blocks_of_dofs(dof_handler, blocks);
    std::vector<DoFIndex>           next, numbers;
    for (DoFIndex block = 0, first = 0;
         block < n_blocks_of(blocks, dof_handler.get_fe().n_components());
         ++block)
      {
        const DoFIndex n = std::count(of_dofs.begin(), of_dofs.end(), block);
        next.push_back(first + sum_below(comm, n));
        first += Utilities::MPI::sum(n, comm);
      }
    numbers.reserve(of_dofs.size());
    for (const unsigned int block : of_dofs)
      numbers.push_back(next[block]++);
    dof_handler.renumber_dofs(numbers);
  }

  template <int dim>
  std::vector<DoFIndex>
  PolygonalDoFTools::count_dofs_per_fe_block(const PolygonalDoFHandler<dim>  &dof_handler,
                                             const std::vector<unsigned int> &targets)
  {
    const FE_VEM<dim>        &fe     = dof_handler.get_fe();
    std::vector<unsigned int> blocks = targets;
    if (targets.empty() || targets.size() == fe.n_blocks())
      {
        blocks.resize(fe.n_components());
        for (unsigned int c = 0; c < blocks.size(); ++c)
          blocks[c] = targets.empty() ? fe.component_to_block_index(c) :
                                        targets[fe.component_to_block_index(c)];
      }
    std::vector<DoFIndex> counts(n_blocks_of(blocks, dof_handler.get_fe().n_components()));
    for (const unsigned int block : blocks_of_dofs(dof_handler, blocks))
      ++counts[block];
    Utilities::MPI::sum(counts, dof_handler.get_communicator(), counts);
    return counts;
  }

  DEALVEM_INSTANTIATE(PolygonalDoFRenumbering::Cuthill_McKee);
  DEALVEM_INSTANTIATE(PolygonalDoFRenumbering::component_wise);
  DEALVEM_INSTANTIATE(PolygonalDoFTools::count_dofs_per_fe_block);
} // namespace dealvem
