// The data of UCD, Tecplot, PLY, TetGen and OpenVolumeMesh files become arrays. MEDIT needs no End.

#include "formats/array_checks.h"

void
ucd()
{
  const std::string text =
    "5 3 3 1 0\n5 0 0 -1\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n"
    "7 0 tet 4 1 2 3\n8 1 tri 1 2 4\n9 0 tet 5 1 3 2\n"
    "2 1 2\nHead, m\nflow rate,\n1 0 1 2\n2 1 3 4\n3 2 5 6\n4 0 7 8\n5 0 9 10\n"
    "1 1\nK, m/s\n9 0.25\n8 99\n7 0.5\n";
  Solid mesh;
  read_deck(mesh, "a.ucd", text);
  check_file_arrays(mesh,
                    {{"K", {0.5, 0.25}}},
                    {{"Head", {0, 1, 2, 0, 0}}, {"flow rate", {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}});
  check_linear_array(mesh, "Head");
  show_deck_refusal("a.ucd", text.substr(0, text.find("8 99")), "cut off");
  show_deck_refusal(
    "a.ucd", boost::algorithm::replace_first_copy(text, "2 1 2\n", "2 1 2000000000\n"), "cut off");
}

void
plane_formats()
{
  Mesh mesh;
  read_deck(mesh,
            "a.dat",
            "VARIABLES = \"X\", \"Y\", \"Perm\", \"T\"\n"
            "ZONE I=3, J=2, DATAPACKING=BLOCK, VARLOCATION=([3]=CELLCENTERED, [1-2,4]=NODAL)\n"
            "0 1 2 0 1 2\n0 0 0 1 1 1\n0.5 0.25\n0 1 2 2 3 4\n"
            "ZONE N=3, E=1, ZONETYPE=FETRIANGLE, VARLOCATION=(NODAL,NODAL,CELLCENTERED,NODAL)\n"
            "2 3 2\n0 0 1\n8\n2 3 4\n1 2 3\n");
  check_file_arrays(mesh, {{"Perm", {0.5, 0.25, 8}}}, {{"T", {0, 1, 2, 2, 3, 4, 3}}});
  check_linear_array(mesh, "T");
  read_deck(
    mesh, "a.dat", "VARIABLES = u, x, y\nZONE I=2, J=2, F=POINT\n0 0 0\n1 1 0\n2 0 1\n3 1 1\n");
  check_linear_array(mesh, "u");

  read_deck(mesh,
            "a.ply",
            "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float "
            "Height\nproperty float y\n"
            "element face 2\nproperty list uchar int vertex_indices\nproperty float K\nend_header\n"
            "0 0 0\n1 1 0\n1 3 1\n0 2 1\n3 0 1 2 0.5\n3 0 2 3 1.5\n");
  check_file_arrays(mesh, {{"K", {0.5, 1.5}}}, {{"Height", {0, 1, 2, 3}}});
  check_linear_array(mesh, "Height");
}

void
solid_formats()
{
  Solid mesh;
  write_deck("a.node", "4 3 1 1\n1 0 0 0 0 9\n2 1 0 0 1 9\n3 0 1 0 2 9\n4 0 0 1 0 9\n");
  read_deck(mesh, "a.ele", "1 4 2\n1 1 2 3 4 0.5 7\n");
  check_file_arrays(mesh,
                    {{"cell_attribute_1", {0.5}}, {"cell_attribute_2", {7}}},
                    {{"point_attribute_1", {0, 1, 2, 0}}});
  check_linear_array(mesh, "point_attribute_1");
  check(mesh.cell(0)->material_id() == 7, "the last attribute is the region");
  read_deck(mesh, "a.ele", "1 4 1\n1 1 2 3 4 0.5\n");
  check(mesh.cell(0)->material_id() == 0, "a fraction is no region");

  const MeshRepairs repairs = read_deck(
    mesh,
    "a.ovm",
    "OVM ASCII\nVertices\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\nEdges\n6\n0 1\n1 2\n2 0\n0 3\n1 3\n2 3\n"
    "Faces\n4\n3 0 2 4\n3 0 8 7\n3 2 10 9\n3 4 6 11\nPolyhedra\n1\n4 0 3 5 7\n"
    "VProp double \"u\"\n0\n1\n2\n0\nEProp bool \"sharp\"\n1\n1\n1\n1\n1\n1\nCProp vec3d "
    "\"wind\"\n1 2 3\n");
  check_file_arrays(mesh, {{"wind", {1, 2, 3}}}, {{"u", {0, 1, 2, 0}}});
  check_linear_array(mesh, "u");
  show_deck(mesh, repairs, "OpenVolumeMesh");
}

void
medit()
{
  const std::string text =
    "MeshVersionFormatted 2\nDimension 3\nVertices\n4\n0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 3 0\n"
    "Triangles\n1\n1 2 3 5\nTetrahedra\n1\n1 2 3 4 1\n";
  Solid mesh;
  show_deck(mesh, read_deck(mesh, "a.mesh", text), "MEDIT");
  check_close(mesh.cell(0)->measure(), 0.5, 1e-14, "the volume");
  for (std::size_t size = 1; size + 1 < text.size(); ++size)
    check_refused([&] { read_deck(mesh, "a.mesh", text.substr(0, size)); }, "a.mesh: ");
  show_deck_refusal("a.mesh", text.substr(0, text.find("Tetrahedra")), "cut off");
  show_deck_refusal("a.mesh", text + "Hexah", "cut off");
}

void
test()
{
  ucd();
  plane_formats();
  solid_formats();
  medit();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
