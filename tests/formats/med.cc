// MED as MEDCoupling and Gmsh write it, with its groups and fields, and damaged.

#include "formats/box_samples.h"

void
refuse_change(const std::string &place,
              const std::size_t  index,
              const double       value,
              const std::string &phrase)
{
  ChangedContainer file(dealvem::internal::open_hdf5(box_sample("polyhedra.med")),
                        change_of(place, index, value));
  show_refusal([&] { dealvem::internal::parse_med(file); }, phrase);
}

void
test()
{
  for (const char *name : {"polyhedra.med", "grid.med", "gmsh.med"})
    check_box<3>(name);
  check_box<2>("plane.rmed");
  check_box_copies("polyhedra.med", 997);

  // cases/pipe.geo at order 2. A parabola's segment has 4/3 of the area of its triangle.
  for (const char *name : {"pipe_wedges.med", "pipe_hexahedra.med"})
    {
      Solid mesh;
      PolygonalGridIn::read(mesh, box_sample(name));
      const double angle = numbers::PI / 16, sector = std::sin(angle) * (4 - std::cos(angle)) / 3;
      check_close(PolygonalGridTools::statistics(mesh).volume,
                  12 * sector,
                  1e-8,
                  "the volume of quadratic solids");
    }

  refuse_change("COO:NBR", 0, 4e9, "declares");
  refuse_change("PE6/NOD:NBR", 0, 3, "declares");
  refuse_change("POE/INN", 2, 2, "does not rise");
  refuse_change("POE/IFN", 1, 2e9, "out of range");
  refuse_change("QU4/NOD", 0, 13, "out of range");
  refuse_change("box:REP", 0, 1, "Cartesian");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
