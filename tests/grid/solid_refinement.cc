// Polyhedra of all kinds are refined and coarsened at random. The cells fill the same domain, keep
// the patch test, do not depend on the ranks, and become the first mesh again.

#include "refined_solids.h"

/// What stays if faces are numbered anew. The numbers of refined cells depend on the ranks.
std::vector<double>
fingerprint(const Solid &mesh)
{
  double sum = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->is_locally_owned())
        sum += cell->face(f)->measure() * cell->face(f)->center().distance(Point<3>(3, 2, 1)) *
               cell->center().distance(Point<3>(-2, 1, 3)) *
               static_cast<double>(
                 mesh.n_global_levels() > 1 ? 1 : 1 + cell->global_active_cell_index() % 7);
  return {1. * mesh.n_global_active_cells(),
          1. * mesh.n_global_faces(),
          1. * mesh.n_global_lines(),
          1. * mesh.n_global_vertices(),
          Utilities::MPI::sum(sum, mesh.get_communicator())};
}

void
check_same(const std::vector<double> &found,
           const std::vector<double> &expected,
           const double               tolerance,
           const std::string         &what)
{
  for (unsigned int k = 0; k < found.size(); ++k)
    check_close(found[k] / expected[k], 1, tolerance, concat("figure ", k, " of ", what));
}

void
check_cells(const Solid &mesh, const NamedSolid &kind, const MeshStatistics &first)
{
  const MeshStatistics sizes     = PolygonalGridTools::statistics(mesh);
  const double         tolerance = kind.is_curved ? 1e-5 : 1e-12;
  check_close(sizes.volume / first.volume, 1, tolerance, "the volume of " + kind.name);
  check_close(sizes.area / first.area, 1, tolerance, "the boundary of " + kind.name);
  check(kind.is_curved || sizes.n_curved_faces == 0, "flat faces stay flat");
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2));
  check_below(
    patch_test_error(dofs, kind.is_curved ? 1 : 2), 1e-9, "the patch test on " + kind.name);
}

void
coarsen_all(Solid &mesh)
{
  adapt_at_random(mesh, 0, 0, 1);
}

void
test()
{
  for (const NamedSolid &kind : solids_to_refine())
    {
      Solid mesh(MPI_COMM_WORLD), alone(MPI_COMM_SELF);
      kind.make(mesh);
      kind.make(alone);
      const MeshStatistics      first       = PolygonalGridTools::statistics(mesh);
      const std::vector<double> first_marks = fingerprint(mesh);
      const double              tolerance   = kind.is_curved ? 1e-6 : 1e-12;

      mesh.refine_global();
      check_cells(mesh, kind, first);
      print(kind.name, ": ", first_marks[0], " cells become ", describe(mesh));
      const std::vector<double> second_marks = fingerprint(mesh);
      if (!kind.is_curved)
        {
          mesh.refine_global();
          coarsen_all(mesh);
          check_same(fingerprint(mesh), second_marks, tolerance, "the second mesh of " + kind.name);
        }
      coarsen_all(mesh);
      check_same(fingerprint(mesh), first_marks, tolerance, "the first mesh of " + kind.name);

      kind.make(mesh);
      for (unsigned int round = 0; round < (kind.is_curved ? 2 : 4); ++round)
        {
          for (Solid *own : {&mesh, &alone})
            adapt_at_random(*own, round, round == 0 ? 0.4 : kind.is_curved ? 0.01 : 0.04, 0.9);
          check_same(fingerprint(mesh), fingerprint(alone), 1e-12, "one rank's " + kind.name);
        }
      check_cells(mesh, kind, first);
      while (mesh.n_global_levels() > 1)
        coarsen_all(mesh);
      check_same(fingerprint(mesh), first_marks, tolerance, "the restored " + kind.name);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
