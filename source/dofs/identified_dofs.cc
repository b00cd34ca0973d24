#include <set>

#include "base/disjoint_sets.h"
#include "dofs/identified_dofs.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// x = Σ weight master + inhomogeneity.
    struct Line
    {
      std::vector<std::pair<DoFIndex, double>> entries;
      double                                   inhomogeneity = 0;
    };

    template <typename AnyLine>
    bool
    is_identity(const AnyLine &line)
    {
      return line.entries.size() == 1 && line.entries[0].second == 1 && line.inhomogeneity == 0;
    }

    /// The lines that any rank has for the @p dofs, and for all DoFs that those lines refer to.
    std::map<DoFIndex, Line>
    gather_lines(const MPI_Comm                   comm,
                 std::set<DoFIndex>               dofs,
                 const AffineConstraints<double> &constraints)
    {
      struct Term
      {
        DoFIndex     dof, master;
        double       weight;
        unsigned int rank;
      };

      std::map<DoFIndex, Line> lines;
      while (!dofs.empty())
        {
          // A term with no master is the inhomogeneity, and starts a line.
          std::vector<Term>  terms;
          const unsigned int rank = this_rank(comm);
          for (const DoFIndex dof : dofs)
            if (constraints.can_store_line(dof) && constraints.is_constrained(dof))
              {
                terms.push_back(
                  {dof, numbers::invalid_dof_index, constraints.get_inhomogeneity(dof), rank});
                for (const auto &[master, weight] : *constraints.get_constraint_entries(dof))
                  terms.push_back({dof, master, weight, rank});
              }
          dofs.clear();
          std::map<DoFIndex, unsigned int> senders;
          for (const Term &term : join_all_ranks(comm, terms))
            if (senders.emplace(term.dof, term.rank).first->second == term.rank)
              {
                Line &line = lines[term.dof];
                if (term.master == numbers::invalid_dof_index)
                  line.inhomogeneity = term.weight;
                else
                  {
                    line.entries.emplace_back(term.master, term.weight);
                    dofs.insert(term.master);
                  }
              }
          for (const auto &known : lines)
            dofs.erase(known.first);
        }
      return lines;
    }

    /// The DoFs of @p relevant, those that @p constraints has lines or entries for, and all that
    /// they depend on.
    std::set<DoFIndex>
    needed_here(const IndexSet                  &relevant,
                const AffineConstraints<double> &constraints,
                const std::map<DoFIndex, Line>  &lines)
    {
      std::vector<DoFIndex> pending;
      for (const auto &entry : lines)
        if (relevant.is_element(entry.first))
          pending.push_back(entry.first);
      for (const auto &line : constraints.get_lines())
        for (const auto &entry : line.entries)
          pending.push_back(entry.first);
      std::set<DoFIndex> needed;
      while (!pending.empty())
        {
          const DoFIndex dof = pending.back();
          pending.pop_back();
          if (const auto line = lines.find(dof); needed.insert(dof).second && line != lines.end())
            for (const auto &entry : line->second.entries)
              pending.push_back(entry.first);
        }
      return needed;
    }

    /// Gaussian elimination: solve each relation for one of its free DoFs. One that has none
    /// follows from the others, or meets Dirichlet values, which then count.
    void
    add_relations(const std::vector<DoFRelation> &relations,
                  const double                    least_pivot,
                  std::map<DoFIndex, Line>       &lines)
    {
      for (const DoFRelation &relation : relations)
        {
          std::map<DoFIndex, double> weights;
          double                     constant = 0;
          const auto                 expand   = [&](DoFRelation pending) {
            while (!pending.empty())
              {
                const auto [dof, weight] = pending.back();
                pending.pop_back();
                const auto line = lines.find(dof);
                if (line == lines.end())
                  {
                    weights[dof] += weight;
                    continue;
                  }
                constant += weight * line->second.inhomogeneity;
                for (const auto &[master, factor] : line->second.entries)
                  pending.emplace_back(master, weight * factor);
              }
          };
          expand({relation[0]});
          const std::map<DoFIndex, double> of_first = weights;
          expand({relation.begin() + 1, relation.end()});
          std::pair<DoFIndex, double> pivot = {0, 0};
          const auto                  merit = [&](const auto &entry) {
            const double size = std::abs(entry.second);
            return of_first.count(entry.first) > 0 && size >= least_pivot ? 4 * size : size;
          };
          for (const auto &entry : weights)
            if (merit(entry) > merit(pivot))
              pivot = entry;
          if (std::abs(pivot.second) < least_pivot)
            continue;
          Line &line = lines[pivot.first] = {{}, -constant / pivot.second};
          for (const auto &[dof, weight] : weights)
            if (dof != pivot.first && std::abs(weight) > 1e-13)
              line.entries.emplace_back(dof, -weight / pivot.second);
        }
    }
  } // namespace

  void
  identify_dofs(const DoFStorage               &dofs,
                const std::vector<DoFPair>     &pairs,
                const std::vector<DoFRelation> &relations,
                AffineConstraints<double>      &constraints,
                const double                    least_pivot)
  {
    std::set<DoFIndex> members;
    for (const auto &[first, second] : pairs)
      members.insert({first, second});
    for (const DoFRelation &relation : relations)
      for (const auto &entry : relation)
        members.insert(entry.first);
    std::map<DoFIndex, Line> lines = gather_lines(dofs.mesh->communicator, members, constraints);
    std::vector<DoFPair>     equal = pairs;
    for (const auto &[dof, line] : lines)
      if (is_identity(line))
        equal.emplace_back(dof, line.entries[0].first);
    const std::map<DoFIndex, DoFIndex> classes = lowest_linked(equal);

    // A class follows a member that has a value or another rule, and else its lowest free member.
    std::map<DoFIndex, DoFIndex> leaders;
    for (const auto &[dof, lowest] : classes)
      if (lines.count(dof) > 0 && !is_identity(lines[dof]))
        leaders.emplace(lowest, dof);
    for (const auto &[dof, lowest] : classes)
      if (lines.count(dof) == 0)
        leaders.emplace(lowest, dof);
    for (const auto &[dof, lowest] : classes)
      if (lines.count(dof) == 0 && leaders.at(lowest) != dof)
        {
          Line &line = lines[dof];
          if (const auto rule = lines.find(leaders.at(lowest));
              rule != lines.end() && rule->second.entries.empty())
            line.inhomogeneity = rule->second.inhomogeneity;
          else
            {
              line.entries = {{leaders.at(lowest), 1.}};
              dofs.periodic_ties.emplace(dof, leaders.at(lowest));
            }
        }

    add_relations(relations, least_pivot, lines);

    // Merging adds the masters on far ranks to the lines that the constraints can store.
    const IndexSet           &relevant = dofs.public_relevant();
    const std::set<DoFIndex>  needed   = needed_here(relevant, constraints, lines);
    AffineConstraints<double> added;
    reinit_constraints(
      added, dofs.public_owned(), with_indices(relevant, {needed.begin(), needed.end()}));
    for (const auto &[dof, line] : lines)
      if (needed.count(dof) > 0)
        {
          added.add_line(dof);
          added.set_inhomogeneity(dof, line.inhomogeneity);
          for (const auto &[master, weight] : line.entries)
            added.add_entry(dof, master, weight);
        }
    constraints.merge(added, AffineConstraints<double>::left_object_wins, true);
  }

  void
  fix_dofs(const DoFStorage                 &dofs,
           const std::map<DoFIndex, double> &values,
           AffineConstraints<double>        &constraints)
  {
    const MPI_Comm               comm = dofs.mesh->communicator;
    std::map<DoFIndex, DoFIndex> masters;
    for (const auto &line : constraints.get_lines())
      if (is_identity(line) && dofs.periodic_ties.count({line.index, line.entries[0].first}) > 0)
        masters[line.index] = line.entries[0].first;
    std::set<DoFIndex> own_masters;
    for (const auto &entry : masters)
      own_masters.insert(entry.second);
    const std::set<DoFIndex> all_masters = unite_all_ranks(comm, own_masters);

    // All ranks must give a master the same value, so they all take the first that any has.
    std::vector<std::pair<DoFIndex, double>> for_masters, for_others;
    for (const auto &[dof, value] : values)
      {
        DoFIndex last = dof;
        for (std::size_t step = 0; step < masters.size() && masters.count(last) > 0; ++step)
          last = masters[last];
        (all_masters.count(last) > 0 ? for_masters : for_others).emplace_back(last, value);
      }
    for (const auto &list : {join_all_ranks(comm, for_masters), for_others})
      for (const auto &[dof, value] : list)
        if (constraints.can_store_line(dof) && !constraints.is_constrained(dof))
          {
            constraints.add_line(dof);
            constraints.set_inhomogeneity(dof, value);
          }
  }
} // namespace dealvem::internal
