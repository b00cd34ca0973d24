// CGNS in ADF and HDF5, with each way to list cells, zones and conditions, and damaged.

#include "formats/box_samples.h"

void
refuse_change(const std::string &name,
              const std::string &node,
              const std::size_t  index,
              const double       value,
              const std::string &phrase)
{
  ChangedContainer file(dealvem::internal::open_adf(box_sample(name)),
                        change_of(node + "/ data", index, value));
  show_refusal([&] { dealvem::internal::parse_cgns(file); }, phrase);
}

void
test()
{
  for (const char *name : {"mixed.cgns",
                           "linked.cgns",
                           "polyhedra.cgns",
                           "polyhedra_with_heads.cgns",
                           "parents.cgns",
                           "zones.cgns",
                           "blocks.cgns",
                           "meshio.cgns"})
    check_box<3>(name);
  check_box<2>("plane_blocks.cgns");
  check_bent_solid("hexahedron_27.cgns", 1, 1. / 8);
  check_bent_solid("hexahedron_64.cgns", 1, 1. / 8);
  check_bent_solid("tetrahedron_20.cgns", 1. / 6, 1. / 720);

  std::filesystem::copy_file(box_sample("linked.cgns"), "alone.cgns");
  Solid mesh;
  show_refusal([&] { read_box(mesh, "alone.cgns"); }, "'mixed.cgns', which is missing");
  check_box_copies("mixed.cgns", 101);
  check_box_copies("polyhedra.cgns", 997);

  refuse_change("mixed.cgns", "box", 0, 2e9, "that its zone declares");
  refuse_change("mixed.cgns", "left/ElementRange", 1, 2e9, "does not fit");
  refuse_change("mixed.cgns", "left/ElementConnectivity", 0, 99, "not known");
  refuse_change("mixed.cgns", "left/ElementConnectivity", 1, 14, "out of range");
  refuse_change("mixed.cgns", "patch/PointList", 0, 77, "no section has");
  refuse_change("parents.cgns", "ElementStartOffset", 1, -4, "does not fit");
  refuse_change("polyhedra_with_heads.cgns", "left/ElementConnectivity", 1, 13, "not a face");
  refuse_change("blocks.cgns", "x0/PointRange", 1, 5, "out of range");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
