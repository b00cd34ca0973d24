// Where curved faces come from, what becomes of them when the mesh changes or is stored, and which
// are refused. The volumes and areas are exact ones.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <dealvem/numerics/solution_transfer.h>

#include "both_dimensions.h"
#include "curved_solids.h"

constexpr double pi = numbers::PI;

void
check_volume(const Solid       &mesh,
             const double       exact,
             const std::string &name,
             const double       tolerance = 1e-10)
{
  const MeshStatistics found = PolygonalGridTools::statistics(mesh);
  check_close(found.volume / exact, 1, tolerance, "the volume of " + name);
  print(
    name, ": ", mesh.n_global_active_cells(), " cells, ", found.n_curved_faces, " curved faces");
}

PolygonalMeshData<3>
chords_of(const Solid &mesh)
{
  PolygonalMeshData<3> data = mesh.gather_mesh_data();
  data.curved_edges.clear();
  data.curved_faces.clear();
  return data;
}

void
check_generators()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::ball(mesh, 250, 2e-3);
  check_volume(mesh, 4 * pi / 3 * 8e-9, "a ball");
  check_close(
    PolygonalGridTools::statistics(mesh).area / (16e-6 * pi), 1, 1e-10, "the area of a sphere");
  PolygonalGridGenerator::shell(mesh, 200, 2, 3);
  check_volume(mesh, 4 * pi / 3 * 19, "a shell");
  PolygonalGridGenerator::cylinder(mesh, 100, 0.5, 3);
  check_volume(mesh, 0.75 * pi, "a cylinder");
  check(mesh.get_boundary_ids() == std::vector<types::boundary_id>{0, 1, 2},
        "the cylinder has three ids");
  PolygonalGridGenerator::ball(mesh, 1);
  check_volume(mesh, 4 * pi / 3, "the coarsest ball", 1e-5);
  check_refused([&] { PolygonalGridGenerator::shell(mesh, 10, 1, 1); },
                "thickness must be positive");
}

void
check_triangulations()
{
  Solid            mesh(MPI_COMM_WORLD);
  Triangulation<3> triangulation;
  make_graded_shell(triangulation);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_volume(mesh, 7 * pi / 6, "a graded shell", 1e-8);
  PolygonalGridAdaptor::adapt(triangulation, mesh, CurvedEdges::straighten);
  check(PolygonalGridTools::statistics(mesh).n_curved_faces == 0, "the chords are flat");

  // A cell beside refined ones is thinner than the sag of its faces.
  triangulation.clear();
  GridGenerator::hyper_shell(triangulation, Point<3>(), 1, 1.01, 6, true);
  triangulation.refine_global(1);
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->active_cell_index() % 7 == 0)
      cell->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  check_refused([&] { PolygonalGridAdaptor::adapt(triangulation, mesh); }, "sag through");
  triangulation.clear();
  GridGenerator::hyper_shell(triangulation, Point<3>(), 1, 1.01, 6, true);
  triangulation.refine_global(1);
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->center()[0] > 0.6)
      cell->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_volume(mesh, 4 * pi / 3 * 0.030301, "a thin graded shell", 1e-7);
  Solid copy(MPI_COMM_WORLD);
  copy.create_triangulation(mesh.gather_mesh_data());
  check_volume(copy, 4 * pi / 3 * 0.030301, "its copy", 1e-7);

  triangulation.clear();
  GridGenerator::cylinder(triangulation);
  triangulation.refine_global(1);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_volume(mesh, 2 * pi, "deal.II's cylinder");

  triangulation.clear();
  GridGenerator::torus(triangulation, 1, 0.4, 8);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_volume(mesh, 2 * pi * pi * 0.16, "deal.II's torus", 1e-6);
}

void
check_manifolds()
{
  // The warped faces are split into fans, whose centres lie off the sphere.
  Solid round(MPI_COMM_WORLD), mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::ball(round, 100);
  MeshRepairOptions straight;
  straight.curved_edges = CurvedEdges::straighten;
  mesh.create_triangulation(chords_of(round), straight);
  mesh.set_manifold(3, SphericalManifold<3>());
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (cell->is_locally_owned() && face->at_boundary())
        face->set_manifold_id(3);
  check_volume(mesh, 4 * pi / 3, "a ball from flat faces");
  mesh.reset_all_manifolds();
  check(PolygonalGridTools::statistics(mesh).n_curved_faces == 0, "no face stays curved");

  // The cylinder's own lines would leave the slanted lid.
  PolygonalGridGenerator::cylinder(round, 50);
  PolygonalMeshData<3> data = chords_of(round);
  for (Point<3> &x : data.vertices)
    x[2] *= 1 + 0.3 * x[0];
  mesh.create_triangulation(data, straight);
  mesh.set_all_manifold_ids_on_boundary(0, 1);
  check_refused([&] { SolidHandler(mesh).distribute_dofs(FE_VEM<3>(1)); }, "Call set_manifold()");
  mesh.set_manifold(1, CylindricalManifold<3>(2));
  check_volume(mesh, 2 * pi, "a cylinder with a slanted lid", 1e-9);
  check_close(
    PolygonalGridTools::statistics(mesh).area, pi * (5 + std::hypot(1, 0.6)), 1e-8, "its area");
}

