// Each entity has one owner, Euler's formula holds, and an oriented edge is the cell's face.

#include "grid/mesh_access.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
test()
{
  for (unsigned int seed = 0; seed < 4; ++seed)
    {
      Mesh mesh(MPI_COMM_WORLD);
      PolygonalGridGenerator::voronoi(mesh, 2 + 40 * seed, {seed, seed});
      const vem::CellComplex<2>  &storage = vem::MeshAccess::storage(mesh);
      std::array<unsigned int, 3> counts  = {};
      for (unsigned int d = 0; d <= storage.dim; ++d)
        {
          const std::vector<unsigned int> owners = storage.owners(d);
          counts[d]                              = Utilities::MPI::sum<unsigned int>(
            std::count(owners.begin(), owners.end(), storage.rank), MPI_COMM_WORLD);
        }
      check(counts[0] + counts[2] == counts[1] + 1, "Euler's formula holds");
      print(counts[0], " vertices, ", counts[1], " edges, ", counts[2], " cells");

      for (const auto &cell : mesh.active_cell_iterators())
        {
          unsigned int f = 0;
          storage.for_each_entity(
            cell->index(), 1, [&](const unsigned int edge, const bool reversed) {
              const auto         face = cell->face(f++);
              const vem::Indices ends = storage.vertices_of(1, edge);
              check(edge == face->index() && ends[reversed ? 1 : 0] == face->vertex_index(0) &&
                      ends[reversed ? 0 : 1] == face->vertex_index(1),
                    "an edge with its orientation is the cell's face");
            });
        }
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
