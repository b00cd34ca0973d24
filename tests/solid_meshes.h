#ifndef dealvem_tests_solid_meshes_h
#define dealvem_tests_solid_meshes_h

#include <deal.II/grid/tria.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

using Solid = PolygonalTriangulation<3>;

/// A sheared and turned prism over a @p polygon.
void
make_prism(Solid &mesh, const std::vector<Point<2>> &polygon);

/// The unit cube in @p n³ cubes that are joined at random, into cells with coplanar faces, tunnels
/// and several faces to one neighbor.
void
make_polycubes(Solid &mesh, unsigned int n, unsigned int seed);

/// The unit cube, refined twice more towards a corner, so that it has hanging faces and edges.
void
make_graded_cube(Triangulation<3> &triangulation);

/// Ids 0 to 5 for the sides x = 0, x = 1, y = 0, ... of the unit cube.
void
colorize(Solid &mesh);

/// The numbers of cells, faces, edges and vertices.
std::string
describe(const Solid &mesh);

/// The cells must fill this @p volume, and only faces of this total @p surface may lack a neighbor.
void
check_filling(const Solid &mesh, double volume, double surface);

#endif
