// A checkpoint gives back mesh, degrees and vectors on other ranks, and the kept samples of version
// 1 still load. A bad file is refused.

#include <dealvem/numerics/solution_transfer.h>

#include <fstream>

#include "both_dimensions.h"

/// Mixed degrees, on a disk with children or on polyhedra.
template <int dim>
double
write_checkpoint(const MPI_Comm comm, const std::string &path)
{
  PolygonalTriangulation<dim> mesh(comm);
  if constexpr (dim == 2)
    {
      PolygonalGridGenerator::disk(mesh, 7);
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->center()[0] > 0.3)
          cell->set_refine_flag();
      mesh.execute_coarsening_and_refinement();
    }
  else
    PolygonalGridGenerator::voronoi(mesh, 5);
  PolygonalDoFHandler<dim> dofs(mesh);
  distribute_random_degrees(dofs, 2, 3);
  for (const auto &cell : mesh.active_cell_iterators())
    {
      cell->set_user_index(7 + cell->global_active_cell_index());
      cell->set_material_id(cell->id().get_coarse_cell_id());
    }
  const Solution linear = interpolant(dofs, Polynomial<dim>(1)),
                 wave   = interpolant(dofs, Wave<dim>());
  dofs.prepare_for_serialization_of_active_fe_indices();
  VEMSolutionTransfer<dim>(dofs).prepare_for_serialization(std::vector{&linear, &wave});
  mesh.save(path, "time 0.25");
  return l2_error(dofs, wave, Wave<dim>());
}

template <int dim>
double
read_checkpoint(const std::string &path)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  check(mesh.load(path) == "time 0.25", "the note");
  for (const auto &cell : mesh.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    check(cell->user_index() == 7 + cell->global_active_cell_index() &&
            cell->material_id() == cell->id().get_coarse_cell_id(),
          "the labels");
  PolygonalDoFHandler<dim>       dofs(mesh);
  const VEMSolutionTransfer<dim> transfer(dofs);
  dofs.distribute_dofs(FE_VEM<dim>(2));
  Solution vector(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check_refused([&] { transfer.deserialize(vector); }, "does not fit");

  dofs.deserialize_active_fe_indices();
  dofs.distribute_dofs(degrees_from<dim>(2, 3));
  vector.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  transfer.deserialize(vector);
  check_below(l2_error(dofs, vector, Polynomial<dim>(1)), 1e-13, "the first vector");
  transfer.deserialize(vector);
  check_below((interpolant(dofs, Wave<dim>()) -= vector).linfty_norm(), 1e-13, "the second vector");
  check_refused([&] { transfer.deserialize(vector); }, "no further vector");
  const double error = l2_error(dofs, vector, Wave<dim>());

  print(dim, "D: ", describe(mesh), ", ", dofs.n_dofs(), " DoFs");
  for (const auto &cell : mesh.active_cell_iterators())
    cell->set_coarsen_flag();
  mesh.execute_coarsening_and_refinement();
  check(mesh.n_global_active_cells() == (dim == 2 ? 7 : 5), "the history of refinement");
  check_close(
    PolygonalGridTools::statistics(mesh).volume, dim == 2 ? numbers::PI : 1, 1e-13, "the measure");
  return error;
}

void
check_refusals()
{
  std::ifstream     in(TEST_DATA "/checkpoints/version-1-plane.dealvem", std::ios::binary);
  const std::string good(std::istreambuf_iterator<char>(in), {});
  Mesh              mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 4);
  const auto loading = [&](const std::string &bytes) {
    if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::ofstream("bad", std::ios::binary) << bytes;
    return [&] { mesh.load("bad"); };
  };
  for (std::size_t k = 0; k < good.size(); k += k < 150 ? 1 : 97)
    {
      check_refused(loading(good.substr(0, k)), "cut off");
      std::string flipped = good;
      flipped[k] ^= 0x10;
      check_refused(loading(flipped), "Cannot load bad");
    }
  show_refusal(loading(good.substr(0, good.size() - 1)), "cut off");
  show_refusal(loading(good + '\n'), "after its end");
  show_refusal(loading("<?xml version=\"1.0\"?>"), "not a checkpoint");
  show_refusal(loading(std::string(good).replace(19, 1, "\3")), "version 3");
  show_refusal([&] { mesh.load("missing"); }, "No such file");
  show_refusal([&] { Solid(MPI_COMM_WORLD).load("saved-2"); }, "2 dimensions");
  show_refusal([&] { mesh.save("missing/file"); }, "Cannot write");
  check(mesh.n_global_active_cells() == 4, "a refusal leaves the mesh as it was");

  Handler dofs(mesh);
  dofs.prepare_for_serialization_of_active_fe_indices();
  mesh.refine_global();
  show_refusal([&] { mesh.save("stale"); }, "has changed");
}

template <int dim>
void
check_round_trip(const std::string &sample)
{
  const unsigned int rank = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  MPI_Comm           two  = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank / 2, 0, &two);
  const std::string path = concat("saved-", dim);
  const double      before =
    Utilities::MPI::max(rank < 2 ? write_checkpoint<dim>(two, path) : 0., MPI_COMM_WORLD);
  MPI_Comm_free(&two);
  check_close(read_checkpoint<dim>(path), before, 1e-12, "the wave's error");
  read_checkpoint<dim>(TEST_DATA "/checkpoints/" + sample);
}

void
test()
{
  check_round_trip<2>("version-1-plane.dealvem");
  check_round_trip<3>("version-1-space.dealvem");
  check_refusals();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
