#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "base/errors.h"
#include "grid/cells/curved_cells.h"
#include "grid/generators/agglomeration.h"

namespace dealvem::internal
{
  namespace
  {
    std::nullopt_t
    refuse(std::string &defect, const char *reason)
    {
      defect = reason;
      return std::nullopt;
    }
  } // namespace

  template <int dim>
  Agglomerator<dim>::Agglomerator(const CellComplex<dim> &cells)
    : cells(cells)
    , marks(cells.n_cells())
  {}

  template <int dim>
  void
  Agglomerator<dim>::mark(const std::vector<unsigned int> &members)
  {
    ++current_mark;
    for (const unsigned int cell : members)
      marks[cell] = current_mark;
  }

  template <int dim>
  std::vector<unsigned int>
  Agglomerator<dim>::grow(const std::vector<unsigned int> &members, const std::size_t limit)
  {
    mark(members);
    std::vector<unsigned int> grown = {members[0]};
    marks[members[0]]               = 0;
    for (std::size_t i = 0; i < grown.size(); ++i)
      for (unsigned int k = cells.offsets[grown[i]];
           k < cells.offsets[grown[i] + 1] && grown.size() < limit;
           ++k)
        if (const unsigned int other = cells.neighbor(grown[i], k);
            is_marked(other) && cells.material_ids[other] == cells.material_ids[grown[0]])
          {
            marks[other] = 0;
            grown.push_back(other);
          }
    return grown;
  }

  template <int dim>
  std::optional<CellRecord<dim>>
  Agglomerator<dim>::outline(const std::vector<unsigned int> &members, std::string &defect)
  {
    for (const unsigned int cell : members)
      if (cells.material_ids[cell] != cells.material_ids[members[0]])
        return refuse(defect, "mixes material ids");
    if (grow(members, members.size()).size() < members.size())
      return refuse(defect, "is disconnected");

    std::optional<CellRecord<dim>> record = join_cells(cells, members, defect);
    if constexpr (dim == 2)
      if (record && members.size() > 1 &&
          find_self_intersection(curved_polygon_of(record->corners)))
        return refuse(defect, "wraps around a slit");
    return record;
  }

  template <int dim>
  std::vector<std::vector<unsigned int>>
  Agglomerator<dim>::split(const std::vector<unsigned int> &members)
  {
    std::vector<std::vector<unsigned int>> groups, pending = {members};
    while (!pending.empty())
      {
        std::vector<unsigned int> group = std::move(pending.back());
        pending.pop_back();
        if (std::string defect; outline(group, defect))
          {
            groups.push_back(std::move(group));
            continue;
          }
        // Take off a connected component, or else the nearer half.
        std::vector<unsigned int> part = grow(group, group.size());
        if (part.size() == group.size())
          part.resize(group.size() / 2);
        mark(part);
        group.erase(std::remove_if(group.begin(),
                                   group.end(),
                                   [&](const unsigned int cell) { return is_marked(cell); }),
                    group.end());
        pending.push_back(std::move(group));
        pending.push_back(std::move(part));
      }
    return groups;
  }

  template <int dim>
  std::vector<unsigned int>
  Agglomerator<dim>::partition(const unsigned int n_parts) const
  {
    std::vector<unsigned int> labels(cells.n_cells());
    if (n_parts >= cells.n_cells())
      {
        std::iota(labels.begin(), labels.end(), 0);
        return labels;
      }
    dealii::DynamicSparsityPattern pairs(cells.n_cells());
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        if (cells.neighbor(cell, k) != invalid_index)
          pairs.add(cell, cells.neighbor(cell, k));
    dealii::SparsityPattern graph;
    graph.copy_from(pairs);
    dealii::SparsityTools::partition(graph, n_parts, labels);
    return labels;
  }

  template class Agglomerator<2>;
  template class Agglomerator<3>;
} // namespace dealvem::internal
