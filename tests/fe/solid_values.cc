// On random polyhedra, VEMValues and VEMFaceValues reproduce polynomials and the divergence
// theorem. On tetrahedra, degree 1 is deal.II's.

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include "solid_problems.h"

void
check_cell(const Solid &mesh, const unsigned int degree)
{
  const FE_VEM<3> fe(degree);
  SolidHandler    dofs(mesh);
  dofs.distribute_dofs(fe);
  const SolidPolynomial u(static_cast<int>(degree));
  Vector<double>        interpolant(dofs.n_dofs()), local;
  VEMVectorTools::interpolate(dofs, u, interpolant);

  std::vector<double>       values;
  std::vector<Tensor<1, 3>> gradients;
  const auto                check_points = [&](const VEMValuesBase<3> &at) {
    at.get_function_values(interpolant, values);
    at.get_function_gradients(interpolant, gradients);
    for (const unsigned int q : at.quadrature_point_indices())
      {
        check(at.JxW(q) > 0, "a positive weight");
        check_close(values[q], u.value(at.quadrature_point(q)), 1e-9, "a value");
        check_below((gradients[q] - u.gradient(at.quadrature_point(q))).norm(),
                    1e-8,
                    "the error of a gradient");
      }
  };
  const auto   cell = dofs.cell(0);
  VEMValues<3> inside(fe, update_values | update_gradients);
  inside.reinit(cell);
  check_points(inside);
  double balance = 0;
  for (const unsigned int q : inside.quadrature_point_indices())
    balance += inside.JxW(q) *
               (gradients[q].norm_square() - values[q] * u.rhs.value(inside.quadrature_point(q)));
  VEMFaceValues<3> on_face(fe, update_values | update_gradients);
  for (const unsigned int f : cell->face_indices())
    {
      on_face.reinit(cell, f);
      check_points(on_face);
      for (const unsigned int q : on_face.quadrature_point_indices())
        balance -= on_face.JxW(q) * values[q] * (gradients[q] * on_face.normal_vector(q));
    }
  check_close(balance, 0, 1e-10, "Green's formula");

  cell->get_dof_values(interpolant, local);
  for (const FullMatrix<double> &form : {inside.stabilization(), inside.mass_stabilization()})
    check_close(form.matrix_norm_square(local),
                0,
                1e-11 * (1 + form.l1_norm()),
                "the stabilisation of a polynomial");
  print(cell->n_faces(), " faces, degree ", degree, ": ", inside.dofs_per_cell, " DoFs");
}

/// A Voronoi cell keeps few of its points, and those give the same matrix.
void
check_compression()
{
  Solid mesh;
  PolygonalGridGenerator::voronoi(mesh, 27);
  const auto cell = mesh.cell(13);
  for (const unsigned int degree : {2, 4})
    {
      VEMValuesOptions options;
      options.compress_quadrature = false;
      VEMValues<3> few(FE_VEM<3>(degree), update_values),
        all(FE_VEM<3>(degree), update_values, options);
      const auto mass = [&](VEMValues<3> &values) {
        values.reinit(cell);
        double sum = 0;
        for (const unsigned int q : values.quadrature_point_indices())
          sum += values.JxW(q) * values.shape_value(1, q) *
                 values.shape_value(values.dofs_per_cell - 1, q);
        return sum / cell->measure();
      };
      check_close(mass(few), mass(all), 1e-13, "an entry of the mass matrix");
      for (const Point<3> &point : few.get_quadrature_points())
        check(cell->point_inside(point), "a point inside");
      print("degree ",
            degree,
            ": ",
            few.n_quadrature_points,
            " of ",
            all.n_quadrature_points,
            " points");
    }
}

void
check_tetrahedra()
{
  Triangulation<3> tetrahedra;
  GridGenerator::subdivided_hyper_cube_with_simplices(tetrahedra, 2);
  GridTools::transform(
    [](const Point<3> &x) {
      return Point<3>(x[0] + 0.2 * x[1] * x[2], x[1] + 0.1 * x[0] * x[0], 2 * x[2]);
    },
    tetrahedra);
  Solid                  mesh;
  const OriginalCells<3> originals = PolygonalGridAdaptor::adapt(tetrahedra, mesh);
  const FE_SimplexP<3>   linear(1);
  FEValues<3>            theirs(ReferenceCells::Tetrahedron.get_default_linear_mapping<3>(),
                     linear,
                     QGaussSimplex<3>(1),
                     update_gradients | update_JxW_values);
  VEMValues<3>           ours(FE_VEM<3>(1), update_gradients);
  for (const auto &cell : mesh.active_cell_iterators())
    {
      const auto original = originals[cell->index()][0];
      theirs.reinit(original);
      ours.reinit(cell);
      const auto gradient_of = [&](const unsigned int v) {
        unsigned int same = 0;
        while (original->vertex(same) != cell->vertex(v))
          ++same;
        return theirs.shape_grad(same, 0);
      };
      for (unsigned int i = 0; i < 4; ++i)
        for (unsigned int j = 0; j < 4; ++j)
          {
            double entry = ours.stabilization()(i, j);
            for (const unsigned int q : ours.quadrature_point_indices())
              entry += ours.shape_grad(i, q) * ours.shape_grad(j, q) * ours.JxW(q);
            check_close(entry,
                        gradient_of(i) * gradient_of(j) * theirs.JxW(0),
                        1e-14,
                        "an entry on a tetrahedron");
          }
    }
}

void
test()
{
  std::mt19937 random(4);
  Solid        mesh;
  for (unsigned int trial = 0; trial < 10; ++trial)
    {
      make_prism(mesh, random_polygon(random, 3 + random() % 5));
      check_cell(mesh, 1 + trial % 4);
    }
  check_compression();
  check_tetrahedra();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
