// A mesh that is written comes back exactly.

#include "tests.h"

void
round_trips()
{
  Mesh mesh, copy;
  PolygonalGridGenerator::voronoi(mesh, 50);
  colorize(mesh);
  mesh.cell(3)->set_material_id(9);
  const PolygonalMeshData<2> data = mesh.gather_mesh_data();
  for (const char *name : {"trip.off", "trip.vtu"})
    {
      PolygonalGridOut::write(mesh, name);
      check(PolygonalGridIn::read(copy, name).descriptions().empty(),
            "a written mesh needs no repair");
      check(copy.get_vertices() == data.vertices &&
              copy.gather_mesh_data().cell_vertices == data.cell_vertices,
            "coordinates and cells are exact");
      print(name, ": ", describe(copy));
    }
  for (const auto &cell : mesh.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      check(copy.cell(cell->index())->material_id() == cell->material_id() &&
              copy.cell(cell->index())->face(f)->boundary_id() == cell->face(f)->boundary_id(),
            "VTU keeps the ids");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, round_trips);
}
