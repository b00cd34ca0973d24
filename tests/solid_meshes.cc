#include <deal.II/grid/grid_generator.h>

#include "solid_meshes.h"

void
make_prism(Solid &mesh, const std::vector<Point<2>> &polygon)
{
  const unsigned int   n = polygon.size();
  PolygonalMeshData<3> data;
  for (const double z : {0., 0.6})
    for (const Point<2> &p : polygon)
      data.vertices.emplace_back(0.8 * p[0] + 0.3 * z, p[1] - 0.2 * z, 0.6 * p[0] + 0.1 * p[1] + z);
  std::vector<std::vector<unsigned int>> faces(2);
  for (unsigned int k = 0; k < n; ++k)
    {
      faces[0].push_back(k);
      faces[1].push_back(n + k);
      faces.push_back({k, (k + 1) % n, n + (k + 1) % n, n + k});
    }
  data.add_cell(faces);
  // Narrow notches and tiny edges are meant.
  MeshRepairOptions options;
  options.weld_vertices = false;
  mesh.create_triangulation(data, options);
}

void
make_polycubes(Solid &mesh, const unsigned int n, const unsigned int seed)
{
  Triangulation<3> cubes;
  GridGenerator::subdivided_hyper_cube(cubes, n);
  std::mt19937              random(seed);
  std::vector<unsigned int> labels(cubes.n_active_cells());
  for (unsigned int &label : labels)
    label = random() % 4;
  PolygonalGridAdaptor::agglomerate(cubes, labels, mesh);
}

void
make_graded_cube(Triangulation<3> &triangulation)
{
  GridGenerator::subdivided_hyper_cube(triangulation, 2);
  for (unsigned int round = 0; round < 2; ++round)
    {
      for (const auto &cell : triangulation.active_cell_iterators())
        if (cell->is_locally_owned() && cell->vertex(0).norm() == 0)
          cell->set_refine_flag();
      triangulation.execute_coarsening_and_refinement();
    }
}

void
colorize(Solid &mesh)
{
  for (const auto &cell : mesh.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      for (unsigned int id = 0; id < 6 && cell->at_boundary(f); ++id)
        if (std::abs(cell->face(f)->center()[id / 2] - id % 2) < 1e-12)
          cell->face(f)->set_boundary_id(id);
}

std::string
describe(const Solid &mesh)
{
  return concat(mesh.n_global_active_cells(),
                " cells, ",
                mesh.n_global_faces(),
                " faces, ",
                mesh.n_global_lines(),
                " edges, ",
                mesh.n_global_vertices(),
                " vertices");
}

void
check_filling(const Solid &mesh, const double volume, const double surface)
{
  const MeshStatistics statistics = PolygonalGridTools::statistics(mesh);
  check_close(statistics.volume / volume, 1, 1e-11, "the volume over the expected one");
  check_close(statistics.area / surface, 1, 1e-11, "the surface over the expected one");
}
