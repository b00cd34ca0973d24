// What GridOut writes in three dimensions gives the mesh that PolygonalGridAdaptor makes of the
// triangulation itself.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_out.h>
#include <deal.II/grid/grid_tools.h>

#include "solid_meshes.h"

/// The volume, the surface, and sums that change if an id sits on another cell or face.
std::array<double, 4>
weigh_solids(const Solid &mesh)
{
  std::array<double, 4> sums = {};
  for (const auto &cell : mesh.active_cell_iterators())
    {
      sums[0] += cell->measure();
      sums[2] += cell->material_id() * cell->measure() * (3 + std::sin(cell->center()[0]));
      for (const auto &face : cell->face_iterators())
        if (face->at_boundary())
          {
            sums[1] += face->measure();
            sums[3] += face->boundary_id() * face->measure() * (3 + std::sin(face->center()[1]));
          }
    }
  return sums;
}

void
make_source(const unsigned int kind, Triangulation<3> &source, std::mt19937 &random)
{
  if (kind < 3)
    GridGenerator::subdivided_hyper_cube(source, 2, 3, 3.1, true);
  if (kind == 1)
    GridTools::transform(
      [](const Point<3> &x) {
        return Point<3>(0.6 * x[0] - 0.8 * x[1], 0.8 * x[0] + 0.6 * x[1], x[2] + x[0] / 3);
      },
      source);
  if (kind == 2)
    GridTools::distort_random(0.2, source, false);
  if (kind == 3)
    GridGenerator::hyper_shell(source, Point<3>(1, 0, 0), 0.6, 1, 6, true);
  if (kind == 4)
    GridGenerator::hyper_ball(source);
  if (kind == 5)
    GridGenerator::cylinder(source);
  for (unsigned int round = 0; round < 2; ++round)
    {
      for (const auto &cell : source.active_cell_iterators())
        if (random() % 4 == 0)
          cell->set_refine_flag();
      source.execute_coarsening_and_refinement();
    }
  for (const auto &cell : source.active_cell_iterators())
    cell->set_material_id(random() % 3);
}

void
test()
{
  std::mt19937 random(1);
  for (unsigned int trial = 0; trial < 12; ++trial)
    {
      Triangulation<3> source;
      make_source(trial % 6, source, random);
      Solid expected, mesh;
      PolygonalGridAdaptor::adapt(source, expected, CurvedEdges::straighten);
      GridOut out;
      out.set_flags(GridOutFlags::Msh(true));
      out.set_flags(GridOutFlags::Ucd(true, true));
      out.set_flags(GridOutFlags::DX(true, true));
      for (const auto format :
           {GridOut::msh, GridOut::ucd, GridOut::vtk, GridOut::vtu, GridOut::dx, GridOut::gnuplot})
        {
          const std::string path = "mesh" + GridOut::default_suffix(format),
                            name = concat(path, " of trial ", trial);
          {
            std::ofstream file(path);
            out.write(source, file, format);
          }
          for (const std::string &warning : PolygonalGridIn::read(mesh, path).warnings)
            check(trial % 6 == 3 && warning.find("cavity") != std::string::npos,
                  concat(name, " needs no warning but ", warning));
          check(mesh.n_active_cells() == source.n_active_cells(), name + " has all cells");
          for (unsigned int k = 0;
               k < (format == GridOut::vtu || format == GridOut::gnuplot ? 3 : 4);
               ++k)
            check_close(weigh_solids(mesh)[k],
                        weigh_solids(expected)[k],
                        (k < 2 ? 2e-3 : 1e-2) * weigh_solids(expected)[k],
                        concat("sum ", k, " of ", name));
          check(trial % 6 > 1 || describe(mesh) == describe(expected),
                name + " has the same counts");
        }
      print("trial ", trial, ": ", source.n_active_cells(), " cells");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
