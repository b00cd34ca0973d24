// Exodus II in each layout of netCDF, with its blocks, sets and variables, and damaged.

#include "formats/box_samples.h"

void
refuse_change(const std::string &name,
              const std::string &place,
              const double       value,
              const std::string &phrase)
{
  ChangedContainer file(dealvem::internal::open_netcdf(box_sample(name), "time_step"),
                        change_of(place, 0, value));
  show_refusal([&] { dealvem::internal::parse_exodus(file); }, phrase);
}

void
test()
{
  for (const char *name : {"solids.exo", "polyhedra.g", "meshio.e"})
    check_box<3>(name);
  for (const char *name : {"plane.e", "triangle_edges.e", "triangle_shells.e"})
    check_box<2>(name);
  check_bent_solid("hexahedron_27.exo", 1, 1. / 8);
  check_bent_solid("wedge_15.exo", 0.5, 1. / 48);
  check_box_copies("solids.exo", 7);
  check_box_copies("polyhedra.g", 997);

  refuse_change("solids.exo", ":num_elem", 12, "declares");
  refuse_change("solids.exo", ":num_nodes", 4e9, "expected");
  refuse_change("solids.exo", "elem_ss1", 12, "out of range");
  refuse_change("solids.exo", "side_ss1", 6, "out of range");
  refuse_change("polyhedra.g", "facconn1", 12, "out of range");
  refuse_change("polyhedra.g", "fbepecnt1", 2e9, "are left");

  // The length of a dimension follows its name, which is padded to 12 bytes.
  std::string contents = dealvem::internal::read_whole_file(box_sample("solids.exo"));
  contents[contents.find("num_nodes") + 12] = 0x7f;
  std::ofstream("huge.exo", std::ios::binary) << contents;
  std::ofstream("text.exo") << "version 1\n";
  std::ofstream("packed.exo.gz") << "\x1f\x8b";
  Solid mesh;
  show_refusal([&] { read_box(mesh, "huge.exo"); }, "coordx");
  show_refusal([&] { read_box(mesh, "text.exo"); }, "does not begin");
  show_refusal([&] { read_box(mesh, "packed.exo.gz"); }, "unpacked");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
