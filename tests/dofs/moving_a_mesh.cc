// Handlers see that their mesh has been moved from or into.

#include "tests.h"

void
moving_a_mesh()
{
  Mesh mesh(MPI_COMM_WORLD), other(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 4);
  PolygonalGridGenerator::squares(other, 16);
  Handler dofs(mesh), other_dofs(other);
  dofs.distribute_dofs(FE_VEM<2>(1));
  other_dofs.distribute_dofs(FE_VEM<2>(1));
  mesh = std::move(other);
  show_refusal([&] { dofs.n_dofs(); }, "mesh has changed");
  show_refusal([&] { other_dofs.n_dofs(); }, "mesh has changed");
  const Mesh &emptied = other_dofs.get_triangulation();
  check(emptied.n_active_cells() == 0 && emptied.n_global_active_cells() == 0,
        "the source is empty");

  // The handler still hears of its own mesh's refinement.
  VEMCollection<2> elements(FE_VEM<2>(1));
  elements.push_back(FE_VEM<2>(2));
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(1);
  mesh.refine_global();
  dofs.distribute_dofs(elements);
  check(dofs.n_dofs() == 17 * 17, "the children inherit their degree");
  print("DoFs after refinement: ", dofs.n_dofs());
  const Mesh taken(std::move(mesh));
  check(taken.n_global_active_cells() == 64 && !dofs.has_active_dofs(),
        "the constructor moves too");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, moving_a_mesh);
}
