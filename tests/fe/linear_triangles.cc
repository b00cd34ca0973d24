// At degree 1 on a triangle, the matrix is that of deal.II's linear element.

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

FullMatrix<double>
laplace_matrix(VEMValues<2> &values)
{
  FullMatrix<double> matrix = values.stabilization();
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      for (const unsigned int j : values.dof_indices())
        matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
  return matrix;
}

void
linear_triangles()
{
  Triangulation<2> triangles;
  GridGenerator::subdivided_hyper_cube_with_simplices(triangles, 3);
  GridTools::distort_random(0.2, triangles);
  Mesh mesh;
  PolygonalGridAdaptor::adapt(triangles, mesh);
  const FE_SimplexP<2> fe(1);
  const MappingFE<2>   mapping(fe);
  FEValues<2>  fe_values(mapping, fe, QGaussSimplex<2>(1), update_gradients | update_JxW_values);
  VEMValues<2> values(FE_VEM<2>(1), update_gradients);
  for (const auto &cell : triangles.active_cell_iterators())
    {
      fe_values.reinit(cell);
      values.reinit(mesh.cell(cell->active_cell_index()));
      const FullMatrix<double> matrix = laplace_matrix(values);
      for (unsigned int i = 0; i < 3; ++i)
        for (unsigned int j = 0; j < 3; ++j)
          check_close(matrix(i, j),
                      fe_values.shape_grad(i, 0) * fe_values.shape_grad(j, 0) * fe_values.JxW(0),
                      1e-13,
                      "a matrix entry");
    }
  print("the matrices of ", mesh.n_active_cells(), " triangles are those of ", fe.get_name());
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, linear_triangles);
}
