// The two-fraction marking flags the cells that deal.II's flags, in both dimensions.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>

#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/grid/grid_refinement.h>

#include "base/hash.h"
#include "tests.h"

template <int dim>
void
compare_marking()
{
  Triangulation<dim> triangulation;
  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(6 - dim);
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  const OriginalCells<dim>    originals = PolygonalGridAdaptor::adapt(triangulation, mesh);
  Vector<float>               theirs(triangulation.n_active_cells()), ours(mesh.n_active_cells());
  for (unsigned int c = 0; c < theirs.size(); ++c)
    theirs[c] = std::pow(dealvem::internal::random_number(1, c), 4);
  for (unsigned int c = 0; c < originals.size(); ++c)
    ours[c] = theirs[originals[c][0]->active_cell_index()];

  const auto check_flags = [&](const char *name) {
    unsigned int n_refined = 0, n_coarsened = 0;
    for (unsigned int c = 0; c < originals.size(); ++c)
      {
        const auto cell = mesh.cell(c);
        check(cell->refine_flag_set() == bool(originals[c][0]->refine_flag_set()) &&
                cell->coarsen_flag_set() == originals[c][0]->coarsen_flag_set(),
              name);
        cell->clear_refine_flag();
        cell->clear_coarsen_flag();
      }
    for (const auto &cell : triangulation.active_cell_iterators())
      {
        n_refined += cell->refine_flag_set() ? 1 : 0;
        n_coarsened += cell->coarsen_flag_set() ? 1 : 0;
        cell->clear_refine_flag();
        cell->clear_coarsen_flag();
      }
    print(dim, "D, ", name, ": ", n_refined, " to refine, ", n_coarsened, " to coarsen");
  };
  for (const unsigned int limit : {100000, 600})
    {
      GridRefinement::refine_and_coarsen_fixed_number(triangulation, theirs, 0.3, 0.03, limit);
      PolygonalGridRefinement::refine_and_coarsen_fixed_number(mesh, ours, 0.3, 0.03, limit);
      check_flags("number");
    }
  GridRefinement::refine_and_coarsen_fixed_fraction(triangulation, theirs, 0.6, 0.1);
  PolygonalGridRefinement::refine_and_coarsen_fixed_fraction(mesh, ours, 0.6, 0.1);
  check_flags("fraction");
  GridRefinement::refine_and_coarsen_fixed_fraction(
    triangulation, theirs, 0.6, 0.1, 100000, VectorTools::L2_norm);
  PolygonalGridRefinement::refine_and_coarsen_fixed_fraction(
    mesh, ours, 0.6, 0.1, VectorTools::L2_norm);
  check_flags("fraction of squares");
  show_refusal(
    [&] { PolygonalGridRefinement::refine_and_coarsen_fixed_number(mesh, ours, 0.6, 0.5); },
    "to coarsen");
}

void
test()
{
  compare_marking<2>();
  compare_marking<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
