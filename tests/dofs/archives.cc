// A mesh, a renumbered handler and a vector come back from Boost archives, also from the kept
// sample of version 1. What cannot be saved is refused.

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/multigrid/mg_transfer_vem.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>

#include <fstream>

#include "both_dimensions.h"

template <int dim, typename Archive>
void
save_state(std::ostream &out, const MPI_Comm comm)
{
  PolygonalTriangulation<dim> mesh(comm);
  PolygonalGridGenerator::voronoi(mesh, 4);
  if (dim == 2)
    mesh.refine_global();
  PolygonalDoFHandler<dim> dofs(mesh);
  distribute_random_degrees(dofs, 2, 3);
  PolygonalDoFRenumbering::Cuthill_McKee(dofs);
  const Solution            vector = interpolant(dofs, Polynomial<dim>(2));
  const std::vector<double> owned(vector.begin(), vector.end());
  Archive                   archive(out);
  archive << mesh << dofs << owned;
}

template <int dim, typename Archive>
void
load_state(std::istream &in, const MPI_Comm comm)
{
  PolygonalTriangulation<dim> mesh(comm);
  PolygonalDoFHandler<dim>    dofs(mesh);
  std::vector<double>         owned;
  Archive                     archive(in);
  archive >> mesh >> dofs >> owned;
  Solution vector(dofs.locally_owned_dofs(), comm);
  check(owned.size() == vector.locally_owned_size(), "the owned DoFs");
  std::copy(owned.begin(), owned.end(), vector.begin());
  check_below(l2_error(dofs, vector, Polynomial<dim>(2)), 1e-13, "the vector fits its handler");
  print(dim, "D: ", describe(mesh), ", ", dofs.n_dofs(), " DoFs");
}

void
test()
{
  using namespace boost::archive;
  std::stringstream text, binary;
  save_state<2, text_oarchive>(text, MPI_COMM_WORLD);
  load_state<2, text_iarchive>(text, MPI_COMM_WORLD);
  save_state<3, binary_oarchive>(binary, MPI_COMM_WORLD);
  load_state<3, binary_iarchive>(binary, MPI_COMM_WORLD);
  std::ifstream sample(TEST_DATA "/checkpoints/version-1-archive.txt");
  load_state<2, text_iarchive>(sample, MPI_COMM_SELF);

  Mesh    mesh(MPI_COMM_WORLD);
  Handler dofs(mesh);
  PolygonalGridGenerator::squares(mesh, 16);
  dofs.distribute_dofs(FE_VEM<2>(2));
  const auto pass = [](const auto &from, auto &to) {
    std::stringstream stream;
    {
      text_oarchive archive(stream);
      archive << from;
    }
    text_iarchive archive(stream);
    archive >> to;
  };
  show_refusal([&] { pass(dofs, mesh); }, "not a checkpoint");
  show_refusal([&] { pass(mesh, dofs); }, "not a DoF handler");
  Mesh other(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(other, 36);
  Handler others(other);
  show_refusal([&] { pass(dofs, others); }, "another mesh");
  check(dofs.n_dofs() == 81, "a refusal loses nothing");
  PreconditionPMG<2>               preconditioner;
  MGTransferVEM<2, TrilinosVector> transfer;
  show_refusal([&] { pass(preconditioner, preconditioner); }, "cannot be saved");
  check_refused([&] { pass(transfer, transfer); }, "cannot be saved");
  dofs.clear();
  show_refusal([&] { dofs.n_dofs(); }, "has no DoFs");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
