// What a handler keeps, and what it refuses, when meshes, elements and vectors change under it.

#include <boost/archive/text_oarchive.hpp>

#include "tests.h"

void
degrees_survive_moved_and_added_vertices()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 30);
  colorize(mesh);
  Handler dofs(mesh);
  distribute_random_degrees(dofs, 1, 6);
  const auto degrees = [&] {
    dofs.distribute_dofs(dofs.get_fe_collection());
    std::map<std::uint64_t, unsigned int> result;
    for (const auto &cell : dofs.active_cell_iterators())
      result[cell->global_active_cell_index()] = cell->degree();
    return result;
  };
  const auto before = degrees();
  const auto n_dofs = dofs.n_dofs();
  PolygonalGridTools::transform([](const Point<2> &x) { return Point<2>(2 * x[0], x[1]); }, mesh);
  check(!dofs.has_active_dofs() && degrees() == before && dofs.n_dofs() == n_dofs,
        "transform() keeps the degrees");
  mesh.begin_active()->set_refine_flag();
  PolygonalGridTools::make_periodic(mesh, {0, 1, 0});
  check(degrees() == before && mesh.begin_active()->refine_flag_set(),
        "make_periodic() keeps degrees and flags");
  PolygonalGridGenerator::voronoi(mesh, 30);
  for (const auto &entry : degrees())
    check(entry.second == 1, "a new mesh starts with the first element");
}

void
references_to_elements_stay_valid()
{
  VEMOptions<2> custom;
  custom.user_stabilization = [](const StabilizationInput<2> &, FullMatrix<double> &form) {
    form.diagadd(1);
  };
  for (const VEMOptions<2> &options : {VEMOptions<2>(), custom})
    {
      Mesh mesh(MPI_COMM_WORLD);
      PolygonalGridGenerator::squares(mesh, 4);
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(3, 1, options));
      const FE_VEM<2> &fe = dofs.get_fe();
      mesh.refine_global();
      dofs.distribute_dofs(fe);
      check(&fe == &dofs.get_fe() && dofs.n_dofs() == 25 + 2 * 40 + 3 * 16,
            "the element keeps its address");
      dofs.distribute_dofs(FE_VEM<2>(3, 1, {Moments::monomial}));
      check(dofs.get_fe().get_options().moments == Moments::monomial,
            "another element replaces it");
    }
}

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
  check_refused([&] { dofs.n_dofs(); }, "mesh has changed");
  check_refused([&] { other_dofs.n_dofs(); }, "mesh has changed");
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
  const Mesh taken(std::move(mesh));
  check(taken.n_global_active_cells() == 64 && !dofs.has_active_dofs(),
        "the constructor moves too");
}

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
  check_refused([&] { values.get_function_values(old, at_points); }, "25 entries where 81");
  check_refused([&] { values.get_function_gradients(old, gradients); }, "25 entries where 81");
  check_refused([&] { dofs.begin_active()->get_dof_values(old, at_dofs); }, "25 entries where 81");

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

void
archives_are_refused()
{
  const Mesh                    mesh;
  const Handler                 dofs(mesh);
  std::ostringstream            out;
  boost::archive::text_oarchive archive(out);
  check_refused([&] { archive << mesh; }, "cannot be saved");
  check_refused([&] { archive << dofs; }, "cannot be saved");
}

int
main(int argc, char **argv)
{
  return run_sections(
    argc,
    argv,
    {{"degrees survive moved and added vertices", degrees_survive_moved_and_added_vertices},
     {"references to elements stay valid", references_to_elements_stay_valid},
     {"moving a mesh", moving_a_mesh},
     {"vectors that do not fit", vectors_that_do_not_fit},
     {"archives are refused", archives_are_refused}});
}
