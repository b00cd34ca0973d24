#ifndef dealvem_grid_mesh_tables_h
#define dealvem_grid_mesh_tables_h

#include "grid/cell_list.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  // What sharing out a mesh needs to know of its kind of cells.

  template <typename List>
  using BuilderOf =
    std::conditional_t<std::is_same_v<List, CellList>, CellListBuilder, SolidListBuilder>;

  /// The vertices of the faces that have one cell. Throws if cells overlap.
  std::vector<unsigned int>
  rim_vertices(const CellList &cells);
  std::vector<unsigned int>
  rim_vertices(const SolidList &cells);

  /// A vertex may come more than once.
  template <typename Visitor>
  void
  for_each_vertex(const CellList &cells, const unsigned int cell, const Visitor &visit)
  {
    for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
      visit(cells.corner_vertices[k]);
  }

  template <typename Visitor>
  void
  for_each_vertex(const SolidList &cells, const unsigned int cell, const Visitor &visit)
  {
    for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
      for (unsigned int k = cells.face_offsets[cells.face_index(side)];
           k < cells.face_offsets[cells.face_index(side) + 1];
           ++k)
        visit(cells.face_vertices[k]);
  }

  /// A point in or near each cell.
  std::vector<Point2>
  cell_places(const CellList &cells);
  std::vector<Point3>
  cell_places(const SolidList &cells);

  /// Find the edges and the boundary of a @p mesh that has its ghost cells, and is to replace @p
  /// old. Collective.
  void
  complete_tables(MeshStorage &mesh, const MeshStorage &old);
  void
  complete_tables(SolidMesh &mesh, const SolidMesh &old);
} // namespace dealvem::internal

#endif
