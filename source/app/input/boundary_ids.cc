#include <dealvem/grid/grid_tools.h>

#include "app/expressions/expression.h"
#include "app/input/boundary_ids.h"
#include "base/function_values.h"
#include "base/instantiation.h"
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
    using IdSet = std::set<types::boundary_id>;

    /// The first group of an @p id that is among the @p wanted, or 0.
    types::boundary_id
    group_among(const MeshIdNames &names, const types::boundary_id id, const IdSet &wanted)
    {
      for (const types::boundary_id group : groups_of(names.combined_boundaries, id))
        if (wanted.count(group) > 0)
          return group;
      return 0;
    }

    /**
     * The expression replaces the file's ids. But the file's walls and the new @p walls keep
     * theirs, and so do the planes of symmetry where it gives 0. If it uses such an id for other
     * faces, these get a new one. A wall whose id the file lacks is made of the inner faces at
     * which the expression gives that id.
     */
    template <int dim>
    void
    replace_ids(const Settings              &settings,
                PolygonalTriangulation<dim> &mesh,
                IdSet                       &walls,
                std::vector<std::string>    &warnings)
    {
      const MeshIdNames old_names = mesh.get_id_names();
      const IdSet       inner     = groups_among(old_names, mesh.get_interface_ids());
      IdSet             present   = groups_among(old_names, mesh.get_boundary_ids()),
            kept                  = old_names.symmetry_planes;
      present.insert(inner.begin(), inner.end());
      for (const types::boundary_id id : walls)
        if (present.count(id) > 0)
          kept.insert(id);
      if (!std::includes(walls.begin(), walls.end(), inner.begin(), inner.end()))
        warnings.push_back(concat("The ids of the file's inner ",
                                  dim == 2 ? "lines" : "faces",
                                  " are not used, since --boundary-ids replaces the ids of ",
                                  dim == 2 ? "edges." : "faces."));
      const auto                  &storage    = MeshAccess::storage(mesh);
      const std::set<unsigned int> open_sides = sides_on_walls(storage);
      IdSet                        open;
      for (const unsigned int side : open_sides)
        open.insert(groups_of(old_names.combined_boundaries, storage.boundary_id(side))[0]);
      open = unite_all_ranks(mesh.get_communicator(), open);
      open.erase(0);
      kept.insert(open.begin(), open.end());
      std::vector<types::boundary_id> old_groups;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          old_groups.push_back(group_among(
            old_names, face->at_boundary() ? face->boundary_id() : face->interface_id(), kept));

      Expressions          expressions(mesh, settings.named_values);
      const Function<dim> &id_at =
        *expressions.scalar(settings.text("boundary-ids"), "boundary-ids");
      warnings.insert(warnings.end(), expressions.warnings.begin(), expressions.warnings.end());
      PolygonalGridTools::set_boundary_ids(mesh, id_at);

      const IdSet given = groups_among({}, mesh.get_boundary_ids());
      IdSet       taken = given;
      for (const IdSet &more : {kept, walls, expressions.named_boundaries})
        taken.insert(more.begin(), more.end());
      std::map<types::boundary_id, types::boundary_id> new_ids;
      for (const types::boundary_id id : expressions.named_boundaries)
        new_ids[id] = id;
      for (const types::boundary_id id : kept)
        if (const bool has_name = label_of(old_names.boundaries, id) != concat(id);
            new_ids.count(id) == 0)
          new_ids[id] =
            given.count(id) > 0 && (has_name || walls.count(id) == 0) ? take_free_id(taken) : id;

      unsigned int next_side = 0;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if (const unsigned int side = next_side++, group = old_groups[side]; face->at_boundary())
            {
              if (group != 0 && (open_sides.count(side) > 0 ||
                                 (face->boundary_id() == 0 &&
                                  (open.count(group) == 0 || walls.count(group) > 0))))
                face->set_boundary_id(new_ids[group]);
            }
          else if (walls.count(group) > 0)
            face->set_interface_id(new_ids[group]);
          else
            for (const types::boundary_id id : walls)
              if (present.count(id) == 0 && on_cell(id_at, *cell)->value(face->center()) == id)
                face->set_interface_id(id);

      MeshIdNames &names = MeshAccess::storage(mesh).names;
      names.boundaries.clear();
      names.combined_boundaries.clear();
      if (!std::exchange(names.periodic_boundaries, {}).empty())
        warnings.emplace_back("The file's periodic sides are not used, since --boundary-ids "
                              "replaces their ids. --periodic takes the new ones.");
      for (const auto &[name, id] : old_names.boundaries)
        if (new_ids.count(id) > 0)
          names.boundaries[name] = new_ids[id];
      for (IdSet *ids : {&walls, &names.symmetry_planes})
        for (const types::boundary_id id : std::exchange(*ids, {}))
          ids->insert(new_ids.count(id) > 0 ? new_ids[id] : id);
    }

    /// A wall that the file has open already is left as it is.
    template <int dim>
    void
    open_groups(PolygonalTriangulation<dim> &mesh, const IdSet &walls)
    {
      const MeshIdNames &names = mesh.get_id_names();
      IdSet              ids;
      for (const types::boundary_id id : mesh.get_interface_ids())
        if (group_among(names, id, walls) != 0)
          ids.insert(id);
      PolygonalGridTools::open_walls(mesh, ids);
      const IdSet open = groups_among(names, mesh.get_boundary_ids());
      for (const types::boundary_id id : walls)
        require(open.count(id) > 0,
                "--wall: no inner face has the id ",
                label_of(names.boundaries, id),
                '.');
    }
  } // namespace

  std::set<types::boundary_id>
  groups_among(const MeshIdNames &names, const std::vector<types::boundary_id> &ids)
  {
    IdSet groups;
    for (const types::boundary_id id : ids)
      for (const types::boundary_id group : groups_of(names.combined_boundaries, id))
        groups.insert(group);
    return groups;
  }

  template <int dim>
  void
  set_boundaries(const Settings              &settings,
                 PolygonalTriangulation<dim> &mesh,
                 std::vector<std::string>    &warnings)
  {
    IdSet walls;
    for (const ListItem &item : parse_list("wall", settings.text("wall")))
      walls.insert(boundary_id_of(item.ids[0], "wall", mesh));
    require(walls.count(0) == 0,
            "--wall: the id 0 is that of all ordinary inner faces. Give the wall another.");
    if (settings.has("boundary-ids"))
      replace_ids(settings, mesh, walls, warnings);
    if (walls.empty())
      return;
    const IdSet inner = groups_among(mesh.get_id_names(), mesh.get_interface_ids());
    open_groups(mesh, walls);
    for (const types::boundary_id id : walls)
      if (inner.count(id) == 0)
        warnings.push_back(concat("--wall has nothing to open for the id ",
                                  label_of(mesh.get_id_names().boundaries, id),
                                  ": its faces are boundary already."));
  }

  DEALVEM_INSTANTIATE(set_boundaries);
} // namespace dealvem::app
