#include "base/instantiation.h"
#include "grid/repair/common/seams.h"

namespace dealvem::internal
{
  namespace
  {
    /// Many writers give each cell its own vertices, and then no face is special. Two such cells
    /// may be the two sides of a crack.
    template <int dim>
    bool
    shares_no_vertices(const PolygonalMeshData<dim> &data)
    {
      std::vector<unsigned int> users(data.vertices.size(), invalid_index);
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        for (const unsigned int v : listed_vertices(data, cell))
          if (const unsigned int other = std::exchange(users[v], cell);
              other != invalid_index && other != cell)
            return false;
      return data.material_ids.size() > 2;
    }
  } // namespace

  template <int dim>
  void
  warn_of_seams(const PolygonalMeshData<dim>    &data,
                const MeshSource                &source,
                const std::vector<unsigned int> &welded,
                WholeMesh<dim>                  &mesh)
  {
    std::vector<bool> has_copy(data.material_ids.size());
    for (unsigned int cell = 0; cell < has_copy.size(); ++cell)
      for (const unsigned int v : listed_vertices(data, cell))
        has_copy[cell] = has_copy[cell] || welded[v] != v;
    if (source.repeats_vertices || std::count(has_copy.begin(), has_copy.end(), true) == 0 ||
        shares_no_vertices(data))
      return;

    const auto is_listed_apart = [&](const std::uint64_t vertex, const RepairedFace<dim> &face) {
      std::array<std::set<unsigned int>, 2> copies;
      for (const unsigned int k : {0, 1})
        for (const unsigned int v : listed_vertices(data, face.sides[k].cell))
          if (welded[v] == vertex)
            copies[k].insert(v);
      return !copies[0].empty() && !copies[1].empty() &&
             std::find_first_of(
               copies[0].begin(), copies[0].end(), copies[1].begin(), copies[1].end()) ==
               copies[0].end();
    };
    std::set<std::pair<unsigned int, unsigned int>> on_walls;
    for (const WallSide &wall : mesh.walls)
      on_walls.emplace(wall.cell_id, wall.face_number);
    std::vector<RepairedFace<dim>> seams;
    for (const RepairedFace<dim> &face :
         repaired_faces(mesh.cells, [&](const unsigned int cell, unsigned int) -> bool {
           return has_copy[cell];
         }))
      if (face.is_inner() && on_walls.count({face.sides[0].cell, face.sides[0].number}) == 0 &&
          std::any_of(face.vertices.begin(), face.vertices.end(), [&](const std::uint64_t v) {
            return is_listed_apart(v, face);
          }))
        seams.push_back(face);
    if (!seams.empty())
      mesh.repairs.warnings.push_back(concat(
        "Cells were welded across ",
        counted(seams.size(), dim == 2 ? "edge" : "face"),
        " where each has vertices of its own, as at ",
        seams[0].center,
        " between ",
        source.cell_name(seams[0].sides[0].cell),
        " and ",
        source.cell_name(seams[0].sides[1].cell),
        ". If that is a crack, turn off the welding (--no-weld), or give both its sides an id."));
  }

  DEALVEM_INSTANTIATE(warn_of_seams);
} // namespace dealvem::internal
