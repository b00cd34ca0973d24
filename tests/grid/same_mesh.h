#ifndef dealvem_tests_grid_same_mesh_h
#define dealvem_tests_grid_same_mesh_h

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

enum class Ids
{
  none,
  materials,
  all
};

inline void
check_same_mesh(const Triangulation<2> &source, const std::string &path, const Ids ids)
{
  Mesh expected, mesh;
  PolygonalGridAdaptor::adapt(source, expected, CurvedEdges::straighten);
  check(PolygonalGridIn::read(mesh, path).warnings.empty(), path + " needs no warning");
  check(mesh.n_active_cells() == expected.n_active_cells() &&
          mesh.n_global_faces() == expected.n_global_faces() &&
          mesh.n_global_vertices() == expected.n_global_vertices(),
        concat(path, " has the right counts, with ", mesh.n_global_faces(), " edges"));
  // Sums that change if any id sits on another cell or face.
  const auto weigh = [](const Mesh &cells) {
    std::array<double, 3> sums = {};
    for (const auto &cell : cells.active_cell_iterators())
      {
        sums[0] += cell->measure();
        sums[1] += cell->material_id() * cell->measure() * (3 + std::sin(cell->center()[0]));
        for (const auto &face : cell->face_iterators())
          if (face->at_boundary())
            sums[2] += face->boundary_id() * face->measure() * (3 + std::sin(face->center()[1]));
      }
    return sums;
  };
  for (unsigned int k = 0; k <= static_cast<unsigned int>(ids); ++k)
    check_close(weigh(mesh)[k],
                weigh(expected)[k],
                1e-3 * weigh(expected)[k],
                concat("sum ", k, " of ", path));
  print(path, ": ", describe(mesh));
}

#endif
