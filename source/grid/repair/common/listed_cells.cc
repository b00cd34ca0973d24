#include <numeric>

#include "base/hash.h"
#include "base/instantiation.h"
#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
  std::uint64_t
  vertex_set_hash(const Indices &vertices)
  {
    thread_local std::vector<unsigned int> sorted;
    sorted.assign(vertices.begin(), vertices.end());
    std::sort(sorted.begin(), sorted.end());
    return std::accumulate(
      sorted.begin(),
      std::unique(sorted.begin(), sorted.end()),
      std::uint64_t(0),
      [](const std::uint64_t hash, const unsigned int v) { return mix_bits(hash + v + 1); });
  }

  template <int dim>
  std::vector<RepairedFace<dim>>
  repaired_faces(const CellComplex<dim>                                &cells,
                 const std::function<bool(unsigned int, unsigned int)> &is_wanted)
  {
    std::vector<unsigned int>      places(cells.n_faces(), invalid_index);
    std::vector<RepairedFace<dim>> faces;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (const unsigned int side : cells.sides_of(cell))
        if (const unsigned int index = cells.face_index(side);
            places[index] == invalid_index && is_wanted(cell, side))
          {
            places[index]           = faces.size();
            RepairedFace<dim> &face = faces.emplace_back();
            face.center             = place_of_face(cells, index);
            for (const unsigned int v : cells.vertices_of(dim - 1, index))
              face.vertices.push_back(cells.vertex_tags[v]);
          }
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (const unsigned int side : cells.sides_of(cell))
        if (const unsigned int place = places[cells.face_index(side)]; place != invalid_index)
          {
            auto &sides                                   = faces[place].sides;
            sides[sides[0].cell == invalid_index ? 0 : 1] = {
              cell, side - cells.offsets[cell], side};
          }
    return faces;
  }

  DEALVEM_INSTANTIATE(repaired_faces);
} // namespace dealvem::internal
