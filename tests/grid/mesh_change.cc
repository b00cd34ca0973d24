// After a refinement each cell gets the data of the cell that it lies in, from whichever rank.
// Revisions tell the kinds of change apart.

#include "geometry/polygon.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_tables.h"
#include "grid/mesh_access.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
test()
{
  Mesh                       mesh(MPI_COMM_WORLD);
  const vem::CellComplex<2> &storage = vem::MeshAccess::storage(mesh);
  const auto                 show    = [&](const char *change) {
    print(change,
          ": ",
          mesh.n_global_active_cells(),
          " cells, topology ",
          storage.revision.topology,
          ", geometry ",
          storage.revision.geometry);
  };
  PolygonalGridGenerator::voronoi(mesh, 20);
  show("generated");
  for (unsigned int round = 0; round < 4; ++round)
    {
      std::vector<vem::Polygon> old_cells(storage.n_owned_cells);
      for (unsigned int c = 0; c < old_cells.size(); ++c)
        {
          vem::get_polygon(storage, c, old_cells[c]);
          if (mesh.cell(c)->center().norm() < 0.5)
            mesh.cell(c)->set_refine_flag();
        }
      mesh.execute_refinement();
      show("refined");
      std::vector<unsigned int> visits(storage.n_owned_cells);
      vem::carry_across_change(
        storage,
        [&](const unsigned int old_cell, vem::Bytes &out) { vem::pack(out, old_cells[old_cell]); },
        [&](const unsigned int cell, vem::Unpacker &in) {
          vem::Polygon parent;
          in.append_to(parent);
          check(vem::contains(parent, mesh.cell(cell)->center()), "a cell lies in its parent");
          ++visits[cell];
        });
      check(visits == std::vector(visits.size(), 1U), "each cell has one parent");
    }
  PolygonalGridTools::transform([](const Point<2> &x) { return 2 * x; }, mesh);
  show("moved");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
