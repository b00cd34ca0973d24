// What GridOut writes gives the mesh that PolygonalGridAdaptor makes of the triangulation itself.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_out.h>
#include <deal.II/grid/grid_tools.h>

#include "grid/same_mesh.h"
#include "tests.h"

void
refine_at_random(Triangulation<2> &triangulation, std::mt19937 &random)
{
  for (unsigned int round = 0; round < 4; ++round)
    {
      for (const auto &cell : triangulation.active_cell_iterators())
        if (random() % 4 == 0)
          cell->set_refine_flag();
      triangulation.execute_coarsening_and_refinement();
    }
  for (const auto &cell : triangulation.active_cell_iterators())
    cell->set_material_id(random() % 3);
}

void
from_grid_out()
{
  std::mt19937 random(1);
  for (unsigned int trial = 0; trial < 16; ++trial)
    {
      Triangulation<2> source;
      if (trial % 4 == 0)
        {
          GridGenerator::subdivided_hyper_cube(source, 2, 3, 3.1, true);
          GridTools::transform(
            [trial](const Point<2> &x) {
              return Point<2>(x[0] * std::cos(trial + 0.1) - x[1] * std::sin(trial + 0.1),
                              x[0] * std::sin(trial + 0.1) + x[1] * std::cos(trial + 0.1));
            },
            source);
        }
      else if (trial % 4 == 1)
        GridGenerator::hyper_shell(source, Point<2>(1, 0), 0.5, 1, 6 + trial / 4, true);
      else if (trial % 4 == 2)
        GridGenerator::hyper_ball(source);
      else
        GridGenerator::plate_with_a_hole(source, 0.4, 1, 2, 2, 1, 1, Point<2>(), 0, 1, 1, 2, true);
      refine_at_random(source, random);
      GridOut out;
      out.set_flags(GridOutFlags::Msh(true, true));
      out.set_flags(GridOutFlags::Ucd(true, true, true));
      out.set_flags(GridOutFlags::DX(true, true));
      for (const auto format :
           {GridOut::msh, GridOut::ucd, GridOut::vtk, GridOut::vtu, GridOut::dx, GridOut::gnuplot})
        {
          const std::string path = "mesh" + GridOut::default_suffix(format);
          {
            std::ofstream file(path);
            out.write(source, file, format);
          }
          check_same_mesh(source,
                          path,
                          format == GridOut::vtu || format == GridOut::gnuplot ? Ids::materials :
                                                                                 Ids::all);
        }
      out.write_mesh_per_processor_as_vtu(source, "levels", true);
      check_same_mesh(source, "levels.vtu", Ids::none);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, from_grid_out);
}
