#ifndef dealvem_grid_cells_cell_tables_h
#define dealvem_grid_cells_cell_tables_h

#include <dealvem/grid/internal/cell_complex.h>

#include <functional>

#include "geometry/polyhedron.h"

namespace dealvem::internal
{
  // What follows from the lists of a CellComplex.

  /// Gets a face, and a further cell that lists it although it has two, or one on the same side.
  using FaceConflict = std::function<void(unsigned int face, unsigned int cell)>;

  /// Fill CellTopology::face_cells. Without @p on_conflict, a conflict throws.
  template <int dim>
  void
  find_face_cells(CellComplex<dim> &cells, const FaceConflict &on_conflict = {});

  /// In 3D: number the edges, and list those of each face and each cell.
  template <int dim>
  void
  find_edges(CellComplex<dim> &cells);

  /// The vertices of a polygon, or of a face.
  void
  get_polygon(const CellComplex<2> &cells, unsigned int cell, Polygon &polygon);
  void
  get_loop(const MeshCore &cells, unsigned int face, Loop &loop);

  void
  get_polyhedron(const CellComplex<3> &mesh, unsigned int cell, Polyhedron &polyhedron);

  /// The mean of its vertices.
  template <int dim>
  dealii::Point<dim>
  place_of_face(const CellComplex<dim> &cells, unsigned int face);

  /// For messages, as in "the edge from ... to ...".
  template <int dim>
  std::string
  describe_face(const CellComplex<dim> &cells, unsigned int face);
} // namespace dealvem::internal

#endif
