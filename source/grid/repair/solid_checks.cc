#include "base/errors.h"
#include "geometry/placed_face.h"
#include "grid/repair/solid_checks.h"
#include "grid/solid_faces.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr unsigned int max_faces_per_cell = 10000;

    void
    check_faces(const SolidRecord &cell)
    {
      thread_local Loop loop;

      require(cell.face_ids.size() >= 4, "is flat: it has fewer than four faces with an area.");
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          get_loop(cell, f, loop);
          require(is_simple(loop),
                  "has a face that crosses or touches itself (self-intersection) near ",
                  loop[0],
                  '.');
        }
    }
  } // namespace

  void
  check_lists(const PolygonalMeshData<3> &data, const MeshSource &source)
  {
    const auto fits = [](const std::vector<unsigned int> &offsets, const std::size_t end) {
      return !offsets.empty() && offsets[0] == 0 && offsets.back() == end &&
             std::is_sorted(offsets.begin(), offsets.end());
    };
    require(data.cell_offsets.size() > 1, "the mesh has no polyhedral cells.");
    require(fits(data.face_offsets, data.face_vertices.size()) &&
              fits(data.cell_offsets, data.face_offsets.size() - 1) &&
              data.material_ids.size() + 1 == data.cell_offsets.size(),
            "cell_offsets, face_offsets, face_vertices and material_ids do not fit together. "
            "Fill them with add_cell().");
    for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
      {
        if (const unsigned int n = data.cell_offsets[cell + 1] - data.cell_offsets[cell];
            n < 4 || n > max_faces_per_cell)
          fail(source.cell_name(cell),
               " has ",
               n,
               " faces, but a cell has from 4 to the limit of ",
               max_faces_per_cell,
               '.');
        for (unsigned int f = data.cell_offsets[cell]; f < data.cell_offsets[cell + 1]; ++f)
          if (data.face_offsets[f + 1] - data.face_offsets[f] > max_vertices_per_cell)
            fail(source.cell_name(cell),
                 " has a face with more vertices than the limit of ",
                 max_vertices_per_cell,
                 '.');
        for (unsigned int k = data.face_offsets[data.cell_offsets[cell]];
             k < data.face_offsets[data.cell_offsets[cell + 1]];
             ++k)
          {
            const std::uint64_t v = data.face_vertices[k], first = source.first_vertex_number;
            source.check_index(cell, v, data.vertices.size());
            if (!(data.vertices[v].norm() < 1e50))
              fail("vertex ",
                   v + first,
                   " of ",
                   source.cell_name(cell),
                   " has a coordinate that is NaN, infinite or beyond 1e50.");
          }
      }
    for (const PolygonalMeshData<3>::BoundaryFace &face : data.boundary_faces)
      for (const std::uint64_t v : face.vertices)
        require(v < data.vertices.size(),
                "a boundary face has the vertex index ",
                v + source.first_vertex_number,
                ", which is out of range.");
  }

  unsigned int
  check_and_orient(SolidRecord &cell)
  {
    check_faces(cell);
    const unsigned int n_reversed = orient_faces(cell);
    require(volume_of(cell) > 1e-13 * std::pow(extent_of(cell), 3), "is flat: it has zero volume.");
    return n_reversed;
  }

  std::vector<std::array<unsigned int, 2>>
  checked_face_cells(const SolidList &cells, const MeshSource &source)
  {
    return find_face_cells(cells,
                           [&](const unsigned int                 face,
                               const std::array<unsigned int, 2> &known,
                               const unsigned int                 cell) {
                             const Point3 place = place_of_face(cells, face);
                             if (known[0] == cell)
                               fail(
                                 source.cell_name(cell), " lists the face at ", place, " twice.");
                             if (known[1] != invalid_index)
                               fail("the face at ",
                                    place,
                                    " belongs to three cells, which must overlap: ",
                                    source.cell_name(known[0]),
                                    ", ",
                                    source.cell_name(known[1]),
                                    " and ",
                                    source.cell_name(cell),
                                    '.');
                             fail(source.cell_name(known[0]),
                                  " and ",
                                  source.cell_name(cell),
                                  " overlap: they lie on the same side of the face at ",
                                  place,
                                  '.');
                           });
  }
} // namespace dealvem::internal
