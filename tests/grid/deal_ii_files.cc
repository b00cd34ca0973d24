// What GridOut writes gives the mesh that PolygonalGridAdaptor makes of the triangulation itself,
// and what GridIn reads gives the same mesh by either way.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/grid_out.h>
#include <deal.II/grid/grid_tools.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

enum class Ids
{
  none,
  materials,
  all
};

void
check_same_mesh(const Triangulation<2> &source, const std::string &path, const Ids ids)
{
  Mesh expected, mesh;
  PolygonalGridAdaptor::adapt(source, expected);
  check(PolygonalGridIn::read(mesh, path).warnings.empty(), path + " needs no warning");
  check(mesh.n_active_cells() == expected.n_active_cells() &&
          mesh.n_global_faces() == expected.n_global_faces() &&
          mesh.n_global_vertices() == expected.n_global_vertices(),
        concat(path, " has the right counts, with ", mesh.n_global_faces(), " edges"));
  // Sums that change if any id sits on another cell or face.
  const auto weigh = [](const Mesh &cells) {
    std::array<double, 3> sums = {};
    for (const auto &cell : cells.active_cell_iterators())
      {
        sums[0] += cell->measure();
        sums[1] += cell->material_id() * cell->measure() * (3 + std::sin(cell->center()[0]));
        for (const auto &face : cell->face_iterators())
          if (face->at_boundary())
            sums[2] += face->boundary_id() * face->measure() * (3 + std::sin(face->center()[1]));
      }
    return sums;
  };
  for (unsigned int k = 0; k <= static_cast<unsigned int>(ids); ++k)
    check_close(weigh(mesh)[k],
                weigh(expected)[k],
                1e-3 * weigh(expected)[k],
                concat("sum ", k, " of ", path));
}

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
  for (unsigned int trial = 0; trial < (thorough ? 16 : 4); ++trial)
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

void
as_grid_in_reads()
{
  const std::vector<std::tuple<const char *, GridIn<2>::Format, const char *>> files = {
    {"a.inp",
     GridIn<2>::abaqus,
     "*HEADING\n*NODE\n1, 0, 0\n2, 1, 0\n3, 3, 0\n4, 0, 1\n5, 1, 1\n6, 3, 2\n*ELEMENT, TYPE=S4R, "
     "ELSET=EB4\n1, 1, 2, 5, 4\n"
     "*ELEMENT, TYPE=S4R, ELSET=EB9\n2, 2, 3, 6, 5\n*SURFACE, NAME=SS6\n1, E4\n2, E3\n"},
    {"b.inp",
     GridIn<2>::ucd,
     "4 2 0 0 0\n7 0 0 0\n8 2 0 0\n9 1 1 0\n3 0 1 0\n1 5 quad 7 8 9 3\n2 6 line 8 9\n"},
    {"a.unv",
     GridIn<2>::unv,
     "-1\n2411\n1 1 1 11\n0 0 0\n2 1 1 11\n2 0 0\n3 1 1 11\n1 1 0\n4 1 1 11\n0 1 "
     "0\n-1\n-1\n2412\n1 11 2 1 7 2\n0 1 1\n2 3\n"
     "2 44 2 1 7 4\n1 2 3 4\n-1\n-1\n2467\n1 0 0 0 0 0 0 1\n8\n8 1 0 0\n2 0 0 0 0 0 0 1\n5\n8 2 0 "
     "0\n-1\n"},
    {"a.dat",
     GridIn<2>::tecplot,
     "TITLE = \"t\"\nVARIABLES = \"X\", \"Y\"\nZONE I=3 J=2 F=POINT\n0 0\n1 0\n3 0\n0 1\n1 1\n3 "
     "2\n"}};
  for (const auto &[path, format, text] : files)
    {
      std::ofstream(path) << text;
      Triangulation<2> source;
      GridIn<2>        in(source);
      std::ifstream    file(path);
      in.read(file, format);
      check_same_mesh(source, path, Ids::all);
    }
}

void
ids_in_group_names()
{
  std::ofstream("names.msh") << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n1 1 "
                                "\"BoundaryID:7, ManifoldID:2\"\n1 2 \"ManifoldID:2\"\n"
                                "2 1 \"MaterialID: 4\"\n$EndPhysicalNames\n$Nodes\n3\n1 0 0 0\n2 1 "
                                "0 0\n3 0 1 0\n$EndNodes\n$Elements\n3\n"
                                "1 1 2 1 1 1 2\n2 1 2 2 2 2 3\n3 2 2 1 1 1 2 3\n$EndElements\n";
  Mesh mesh;
  PolygonalGridIn::read(mesh, "names.msh");
  check(mesh.get_boundary_ids() == std::vector<types::boundary_id>{0, 7} &&
          mesh.begin_active()->material_id() == 4,
        "the names' ids count");
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"from grid out", from_grid_out},
                       {"as grid in reads", as_grid_in_reads},
                       {"ids in group names", ids_in_group_names}});
}
