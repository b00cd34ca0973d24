#include "grid/repair/listed_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// `describe(face)` sets the vertices and the centre from the first side.
    template <int dim, typename FaceOf, typename Describe>
    std::vector<RepairedFace<dim>>
    collect_faces(const std::vector<unsigned int>                       &offsets,
                  const std::size_t                                      n_faces,
                  const FaceOf                                          &face_of,
                  const std::function<bool(unsigned int, unsigned int)> &is_wanted,
                  const Describe                                        &describe)
    {
      std::vector<unsigned int>      places(n_faces, invalid_index);
      std::vector<RepairedFace<dim>> faces;
      for (unsigned int cell = 0; cell + 1 < offsets.size(); ++cell)
        for (unsigned int side = offsets[cell]; side < offsets[cell + 1]; ++side)
          if (places[face_of(side)] == invalid_index && is_wanted(cell, side))
            {
              places[face_of(side)] = faces.size();
              faces.emplace_back();
            }
      for (unsigned int cell = 0; cell + 1 < offsets.size(); ++cell)
        for (unsigned int side = offsets[cell]; side < offsets[cell + 1]; ++side)
          if (const unsigned int place = places[face_of(side)]; place != invalid_index)
            {
              auto &sides                                   = faces[place].sides;
              sides[sides[0].cell == invalid_index ? 0 : 1] = {cell, side - offsets[cell], side};
            }
      std::for_each(faces.begin(), faces.end(), describe);
      return faces;
    }
  } // namespace

  std::vector<RepairedFace<2>>
  repaired_faces(const CellList                                        &cells,
                 const std::function<bool(unsigned int, unsigned int)> &is_wanted)
  {
    std::vector<unsigned int> corner_edges;
    std::vector<Edge>         edges;
    find_edges(cells, corner_edges, edges, [](const Edge &, unsigned int) {});
    return collect_faces<2>(
      cells.offsets,
      edges.size(),
      [&](const unsigned int corner) { return corner_edges[corner]; },
      is_wanted,
      [&](RepairedFace<2> &face) {
        const auto [a, b] = edges[corner_edges[face.sides[0].index]].vertices;
        face.vertices     = {a, b};
        face.center       = midpoint(cells.vertices[a], cells.vertices[b]);
      });
  }

  std::vector<RepairedFace<3>>
  repaired_faces(const SolidList                                       &cells,
                 const std::function<bool(unsigned int, unsigned int)> &is_wanted)
  {
    return collect_faces<3>(
      cells.offsets,
      cells.n_faces(),
      [&](const unsigned int side) { return cells.face_index(side); },
      is_wanted,
      [&](RepairedFace<3> &face) {
        const unsigned int index = cells.face_index(face.sides[0].index);
        for (unsigned int k = cells.face_offsets[index]; k < cells.face_offsets[index + 1]; ++k)
          face.vertices.push_back(cells.vertex_tags[cells.face_vertices[k]]);
        face.center = place_of_face(cells, index);
      });
  }
} // namespace dealvem::internal
