// Walls that meet a periodic boundary, and walls whose sides are refined differently.

#include <dealvem/grid/grid_in.h>
#include <dealvem/grid/grid_out.h>
#include <dealvem/numerics/solve.h>

#include "both_dimensions.h"

/// Open the plane x = 1/2 from y = @p from to @p to.
template <int dim>
void
open_wall(PolygonalTriangulation<dim> &mesh, const double from, const double to)
{
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (const Point<dim> x = face->center();
          std::abs(x[0] - 0.5) < 1e-9 && from < x[1] && x[1] < to)
        face->set_interface_id(7);
  PolygonalGridTools::open_walls(mesh, {7});
}

/// The mean of u, for a source, with u = 0 at x = 0 and u = 1 at x = 1.
template <int dim>
double
mean_value(const PolygonalTriangulation<dim> &mesh, VEMForm<dim> form)
{
  form.add_diffusion(1.);
  form.add_load([](const Point<dim> &x) { return x[0]; });
  form.add_dirichlet(0, 0.);
  form.add_dirichlet(1, 1.);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(2));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check(solve(dofs, form, solution).history.status == SolveStatus::converged, "the solve");
  return VEMVectorTools::compute_mean_value(dofs, solution);
}

// A shift along the period changes nothing, also if the wall then ends on the boundary or crosses
// it.
template <int dim>
void
check_periodic_walls()
{
  std::vector<double> means;
  for (const double start : {0.25, 0., 0.5, 0.75})
    {
      PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
      PolygonalGridGenerator::cubes(mesh, dim == 2 ? 64 : 512);
      colorize(mesh);
      open_wall(mesh, start, start + 0.5);
      if (start > 0.5)
        open_wall(mesh, 0, start - 0.5);
      PolygonalGridTools::make_periodic(mesh, {2, 3, 1});
      VEMForm<dim> form;
      form.add_periodicity({2, 3, 1});
      means.push_back(mean_value(mesh, form));
      check_below(std::abs(means.back() - means[0]), 1e-8, "what a shift of the wall changes");
    }
  print(dim, "D: the mean is ", std::lround(1000 * means[0]), " / 1000");
}

void
check_file_with_finer_side(const unsigned int n_refinements)
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 16);
  colorize(mesh);
  open_wall(mesh, 0, 0.5);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->boundary_id() == 7)
        face->set_boundary_id(0);
  for (unsigned int round = 0; round < n_refinements; ++round)
    {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->center()[0] < 0.5)
          cell->set_refine_flag();
      mesh.execute_refinement();
    }
  PolygonalGridOut::write(mesh, "wall.vtu");
  Mesh read(MPI_COMM_WORLD);
  PolygonalGridIn::read(read, "wall.vtu");
  check(read.n_global_vertices() == mesh.n_global_vertices() &&
          read.n_global_faces() == mesh.n_global_faces(),
        "the wall is as open as before");
  print(read.n_global_vertices(), " vertices");
}

void
test()
{
  check_periodic_walls<2>();
  check_periodic_walls<3>();
  for (const unsigned int n_refinements : {0, 1, 2})
    check_file_with_finer_side(n_refinements);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
