// A vector of the wrong size, or without its ghost entries, is refused.

#include "tests.h"

void
vectors_that_do_not_fit()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 16);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  const Vector<double> old(dofs.n_dofs());
  mesh.refine_global();
  dofs.distribute_dofs(dofs.get_fe());
  VEMValues<2> values(dofs.get_fe(), update_values | update_gradients);
  values.reinit(dofs.begin_active());
  std::vector<double>       at_points;
  std::vector<Tensor<1, 2>> gradients;
  Vector<double>            at_dofs;
  show_refusal([&] { values.get_function_values(old, at_points); }, "25 entries where 81");
  show_refusal([&] { values.get_function_gradients(old, gradients); }, "25 entries where 81");
  show_refusal([&] { dofs.begin_active()->get_dof_values(old, at_dofs); }, "25 entries where 81");

  LinearAlgebra::distributed::Vector<double> u(
    dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), MPI_COMM_WORLD);
  const auto ghost = dofs.cell(mesh.n_active_cells() - 1);
  check(ghost->is_ghost(), "the last cell is a ghost");
  check_refused(
    [&] {
      for (const auto &cell : dofs.active_cell_iterators())
        cell->get_dof_values(u, at_dofs);
    },
    "update_ghost_values()");
  u.update_ghost_values();
  ghost->get_dof_values(u, at_dofs);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, vectors_that_do_not_fit);
}
