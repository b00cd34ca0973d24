// A bad file is refused with its cause and place.

#include "grid/sample_mesh.h"
#include "tests.h"

void
refusals()
{
  const std::string square = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n";
  const std::string vtk =
    "# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n" + square;
  const std::vector<std::array<std::string, 3>> cases = {
    {{"a.off", "OFF 4 1 0\n" + square + "4 0 1 3 2\n", "cell 0 (line 6) crosses"}},
    {{"a.off", "OFF 4 1 0\n" + square + "4 0 1 2 4\n", "index 4, which is out of range"}},
    {{"a.off", "OFF 4 1 0\n" + square + "4 0 1 2 -1\n", "out of range"}},
    {{"a.off", "OFF 4 1 0\n" + square + "4 0 1 2", "cut off"}},
    {{"a.off", "OFF 4 1 0\n" + square + "3 0 1 2\n3 0 2 3\n", "there is more"}},
    {{"a.off", "OFF 4 2 0\n" + square + "3 0 1 2\n3 0 1 3\n", "overlap"}},
    {{"a.off", "OFF 7 2 0\n" + square + ".2 .2\n.4 .2\n.2 .4\n4 0 1 2 3\n3 4 5 6\n", "overlap"}},
    {{"a.off", "OFF 7 2 0\n" + square + "-1 .1\n9 .1\n-1 .2\n4 0 1 2 3\n3 4 5 6\n", "overlap"}},
    {{"a.off", "OFF 5 3 0\n" + square + "0 -1\n3 0 1 2\n3 1 0 4\n3 0 1 3\n", "three cells"}},
    {{"a.off", "OFF 5 1 0\n" + square + "2 0\n3 0 1 4\n", "zero area"}},
    {{"a.off",
      "OFF 3 1 0\n0 0\n1 nan\n0 1\n3 0 1 2\n",
      "line 3: vertex 1 has a coordinate that is NaN"}},
    {{"a.off", "OFF 3 1 0\n0 0\n1,5 0\n0 1\n3 0 1 2\n", "decimal comma"}},
    {{"a.off", "OFF 5 2 0\n" + square + "2 0 1\n4 0 1 2 3\n3 1 4 2\n", "not flat"}},
    {{"a.off", "OFF 3000000000 1 0\n0 0\n", "more than the remaining"}},
    {{"a.off", "", "empty"}},
    {{"a.xyz", "hello", "format is not known"}},
    {{"a.vtk", vtk + "CELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n", "volume cell"}},
    {{"a.vtu",
      "<VTKFile compressor='vtkZLibDataCompressor'><UnstructuredGrid><Piece "
      "NumberOfPoints='900000000'><Points><DataArray type='Float64' "
      "format='binary'>AAAA</DataArray></Points></Piece></UnstructuredGrid></VTKFile>",
      "limit of 64 MiB"}}};
  Mesh mesh;
  for (const auto &bad : cases)
    show_refusal([&] { read_text(mesh, bad[0], bad[1]); }, bad[2]);
  show_refusal([&] { PolygonalGridIn::read(mesh, "missing.off"); }, "missing.off: cannot open");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, refusals);
}
