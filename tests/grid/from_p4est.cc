// A mesh adapted from p4est gives on several ranks what it gives on one.

#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

void
a_slit_with_hanging_nodes()
{
  compare("p4est", [](const MPI_Comm comm) {
    parallel::distributed::Triangulation<2> forest(comm);
    GridGenerator::hyper_cube_slit(forest, -1, 1);
    for (unsigned int round = 0; round < 4; ++round)
      {
        for (const auto &cell : forest.active_cell_iterators())
          if (cell->is_locally_owned() && cell->center().norm() < 0.8)
            cell->set_refine_flag();
        forest.execute_coarsening_and_refinement();
      }
    Mesh mesh(comm);
    PolygonalGridAdaptor::adapt(forest, mesh);
    const WaveSolution exact;
    Handler            dofs(mesh);
    dofs.distribute_dofs(FE_VEM<2>(2));
    return results_of(dofs, solve_and_compare(dofs, poisson(mesh, exact.rhs, exact), exact));
  });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, a_slit_with_hanging_nodes);
}
