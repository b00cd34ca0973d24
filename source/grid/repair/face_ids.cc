#include <numeric>
#include <unordered_map>

#include "base/errors.h"
#include "base/hash.h"
#include "grid/repair/face_ids.h"
#include "grid/repair/group_choice.h"

namespace dealvem::internal
{
  namespace
  {
    struct ListedFace
    {
      std::vector<unsigned int> ids;
      /// Its place in the list.
      std::size_t  index     = 0;
      unsigned int chosen_id = 0;
    };

    /// The same in any order, and with repeats.
    std::uint64_t
    vertex_set_hash(IndexLoop vertices)
    {
      std::sort(vertices.begin(), vertices.end());
      return std::accumulate(
        vertices.begin(),
        std::unique(vertices.begin(), vertices.end()),
        std::uint64_t(0),
        [](const std::uint64_t hash, const unsigned int v) { return mix_bits(hash + v); });
    }
  } // namespace

  void
  assign_face_ids(const PolygonalMeshData<3>      &data,
                  const std::vector<unsigned int> &firsts,
                  const MeshRepairOptions         &options,
                  FaceLists                       &lists,
                  MeshRepairs                     &repairs)
  {
    std::unordered_map<std::uint64_t, ListedFace> listed;
    std::vector<bool>                             is_listed(lists.vertices.size());
    for (std::size_t i = 0; i < data.boundary_faces.size(); ++i)
      if (auto [vertices, id] = data.boundary_faces[i];
          id != 0 && id != dealii::numbers::internal_face_boundary_id && vertices.size() >= 3)
        {
          for (unsigned int &v : vertices)
            is_listed[v = firsts[v]] = true;
          ListedFace &face = listed[vertex_set_hash(vertices)];
          face.ids.insert(face.ids.begin(), id);
          face.index = i;
        }

    GroupChoice            choice(data.names.boundaries, options.preferred_boundaries);
    std::set<unsigned int> used_ids;
    for (unsigned int f = 0; f < lists.face_ids.size() && !listed.empty(); ++f)
      if (const FaceLists::Face loop = lists.face(f); std::all_of(
            loop.begin(), loop.end(), [&](const unsigned int v) -> bool { return is_listed[v]; }))
        if (const auto found = listed.find(vertex_set_hash({loop.begin(), loop.end()}));
            found != listed.end())
          {
            ListedFace &face = found->second;
            if (face.chosen_id == 0)
              used_ids.insert(face.chosen_id = choice.choose(face.ids));
            lists.face_ids[f] = face.chosen_id;
          }
    choice.add_warnings("face", repairs.warnings);
    for (const unsigned int id : choice.losers())
      if (used_ids.insert(id).second)
        repairs.displaced_boundary_ids.push_back(id);

    std::map<unsigned int, std::set<std::size_t>> strays;
    for (const auto &[hash, face] : listed)
      if (face.chosen_id == 0)
        strays[face.ids[0]].insert(face.index);
    for (const auto &[id, places] : strays)
      repairs.warnings.push_back(
        concat("The id ",
               choice.label(id),
               " is not used on ",
               counted(places.size(), "polygon"),
               " that no cell has as a face, such as one at ",
               data.vertices[data.boundary_faces[*places.begin()].vertices[0]],
               '.'));
  }

  void
  warn_of_inner_ids(const std::vector<std::array<unsigned int, 2>> &face_cells,
                    const MeshSource                               &source,
                    WholeMeshOf<SolidList>                         &mesh)
  {
    const SolidList       &cells        = mesh.cells;
    std::set<unsigned int> boundary_ids = source.wall_ids;
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      if (cells.face_ids[face] != 0 && face_cells[face][1] == invalid_index)
        boundary_ids.insert(cells.face_ids[face]);
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      if (face_cells[face][1] != invalid_index && boundary_ids.erase(cells.face_ids[face]) > 0)
        mesh.repairs.warnings.push_back(
          concat("The boundary id ",
                 GroupChoice(mesh.names.boundaries, {}).label(cells.face_ids[face]),
                 " is on inner faces, such as the one at ",
                 place_of_face(cells, face),
                 ". Its two sides are joined, and a condition that names it holds there."));
  }
} // namespace dealvem::internal
