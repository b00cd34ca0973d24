// Cell data and the numbers of faces and vertices go between a triangulation and its polygons.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include "both_dimensions.h"

using namespace PolygonalGridAdaptor;

template <int dim>
void
check_cell_data(const Triangulation<dim> &triangulation)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  OriginalCells<dim>          originals = adapt(triangulation, mesh, CurvedEdges::straighten);
  Vector<double>              ours(mesh.n_active_cells()), theirs, back;
  for (const auto &cell : mesh.active_cell_iterators())
    ours[cell->active_cell_index()] = static_cast<double>(cell->global_active_cell_index());
  cell_data_to_triangulation(originals, mesh, ours, triangulation, theirs);
  for (const auto &cell : triangulation.active_cell_iterators())
    check(theirs[cell->active_cell_index()] == cell->active_cell_index(),
          "each rank has all values");
  cell_data_from_triangulation(originals, triangulation, theirs, mesh, back);
  check(back == ours, "they come back, to ghost cells too");
  check_refused(
    [&] { cell_data_to_triangulation(originals, mesh, Vector<double>(1), triangulation, theirs); },
    "values for");

  std::vector<unsigned int> labels;
  double                    integral = 0, on_polygons = 0;
  for (const auto &cell : triangulation.active_cell_iterators())
    {
      labels.push_back(cell->active_cell_index() / 2);
      integral += theirs[cell->active_cell_index()] * cell->measure();
    }
  originals =
    agglomerate(triangulation, labels, mesh, InvalidAgglomerates::split, CurvedEdges::straighten);
  cell_data_from_triangulation(originals, triangulation, theirs, mesh, back);
  for (unsigned int cell = 0; cell < originals.size(); ++cell)
    for (const auto &original : originals[cell])
      on_polygons += back[cell] * original->measure();
  check_close(Utilities::MPI::sum(on_polygons, MPI_COMM_WORLD),
              integral,
              1e-10 * integral,
              "agglomerates keep the integral");
}

template <int dim>
void
check_numbers(const Triangulation<dim> &triangulation, const std::string &name)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  const OriginalCells<dim>    originals = adapt(triangulation, mesh, CurvedEdges::straighten);
  unsigned int                n_divided = 0;
  for (unsigned int c = 0; c < originals.size(); ++c)
    {
      const auto cell     = mesh.cell(c);
      const auto original = originals[c][0];
      for (const unsigned int v : original->vertex_indices())
        check(cell->vertex(vertex_number(originals, *cell, v)) == original->vertex(v),
              "a vertex is found");
      for (const unsigned int f : original->face_indices())
        {
          const std::vector<unsigned int> parts = face_numbers(originals, *cell, f);
          check(!parts.empty(), "each face has a part");
          n_divided += parts.size() > 1 ? 1 : 0;
          for (const unsigned int part : parts)
            {
              check(cell->face(part)->boundary_id() == original->face(f)->boundary_id(),
                    "a part has its face's id");
              if (!cell->at_boundary(part) && original->neighbor(f)->is_active())
                check(cell->neighbor(part)->global_active_cell_index() ==
                        original->neighbor(f)->active_cell_index(),
                      "and its neighbor");
            }
        }
    }
  print(name,
        " in ",
        dim,
        "D: ",
        Utilities::MPI::sum(n_divided, MPI_COMM_WORLD),
        " faces have several parts");
}

template <int dim>
void
check_dimension()
{
  Triangulation<dim> shell, simplices;
  GridGenerator::hyper_shell(shell, Point<dim>(), 0.5, 1, dim == 2 ? 8 : 6, true);
  shell.refine_global();
  shell.begin_active()->set_refine_flag();
  shell.execute_coarsening_and_refinement();
  GridGenerator::subdivided_hyper_cube_with_simplices(simplices, 2);
  check_cell_data(shell);
  check_numbers(shell, "a shell");
  check_numbers(simplices, "simplices");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, [] {
    check_dimension<2>();
    check_dimension<3>();
  });
}
