#ifndef dealvem_tests_grid_covering_h
#define dealvem_tests_grid_covering_h

#include "tests.h"

inline void
check_covers(const Mesh &mesh, const double area, const double perimeter, const int n_holes)
{
  double length = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      length += face->at_boundary() ? face->measure() : 0;
  check_close(PolygonalGridTools::statistics(mesh).area, area, 1e-12 * area, "the area");
  check_close(length, perimeter, 1e-11 * perimeter, "the boundary's length");
  check(mesh.n_global_vertices() + mesh.n_global_active_cells() + n_holes ==
          mesh.n_global_faces() + 1,
        "Euler's formula holds");
  Mesh              copy;
  MeshRepairOptions options = {true, 1e-10};
  options.print_warnings    = false; // Some domains have narrow notches and holes on purpose.
  check(copy.create_triangulation(mesh.gather_mesh_data(), options).descriptions().empty(),
        "the mesh needs no repair");
}

#endif
