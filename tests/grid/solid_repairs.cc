// Lists of faces are repaired where that is unambiguous, and else refused by name. A .vtu file
// gives the mesh back.

#include "solid_meshes.h"

using Faces = std::vector<std::vector<unsigned int>>;

const Faces cube = {
  {0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};

PolygonalMeshData<3>
on_cube_corners(const std::vector<Faces> &cells)
{
  PolygonalMeshData<3> data;
  for (const double z : {0., 1.})
    data.vertices.insert(data.vertices.end(), {{0, 0, z}, {1, 0, z}, {1, 1, z}, {0, 1, z}});
  for (const Faces &faces : cells)
    data.add_cell(faces);
  return data;
}

void
check_repairs()
{
  Solid        mesh;
  std::mt19937 random(3);
  for (unsigned int trial = 0; trial < 20; ++trial)
    {
      Faces        faces      = cube;
      unsigned int n_reversed = 0;
      for (std::vector<unsigned int> &face : faces)
        if (random() % 2 == 0)
          {
            std::reverse(face.begin(), face.end());
            ++n_reversed;
          }
      check(mesh.create_triangulation(on_cube_corners({faces})).reversed_faces == n_reversed,
            "the count of reversed faces");
      check_filling(mesh, 1, 6);
    }
  PolygonalMeshData<3> warped = on_cube_corners({cube});
  warped.vertices[6][2]       = 1.3;
  for (const std::string &repair : mesh.create_triangulation(warped).descriptions())
    print(repair);
  print(describe(mesh));
}

void
check_refusals()
{
  Solid      mesh;
  const auto refuse = [&](const PolygonalMeshData<3> &data, const std::string &phrase) {
    show_refusal([&] { mesh.create_triangulation(data); }, phrase);
  };
  refuse(on_cube_corners({{cube.begin() + 1, cube.end()}}), "cell 0");
  refuse(on_cube_corners({cube, cube}), "overlap");
  refuse(on_cube_corners({{{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {0, 2, 3}}}), "flat");
  refuse(on_cube_corners({{{0, 1, 2}, {0, 1, 9}, {1, 2, 9}, {0, 2, 9}}}), "out of range");
  check(mesh.n_global_active_cells() == 0, "the mesh stays as it was");
}

void
check_round_trip()
{
  Solid mesh, copy;
  PolygonalGridGenerator::voronoi(mesh, 40);
  colorize(mesh);
  for (const auto &cell : mesh.active_cell_iterators())
    cell->set_material_id(cell->index() % 3);
  PolygonalGridOut::write(mesh, "solid.vtu");
  check(PolygonalGridIn::read(copy, "solid.vtu").descriptions().empty(), "nothing to repair");
  check(describe(copy) == describe(mesh), "the same counts");
  for (const auto &cell : mesh.active_cell_iterators())
    {
      const auto other = copy.cell(cell->index());
      check(other->material_id() == cell->material_id() && other->center() == cell->center(),
            "the same cell");
      for (const unsigned int f : cell->face_indices())
        check(other->face(f)->boundary_id() == cell->face(f)->boundary_id(), "the same id");
    }
  Mesh plane;
  show_refusal([&] { PolygonalGridIn::read(plane, "solid.vtu"); }, "volume cells");
  PolygonalGridGenerator::squares(plane, 4);
  PolygonalGridOut::write(plane, "plane.vtu");
  show_refusal([&] { PolygonalGridIn::read(copy, "plane.vtu"); }, "no volume cells");
  show_refusal([&] { PolygonalGridOut::write(mesh, "solid.off"); }, ".vtu");
}

/// One cell of each of VTK's standard types, apart from each other.
void
check_standard_solids()
{
  const std::vector<std::tuple<int, std::string, double>> solids = {{10, "4 0 1 3 4", 1. / 6},
                                                                    {11, "8 0 1 3 2 4 5 7 6", 1},
                                                                    {12, "8 0 1 2 3 4 5 6 7", 1},
                                                                    {13, "6 0 3 1 4 7 5", 0.5},
                                                                    {14, "5 0 1 2 3 4", 1. / 3}};
  for (const auto &[type, points, volume] : solids)
    {
      std::ofstream("cell.vtk")
        << "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 double\n"
        << "0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1\nCELLS 1 " << points[0] - '0' + 1
        << '\n'
        << points << "\nCELL_TYPES 1\n"
        << type << '\n';
      Solid mesh;
      check(PolygonalGridIn::read(mesh, "cell.vtk").reversed_faces == 0, "outward faces");
      check_close(mesh.cell(0)->measure(), volume, 1e-15, "the volume");
    }
}

void
test()
{
  check_repairs();
  check_refusals();
  check_round_trip();
  check_standard_solids();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
