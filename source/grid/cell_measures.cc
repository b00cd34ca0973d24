#include "geometry/hilbert_curve.h"
#include "grid/cell_measures.h"

namespace dealvem::internal
{
  const Polygon &
  polygon_of(const MeshStorage &mesh, const unsigned int cell)
  {
    thread_local Polygon polygon;
    mesh.get_polygon(cell, polygon);
    return polygon;
  }

  double
  cell_elongation(const MeshStorage &mesh, const unsigned int cell)
  {
    return elongation(polygon_of(mesh, cell));
  }

  std::pair<Point2, Point2>
  cell_bounding_box(const MeshStorage &mesh, const unsigned int cell)
  {
    return bounding_corners(polygon_of(mesh, cell));
  }

  std::vector<unsigned int>
  cells_along_curve(const MeshStorage &mesh)
  {
    std::vector<Point2> places(mesh.n_owned_cells);
    for (unsigned int cell = 0; cell < places.size(); ++cell)
      places[cell] = mesh.vertices[mesh.corner_vertices[mesh.offsets[cell]]];
    return hilbert_order(places);
  }
} // namespace dealvem::internal
