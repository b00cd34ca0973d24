#include <boost/algorithm/string/join.hpp>

#include "app/input/boundary_conditions.h"
#include "app/input/boundary_ids.h"
#include "app/input/exact_boundaries.h"
#include "app/input/file_periods.h"
#include "base/function_values.h"
#include "grid/id_names.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    void
    refuse_second_entry(const bool is_first, const std::string &flag, const std::string &entry)
    {
      require(is_first, "--", flag, " has a second entry for the same boundary: '", entry, "'.");
    }

    std::string
    sum_of(const std::vector<std::string> &terms)
    {
      return terms.size() == 1 ? terms[0] : '(' + boost::algorithm::join(terms, ") + (") + ')';
    }

    template <int dim>
    void
    replace_face_ids(PolygonalTriangulation<dim>                            &mesh,
                     const std::map<types::boundary_id, types::boundary_id> &on_boundary,
                     const std::set<types::boundary_id>                     &freed_inside)
    {
      if (on_boundary.empty() && freed_inside.empty())
        return;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if (freed_inside.count(face->interface_id()) > 0)
            face->set_interface_id(0);
          else if (const auto found = on_boundary.find(face->boundary_id());
                   found != on_boundary.end())
            face->set_boundary_id(found->second);
    }
  } // namespace

  template <int dim>
  BoundaryConditions<dim>::BoundaryConditions(const Settings                    &settings,
                                              const Job                         &job,
                                              const PolygonalTriangulation<dim> &mesh,
                                              Expressions<dim>                  &expressions)
    : expressions(expressions)
    , names(mesh.get_id_names())
    , n_components(job.equation == Equation::diffusion ? 1 : dim)
  {
    BoundaryLists lists =
      merge_lists(settings.file_lists, settings.flag_lists, [&](const std::string &word) {
        return names.boundaries.count(word) > 0 ? concat(names.boundaries.at(word)) : word;
      });
    for (const Kind kind :
         {Kind::dirichlet, Kind::neumann, Kind::robin, Kind::traction, Kind::pressure, Kind::slip})
      read_conditions(lists[flag_of(kind)], kind, mesh);
    bool takes_periods_of_file = true;
    for (const auto &[ids, direction] : lists["periodic"])
      {
        if (ids.empty())
          {
            takes_periods_of_file = false;
            continue;
          }
        require(dim == 3 || direction != "z",
                "--periodic has the direction z, but the mesh is plane.");
        const std::array sides = {boundary_id_of(ids[0], "periodic", mesh),
                                  boundary_id_of(ids[1], "periodic", mesh)};
        require(sides[0] != sides[1],
                "--periodic needs two different boundary ids, but has ",
                ids[0],
                " twice.");
        periodic.push_back({sides[0],
                            sides[1],
                            direction.empty() ? PeriodicBoundaries::any_direction :
                                                static_cast<unsigned int>(direction[0] - 'x')});
        for (const unsigned int k : {0, 1})
          add_condition(sides[k], {Kind::periodic, name_of(sides[1 - k])});
      }
    if (lists.count("robin-coefficient") == 0)
      other_robin_coefficient = settings.text("robin-coefficient");
    for (const auto &[ids, expression] : lists["robin-coefficient"])
      {
        expressions.scalar(expression, "robin-coefficient");
        refuse_second_entry(!ids.empty() || !std::exchange(other_robin_coefficient, expression),
                            "robin-coefficient",
                            expression);
        for (const std::string &word : ids)
          refuse_second_entry(
            robin_coefficients.emplace(boundary_id_of(word, "robin-coefficient", mesh), expression)
              .second,
            "robin-coefficient",
            concat(word, ": ", expression));
      }

    const bool has_exact = settings.has("exact") && (job.analysis == Analysis::steady ||
                                                     job.analysis == Analysis::transient);
    if (has_exact && n_components == 1 && !names.symmetry_planes.empty())
      drop_broken_symmetries(*expressions.scalar(settings.text("exact"), "exact"), mesh, names);
    if ((has_exact && n_components > 1) || job.analysis == Analysis::effective_tensor)
      names.symmetry_planes.clear();

    is_otherwise_listed = otherwise.has_value();
    if (!otherwise && (has_exact || by_group.empty()) && job.analysis != Analysis::effective_tensor)
      {
        otherwise = {Kind::dirichlet, has_exact ? settings.text("exact") : "0"};
        if (!has_exact && job.equation == Equation::elasticity)
          warnings.emplace_back("No boundary condition is given, so the whole boundary is clamped. "
                                "For a free body, write --traction 0.");
      }
    if (takes_periods_of_file)
      add_periods_of_file(settings, job, mesh);
  }

  template <int dim>
  bool
  BoundaryConditions<dim>::fixes_all(const Condition &condition) const
  {
    if (condition.kind != Kind::dirichlet)
      return condition.kind == Kind::periodic;
    const std::vector<std::string> parts =
      texts_of_components(condition.text, "dirichlet", n_components);
    return std::count(parts.begin(), parts.end(), "*") == 0;
  }

  template <int dim>
  void
  BoundaryConditions<dim>::add_condition(const Id group, const Condition &condition)
  {
    for (auto [other, end] = by_group.equal_range(group); other != end; ++other)
      {
        refuse_second_entry(
          other->second.kind != condition.kind || condition.kind == Kind::periodic,
          flag_of(condition.kind),
          concat(name_of(group), condition.kind == Kind::slip ? "" : ": ", condition.text));
        require(n_components > 1 && !fixes_all(condition) && !fixes_all(other->second) &&
                  std::min(condition.kind, other->second.kind) != Kind::pressure,
                "The boundary id ",
                group,
                " has more than one condition.");
      }
    by_group.emplace(group, condition);
  }

  template <int dim>
  void
  BoundaryConditions<dim>::add_periods_of_file(const Settings                    &settings,
                                               const Job                         &job,
                                               const PolygonalTriangulation<dim> &mesh)
  {
    if (names.periodic_boundaries.empty())
      return;
    std::set<Id> named;
    for (const auto &entry : by_group)
      named.insert(entry.first);
    // A mesher's links may only have served to make the mesh symmetric.
    const bool needs_a_boundary =
      is_otherwise_listed || (named.empty() && !settings.has("exact") && !settings.has("rhs") &&
                              (job.analysis == Analysis::steady));
    for (const PeriodicBoundaries &pair :
         periods_of_file(mesh,
                         named,
                         settings.has("exact") && n_components == 1 ?
                           expressions.scalar(settings.text("exact"), "exact") :
                           nullptr,
                         needs_a_boundary))
      {
        periodic.push_back(pair);
        for (const auto &[side, other] :
             {std::pair(pair.first, pair.second), {pair.second, pair.first}})
          if (by_group.count(side) == 0)
            add_condition(side, {Kind::periodic, name_of(other)});
      }
  }

  template <int dim>
  void
  BoundaryConditions<dim>::read_conditions(const std::vector<ListItem>       &items,
                                           const Kind                         kind,
                                           const PolygonalTriangulation<dim> &mesh)
  {
    const std::string flag = flag_of(kind);
    for (const auto &[ids, expression] : items)
      {
        if (kind == Kind::pressure)
          expressions.scalar(expression, flag);
        else if (kind != Kind::slip)
          expressions.components(
            expression, flag, n_components, kind == Kind::dirichlet || kind == Kind::traction);
        if (ids.empty())
          {
            refuse_second_entry(!otherwise || otherwise->kind != kind, flag, expression);
            require(!otherwise,
                    "Only one of --dirichlet, ",
                    n_components == 1 ? "--neumann and --robin" : "--traction and --pressure",
                    " can serve all other boundary ids. Write 'ID: EXPR' in the others.");
            otherwise = {kind, expression};
          }
        for (const std::string &word : ids)
          add_condition(boundary_id_of(word, flag, mesh), {kind, expression});
      }
  }

  template <int dim>
  void
  BoundaryConditions<dim>::check_ids(const std::set<Id> &boundary_groups,
                                     const std::set<Id> &inner_groups)
  {
    const auto is_present = [&](const Id id) {
      return boundary_groups.count(id) + inner_groups.count(id) > 0;
    };
    const auto is_zero = [&](const std::string &text) {
      const auto parts = expressions.components(text, "neumann", n_components, true);
      return std::all_of(parts.begin(), parts.end(), [](const Function<dim> *part) {
        return constant_value(part, 0) == 0.;
      });
    };
    bool has_robin = otherwise && otherwise->kind == Kind::robin;
    for (const auto &[id, condition] : by_group)
      {
        constexpr std::array kinds = {
          "periodic", "Dirichlet", "Neumann", "Robin", "traction", "pressure", "slip"};
        const char *const kind = kinds[static_cast<unsigned int>(condition.kind)];
        require(is_present(id),
                "There is a ",
                kind,
                " condition for the boundary id ",
                id,
                ", but no face has that id.");
        require(inner_groups.count(id) == 0 || condition.kind < Kind::neumann ||
                  condition.kind > Kind::traction || !is_zero(condition.text) ||
                  (condition.kind == Kind::robin && !is_zero(robin_coefficient_of(id))),
                "The ",
                kind,
                " condition for ",
                label_of(names.boundaries, id),
                " is 0 on inner ",
                dim == 2 ? "edges" : "faces",
                ", where it would do nothing: the cells on both sides stay joined. To insulate "
                "them from each other, add --wall '",
                name_of(id),
                "'. If they are to stay joined, leave the condition out.");
        has_robin = has_robin || condition.kind == Kind::robin;
      }
    for (const auto &entry : robin_coefficients)
      {
        require(is_present(entry.first),
                "There is a Robin coefficient for the boundary id ",
                entry.first,
                ", but no face has that id.");
        const auto own = by_group.find(entry.first);
        if (has_robin && !(own != by_group.end() ? own->second.kind == Kind::robin :
                                                   otherwise && otherwise->kind == Kind::robin))
          warnings.push_back(concat("--robin-coefficient is not used for the id ",
                                    entry.first,
                                    ", which has no Robin condition."));
      }
  }

  // Of two values, the one for a part of the other's group is the exception that was meant.
  template <int dim>
  auto
  BoundaryConditions<dim>::innermost(const Groups &groups, const std::vector<Id> &all_ids) const
    -> Id
  {
    const auto lies_within = [&](const Id part, const Id whole) {
      return std::all_of(all_ids.begin(), all_ids.end(), [&](const Id id) {
        const Groups own = groups_of(names.combined_boundaries, id);
        return std::count(own.begin(), own.end(), part) <=
               std::count(own.begin(), own.end(), whole);
      });
    };
    for (const Id group : groups)
      if (std::all_of(groups.begin(), groups.end(), [&](const Id other) {
            return by_group.find(other)->second.text == by_group.find(group)->second.text ||
                   (lies_within(group, other) && !lies_within(other, group));
          }))
        return group;
    std::vector<std::string> labels;
    for (const Id group : groups)
      labels.push_back(label_of(names.boundaries, group));
    fail("The groups ",
         boost::algorithm::join(labels, " and "),
         " share ",
         dim == 2 ? "edges" : "faces",
         ", and --dirichlet gives them different values. Give them one expression, which may vary "
         "with the place.");
  }

  template <int dim>
  auto
  BoundaryConditions<dim>::deciding_conditions(const Id id, const std::vector<Id> &all_ids)
    -> Conditions
  {
    std::map<Kind, Groups> fixing;
    Conditions             named;
    for (const Id group : groups_of(names.combined_boundaries, id))
      for (auto [entry, end] = by_group.equal_range(group); entry != end; ++entry)
        if (fixes_all(named.emplace_back(*entry).second))
          fixing[entry->second.kind].push_back(group);
    if (named.size() <= 1 || fixing.empty())
      return named;

    const auto &[kind, candidates] = *fixing.begin();
    const Id winner = kind == Kind::periodic ? candidates[0] : innermost(candidates, all_ids);
    const Condition &winning = by_group.find(winner)->second;
    for (const auto &[group, condition] : named)
      if (condition.kind != kind || condition.text != winning.text)
        warnings.push_back(concat("The groups ",
                                  label_of(names.boundaries, winner),
                                  " and ",
                                  label_of(names.boundaries, group),
                                  " share ",
                                  dim == 2 ? "edges" : "faces",
                                  ". The condition of the first fixes the solution there, so that "
                                  "of the second is not used."));
    return {{winner, winning}};
  }

  template <int dim>
  auto
  BoundaryConditions<dim>::default_for(const Id id) const -> std::optional<Condition>
  {
    for (const Id group : groups_of(names.combined_boundaries, id))
      if (names.symmetry_planes.count(group) > 0)
        return n_components > 1 ? std::optional(Condition{Kind::slip, ""}) : std::nullopt;
    return otherwise;
  }

  template <int dim>
  std::string
  BoundaryConditions<dim>::robin_coefficient_of(const Id group) const
  {
    for (const Id own : groups_of(names.combined_boundaries, group))
      if (const auto found = robin_coefficients.find(own); found != robin_coefficients.end())
        return found->second;
    if (!other_robin_coefficient)
      fail("--robin-coefficient has no entry for the boundary id ",
           groups_of(names.combined_boundaries, group)[0],
           '.');
    return *other_robin_coefficient;
  }

  template <int dim>
  void
  BoundaryConditions<dim>::join_conditions(const Id id, const Conditions &conditions)
  {
    FaceCondition<dim>                       &joined = by_id[id];
    std::array<std::vector<std::string>, dim> values, loads;
    std::vector<std::string>                  coefficients, pressures;
    for (const auto &[group, condition] : conditions)
      if (condition.kind == Kind::slip)
        joined.slips = true;
      else if (condition.kind == Kind::pressure)
        pressures.push_back(condition.text);
      else
        {
          const std::vector<std::string> parts =
            texts_of_components(condition.text, flag_of(condition.kind), n_components);
          for (unsigned int c = 0; c < n_components; ++c)
            if (parts[c] != "*")
              (condition.kind == Kind::dirichlet ? values : loads)[c].push_back(parts[c]);
          if (condition.kind == Kind::robin)
            coefficients.push_back(robin_coefficient_of(group));
        }

    const auto sum = [&](const std::vector<std::string> &terms, const char *flag) {
      return terms.empty() ? nullptr : expressions.scalar(sum_of(terms), flag);
    };
    joined.robin_coefficient = sum(coefficients, "robin-coefficient");
    joined.pressure          = sum(pressures, "pressure");
    for (unsigned int c = 0; c < n_components; ++c)
      {
        joined.loads[c] = sum(loads[c],
                              n_components > 1     ? "traction" :
                              coefficients.empty() ? "neumann" :
                                                     "robin");
        if (values[c].empty())
          continue;
        require(std::set(values[c].begin(), values[c].end()).size() == 1,
                "The group ",
                label_of(names.boundaries, conditions[0].first),
                " shares faces with another, and --dirichlet gives their component ",
                "xyz"[c],
                " different values. Give them one expression, which may vary with the place.");
        joined.values[c] = expressions.scalar(values[c][0], "dirichlet");
        if (constant_value(std::exchange(joined.loads[c], nullptr), 0) != 0.)
          warnings.push_back(concat("The component ",
                                    "xyz"[c],
                                    " of the traction on ",
                                    label_of(names.boundaries, conditions[0].first),
                                    " is not used where --dirichlet holds that component."));
      }
  }

  template <int dim>
  std::string
  BoundaryConditions<dim>::name_of(const Id group) const
  {
    for (const auto &[name, id] : names.boundaries)
      if (id == group)
        return name;
    return concat(group);
  }

  template <int dim>
  std::string
  BoundaryConditions<dim>::describe(const Id group, const Condition &condition) const
  {
    return concat(flag_of(condition.kind),
                  condition.kind == Kind::periodic ? " with " :
                  condition.kind == Kind::slip     ? "" :
                                                     " ",
                  condition.text,
                  condition.kind == Kind::robin ? ", coefficient " + robin_coefficient_of(group) :
                                                  "");
  }

  template <int dim>
  void
  BoundaryConditions<dim>::apply(PolygonalTriangulation<dim> &mesh)
  {
    const std::vector<Id> boundary_ids  = mesh.get_boundary_ids(),
                          interface_ids = mesh.get_interface_ids();
    check_ids(groups_among(names, boundary_ids), groups_among(names, interface_ids));
    std::vector<Id> all_ids;
    std::set_union(boundary_ids.begin(),
                   boundary_ids.end(),
                   interface_ids.begin(),
                   interface_ids.end(),
                   std::back_inserter(all_ids));

    std::map<Id, std::set<std::string>> outcomes;
    std::map<Id, Id>                    periodic_ids;
    std::set<Id>                        unused_inside;
    std::set<Id>                        with_default;
    for (const Id id : all_ids)
      {
        Conditions conditions = deciding_conditions(id, all_ids);
        // A default must not reach inner faces, not even those that share their id with a boundary.
        if (conditions.empty() &&
            std::binary_search(interface_ids.begin(), interface_ids.end(), id))
          unused_inside.insert(id);
        if (conditions.empty() && !std::binary_search(boundary_ids.begin(), boundary_ids.end(), id))
          continue;
        if (const std::optional<Condition> fallback = default_for(id);
            conditions.empty() && fallback)
          {
            conditions.emplace_back(id, *fallback);
            with_default.insert(id);
          }

        std::vector<std::string> parts;
        parts.reserve(conditions.size());
        for (const auto &[group, condition] : conditions)
          parts.push_back(describe(group, condition));
        for (const Id group : groups_of(names.combined_boundaries, id))
          outcomes[group].insert(parts.empty() ? (n_components == 1 ? "insulated" : "free") :
                                                 boost::algorithm::join(parts, " plus "));
        if (!conditions.empty() && conditions[0].second.kind == Kind::periodic)
          periodic_ids[id] = conditions[0].first;
        else if (!conditions.empty())
          join_conditions(id, conditions);
      }
    if (otherwise && !is_otherwise_listed && otherwise->text != "0" && n_components == 1)
      refuse_jumps_on_walls(*expressions.scalar(otherwise->text, "exact"), mesh, with_default);

    replace_face_ids(mesh, periodic_ids, unused_inside);

    for (const auto &[group, texts] : outcomes)
      descriptions.emplace_back(name_of(group), boost::algorithm::join(texts, "; elsewhere "));
    std::vector<std::string> unused;
    for (const Id group : groups_among(names, {unused_inside.begin(), unused_inside.end()}))
      unused.push_back(concat(group));
    if (!unused.empty())
      warnings.push_back(concat("No condition names the ids ",
                                boost::algorithm::join(unused, ", "),
                                dim == 2 ? ", so their inner lines are ordinary edges." :
                                           ", so their inner faces are ordinary ones.",
                                " --wall opens the mesh there."));
    if (otherwise && is_otherwise_listed && with_default.empty())
      warnings.push_back(
        concat("The entry of --",
               flag_of(otherwise->kind),
               " that has no id is not used: each boundary has another condition."));
  }

  template class BoundaryConditions<2>;
  template class BoundaryConditions<3>;
} // namespace dealvem::app