void
check_smooth_warp()
{
  Solid mapped(MPI_COMM_WORLD), mesh(MPI_COMM_WORLD);
  make_mapped_cubes(mapped, 5);
  const double volume = PolygonalGridTools::statistics(mapped).volume;
  check(mesh.create_triangulation(chords_of(mapped)).split_faces == 0, "smooth faces stay whole");
  check_volume(mesh, volume, "a mapped grid");

  PolygonalGridGenerator::cubes(mapped, 125);
  PolygonalMeshData<3> data   = mapped.gather_mesh_data();
  const auto           shaken = [](const Point<3> &x) {
    return x + 0.01 * Point<3>(std::sin(1e3 * x.square() + x[0]),
                               std::sin(2e3 * x[0] * x[1] + 1e3 * x[2] * x[2] * x[0]),
                               std::sin(1e3 * x.norm() + x[1]));
  };
  std::transform(data.vertices.begin(), data.vertices.end(), data.vertices.begin(), shaken);
  mesh.create_triangulation(data);
  check(PolygonalGridTools::statistics(mesh).n_curved_faces == 0, "rough faces are split");
  check_refused([&] { PolygonalGridTools::transform(shaken, mapped); }, "warps a face");
}

/// The lists, a file and a checkpoint give the same cells and the same function again.
void
check_storage(const std::string &name, const Solid &mesh)
{
  const ShellWave exact;
  const auto      error_on = [&](const Solid &cells) {
    SolidHandler dofs(cells);
    dofs.distribute_dofs(FE_VEM<3>(3));
    return l2_error<3>(dofs, interpolant<3>(dofs, exact), exact);
  };
  const MeshStatistics before  = PolygonalGridTools::statistics(mesh);
  const double         error   = error_on(mesh);
  const auto           compare = [&](const Solid &copy, const std::string &way) {
    const MeshStatistics after = PolygonalGridTools::statistics(copy);
    check(after.n_curved_faces == before.n_curved_faces &&
            after.n_curved_edges == before.n_curved_edges &&
            copy.get_manifold_ids() == mesh.get_manifold_ids(),
          concat(name, " keeps its curved faces in ", way));
    check_close(
      after.volume / before.volume, 1, 1e-11, concat("the volume of ", name, " from ", way));
    check_close(error_on(copy) / error, 1, 1e-4, concat("an interpolant on ", name, " from ", way));
  };
  Solid copy(MPI_COMM_WORLD);
  check(copy.create_triangulation(mesh.gather_mesh_data()).warnings.empty(),
        "the lists need no warning");
  compare(copy, "lists");
  PolygonalGridOut::write(mesh, "curved.vtu");
  check(PolygonalGridIn::read(copy, "curved.vtu").warnings.empty(), "the file needs no warning");
  compare(copy, "a file");
  mesh.save("curved.dealvem");
  copy.load("curved.dealvem");
  compare(copy, "a checkpoint");
  print(name, " comes back curved");
}

void
check_sample_checkpoint()
{
  Solid mesh(MPI_COMM_WORLD);
  mesh.load(TEST_DATA "/checkpoints/version-2-curved.dealvem");
  check_volume(mesh, 4 * pi / 3 * (1 - 0.9 * 0.9 * 0.9), "the sample checkpoint", 1e-7);
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(3));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMSolutionTransfer<3>(dofs).deserialize(solution);
  solution -= interpolant<3>(dofs, SolidPolynomial(1));
  check_below(solution.linfty_norm(), 1e-9, "the change of its vector");
}

