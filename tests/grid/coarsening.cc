// Refining and coarsening back restores a mesh to the last bit, on any number of ranks, whatever
// was cut in between.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/grid/grid_adaptor.h>

#include "base/hash.h"
#include "parallel/collective.h"
#include "tests.h"

namespace
{
  /// By CellId: the vertices in their order, the faces' middles and ids, and the material.
  std::map<CellId, std::vector<double>>
  snapshot(const Mesh &mesh)
  {
    std::vector<std::string> ids;
    std::vector<double>      numbers;
    for (const auto &cell : mesh.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          ids.push_back(cell->id().to_string());
          numbers.insert(numbers.end(), {1. * cell->n_faces(), 1. * cell->material_id()});
          for (const auto &face : cell->face_iterators())
            numbers.insert(numbers.end(),
                           {face->vertex(0)[0],
                            face->vertex(0)[1],
                            face->center()[0],
                            face->center()[1],
                            1. * face->boundary_id()});
        }
    numbers = dealvem::internal::join_all_ranks(mesh.get_communicator(), numbers);
    std::map<CellId, std::vector<double>> cells;
    const double                         *next = numbers.data();
    for (const std::string &id : dealvem::internal::join_all_ranks(mesh.get_communicator(), ids))
      {
        const double *end = next + 2 + 5 * static_cast<int>(*next);
        cells[CellId(id)].assign(std::exchange(next, end), end);
      }
    return cells;
  }

  void
  check_same(const Mesh                                  &mesh,
             const std::map<CellId, std::vector<double>> &expected,
             const std::string                           &what)
  {
    const auto found = snapshot(mesh);
    check(found.size() == expected.size(), what + ": the number of cells");
    for (const auto &[id, numbers] : expected)
      {
        check(found.count(id) > 0 && found.at(id).size() == numbers.size(),
              concat(what, ": the vertices of ", id));
        for (unsigned int k = 0; k < numbers.size(); ++k)
          check_below(std::abs(found.at(id)[k] - numbers[k]),
                      k % 5 == 2 || k % 5 == 3 ? 1e-300 : 1e-13,
                      concat(what, ": the shape of ", id));
      }
  }

  double
  draw(const Mesh::cell_iterator &cell, const unsigned int seed)
  {
    return dealvem::internal::random_number(seed, std::hash<std::string>()(cell->id().to_string()));
  }

  void
  check_round_trips(Mesh                                    &mesh,
                    const std::string                       &name,
                    const std::optional<PeriodicBoundaries> &pair = {})
  {
    const auto execute = [&] {
      mesh.execute_coarsening_and_refinement();
      if (pair)
        PolygonalGridTools::make_periodic(mesh, *pair);
    };
    const auto   first      = snapshot(mesh);
    const auto   first_data = mesh.gather_mesh_data();
    const double area       = PolygonalGridTools::statistics(mesh).area;
    for (unsigned int round = 0; round < 5; ++round)
      {
        const auto before = snapshot(mesh);
        for (const auto &cell : mesh.active_cell_iterators())
          if (draw(cell, round) < 0.2)
            cell->set_refine_flag();
        execute();
        for (const auto &cell : mesh.active_cell_iterators())
          if (before.count(cell->id()) == 0)
            cell->set_coarsen_flag();
        execute();
        check_same(mesh, before, name + ", one step back");

        for (const auto &cell : mesh.active_cell_iterators())
          if (draw(cell, 10 + round) < 0.15)
            cell->set_refine_flag();
          else if (draw(cell, 20 + round) < 0.9)
            cell->set_coarsen_flag();
        execute();
        check_close(PolygonalGridTools::statistics(mesh).area, area, 1e-12, "the area");
      }
    if (!pair)
      mesh.refine_global();
    print(name,
          ": ",
          first.size(),
          " cells, then ",
          mesh.n_global_active_cells(),
          " on ",
          mesh.n_global_levels(),
          " levels");
    for (unsigned int round = 0; round < 12; ++round)
      {
        for (const auto &cell : mesh.active_cell_iterators())
          cell->set_coarsen_flag();
        execute();
      }
    check_same(mesh, first, name + ", all the way back");
    check(mesh.gather_mesh_data().cell_offsets == first_data.cell_offsets,
          "the cells have their first numbers");
  }

  void
  check_obstacles()
  {
    Mesh mesh(MPI_COMM_WORLD);
    PolygonalGridGenerator::squares(mesh, 4);
    mesh.refine_global();
    for (const auto &cell : mesh.active_cell_iterators())
      {
        cell->set_coarsen_flag();
        if (cell->point_inside({0.4, 0.1}))
          cell->set_refine_flag();
        if (cell->point_inside({0.1, 0.9}))
          cell->set_material_id(7);
      }
    check(mesh.prepare_coarsening_and_refinement() && !mesh.prepare_coarsening_and_refinement(),
          "the flags settle at once");
    mesh.execute_coarsening_and_refinement();
    check(mesh.n_global_active_cells() == 7 + 4 + 4 + 1,
          "only the quarter with one material and no fine neighbor is joined");
  }
} // namespace

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 9);
  colorize(mesh);
  check_round_trips(mesh, "squares");
  PolygonalGridGenerator::voronoi(mesh, 20);
  check_round_trips(mesh, "Voronoi");
  colorize(mesh);
  PolygonalGridTools::make_periodic(mesh, {0, 1, 0});
  check_round_trips(mesh, "periodic", PeriodicBoundaries{0, 1, 0});
  PolygonalGridGenerator::distorted(mesh, Family::u_like, 2, 1);
  check_round_trips(mesh, "U-shapes");
  PolygonalGridGenerator::disk(mesh, 12);
  check_round_trips(mesh, "disk");
  const PolygonalMeshData<2> curved = mesh.gather_mesh_data();
  mesh.create_triangulation(curved);
  check_round_trips(mesh, "curves without a manifold");

  Triangulation<2> triangulation;
  GridGenerator::hyper_cube_slit(triangulation);
  triangulation.begin_active()->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_round_trips(mesh, "slit with hanging nodes");
  triangulation.clear();
  GridGenerator::hyper_shell(triangulation, Point<2>(), 0.5, 1, 6);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_round_trips(mesh, "annulus");
  check_obstacles();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
