#include "dofs/entity_dofs.h"
#include "dofs/public_numbering.h"
#include "lac/native_constraints.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// A slip wall ties all DoFs of a curved face together. Collective.
    std::size_t
    entries_that_cells_take(const DoFStorage &dofs, const AffineConstraints<double> &constraints)
    {
      std::size_t           n = 12;
      std::vector<DoFIndex> indices;
      const auto            lines = constraints.get_lines();
      if (dofs.mesh->dim == 3 && std::any_of(lines.begin(), lines.end(), [n](const auto &line) {
            return line.entries.size() > n;
          }))
        for (unsigned int cell = 0; cell < dofs.mesh->n_owned_cells; ++cell)
          if (dofs.mesh->has_shapes(cell))
            {
              get_dofs_of_cell(dofs, cell, indices);
              n = std::max(n, indices.size());
            }
      return Utilities::MPI::max(n, dofs.mesh->communicator);
    }
  } // namespace

  void
  NativeConstraints::reinit(const DoFStorage                &new_dofs,
                            const AffineConstraints<double> &constraints,
                            const WideLines                  choice)
  {
    dofs                = &new_dofs;
    original            = &constraints;
    const MPI_Comm comm = dofs->mesh->communicator;
    require_on_all_ranks(comm,
                         constraints.is_closed() || constraints.n_constraints() == 0,
                         "Call close() on the constraints before using them.");

    // Each wide line costs a cycle and a vector. Many lines of some length, as between two meshes,
    // stay in the cells.
    constexpr unsigned int max_wide_lines = 32;
    unsigned int           n_wide         = 0;
    for (max_entries = choice == WideLines::kept ? std::numeric_limits<std::size_t>::max() :
                                                   entries_that_cells_take(*dofs, constraints);
         ;
         max_entries *= 2)
      {
        n_wide = 0;
        for (const auto &line : constraints.get_lines())
          if (line.entries.size() > max_entries && line.index < dofs->owned.size() &&
              dofs->public_owned().is_element(line.index))
            ++n_wide;
        n_wide = Utilities::MPI::sum(n_wide, comm);
        if (n_wide <= max_wide_lines)
          break;
      }
    is_copy = n_wide > 0 || dofs->renumbering;
    wide.clear();
    refresh();
  }

  void
  NativeConstraints::find_wide_lines()
  {
    struct Term
    {
      DoFIndex slave, master;
      double   weight;
    };

    std::vector<DoFIndex> indices;
    std::vector<double>   weights;
    for (const auto &line : original->get_lines())
      if (line.entries.size() > max_entries && dofs->public_owned().is_element(line.index))
        {
          // A term whose master is its slave starts a line.
          indices.insert(indices.end(), {line.index, line.index});
          weights.push_back(line.inhomogeneity);
          for (const auto &[master, weight] : line.entries)
            {
              indices.insert(indices.end(), {line.index, master});
              weights.push_back(weight);
            }
        }
    make_native(*dofs, indices);
    std::vector<Term> terms;
    for (std::size_t k = 0; k < weights.size(); ++k)
      terms.push_back({indices[2 * k], indices[2 * k + 1], weights[k]});
    wide.clear();
    for (const Term &term : join_all_ranks(dofs->mesh->communicator, terms))
      if (term.master == term.slave)
        wide.push_back({term.slave, term.weight});
      else
        wide.back().entries.emplace_back(term.master, term.weight);
  }

  void
  NativeConstraints::refresh()
  {
    if (!is_copy)
      return;
    find_wide_lines();
    std::vector<DoFIndex> indices;
    for (const auto &line : original->get_lines())
      if (line.entries.size() <= max_entries)
        {
          indices.push_back(line.index);
          for (const auto &entry : line.entries)
            indices.push_back(entry.first);
        }
    require_on_all_ranks(
      dofs->mesh->communicator,
      std::all_of(indices.begin(),
                  indices.end(),
                  [&](const DoFIndex index) { return index < dofs->owned.size(); }),
      "The constraints do not belong to these DoFs. Make them anew after distribute_dofs().");
    make_native(*dofs, indices);

    reinit_constraints(copy, dofs->owned, with_indices(dofs->relevant, indices));
    auto next = indices.begin();
    for (const auto &line : original->get_lines())
      if (line.entries.size() <= max_entries)
        {
          const DoFIndex slave = *next++;
          copy.add_line(slave);
          copy.set_inhomogeneity(slave, line.inhomogeneity);
          for (const auto &entry : line.entries)
            copy.add_entry(slave, *next++, entry.second);
        }
    copy.close();
  }
} // namespace dealvem::internal
