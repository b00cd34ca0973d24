#ifndef dealvem_grid_cell_marks_h
#define dealvem_grid_cell_marks_h

#include "grid/cell_list.h"
#include "grid/solid_list.h"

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

  template <typename Mesh>
  CellMarks
  read_marks(const Mesh &mesh, unsigned int cell, CellMarks::Key key);

  template <typename Mesh>
  void
  write_marks(Mesh &mesh, unsigned int cell, CellMarks::Key key, const CellMarks &marks);

  /// From an @p old mesh to one with the same owned cells.
  template <typename Mesh>
  void
  keep_marks(const Mesh &old, Mesh &mesh);

  /// The user data of the cells and faces that an adaptation has left as they were. Collective.
  void
  carry_user_data(const MeshStorage &old, MeshStorage &mesh);
} // namespace dealvem::internal

#endif
