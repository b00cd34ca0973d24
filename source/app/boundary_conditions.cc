#include <boost/algorithm/string/join.hpp>

#include "app/boundary_conditions.h"
#include "app/boundary_ids.h"
#include "app/file_periods.h"
#include "base/function_values.h"
#include "grid/id_names.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "parallel/collective.h"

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

    /// Whether the normal derivative of @p u in the middle of a @p face shows beside its change
    /// along the face.
    template <int dim>
    bool
    flows_through(const Function<dim> &u, const PolygonalFaceAccessor<dim> &face)
    {
      const Point<dim> center = face.center();
      Tensor<1, dim>   step;
      double           change = 1e-6 * std::abs(u.value(center));
      for (const unsigned int v : face.vertex_indices())
        {
          change = std::max(change, std::abs(u.value(face.vertex(v)) - u.value(center)));
          if constexpr (dim == 2)
            step = cross_product_2d(face.vertex(1) - face.vertex(0));
          else
            step += cross_product_3d(face.vertex(v) - center,
                                     face.vertex((v + 1) % face.n_vertices()) - center);
        }
      step *= 1e-3 * face.diameter() / step.norm();
      return std::abs(u.value(center + step) - u.value(center - step)) > 1e-6 * change;
    }

    /// An @p exact solution that is not symmetric about one of the planes of symmetry poses another
    /// problem than the file's. There the plane is a boundary like any other.
    template <int dim>
    void
    drop_broken_symmetries(const Function<dim>               &exact,
                           const PolygonalTriangulation<dim> &mesh,
                           MeshIdNames                       &names)
    {
      std::set<types::boundary_id> broken;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          for (const types::boundary_id group :
               groups_of(names.combined_boundaries, face->boundary_id()))
            if (names.symmetry_planes.count(group) > 0 &&
                flows_through(*on_cell(exact, *cell), *face))
              broken.insert(group);
      for (const types::boundary_id group : unite_all_ranks(mesh.get_communicator(), broken))
        names.symmetry_planes.erase(group);
    }

    /// One value on a wall cannot serve both sides, if the @p exact solution jumps there.
    template <int dim>
    void
    refuse_jumps_on_walls(const Function<dim>                &exact,
                          const PolygonalTriangulation<dim>  &mesh,
                          const std::set<types::boundary_id> &ids)
    {
      const auto                  &storage = MeshAccess::storage(mesh);
      const std::set<unsigned int> walls   = sides_on_walls(storage);
      collectively(mesh.get_communicator(), [&] {
        for (const auto &cell : mesh.active_cell_iterators())
          for (const unsigned int f : cell->face_indices())
            if (walls.count(storage.offsets[cell->index()] + f) > 0 &&
                ids.count(cell->face(f)->boundary_id()) > 0)
              {
                const Point<dim> center = cell->face(f)->center();
                const auto       inside = [&](const double depth) {
                  return on_cell(exact, *cell)->value(center + depth * (cell->center() - center));
                };
                require(!(std::abs(inside(1e-5) - inside(0)) >
                          100 * std::abs(inside(2e-5) - inside(1e-5)) +
                            1e-6 * (std::abs(inside(0)) + std::abs(inside(1)))),
                        "--exact jumps across the wall at ",
                        center,
                        ", so it cannot give the values on both sides. Give the wall a condition, "
                        "such as --neumann '",
                        groups_of(mesh.get_id_names().combined_boundaries,
                                  cell->face(f)->boundary_id())[0],
                        ": 0', or tell the sides apart by material_id.");
              }
      });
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
                                              const PolygonalTriangulation<dim> &mesh,
                                              Expressions<dim>                  &expressions)
    : expressions(expressions)
    , names(mesh.get_id_names())
  {
    BoundaryLists lists =
      merge_lists(settings.file_lists, settings.flag_lists, [&](const std::string &word) {
        return names.boundaries.count(word) > 0 ? concat(names.boundaries.at(word)) : word;
      });
    for (const Kind kind : {Kind::dirichlet, Kind::neumann, Kind::robin})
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
          require(
            by_group.emplace(sides[k], Condition{Kind::periodic, name_of(sides[1 - k])}).second,
            "The boundary id ",
            sides[k],
            " has more than one condition.");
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

    if (settings.has("exact") && !names.symmetry_planes.empty())
      drop_broken_symmetries(*expressions.scalar(settings.text("exact"), "exact"), mesh, names);
    is_otherwise_listed = otherwise.has_value();
    if (!otherwise && (settings.has("exact") || by_group.empty()))
      otherwise = {Kind::dirichlet, settings.has("exact") ? settings.text("exact") : "0"};
    if (takes_periods_of_file)
      add_periods_of_file(settings, mesh);
  }

  template <int dim>
  void
  BoundaryConditions<dim>::add_periods_of_file(const Settings                    &settings,
                                               const PolygonalTriangulation<dim> &mesh)
  {
    if (names.periodic_boundaries.empty())
      return;
    std::set<Id> named;
    for (const auto &entry : by_group)
      named.insert(entry.first);
    // A mesher's links may only have served to make the mesh symmetric.
    const bool needs_a_boundary =
      is_otherwise_listed || (named.empty() && !settings.has("exact") && !settings.has("rhs"));
    for (const PeriodicBoundaries &pair : periods_of_file(
           mesh,
           named,
           settings.has("exact") ? expressions.scalar(settings.text("exact"), "exact") : nullptr,
           needs_a_boundary))
      {
        periodic.push_back(pair);
        by_group.emplace(pair.first, Condition{Kind::periodic, name_of(pair.second)});
        by_group.emplace(pair.second, Condition{Kind::periodic, name_of(pair.first)});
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
        expressions.scalar(expression, flag);
        if (ids.empty())
          {
            refuse_second_entry(!otherwise || otherwise->kind != kind, flag, expression);
            require(
              !otherwise,
              "Only one of --dirichlet, --neumann and --robin can serve all other boundary ids. "
              "Write 'ID: EXPR' in the others.");
            otherwise = {kind, expression};
          }
        for (const std::string &word : ids)
          {
            const auto [entry, is_new] =
              by_group.emplace(boundary_id_of(word, flag, mesh), Condition{kind, expression});
            refuse_second_entry(
              is_new || entry->second.kind != kind, flag, concat(word, ": ", expression));
            require(is_new, "The boundary id ", entry->first, " has more than one condition.");
          }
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
      return constant_value(expressions.scalar(text, "neumann"), 0) == 0.;
    };
    bool has_robin = otherwise && otherwise->kind == Kind::robin;
    for (const auto &[id, condition] : by_group)
      {
        constexpr std::array kinds = {"periodic", "Dirichlet", "Neumann", "Robin"};
        const char *const    kind  = kinds[static_cast<unsigned int>(condition.kind)];
        require(is_present(id),
                "There is a ",
                kind,
                " condition for the boundary id ",
                id,
                ", but no face has that id.");
        require(inner_groups.count(id) == 0 || condition.kind < Kind::neumann ||
                  !is_zero(condition.text) ||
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
            return by_group.at(other).text == by_group.at(group).text ||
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
  BoundaryConditions<dim>::deciding_groups(const Id id, const std::vector<Id> &all_ids) -> Groups
  {
    std::map<Kind, Groups> by_kind;
    Groups                 named;
    for (const Id group : groups_of(names.combined_boundaries, id))
      if (const auto found = by_group.find(group); found != by_group.end())
        by_kind[found->second.kind].push_back(named.emplace_back(group));
    if (named.size() <= 1 || by_kind.begin()->first >= Kind::neumann)
      return named;
    const auto &[kind, candidates] = *by_kind.begin();
    const Id winner = kind == Kind::periodic ? candidates[0] : innermost(candidates, all_ids);
    for (const Id group : named)
      if (by_group.at(group).kind != kind || by_group.at(group).text != by_group.at(winner).text)
        warnings.push_back(concat("The groups ",
                                  label_of(names.boundaries, winner),
                                  " and ",
                                  label_of(names.boundaries, group),
                                  " share ",
                                  dim == 2 ? "edges" : "faces",
                                  ". The condition of the first fixes the solution there, so that "
                                  "of the second is not used."));
    return {winner};
  }

  template <int dim>
  auto
  BoundaryConditions<dim>::default_for(const Id id) const -> std::optional<Condition>
  {
    for (const Id group : groups_of(names.combined_boundaries, id))
      if (names.symmetry_planes.count(group) > 0)
        return std::nullopt;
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
  BoundaryConditions<dim>::add_to(DiffusionEquation<dim>                      &equation,
                                  const Id                                     id,
                                  const std::vector<std::pair<Id, Condition>> &conditions)
  {
    std::vector<std::string> values, coefficients;
    for (const auto &[group, condition] : conditions)
      {
        values.push_back(condition.text);
        if (condition.kind == Kind::robin)
          coefficients.push_back(robin_coefficient_of(group));
      }
    if (!coefficients.empty())
      equation.robin[id] = {expressions.scalar(sum_of(coefficients), "robin-coefficient"),
                            expressions.scalar(sum_of(values), "robin")};
    else if (conditions[0].second.kind == Kind::neumann)
      equation.neumann[id] = expressions.scalar(sum_of(values), "neumann");
    else if (conditions[0].second.kind == Kind::dirichlet)
      equation.dirichlet[id] = expressions.scalar(values[0], "dirichlet");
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
                  condition.kind == Kind::periodic ? " with " : " ",
                  condition.text,
                  condition.kind == Kind::robin ? ", coefficient " + robin_coefficient_of(group) :
                                                  "");
  }

  template <int dim>
  void
  BoundaryConditions<dim>::apply(PolygonalTriangulation<dim> &mesh,
                                 DiffusionEquation<dim>      &equation)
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
        std::vector<std::pair<Id, Condition>> conditions;
        for (const Id group : deciding_groups(id, all_ids))
          conditions.emplace_back(group, by_group.at(group));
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
          outcomes[group].insert(parts.empty() ? "insulated" :
                                                 boost::algorithm::join(parts, " plus "));
        if (!conditions.empty() && conditions[0].second.kind == Kind::periodic)
          periodic_ids[id] = conditions[0].first;
        else if (!conditions.empty())
          add_to(equation, id, conditions);
      }
    if (otherwise && !is_otherwise_listed && otherwise->text != "0")
      refuse_jumps_on_walls(*expressions.scalar(otherwise->text, "exact"), mesh, with_default);
    equation.periodic = periodic;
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
