// Solutions, degrees, ids, walls and checkpoints follow the refinement and the coarsening of
// polyhedra.

#include <dealvem/numerics/solution_transfer.h>

#include "flow_problems.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "refined_solids.h"

double
boundary_measure(const Solid &mesh, const types::boundary_id id)
{
  double sum = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (cell->is_locally_owned() && face->boundary_id() == id)
        sum += face->measure();
  return Utilities::MPI::sum(sum, MPI_COMM_WORLD);
}

void
check_transfer(const NamedSolid &kind)
{
  Solid mesh(MPI_COMM_WORLD);
  kind.make(mesh);
  SolidHandler dofs(mesh);
  distribute_random_degrees(dofs, 2, 3);
  const VEMCollection<3> elements = dofs.get_fe_collection();
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_material_id(cell->active_fe_index());
  // The traces on curved faces are no polynomials, so the measure there is the first mesh's error.
  const SolidPolynomial quadratic(2);
  const SolidFunction   wave([](const Point<3> &x) { return std::sin(x[0] + 2 * x[1] - x[2]); });
  const Function<3>    &exact = kind.is_curved ? static_cast<const Function<3> &>(wave) : quadratic;
  Solution              solution = interpolant<3>(dofs, exact);
  const double          bound =
    kind.is_curved ? 2 * l2_error<3>(dofs, solution, exact) : 1e-10 * solution.linfty_norm();
  for (unsigned int round = 0; round < 2; ++round)
    {
      const VEMSolutionTransfer<3> transfer(dofs, solution);
      adapt_at_random(mesh, round, round == 0 ? 0.3 : 0.01, 0.95);
      dofs.distribute_dofs(elements);
      solution.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      transfer.interpolate(solution);
      check_below(
        l2_error<3>(dofs, solution, exact), bound, "the transfer's error on " + kind.name);
      for (const auto &cell : dofs.active_cell_iterators())
        check(!cell->is_locally_owned() || cell->material_id() == cell->active_fe_index(),
              "children inherit the material and the degree");
      const std::uint64_t share =
        mesh.n_global_active_cells() / Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
      check_close(mesh.n_locally_owned_active_cells(), 1. * share, 1, "the cells of a rank");
    }
  print("a function is carried on ", kind.name);
}

/// The history is saved too, with the faces that only look like parts of one.
void
check_checkpoint(const NamedSolid &kind)
{
  Solid mesh(MPI_COMM_WORLD), loaded(MPI_COMM_SELF);
  kind.make(mesh);
  const std::string first = describe(mesh);
  adapt_at_random(mesh, 1, 0.4);
  mesh.save("refined.checkpoint");
  loaded.load("refined.checkpoint");
  check(describe(loaded) == describe(mesh), "the loaded mesh is the refined one");
  adapt_at_random(loaded, 0, 0, 1);
  check(describe(loaded) == first, "it is coarsened to the first mesh of " + kind.name);
  MPI_Barrier(MPI_COMM_WORLD);
}

/// Both sides of a wall have the vertices of its rim, and a cut between those must not close it.
void
check_wall(const NamedSolid &kind)
{
  Solid mesh(MPI_COMM_WORLD);
  kind.make(mesh);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (const Point<3> x = face->center(); std::abs(x[0] - 0.5) < 1e-9 && x[1] < 0.5)
        face->set_interface_id(7);
  PolygonalGridTools::open_walls(mesh, {7});
  const std::string first = describe(mesh);
  for (unsigned int round = 0; round < 3; ++round)
    {
      adapt_at_random(mesh, round, round == 0 ? 1 : 0.3);
      check_close(boundary_measure(mesh, 7), 1, 1e-12, "the area of both sides of the wall");
      Solid copy(MPI_COMM_WORLD);
      copy.copy_triangulation(mesh);
      dealvem::internal::separate_cells(dealvem::internal::MeshAccess::storage(copy));
      check(describe(copy) == describe(mesh), "no edge or vertex joins the two sides");
      copy.copy_triangulation(mesh);
      for (const types::boundary_id id : {7, 0})
        {
          PolygonalGridTools::set_boundary_ids(copy, Functions::ConstantFunction<3>(id));
          PolygonalGridOut::write(copy, "wall.vtu");
          Solid from_file(MPI_COMM_WORLD);
          PolygonalGridIn::read(from_file, "wall.vtu");
          check_close(boundary_measure(from_file, id), 7, 1e-12, "the boundary in a written file");
        }
    }
  while (mesh.n_global_levels() > 1)
    adapt_at_random(mesh, 0, 0, 1);
  check(describe(mesh) == first, "the wall is as before");
  print("a wall stays open between ", kind.name);
}

void
check_periodic_sides()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, 8);
  colorize(mesh);
  const std::string first = describe(mesh);
  for (unsigned int round = 0; round < 6; ++round)
    {
      adapt_at_random(mesh, round, round < 3 ? 0.2 : 0, round < 3 ? 0 : 1);
      for (unsigned int d = 0; d < 3; ++d)
        PolygonalGridTools::make_periodic(mesh, {2 * d, 2 * d + 1, d});
      check_close(boundary_measure(mesh, 1), 1, 1e-12, "the area of a periodic side");
    }
  check(describe(mesh) == first, "the periodic cubes are as before: " + describe(mesh));
  print("periodic sides match again, and are coarsened");
}

void
test()
{
  const std::vector<NamedSolid> kinds = solids_to_refine();
  for (const NamedSolid &kind : kinds)
    {
      check_transfer(kind);
      check_checkpoint(kind);
    }
  check_wall(kinds[0]);
  check_wall(kinds[1]);
  check_periodic_sides();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
