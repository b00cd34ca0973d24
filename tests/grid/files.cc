// Reading, repairing, refusing and writing. Each sample is a square beside a triangle.

#include <boost/algorithm/string.hpp>

#include "tests.h"

namespace
{
  MeshRepairs
  read_text(Mesh                    &mesh,
            const std::string       &name,
            const std::string       &text,
            const MeshRepairOptions &options = {})
  {
    std::ofstream(name, std::ios::binary) << text;
    return PolygonalGridIn::read(mesh, name, options);
  }

  void
  check_sample(const Mesh &mesh, const std::string &name)
  {
    check(mesh.n_active_cells() == 2 && mesh.n_global_vertices() == 5 && mesh.n_global_faces() == 6,
          name + " has the right counts");
    check_close(mesh.cell(0)->measure() + 10 * mesh.cell(1)->measure(),
                1 + 10 * 0.25,
                1e-14,
                "the weighted area of " + name);
  }

  std::string
  as_utf16(const std::string &text, const bool big_endian)
  {
    std::string wide = big_endian ? "\xfe\xff" : "\xff\xfe";
    for (const char c : text)
      wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
  }
} // namespace

void
samples()
{
  using boost::algorithm::replace_all_copy;
  unsigned int n_samples = 0;
  Mesh         mesh;
  for (const auto &entry : std::filesystem::directory_iterator(TEST_DATA "/formats"))
    {
      const std::string name = entry.path().filename(),
                        text = concat(std::ifstream(entry.path(), std::ios::binary).rdbuf());
      read_text(mesh, name, text);
      check_sample(mesh, name);
      ++n_samples;
      if (name.find("ids") != std::string::npos)
        check(mesh.cell(1)->material_id() == 7 && mesh.cell(0)->face(0)->boundary_id() == 3,
              name + " keeps its ids");
      if (name.find("binary") == std::string::npos)
        for (const std::string &variant : {"\xef\xbb\xbf" + text,
                                           as_utf16(text, false),
                                           as_utf16(text, true),
                                           replace_all_copy(text, "\n", "\r\n"),
                                           replace_all_copy(text, "\n", "\r"),
                                           replace_all_copy(text, " ", "\t "),
                                           replace_all_copy(text, "\n", "\n\n"),
                                           replace_all_copy(text, "1.5", "+0.15D+01"),
                                           boost::algorithm::to_upper_copy(text)})
          {
            read_text(mesh, boost::algorithm::to_upper_copy(name), variant);
            check_sample(mesh, "a variant of " + name);
          }
      // Half a file is refused. OBJ has no counts, but then it has no faces either.
      check_refused([&] { read_text(mesh, name, text.substr(0, text.size() / 2)); }, name + ": ");
      check_sample(mesh, "the mesh after a refusal");
    }
  check(n_samples >= 14, "all samples are there");
}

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

  made = read_text(mesh,
                   "a.off",
                   "OFF 8 3 0\n0 0\n1 0\n1 1\n0 1\n2 0\n2 .333333\n2 1\n1.0000001 .333333\n4 0 1 2 "
                   "3\n4 1 4 5 7\n4 7 5 6 2\n");
  check(made.hanging_vertices == 1 && PolygonalGridTools::statistics(mesh).n_boundary_edges == 7,
        "a hanging vertex is inserted");

  const std::string slit = "OFF 6 2 0\n0 0\n1 0\n1 1\n0 1\n1.5 0\n1 1\n4 0 1 2 3\n3 1 4 5\n";
  check(read_text(mesh, "a.off", slit, {false}).descriptions().empty() &&
          mesh.n_global_faces() == 7,
        "a slit stays open");
  check(read_text(mesh, "a.off", "OFF 5 2 0\n0 0\n1e-9 0\n0 1e-9\n1 0\n0 1\n3 0 1 2\n4 1 3 4 2\n")
          .descriptions()
          .empty(),
        "a tiny cell is kept");
}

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
    check_refused([&] { read_text(mesh, bad[0], bad[1]); }, bad[2]);
  check_refused([&] { PolygonalGridIn::read(mesh, "missing.off"); }, "missing.off: cannot open");
}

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
  return run_sections(argc,
                      argv,
                      {{"samples", samples},
                       {"repairs", repairs},
                       {"refusals", refusals},
                       {"round trips", round_trips}});
}