void
check_changes()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::ball(mesh, 32);
  PolygonalGridTools::transform(
    [](const Point<3> &x) { return Point<3>(3 * x[1], -2 * x[0], x[2] + 100); }, mesh);
  check_volume(mesh, 8 * pi, "an ellipsoid", 1e-8);

  // Half a torus. Its straight edges must bend too, where they lie on the mantle.
  PolygonalGridGenerator::cylinder(mesh, 60, 0.3, pi);
  PolygonalGridTools::transform(
    [](const Point<3> &x) {
      return Point<3>((1 + x[0]) * std::cos(x[2]), x[1], (1 + x[0]) * std::sin(x[2]));
    },
    mesh);
  check_volume(mesh, pi * pi * 0.09, "a bent pipe", 1e-8);

  make_shell(mesh, ShellCells::hexahedra, 2, 2);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (std::abs(face->center().norm() - 0.75) < 1e-6 && face->center()[0] > 0.6 &&
          face->center()[1] > 0 && face->center()[2] > 0)
        face->set_interface_id(7);
  const double area = PolygonalGridTools::statistics(mesh).area;
  PolygonalGridTools::open_walls(mesh, {7});
  check_volume(mesh, 7 * pi / 6, "a shell with a wall of one face", 1e-8);
  check_close(PolygonalGridTools::statistics(mesh).area - area,
              2 * 4 * pi * 0.5625 / 24,
              1e-7,
              "the area of the wall");
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2));
  check_below(patch_test_error(dofs, 1), 1e-10, "the patch test beside the wall");
}

/// The ends of a pipe are flat, but have curved edges. Once it is sheared, they are curved.
void
check_periodic_ends()
{
  for (const double bulge : {0., 0.2})
    {
      Solid mesh(MPI_COMM_WORLD);
      PolygonalGridGenerator::cylinder(mesh, 100);
      PolygonalMeshData<3> data  = mesh.gather_mesh_data();
      const auto           shear = [=](Point<3> &x) { x[2] += bulge * x[0] * x[1]; };
      std::for_each(data.vertices.begin(), data.vertices.end(), shear);
      // The two ends differ by their rounding.
      for (auto &edge : data.curved_edges)
        for (Point<3> &x : edge.points)
          {
            x[0] += 1e-8 * std::sin(50 * x[2] + x[0]);
            shear(x);
          }
      for (auto &face : data.curved_faces)
        std::for_each(face.points.begin(), face.points.end(), shear);
      MeshRepairOptions options;
      options.print_warnings = false;
      mesh.create_triangulation(data, options);
      PolygonalGridTools::make_periodic(mesh, {1, 2});
      const SolidFunction exact([](const Point<3> &x) {
        return (1 - x[0] * x[0] - x[1] * x[1]) * std::sin(pi * x[2] + 1);
      }),
        rhs([&](const Point<3> &x) {
          return 4 * std::sin(pi * x[2] + 1) + pi * pi * exact.value(x);
        });
      VEMForm<3> form;
      form.add_diffusion(1.);
      form.add_load(rhs);
      form.add_dirichlet(0, 0.);
      form.add_periodicity({1, 2});
      SolidHandler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<3>(4));
      Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      solve(dofs, form, solution);
      const double error = l2_error<3>(dofs, solution, exact);
      check_below(error, 3e-3, "the error in a periodic pipe");
      print("a periodic pipe: log10 of the error ", log10_of(error));
    }
}

void
check_refusals()
{
  PolygonalMeshData<3> data;
  data.vertices = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 0.2}};
  data.add_cell({{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}});
  Solid mesh(MPI_COMM_WORLD);
  data.curved_faces = {{{0, 1, 2}, {{0.3, 0.3, -0.1}}}};
  mesh.create_triangulation(data);
  check_volume(mesh, 0.2 / 6 + 0.1 / (0.3 * 0.3 * 0.4) / 120, "a tetrahedron with a bulge");
  for (const double height : {0.09, 0.5})
    {
      data.curved_faces[0].points[0][2] = height;
      show_refusal([&] { mesh.create_triangulation(data); }, "inverted, or cross itself");
    }
  data.curved_faces[0].vertices[2] = 9;
  show_refusal([&] { mesh.create_triangulation(data); }, "out of range");

  // The inner sphere bulges through the chords of the outer one.
  Solid shell(MPI_COMM_WORLD);
  make_shell(shell, ShellCells::hexahedra, 2, 1, 0.99);
  mesh.create_triangulation(chords_of(shell));
  mesh.set_all_manifold_ids_on_boundary(0, 1);
  mesh.set_manifold(1, SphericalManifold<3>());
  check_refused([&] { SolidHandler(mesh).distribute_dofs(FE_VEM<3>(2)); },
                "curve the opposite face too");
}

void
test()
{
  check_generators();
  check_triangulations();
  check_manifolds();
  check_smooth_warp();
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::ball(mesh, 32);
  check_storage("a ball", mesh);
  make_shell(mesh, ShellCells::prisms, 3, 2, 0.999);
  check_storage("a thin shell of prisms", mesh);
  make_shell(mesh, ShellCells::wedges, 2, 1);
  check_storage("a shell of wedges", mesh);
  check_changes();
  check_periodic_ends();
  check_refusals();
  check_sample_checkpoint();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
