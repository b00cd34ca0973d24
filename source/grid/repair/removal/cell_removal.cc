#include <unordered_set>

#include "base/disjoint_sets.h"
#include "grid/cells/periodic_places.h"
#include "grid/id_names.h"
#include "grid/repair/removal/cell_removal.h"
#include "grid/repair/removal/flat_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// Call `edit(vertices, id)` for each face that the lists give an id, and drop those for which
    /// it returns false.
    template <int dim, typename Edit>
    void
    edit_faces_with_ids(PolygonalMeshData<dim> &data, MeshSource &source, const Edit &edit)
    {
      if constexpr (dim == 2)
        for (auto *edges : {&data.boundary_edges, &data.interface_edges})
          {
            for (auto edge : std::exchange(*edges, {}))
              if (std::vector ends = {edge.first, edge.second}; edit(ends, edge.boundary_id))
                edges->push_back({ends[0], ends[1], edge.boundary_id});
          }
      else
        {
          std::vector<unsigned int> owners = std::exchange(source.face_owners, {});
          owners.resize(data.boundary_faces.size(), invalid_index);
          auto owner = owners.begin();
          for (auto &face : std::exchange(data.boundary_faces, {}))
            {
              if (edit(face.vertices, face.boundary_id))
                {
                  data.boundary_faces.push_back(std::move(face));
                  source.face_owners.push_back(*owner);
                }
              ++owner;
            }
        }
    }

    /// The rows of the @p values for which @p is_kept, in place.
    template <typename Value>
    void
    keep_rows(std::vector<Value> &values, const std::vector<bool> &is_kept)
    {
      const std::size_t width = values.size() / std::max<std::size_t>(is_kept.size(), 1);
      std::size_t       n     = 0;
      for (std::size_t i = 0; i < values.size(); ++i)
        if (is_kept[i / width])
          values[n++] = values[i];
      values.resize(n);
    }

    /// The same for lists with @p offsets. Returns which of their entries are kept.
    std::vector<bool>
    keep_lists(std::vector<unsigned int> &offsets, const std::vector<bool> &is_kept)
    {
      std::vector<bool>               is_entry_kept;
      const std::vector<unsigned int> old = std::exchange(offsets, {0});
      for (std::size_t i = 0; i < is_kept.size(); ++i)
        {
          is_entry_kept.resize(old[i + 1], is_kept[i]);
          if (is_kept[i])
            offsets.push_back(offsets.back() + old[i + 1] - old[i]);
        }
      return is_entry_kept;
    }

    template <int dim>
    std::vector<unsigned int> &
    vertex_lists(PolygonalMeshData<dim> &data)
    {
      if constexpr (dim == 2)
        return data.cell_vertices;
      else
        return data.face_vertices;
    }

    /// The ids of the materials with this name or number, and of the combinations that have it.
    std::set<unsigned int>
    materials_named(const std::string            &word,
                    const MeshIdNames            &names,
                    const std::set<unsigned int> &present)
    {
      std::set<unsigned int> ids;
      const auto             named = names.materials.find(word);
      for (const unsigned int id : present)
        for (const unsigned int group : groups_of(names.combined_materials, id))
          if (named != names.materials.end() ? group == named->second : concat(group) == word)
            ids.insert(id);
      std::string known;
      for (auto id = present.begin(); id != present.end() && known.size() < 400; ++id)
        known += (known.empty() ? "" : ", ") + label_of(names.materials, *id);
      require(!ids.empty(),
              "no cell has the material '",
              word,
              "', which is to be left out. The materials are ",
              known,
              '.');
      return ids;
    }
  } // namespace

  template <int dim>
  void
  CellRemoval<dim>::copy_lists()
  {
    if (present_data == &own_data)
      return;
    present_data   = &(own_data = *present_data);
    present_source = &(own_source = *present_source);
    own_source.cell_numbers.resize(own_data.material_ids.size());
    std::iota(own_source.cell_numbers.begin(), own_source.cell_numbers.end(), 0U);
    own_source.is_element_node.resize(own_data.vertices.size());
    taken_face_ids = {0};
    edit_faces_with_ids(own_data, own_source, [this](const auto &, const unsigned int id) {
      taken_face_ids.insert(id);
      return true;
    });
    for (const auto &entry : own_data.names.boundaries)
      taken_face_ids.insert(entry.second);
  }

  template <int dim>
  unsigned int
  CellRemoval<dim>::face_id_for(const unsigned int material)
  {
    const auto [entry, is_new] = face_ids_of_materials.emplace(material, material);
    if (!is_new)
      return entry->second;
    if (!taken_face_ids.insert(material).second)
      entry->second = take_free_id(taken_face_ids);
    bool has_name = false;
    for (const auto &[name, id] : own_data.names.materials)
      if (id == material && own_data.names.boundaries.emplace(name, entry->second).second)
        has_name = true;
    if (!has_name)
      own_data.names.boundaries.emplace(concat("material_", material), entry->second);
    return entry->second;
  }

  template <int dim>
  void
  CellRemoval<dim>::join_vertices(const std::vector<IndexPair> &pairs)
  {
    DisjointSets sets(own_data.vertices.size());
    for (const auto &[v, w] : pairs)
      sets.join(v, w);
    const auto join = [&](std::vector<unsigned int> &vertices) {
      for (unsigned int &v : vertices)
        v = sets.find(v);
    };
    join(vertex_lists(own_data));
    edit_faces_with_ids(
      own_data, own_source, [&](std::vector<unsigned int> &vertices, unsigned int) {
        join(vertices);
        return true;
      });
    for (MeshSource::VacatedFace &face : own_source.vacated_faces)
      join(face.vertices);
    if constexpr (dim == 3)
      for (auto &face : own_data.curved_faces)
        join(face.vertices);
    for (auto &edge : own_data.curved_edges)
      if (std::max(edge.first, edge.second) < own_data.vertices.size())
        std::tie(edge.first, edge.second) =
          std::pair(sets.find(edge.first), sets.find(edge.second));
  }

  template <int dim>
  void
  CellRemoval<dim>::remove(const std::vector<unsigned int> &cells)
  {
    std::unordered_set<std::uint64_t> with_ids, orphans;
    edit_faces_with_ids(own_data, own_source, [&](const auto &vertices, unsigned int) {
      with_ids.insert(vertex_set_hash(vertices));
      return true;
    });
    std::vector<bool> is_kept(own_data.material_ids.size(), true);
    for (const unsigned int cell : cells)
      {
        is_kept[cell] = false;
        for_each_listed_face(own_data, cell, [&](const Indices &face) {
          if (with_ids.count(vertex_set_hash(face)) > 0)
            orphans.insert(vertex_set_hash(face));
        });
      }
    std::vector<unsigned int> new_numbers(is_kept.size(), invalid_index);
    for (unsigned int cell = 0, n = 0; cell < is_kept.size(); ++cell)
      if (is_kept[cell])
        {
          new_numbers[cell] = n++;
          if (!orphans.empty())
            for_each_listed_face(
              own_data, cell, [&](const Indices &face) { orphans.erase(vertex_set_hash(face)); });
        }
    edit_faces_with_ids(own_data, own_source, [&](const auto &vertices, unsigned int) {
      return orphans.count(vertex_set_hash(vertices)) == 0;
    });
    for (unsigned int &owner : own_source.face_owners)
      if (owner != invalid_index)
        owner = new_numbers[owner];

    if constexpr (dim == 2)
      keep_rows(own_data.cell_vertices, keep_lists(own_data.cell_offsets, is_kept));
    else
      keep_rows(own_data.face_vertices,
                keep_lists(own_data.face_offsets, keep_lists(own_data.cell_offsets, is_kept)));
    keep_rows(own_data.material_ids, is_kept);
    keep_rows(own_source.cell_numbers, is_kept);
    for (MeshArray &array : own_data.cell_arrays)
      keep_rows(array.values, is_kept);
  }

  template <int dim>
  void
  CellRemoval<dim>::omit_materials(const std::vector<std::string> &materials)
  {
    if (materials.empty())
      return;
    copy_lists();
    const std::vector<unsigned int> &material_ids = own_data.material_ids;
    std::set<unsigned int>           omitted;
    for (const std::string &word : materials)
      omitted.merge(
        materials_named(word, own_data.names, {material_ids.begin(), material_ids.end()}));

    std::vector<unsigned int> cells;
    std::vector<bool>         is_still_used(own_data.vertices.size());
    for (unsigned int cell = 0; cell < material_ids.size(); ++cell)
      if (omitted.count(material_ids[cell]) > 0)
        cells.push_back(cell);
      else
        for (const unsigned int v : listed_vertices(own_data, cell))
          is_still_used[v] = true;
    require(cells.size() < material_ids.size(),
            "all cells have a material that is to be left out.");
    for (const unsigned int cell : cells)
      for_each_listed_face(own_data, cell, [&](const Indices &face) {
        for (const unsigned int v : face)
          own_source.is_element_node[v] = true;
        if (std::all_of(face.begin(), face.end(), [&](const unsigned int v) -> bool {
              return is_still_used[v];
            }))
          own_source.vacated_faces.push_back(
            {{face.begin(), face.end()}, 0, face_id_for(material_ids[cell])});
      });
    own_source.repairs.omitted_cells += cells.size();
    Loop corners;
    for (const unsigned int v : vertex_lists(own_data))
      {
        corners.push_back(in_3d(own_data.vertices[v]));
        const auto [lower, upper] = bounding_corners(corners);
        corners                   = {lower, upper};
      }
    own_source.repairs.box_with_omitted_cells = {corners[0], corners[1]};
    remove(cells);
  }

  // Joining the ends of a needle's short edges may flatten its neighbors, hence the passes.
  template <int dim>
  void
  CellRemoval<dim>::remove_flat_cells()
  {
    constexpr unsigned int max_passes = 4;
    for (unsigned int pass = 0; pass < max_passes; ++pass)
      {
        const FlatCells flat = find_flat_cells(data());
        if (flat.cells.empty())
          return;
        require(flat.cells.size() < data().material_ids.size(),
                source().cell_name(0),
                dim == 2 ? " has zero area" : " is flat: it has zero volume",
                ", and there is no cell that has any.");
        copy_lists();
        for (const unsigned int cell : flat.cells)
          for (const unsigned int v : listed_vertices(own_data, cell))
            own_source.is_element_node[v] = true;
        join_vertices(flat.coinciding_vertices);

        // On the boundary, what a flat cell lays bare takes the id of the side that it had there.
        std::unordered_map<std::uint64_t, unsigned int> ids_of_faces;
        edit_faces_with_ids(own_data, own_source, [&](const auto &vertices, const unsigned int id) {
          if (std::set(vertices.begin(), vertices.end()).size() >= dim)
            ids_of_faces[vertex_set_hash(vertices)] = id;
          return true;
        });
        for (const unsigned int cell : flat.cells)
          {
            const unsigned int material     = own_data.material_ids[cell],
                               interface_id = material != 0 ? face_id_for(material) : 0;
            unsigned int boundary_id        = 0;
            for_each_listed_face(own_data, cell, [&](const Indices &face) {
              if (const auto found = ids_of_faces.find(vertex_set_hash(face));
                  found != ids_of_faces.end())
                boundary_id = found->second;
            });
            for_each_listed_face(own_data, cell, [&](const Indices &face) {
              own_source.vacated_faces.push_back(
                {{face.begin(), face.end()}, interface_id, boundary_id});
            });
          }
        own_source.repairs.flat_cells += flat.cells.size();
        remove(flat.cells);
      }
  }

  template class CellRemoval<2>;
  template class CellRemoval<3>;
} // namespace dealvem::internal
