// Corner-point grids with faults, twisted pillars and pinch-outs fill a box without gap or overlap,
// in each orientation, and reproduce a quadratic.

#include "solid_problems.h"

constexpr unsigned int n_columns = 4, n_layers = 5;

/// The box (0, 4) x (0, 4) x (0, 1), mirrored by the @p signs. The horizons inside it are random at
/// each corner of each column, in multiples of @p step plus some @p noise.
void
write_faulted_box(const std::array<double, 2> &signs,
                  const double                 tilt,
                  const double                 step,
                  const double                 noise,
                  std::mt19937                &random)
{
  const auto    uniform = [&] { return random() / 4294967296.; };
  std::ofstream out("box.grdecl");
  out.precision(17);
  out << "SPECGRID\n" << n_columns << ' ' << n_columns << ' ' << n_layers << " 1 F /\nCOORD\n";
  for (unsigned int j = 0; j <= n_columns; ++j)
    for (unsigned int i = 0; i <= n_columns; ++i)
      for (const double z : {0., 1.})
        {
          const double x = i + (i % n_columns == 0 ? 0 : tilt * (uniform() - 0.5)),
                       y = j + (j % n_columns == 0 ? 0 : tilt * (uniform() - 0.5));
          out << x << ' ' << signs[0] * y << ' ' << signs[1] * z << '\n';
        }
  std::vector<std::array<double, n_layers + 1>> depths(4 * n_columns * n_columns);
  for (auto &corner : depths)
    {
      for (unsigned int k = 1; k < n_layers; ++k)
        corner[k] =
          step * std::round((k + 1.6 * (uniform() - 0.5)) / n_layers / step) + noise * uniform();
      corner.back() = 1;
      std::sort(corner.begin(), corner.end());
    }
  out << "/\nZCORN\n";
  for (unsigned int k = 0; k < 2 * n_layers; ++k)
    for (const auto &corner : depths)
      out << signs[1] * corner[(k + 1) / 2] << '\n';
  out << "/\nFAULTS\n'middle' 2 2 1 4 1 5 X /\n/\n";
}

std::map<unsigned int, double>
areas_by_id(const Solid &mesh)
{
  std::map<unsigned int, double> areas;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary())
        areas[face->boundary_id()] += face->measure();
  return areas;
}

void
test_faulted_boxes()
{
  std::mt19937 random(1);
  for (unsigned int trial = 0; trial < 16; ++trial)
    {
      const double tilt = trial < 4 ? 0 : 0.3, step = trial < 8 ? 1e-3 : 0.125;
      write_faulted_box({{trial % 2 == 0 ? 1. : -1., trial % 4 < 2 ? 1. : -1.}},
                        tilt,
                        step,
                        trial < 12 ? 0 : 1e-7,
                        random);
      Solid             mesh;
      const MeshRepairs repairs = PolygonalGridIn::read(mesh, "box.grdecl");
      check_filling(mesh, 16, 48);
      check(repairs.reversed_faces + repairs.hanging_faces + repairs.hanging_vertices == 0,
            "the reader's faces match and point outward");
      for (const char *name : {"imin", "imax", "jmin", "jmax", "top", "bottom"})
        check_close(
          areas_by_id(mesh)[mesh.get_boundary_id(name)], name[1] == 'm' ? 4 : 16, 1e-11, name);
      if (trial % 5 == 0)
        {
          SolidHandler dofs(mesh);
          dofs.distribute_dofs(FE_VEM<3>(2));
          check_below(patch_test_error(dofs, 2, 4), 1e-8, "the error of a quadratic");
        }
      print("trial ", trial, ": ", mesh.n_active_cells(), " cells");
      if (tilt == 0)
        {
          PolygonalGridTools::open_walls(mesh, {mesh.get_boundary_id("middle")});
          check_close(
            areas_by_id(mesh)[mesh.get_boundary_id("middle")], 8, 1e-11, "both sides of the fault");
        }
    }
}

/// A column on the unit square, or with other @p pillars.
void
check_column(const std::string &name,
             const std::string &corners,
             const unsigned int n_cells,
             const double       volume,
             const std::string &pillars = "0 0 0 0 0 1  1 0 0 1 0 1  0 1 0 0 1 1  1 1 0 1 1 1")
{
  std::ofstream("column.grdecl") << "SPECGRID\n1 1 3 /\nCOORD\n"
                                 << pillars << " /\nZCORN\n"
                                 << corners << " /\n";
  Solid             mesh;
  MeshRepairOptions options;
  options.print_warnings    = false;
  const MeshRepairs repairs = PolygonalGridIn::read(mesh, "column.grdecl", options);
  check(mesh.n_active_cells() == n_cells, name + " has its cells");
  check_close(PolygonalGridTools::statistics(mesh).volume, volume, 1e-12, name);
  print(name, ": ", areas_by_id(mesh).count(7) > 0 ? "open" : "joined");
  for (const std::string &warning : repairs.warnings)
    print("  ", warning);
}

void
test()
{
  test_faulted_boxes();
  check_column("pinched out", "4*0 16*1 4*2", 2, 2);
  check_column("pinched along a diagonal", "4*0 8*1 1 1.5 1.5 1 1 1.5 1.5 1 4*2", 3, 2);
  check_column("pinched at three corners", "4*0 8*1 3*1 1.5 3*1 1.5 4*2", 3, 2);
  check_column("thin and twisted", "4*0 1 2 2 1 1 2 2 1 1.01 2*2.01 2*1.01 2*2.01 1.01 4*3", 3, 3);
  check_column("overlap", "4*0 4*1 4*0.75 8*2 4*3", 3, 3);
  check_column("inverted corner", "4*0 8*1 0.5 3*2 0.5 3*2 4*3", 3, 3);
  check_column("gap", "4*0 4*1 4*1.5 8*2 4*3", 3, 2.5);
  const std::string twisted = "4*0 1 1 1 1.5 1 1 1 1.5 8*2 4*3";
  check_column("triangle", twisted, 3, 1.5, "0 0 0 0 0 1  1 0 0 1 0 1  0 1 0 0 1 1  0 1 0 0 1 1");
  check_column("dart", twisted, 3, 0.6, "0 0 0 0 0 1  1 0 0 1 0 1  0 1 0 0 1 1  .2 .2 0 .2 .2 1");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
