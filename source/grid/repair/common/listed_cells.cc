#include "base/instantiation.h"
#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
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
