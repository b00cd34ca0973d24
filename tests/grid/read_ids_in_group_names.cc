// deal.II's ids in the names of Gmsh's groups count.

#include "tests.h"

void
ids_in_group_names()
{
  std::ofstream("names.msh") << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n1 1 "
                                "\"BoundaryID:7, ManifoldID:2\"\n1 2 \"ManifoldID:2\"\n"
                                "2 1 \"MaterialID: 4\"\n$EndPhysicalNames\n$Nodes\n3\n1 0 0 0\n2 1 "
                                "0 0\n3 0 1 0\n$EndNodes\n$Elements\n3\n"
                                "1 1 2 1 1 1 2\n2 1 2 2 2 2 3\n3 2 2 1 1 1 2 3\n$EndElements\n";
  Mesh mesh;
  PolygonalGridIn::read(mesh, "names.msh");
  check(mesh.get_boundary_ids() == std::vector<types::boundary_id>{0, 7} &&
          mesh.begin_active()->material_id() == 4,
        "the names' ids count");
  print("boundary ids 0 and ",
        mesh.get_boundary_ids().back(),
        ", material id ",
        mesh.begin_active()->material_id());
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, ids_in_group_names);
}
