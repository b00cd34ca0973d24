// What is unambiguous is repaired and reported.

#include "grid/sample_mesh.h"
#include "tests.h"

void
repairs()
{
  Mesh        mesh;
  MeshRepairs made = read_text(mesh,
                               "a.off",
                               "OFF 8 2 0\n0 2 0\n1 2 0\n1 2 1\n0 2 1\n1.5 2 0\n9 9 "
                               "9\n1.000000000001 2 1\n1 2 0\n5 0 1 2 3 0\n3 7 6 4\n");
  check_sample(mesh, "the repaired mesh");
  check(made.dropped_axis == 'y' && made.unused_vertices == 1 && made.repeated_vertices == 1 &&
          made.welded_vertices == 2 && made.reversed_cells == 1,
        "each repair is reported");
  for (const std::string &repair : made.descriptions())
    print(repair);

  made = read_text(mesh,
                   "a.off",
                   "OFF 8 3 0\n0 0\n1 0\n1 1\n0 1\n2 0\n2 .333333\n2 1\n1.0000001 .333333\n4 0 1 2 "
                   "3\n4 1 4 5 7\n4 7 5 6 2\n");
  check(made.hanging_vertices == 1 && PolygonalGridTools::statistics(mesh).n_boundary_edges == 7,
        "a hanging vertex is inserted");
  print(made.descriptions().at(0));

  const std::string slit = "OFF 6 2 0\n0 0\n1 0\n1 1\n0 1\n1.5 0\n1 1\n4 0 1 2 3\n3 1 4 5\n";
  check(read_text(mesh, "a.off", slit, {false}).separated_vertices == 1 &&
          mesh.n_global_vertices() == 7 && mesh.n_global_faces() == 7,
        "a slit stays open");
  print("with a slit: ", describe(mesh));
  check(read_text(mesh, "a.off", "OFF 5 2 0\n0 0\n1e-9 0\n0 1e-9\n1 0\n0 1\n3 0 1 2\n4 1 3 4 2\n")
          .descriptions()
          .empty(),
        "a tiny cell is kept");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, repairs);
}
