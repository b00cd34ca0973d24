#ifndef dealvem_tests_grid_halving_h
#define dealvem_tests_grid_halving_h

#include "tests.h"

/// Refine, and check the diameters after each step against a first step that may lose @p loss.
inline void
check_halving(Mesh &mesh, const double loss, const double elongation, const std::string &name)
{
  const MeshStatistics first    = PolygonalGridTools::statistics(mesh);
  MeshStatistics       previous = first;
  for (unsigned int step = 1; step <= 4; ++step)
    {
      mesh.refine_global();
      const MeshStatistics now = PolygonalGridTools::statistics(mesh);
      check_below(now.max_diameter,
                  loss * std::ldexp(first.max_diameter, -static_cast<int>(step)),
                  concat("the diameter of ", name, " after step ", step));
      if (step > 1)
        check_close(
          previous.max_diameter / now.max_diameter, 2, 0.2, "a later step's factor for " + name);
      check_below(
        now.max_elongation, elongation * first.max_elongation, "the elongation of " + name);
      check_close(now.area, first.area, 1e-12 * first.area, "the area of " + name);
      if (name != "cells from deal.II")
        print(name,
              ", step ",
              step,
              ": ",
              mesh.n_global_active_cells(),
              " cells, diameter shrinks by ",
              decimals(previous.max_diameter / now.max_diameter, 2),
              ", elongation ",
              decimals(now.max_elongation, 2));
      previous = now;
    }
  Mesh copy(mesh.get_communicator());
  check(copy.create_triangulation(mesh.gather_mesh_data()).descriptions().empty(),
        name + " stays conforming");
}

#endif
