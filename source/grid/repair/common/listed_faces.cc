#include "grid/repair/common/group_choice.h"
#include "grid/repair/common/listed_faces.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{

  template <int dim>
  ListedFaces<dim>::ListedFaces(const PolygonalMeshData<dim>    &data,
                                const MeshSource                &source,
                                const MeshRepairOptions         &options,
                                const std::vector<unsigned int> &welded)
    : data(data)
    , source(source)
    , options(options)
    , places(1)
    , is_listed(data.vertices.size())
  {
    if constexpr (dim == 2)
      for (const auto *edges : {&data.boundary_edges, &data.interface_edges})
        for (const auto &edge : *edges)
          add({{edge.first, edge.second},
               edge.boundary_id,
               source.is_file || edges == &data.interface_edges,
               invalid_index},
              welded);
    else
      for (std::size_t i = 0; i < data.boundary_faces.size(); ++i)
        add({data.boundary_faces[i].vertices,
             data.boundary_faces[i].boundary_id,
             true,
             i < source.face_owners.size() ? source.face_owners[i] : invalid_index},
            welded);
    for (const MeshSource::VacatedFace &face : source.vacated_faces)
      if (Place *place = place_of(face.vertices, welded))
        {
          place->interface_id = std::max(place->interface_id, face.interface_id);
          place->boundary_id  = std::max(place->boundary_id, face.boundary_id);
        }
    for (Place &place : places)
      std::reverse(place.entries.begin(), place.entries.end());
  }

  template <int dim>
  auto
  ListedFaces<dim>::place_of(const std::vector<unsigned int> &vertices,
                             const std::vector<unsigned int> &welded) -> Place *
  {
    std::vector<unsigned int> present(vertices.size());
    std::transform(vertices.begin(), vertices.end(), present.begin(), [&](const unsigned int v) {
      return welded[v];
    });
    if (std::set(present.begin(), present.end()).size() < dim)
      return nullptr;
    const auto [found, is_new] = marks_by_hash.emplace(vertex_set_hash(present), places.size());
    if (is_new)
      places.emplace_back();
    for (const unsigned int v : present)
      is_listed[v] = true;
    return &places[found->second];
  }

  template <int dim>
  void
  ListedFaces<dim>::add(Entry entry, const std::vector<unsigned int> &welded)
  {
    // In a file, 0 stands for no group. In a program's list of edges it takes earlier entries back.
    const bool has_id = entry.id != 0 && entry.id != dealii::numbers::internal_face_boundary_id;
    Place     *place =
      has_id || (dim == 2 && !source.is_file) ? place_of(entry.vertices, welded) : nullptr;
    if (place == nullptr)
      return;
    if (!has_id)
      return place->entries.clear();
    std::sort(entry.vertices.begin(), entry.vertices.end());
    place->entries.push_back(std::move(entry));
  }

  template <int dim>
  unsigned int
  ListedFaces<dim>::mark(const Indices &vertices)
  {
    if (!std::all_of(vertices.begin(), vertices.end(), [this](const unsigned int v) -> bool {
          return is_listed[v];
        }))
      return 0;
    const auto found = marks_by_hash.find(vertex_set_hash(vertices));
    if (found == marks_by_hash.end() || places[found->second].is_blank())
      return 0;
    places[found->second].is_used = true;
    return found->second;
  }

  template <int dim>
  std::set<unsigned int>
  ListedFaces<dim>::tied_ids() const
  {
    std::set<unsigned int> ids;
    for (const auto &[name, id] : data.names.boundaries)
      if (source.tied_groups.count(to_lower(name)) > 0)
        ids.insert(id);
    return ids;
  }

  template <int dim>
  std::vector<bool>
  ListedFaces<dim>::marks_of_walls() const
  {
    const std::set<unsigned int> tied = tied_ids();
    std::vector<bool>            is_wall;
    is_wall.reserve(places.size());
    for (const Place &place : places)
      is_wall.push_back(!options.weld_cracks && !place.entries.empty() &&
                        std::none_of(place.entries.begin(),
                                     place.entries.end(),
                                     [&](const Entry &entry) { return tied.count(entry.id) > 0; }));
    return is_wall;
  }

  template <int dim>
  auto
  ListedFaces<dim>::own_entries(const RepairedFace<dim>         &face,
                                const std::vector<unsigned int> &marks) const -> OwnEntries
  {
    OwnEntries own;
    for (unsigned int k = 0; k < 2 && face.is_inner(); ++k)
      {
        const Indices of_cell = listed_vertices(data, face.sides[k].cell);
        for (const Entry &entry : places[marks[face.sides[k].index]].entries)
          if (entry.owner != invalid_index ?
                entry.owner == face.sides[k].cell :
                std::all_of(
                  entry.vertices.begin(), entry.vertices.end(), [&](const unsigned int v) {
                    return std::find(of_cell.begin(), of_cell.end(), v) != of_cell.end();
                  }))
            own[k].push_back(&entry);
      }
    return own;
  }

  // A face is a wall if both sides have an entry that says so: one with an owner, or one with a
  // vertex that no entry across has. An interface that is listed from both sides has neither, even
  // with hanging vertices.
  template <int dim>
  std::vector<bool>
  ListedFaces<dim>::find_walls(const std::vector<RepairedFace<dim>> &faces,
                               const std::vector<OwnEntries>        &entries) const
  {
    std::vector<bool> is_wall(faces.size());
    if (options.weld_cracks)
      return is_wall;
    const std::set<unsigned int>                    tied = tied_ids();
    std::set<unsigned int>                          crack_ids;
    std::map<const Entry *, std::set<unsigned int>> vertices_across;
    for (const OwnEntries &own : entries)
      for (const unsigned int k : {0, 1})
        for (const Entry *entry : own[k])
          for (const Entry *other : own[1 - k])
            vertices_across[entry].insert(other->vertices.begin(), other->vertices.end());
    const auto stands_apart = [&](const Entry *entry) {
      const std::set<unsigned int> &across = vertices_across[entry];
      return entry->owner != invalid_index ||
             std::any_of(entry->vertices.begin(), entry->vertices.end(), [&](const unsigned int v) {
               return across.count(v) == 0;
             });
    };
    const auto is_wall_side = [&](const std::vector<const Entry *> &own) {
      return std::any_of(own.begin(), own.end(), stands_apart) &&
             std::none_of(own.begin(), own.end(), [&](const Entry *entry) {
               return tied.count(entry->id) > 0;
             });
    };
    for (std::size_t f = 0; f < faces.size(); ++f)
      if ((is_wall[f] = is_wall_side(entries[f][0]) && is_wall_side(entries[f][1])))
        for (const std::vector<const Entry *> &own : entries[f])
          for (const Entry *entry : own)
            crack_ids.insert(entry->id);

    // In a corner of a crack, a face may have all its vertices on the rim. It is listed twice too.
    for (std::size_t f = 0; f < faces.size(); ++f)
      if (const std::vector<const Entry *> &own = entries[f][0];
          own == entries[f][1] && std::count_if(own.begin(), own.end(), [&](const Entry *entry) {
                                    return crack_ids.count(entry->id) > 0;
                                  }) >= 2)
        is_wall[f] = true;
    return is_wall;
  }

  template <int dim>
  void
  ListedFaces<dim>::assign_ids(const std::vector<unsigned int> &marks, WholeMesh<dim> &mesh) const
  {
    if (places.size() == 1)
      return;
    const std::vector<RepairedFace<dim>> faces = repaired_faces(
      mesh.cells, [&](unsigned int, const unsigned int side) { return marks[side] != 0; });
    std::vector<OwnEntries> own;
    own.reserve(faces.size());
    for (const RepairedFace<dim> &face : faces)
      own.push_back(own_entries(face, marks));
    const std::vector<bool> is_wall = find_walls(faces, own);

    std::set<unsigned int> listed_ids, boundary_ids;
    for (const Place &place : places)
      for (const Entry &entry : place.entries)
        listed_ids.insert(entry.id);
    GroupChoice   choice(data.names.boundaries, options.preferred_boundaries);
    GroupCombiner combiner(listed_ids, data.names.boundaries, mesh.names.combined_boundaries);
    std::map<unsigned int, dealii::Point<dim>> inner_ids;
    const auto id_of = [&](const std::vector<const Entry *> &entries) {
      std::vector<unsigned int> ids(entries.size());
      std::transform(entries.begin(), entries.end(), ids.begin(), std::mem_fn(&Entry::id));
      return ids.empty() ? 0 : options.combine_groups ? combiner.combine(ids) : choice.choose(ids);
    };
    for (std::size_t f = 0; f < faces.size(); ++f)
      {
        const RepairedFace<dim>   &face    = faces[f];
        const unsigned int         n_sides = face.is_inner() ? 2 : 1;
        std::vector<const Entry *> entries;
        for (unsigned int k = 0; k < n_sides; ++k)
          if (is_wall[f])
            boundary_ids.insert(
              mesh.walls
                .emplace_back(WallSide{face.sides[k].cell, face.sides[k].number, id_of(own[f][k])})
                .boundary_id);
          else
            for (const Entry &entry : places[marks[face.sides[k].index]].entries)
              if (!face.is_inner() || entry.may_be_inner)
                entries.push_back(&entry);
        unsigned int id = id_of(entries);
        for (unsigned int k = 0; k < n_sides && id == 0 && !is_wall[f]; ++k)
          {
            const Place &place = places[marks[face.sides[k].index]];
            id                 = face.is_inner() ? place.interface_id : place.boundary_id;
          }
        mesh.cells.face_ids[mesh.cells.face_index(face.sides[0].index)] = id;
        for (const unsigned int group : groups_of(mesh.names.combined_boundaries, id))
          if (!face.is_inner())
            boundary_ids.insert(group);
          else if (group != 0)
            inner_ids.emplace(group, face.center);
      }

    MeshRepairs &repairs = mesh.repairs;
    repairs.wall_faces   = mesh.walls.size() / 2;
    choice.add_warnings(dim == 2 ? "edge" : "face", repairs.warnings);
    for (const unsigned int id : choice.losers())
      if (inner_ids.count(id) == 0 && boundary_ids.insert(id).second)
        repairs.displaced_boundary_ids.push_back(id);
    warn_of_stray_entries(repairs.warnings);
    for (const auto &[id, place] : inner_ids)
      if (boundary_ids.count(id) > 0)
        repairs.warnings.push_back(concat("The boundary id ",
                                          label_of(data.names.boundaries, id),
                                          " is also on inner ",
                                          dim == 2 ? "edges" : "faces",
                                          ", such as the one at ",
                                          place,
                                          ". A condition that names it holds there too."));
  }

  template <int dim>
  void
  ListedFaces<dim>::warn_of_stray_entries(std::vector<std::string> &warnings) const
  {
    std::map<unsigned int, std::vector<const Entry *>> strays;
    for (const Place &place : places)
      if (!place.is_used && !place.entries.empty() && place.entries[0].may_be_inner)
        strays[place.entries[0].id].push_back(place.entries.data());
    for (const auto &[id, entries] : strays)
      {
        const std::vector<unsigned int> &vertices = entries[0]->vertices;
        warnings.push_back(concat("The id ",
                                  label_of(data.names.boundaries, id),
                                  " is not used on ",
                                  dim == 2 ?
                                    concat(counted(entries.size(), "line"),
                                           " that no cell has as an edge, such as the one from ",
                                           data.vertices[vertices[0]],
                                           " to ",
                                           data.vertices[vertices[1]]) :
                                    concat(counted(entries.size(), "polygon"),
                                           " that no cell has as a face, such as one at ",
                                           data.vertices[vertices[0]]),
                                  '.'));
      }
  }

  template class ListedFaces<2>;
  template class ListedFaces<3>;
} // namespace dealvem::internal
