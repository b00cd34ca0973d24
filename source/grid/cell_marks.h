#ifndef dealvem_grid_cell_marks_h
#define dealvem_grid_cell_marks_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// All that a program has noted on a cell and on its faces.
  struct CellMarks
  {
    /// How a face is known again.
    enum class Key
    {
      by_number,
      by_vertices
    };

    struct Face
    {
      std::uint64_t key;
      UserData      data;
    };

    bool              refine = false, coarsen = false;
    UserData          own   = {};
    std::vector<Face> faces = {};
  };

  CellMarks
  read_marks(const MeshCore &mesh, unsigned int cell, CellMarks::Key key);

  void
  write_marks(MeshCore &mesh, unsigned int cell, CellMarks::Key key, const CellMarks &marks);

  /// From an @p old mesh to one with the same owned cells.
  void
  keep_marks(const MeshCore &old, MeshCore &mesh);

  /// The user data of the cells and faces that an adaptation has left as they were. Collective.
  void
  carry_user_data(const MeshCore &old, MeshCore &mesh);
} // namespace dealvem::internal

#endif
