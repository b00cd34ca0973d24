// FE_PolygonalDGP holds the polynomials on random cells, projects as deal.II's FE_DGP does, and
// gives an interior penalty method that passes the patch test.

#include <deal.II/fe/fe_dgp.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/vector_tools.h>

#include <dealvem/fe/vem_interface_values.h>

#include "flow_problems.h"

template <int dim>
void
check_polynomials(const PolygonalTriangulation<dim> &mesh, const unsigned int degree)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_PolygonalDGP<dim>(degree));
  check(dofs.n_dofs() == mesh.n_active_cells() * FE_DGP<dim>(degree).n_dofs_per_cell(),
        "the number of DoFs");
  const Polynomial<dim> exact(degree);
  const Solution        u = interpolant(dofs, exact);
  VEMValues<dim>        values(dofs.get_fe(), update_values | update_gradients);
  VEMFaceValues<dim>    face_values(dofs.get_fe(), update_values | update_gradients);
  const auto            check_points = [&](const VEMValuesBase<dim> &at) {
    std::vector<double>         numbers;
    std::vector<Tensor<1, dim>> gradients;
    at.get_function_values(u, numbers);
    at.get_function_gradients(u, gradients);
    for (const unsigned int q : at.quadrature_point_indices())
      {
        check_close(numbers[q], exact.value(at.quadrature_point(q)), 1e-10, "a value");
        check_below(
          (gradients[q] - exact.gradient(at.quadrature_point(q))).norm(), 1e-8, "a gradient");
      }
  };
  const auto cell = dofs.begin_active();
  values.reinit(cell);
  check_points(values);
  face_values.reinit(cell, cell->n_faces() - 1);
  check_points(face_values);
  check(values.stabilization().all_zero(), "there is no stabilisation");
  for (const unsigned int i : values.dof_indices())
    {
      double square = 0, mean = 0;
      for (const unsigned int q : values.quadrature_point_indices())
        {
          square += std::pow(values.shape_value(i, q), 2) * values.JxW(q) / cell->measure();
          mean += values.shape_value(i, q) * values.JxW(q) / cell->measure();
        }
      check_close(square, 1, 1e-10, "the mean square");
      check_close(mean, i == 0 ? 1 : 0, 1e-10, "the mean");
    }
}

template <int dim>
void
compare_projections(const unsigned int degree)
{
  Triangulation<dim> triangulation;
  GridGenerator::subdivided_hyper_cube(triangulation, dim == 2 ? 6 : 4);
  DoFHandler<dim> theirs(triangulation);
  theirs.distribute_dofs(FE_DGP<dim>(degree));
  AffineConstraints<double> none;
  none.close();
  const Wave<dim> wave;
  Vector<double>  vector(theirs.n_dofs()), errors;
  VectorTools::project(theirs, none, QGauss<dim>(degree + 3), wave, vector);
  VectorTools::integrate_difference(
    theirs, vector, wave, errors, QGauss<dim>(degree + 4), VectorTools::L2_norm);

  PolygonalTriangulation<dim> mesh;
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  PolygonalDoFHandler<dim> ours(mesh);
  ours.distribute_dofs(FE_PolygonalDGP<dim>(degree));
  VEMVectorTools::project(ours, none, wave, vector);
  check_close(l2_error(ours, vector, wave) / errors.l2_norm(), 1, 1e-3, "the projection's error");
  print(dim, "D, degree ", degree, ": error ", log10_of(errors.l2_norm()));
}

template <int dim>
void
check_interior_penalty()
{
  PolygonalTriangulation<dim> mesh;
  PolygonalGridGenerator::voronoi(mesh, 4);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_PolygonalDGP<dim>(2));
  const Polynomial<dim> exact(2);
  FullMatrix<double>    matrix(dofs.n_dofs());
  Vector<double>        rhs(dofs.n_dofs()), u(rhs);
  VEMMatrixTools::create_laplace_matrix(dofs, matrix, exact.rhs, rhs);
  VEMInterfaceValues<dim> face(dofs.get_fe(), update_values | update_gradients);
  const unsigned int      none = numbers::invalid_unsigned_int;
  for (const auto &cell : dofs.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      {
        if (cell->at_boundary(f))
          face.reinit(cell, f);
        else if (cell < cell->neighbor(f))
          face.reinit(cell, f, none, cell->neighbor(f), cell->neighbor_of_neighbor(f), none);
        else
          continue;
        const auto &indices = face.get_interface_dof_indices();
        for (const unsigned int q : face.quadrature_point_indices())
          {
            std::vector<double> jumps, fluxes;
            for (const unsigned int i : face.dof_indices())
              {
                jumps.push_back(face.jump_in_shape_values(i, q));
                fluxes.push_back(face.average_of_shape_gradients(i, q) * face.normal(q));
              }
            for (const unsigned int i : face.dof_indices())
              {
                const double test = (100 * jumps[i] - fluxes[i]) * face.JxW(q);
                for (const unsigned int j : face.dof_indices())
                  matrix(indices[i], indices[j]) +=
                    test * jumps[j] - jumps[i] * fluxes[j] * face.JxW(q);
                rhs[indices[i]] +=
                  cell->at_boundary(f) ? test * exact.value(face.quadrature_point(q)) : 0;
              }
          }
      }
  matrix.gauss_jordan();
  matrix.vmult(u, rhs);
  check_below(l2_error(dofs, u, exact), 1e-11, "the patch test");
}

void
test()
{
  std::mt19937 random(18);
  for (unsigned int trial = 0; trial < 12; ++trial)
    {
      Mesh  mesh;
      Solid solid;
      single_cell(mesh, random_polygon(random, 3 + random() % 7));
      check_polynomials(mesh, 1 + random() % 7);
      make_prism(solid, random_polygon(random, 3 + random() % 4));
      check_polynomials(solid, 1 + random() % 3);
    }
  Mesh disk;
  PolygonalGridGenerator::disk(disk, 3);
  check_polynomials(disk, 4);
  for (const unsigned int degree : {0, 1, 3})
    compare_projections<2>(degree);
  for (const unsigned int degree : {0, 2})
    compare_projections<3>(degree);
  check_interior_penalty<2>();
  check_interior_penalty<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
