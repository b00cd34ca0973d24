#include "grid/cell_marks.h"
#include "grid/cell_messages.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    std::uint64_t
    key_of_face(const MeshCore      &mesh,
                const unsigned int   cell,
                const unsigned int   side,
                const CellMarks::Key key)
    {
      if (key == CellMarks::Key::by_number)
        return side - mesh.offsets[cell];
      std::uint64_t sum = 0;
      for (unsigned int v = 0; v < mesh.n_vertices_of_side(side); ++v)
        sum += vertex_hash(vertex_in_3d(mesh, mesh.vertex_of_side(side, v)), 0);
      return sum;
    }
  } // namespace

  CellMarks
  read_marks(const MeshCore &mesh, const unsigned int cell, const CellMarks::Key key)
  {
    CellMarks marks = {mesh.refine_flags[cell] != 0, mesh.coarsen_flags[cell] != 0};
    if (!mesh.cell_user_data.empty())
      marks.own = mesh.cell_user_data.get(cell);
    if (!mesh.face_user_data.empty())
      for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
        if (const UserData data = mesh.face_user_data.get(mesh.face_index(side)); data.is_set())
          marks.faces.push_back({key_of_face(mesh, cell, side, key), data});
    return marks;
  }

  void
  write_marks(MeshCore            &mesh,
              const unsigned int   cell,
              const CellMarks::Key key,
              const CellMarks     &marks)
  {
    mesh.refine_flags[cell]  = marks.refine ? 1 : 0;
    mesh.coarsen_flags[cell] = marks.coarsen ? 1 : 0;
    if (marks.own.is_set())
      mesh.cell_user_data.set(cell, marks.own);
    for (const CellMarks::Face &face : marks.faces)
      for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
        if (key_of_face(mesh, cell, side, key) == face.key)
          mesh.face_user_data.set(mesh.face_index(side), face.data);
  }

  void
  keep_marks(const MeshCore &old, MeshCore &mesh)
  {
    constexpr CellMarks::Key key = CellMarks::Key::by_vertices;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      write_marks(mesh, cell, key, read_marks(old, cell, key));
  }

  void
  carry_user_data(const MeshCore &old, MeshCore &mesh)
  {
    if (!on_any_rank(mesh.communicator, !old.cell_user_data.empty() || !old.face_user_data.empty()))
      return;
    constexpr CellMarks::Key key = CellMarks::Key::by_vertices;
    carry_across_change(
      mesh,
      [&](const unsigned int old_cell, Bytes &out) {
        const CellMarks marks = read_marks(old, old_cell, key);
        pack(out, old.rank);
        pack(out, old.ancestries.level(old_cell));
        pack(out, marks.own);
        pack(out, marks.faces);
      },
      [&](const unsigned int cell, Unpacker &in) {
        const bool has_moved = in.get<unsigned int>() != mesh.rank;
        const bool is_new    = in.get<unsigned int>() != mesh.ancestries.level(cell);
        CellMarks  marks     = {false, false, in.get<UserData>()};
        in.append_to(marks.faces);
        if (is_new)
          marks.own = {};
        if (has_moved)
          {
            marks.own.pointer = nullptr;
            for (CellMarks::Face &face : marks.faces)
              face.data.pointer = nullptr;
          }
        write_marks(mesh, cell, key, marks);
      });
  }

} // namespace dealvem::internal
