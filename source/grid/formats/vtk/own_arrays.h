#ifndef dealvem_grid_formats_vtk_own_arrays_h
#define dealvem_grid_formats_vtk_own_arrays_h

#include <string_view>

/// The names of the arrays in which a mesh's .vtu file keeps what VTK or meshio has no place for.
namespace dealvem::internal::own_arrays
{
  /// On cells: the number in the mesh.
  constexpr const char *cell_index = "dealvem_cell_index";

  /// A field with a row for each id of a polyhedron's face: the cell's index, the id, and the mean
  /// of the face's vertices. A filter that renumbers the points leaves that valid.
  constexpr const char  *face_ids       = "dealvem_face_ids";
  constexpr unsigned int face_ids_width = 5;

  /// A field with the curved edges and faces of a 3D mesh. See curved_face_rows.h.
  constexpr const char *curved_faces = "dealvem_curved_faces";

  /// On the inner nodes of curves: x and y of their Bézier control points. These keep a curve of a
  /// high degree to round-off, which the nodes do not.
  constexpr const char *control_points = "dealvem_control_points";

  /// Whether an array of this @p name describes the mesh, and so is none of the user's.
  inline bool
  is_reserved(const std::string_view name)
  {
    return name == "material_id" || name == "boundary_id" || name == "manifold_id" ||
           name == cell_index || name == control_points || name.substr(0, 8) == "vtkGhost";
  }

  /// The start of a field array with the ids of a periodic pair, and then the rows of its map, if
  /// it has one, each with its shift.
  constexpr const char *periodic_pair = "dealvem_periodic_";
} // namespace dealvem::internal::own_arrays

#endif
