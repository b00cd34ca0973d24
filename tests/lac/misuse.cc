// Calls in the wrong order, and matrices that do not fit, are refused with what to do.

#include <deal.II/base/multithread_info.h>

#include "tests.h"

void
misuse()
{
  Mesh                            mesh;
  Handler                         dofs(mesh);
  const AffineConstraints<double> none;
  const SparseMatrix<double>      empty;
  CondensedSystem<2>              system;
  PreconditionPMG<2>              preconditioner;
  Vector<double>                  vector(3);
  show_refusal([&] { dofs.distribute_dofs(FE_VEM<2>(2)); }, "mesh is empty");
  PolygonalGridGenerator::squares(mesh, 4);
  show_refusal([&] { system.reinit(dofs, none); }, "Call distribute_dofs() first");
  dofs.distribute_dofs(FE_VEM<2>(2));
  show_refusal([&] { preconditioner.vmult(vector, vector); }, "Call initialize()");
  show_refusal([&] { preconditioner.initialize(dofs, none, empty); },
               "0 rows, but there are 25 DoFs");
  show_refusal([&] { VEMVectorTools::compute_mean_value(dofs, vector); },
               "3 entries where 25 are needed");
  system.reinit(dofs, none);
  show_refusal([&] { preconditioner.initialize(system); }, "Call assemble()");
  show_refusal(
    [&] { system.assemble([](const auto &, auto &matrix, auto &) { matrix(0, 1) = 1; }); },
    "singular on the moments");
  show_refusal([&] { system.assemble([](const auto &, auto &, auto &) {}); },
               "not positive definite");
  mesh.refine_global();
  show_refusal([&] { dofs.begin_active()->n_dofs(); }, "mesh has changed");
  dofs.distribute_dofs(FE_VEM<2>(2));
  show_refusal([&] { system.get_rhs(); }, "distributed anew");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, misuse);
}
