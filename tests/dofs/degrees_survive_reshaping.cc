// Cells keep their degrees when vertices move or are added.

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
      if (cell->is_locally_owned())
        result[cell->global_active_cell_index()] = cell->degree();
    return result;
  };
  const auto before = degrees();
  const auto n_dofs = dofs.n_dofs();
  PolygonalGridTools::transform([](const Point<2> &x) { return Point<2>(2 * x[0], x[1]); }, mesh);
  check(!dofs.has_active_dofs() && degrees() == before && dofs.n_dofs() == n_dofs,
        "transform() keeps the degrees");
  print("DoFs before and after transform(): ", n_dofs, " and ", dofs.n_dofs());
  mesh.begin_active()->set_refine_flag();
  PolygonalGridTools::make_periodic(mesh, {0, 1, 0});
  check(degrees() == before && mesh.begin_active()->refine_flag_set(),
        "make_periodic() keeps degrees and flags");
  print("after make_periodic(): ", dofs.n_dofs());
  PolygonalGridGenerator::voronoi(mesh, 30);
  for (const auto &entry : degrees())
    check(entry.second == 1, "a new mesh starts with the first element");
  print("on a new mesh: ", dofs.n_dofs());
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, degrees_survive_moved_and_added_vertices);
}
