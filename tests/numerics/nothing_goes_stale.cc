// Results and stored data stay what they were, or their use is refused.

#include <deal.II/grid/cell_id.h>

#include <dealvem/fe/vem_system.h>
#include <dealvem/grid/cell_data_storage.h>
#include <dealvem/numerics/solution_transfer.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>

#include "both_dimensions.h"

void
check_two_stabilizations()
{
  Mesh mesh;
  PolygonalGridGenerator::hexagons(mesh, 9);
  const FE_VEM<2> fe(2, 2);
  VEMValues<2>    values(fe, update_values);
  values.reinit(mesh.cell(4));
  const ComponentMask first  = fe.component_mask(FEValuesExtractors::Scalar(0)),
                      second = fe.component_mask(FEValuesExtractors::Scalar(1));
  for (const auto form : {&VEMValues<2>::stabilization, &VEMValues<2>::mass_stabilization})
    {
      FullMatrix<double> difference = (values.*form)(1, {});
      const double       size       = difference.frobenius_norm();
      difference.add(-1, (values.*form)(1, first), -1, (values.*form)(1, second));
      check_below(difference.frobenius_norm(), 1e-14 * size, "the parts of a stabilisation add up");
    }
}

void
check_failed_save()
{
  Mesh mesh(MPI_COMM_WORLD), loaded(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 9);
  Handler dofs(mesh), loaded_dofs(loaded);
  dofs.distribute_dofs(FE_VEM<2>(1));
  Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  for (const bool prepares_again : {true, false})
    {
      VEMSolutionTransfer<2>(dofs).prepare_for_serialization(u = 1);
      check_refused([&] { mesh.save("no/such/folder"); }, "Cannot write");
      if (prepares_again)
        VEMSolutionTransfer<2>(dofs).prepare_for_serialization(u = 2);
      mesh.save("second_try");
      loaded.load("second_try");
      loaded_dofs.distribute_dofs(FE_VEM<2>(1));
      VEMSolutionTransfer<2>(loaded_dofs).deserialize(u = 0);
      check(u.mean_value() == (prepares_again ? 2 : 1), "the checkpoint has the last vector");
      check_refused([&] { VEMSolutionTransfer<2>(loaded_dofs).deserialize(u); },
                    "no further vector");
    }
}

template <int dim>
void
check_moved_points()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(2));

  struct History
  {
  };

  CellDataStorage<typename PolygonalDoFHandler<dim>::active_cell_iterator, History> at_points,
    of_cells;
  at_points.initialize(dofs.begin(), dofs.end(), 5);
  of_cells.initialize(dofs.begin(), dofs.end(), 1);
  dofs.distribute_dofs(FE_VEM<dim>(3));
  check_refused([&] { at_points.get_data(dofs.begin()); }, "have changed");
  dofs.distribute_dofs(FE_VEM<dim>(2));
  check(at_points.get_data(dofs.begin()).size() == 5, "the same points keep their data");
  PolygonalGridTools::transform(
    [](const Point<dim> &x) { return x + 2e-3 * x[1] * Point<dim>::unit_vector(0); }, mesh);
  check_refused([&] { at_points.get_data(dofs.begin()); }, "have changed");
  check_refused([&] { at_points.initialize(dofs.begin(), 5); }, "erase()");
  check(at_points.erase(dofs.begin()) && of_cells.get_data(dofs.begin()).size() == 1,
        "a whole cell's object stays");
}

void
check_refined_neighbors()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 9);

  struct History
  {
  };

  CellDataStorage<Mesh::cell_iterator, History> storage;
  storage.initialize(mesh.begin(), mesh.end(), 4);
  mesh.begin()->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
  for (const auto &cell : mesh.active_cell_iterators_on_level(0))
    if (cell->n_vertices() > 4)
      check_refused([&] { storage.get_data(cell); }, "have changed");
    else
      check(storage.get_data(cell).size() == 4, "other cells keep their data");
}

void
check_cell_ids()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 10);
  mesh.refine_global();
  const CellId parent = mesh.begin()->id();
  mesh.refine_global();
  std::set<CellId> ids;
  for (const auto &cell : mesh.active_cell_iterators())
    check(*ids.insert(CellId(cell->id().to_binary<2>())).first == cell->id() &&
            CellId(cell->id().to_string()) == cell->id(),
          "an id comes back");
  check(ids.size() == mesh.n_active_cells() && parent.is_ancestor_of(mesh.begin()->id()),
        "ids tell cells apart, and know their ancestors");
}

// Saving a vector through a pointer makes Boost track all objects of its type by their address.
void
check_tracked_archive()
{
  Mesh mesh(MPI_COMM_WORLD), other(MPI_COMM_WORLD), mesh_again(MPI_COMM_WORLD),
    other_again(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 9);
  PolygonalGridGenerator::hexagons(other, 20);
  Handler dofs(mesh), dofs_again(mesh_again);
  dofs.distribute_dofs(VEMSystem<2>(FE_VEM<2>(2, 2), 1, FE_PolygonalDGP<2>(1), 1));
  std::vector<char> note = {'a', 'b'}, *pointer = &note;
  std::stringstream stream;
  {
    boost::archive::binary_oarchive archive(stream);
    archive << pointer << mesh << other << dofs;
  }
  boost::archive::binary_iarchive archive(stream);
  archive >> pointer >> mesh_again >> other_again >> dofs_again;
  const std::unique_ptr<std::vector<char>> note_again(pointer);
  check(*note_again == note && describe(mesh_again) == describe(mesh) &&
          describe(other_again) == describe(other) && dofs_again.get_fe() == dofs.get_fe() &&
          dofs_again.get_fe().n_blocks() == 2,
        "all comes back from the archive");
}

void
test()
{
  check_two_stabilizations();
  check_failed_save();
  check_moved_points<2>();
  check_moved_points<3>();
  check_refined_neighbors();
  check_cell_ids();
  check_tracked_archive();
  print("nothing is stale");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
