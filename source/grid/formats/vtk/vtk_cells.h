#ifndef dealvem_grid_formats_vtk_vtk_cells_h
#define dealvem_grid_formats_vtk_vtk_cells_h

#include "grid/formats/common/file_mesh.h"
#include "grid/formats/common/standard_solids.h"

namespace dealvem::internal
{
  /// How many of the @p n points of a VTK cell are corners: 0 for a volume, 2 for a curved line.
  std::size_t
  n_corners_of(double type, std::size_t n);

  constexpr double vtk_convex_point_set = 41, vtk_polyhedron = 42;

  /// The outward faces of a solid of this VTK type, of any order. Null for a polyhedron, a point
  /// set or a flat cell.
  const SolidFaces *
  vtk_solid_faces(double type);

  inline bool
  is_solid(const double type)
  {
    return type == vtk_polyhedron || type == vtk_convex_point_set ||
           vtk_solid_faces(type) != nullptr;
  }

  /// One cell of a VTK file.
  struct VTKElement
  {
    std::size_t         index;
    double              type;
    std::vector<double> nodes;
    /// Of the nodes, if the file has them.
    std::vector<double> weights = {};
    /// In each direction of a quadrilateral or a solid, if the file has them.
    std::array<double, 3> degrees = {};
  };

  bool
  is_of_higher_order(double type);

  /// Hand the edges of an element of higher order to the @p mesh.
  void
  add_curves(const VTKElement &element, FileMesh &mesh);

  /// For the last solid of the @p mesh.
  void
  add_solid_nodes(const VTKElement &element, CurvedEdges curved_edges, FileMesh &mesh);
} // namespace dealvem::internal

#endif
