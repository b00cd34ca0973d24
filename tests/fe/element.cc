// The element against polynomials, deal.II's linear element and the reference tables.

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
}

void
projections_keep_polynomials()
{
  std::mt19937 random(5);
  for (unsigned int trial = 0; trial < 40; ++trial)
    {
      Mesh mesh;
      single_cell(mesh, random_polygon(random, 3 + random() % 9));
      const FE_VEM<2> fe(
        1 + random() % 12, 1, {trial % 2 == 0 ? Moments::scaled : Moments::orthonormal});
      const PolynomialSolution exact(static_cast<int>(fe.degree));
      Handler                  dofs(mesh);
      dofs.distribute_dofs(fe);
      Vector<double> vector(dofs.n_dofs());
      VEMVectorTools::interpolate(dofs, exact, vector);

      const VEMValuesOptions options = {
        trial % 3,
        trial % 4 < 2 ? ValueProjection::l2 : ValueProjection::elliptic,
        trial % 8 < 4 ? GradientProjection::l2 : GradientProjection::elliptic};
      const auto check_values = [&](const VEMValuesBase<2> &values) {
        std::vector<double>       u;
        std::vector<Tensor<1, 2>> gradients;
        values.get_function_values(vector, u);
        values.get_function_gradients(vector, gradients);
        for (const unsigned int q : values.quadrature_point_indices())
          {
            check_close(u[q],
                        exact.value(values.quadrature_point(q)),
                        1e-9,
                        concat("a value at degree ", fe.degree));
            check_below((gradients[q] - exact.gradient(values.quadrature_point(q))).norm(),
                        1e-7,
                        "a gradient's error");
          }
      };
      VEMValues<2>     values(fe, update_values | update_gradients, options);
      VEMFaceValues<2> face_values(fe, update_values | update_gradients, options);
      values.reinit(dofs.begin_active());
      check_values(values);
      double twice_area = 0;
      for (const auto &face : dofs.begin_active()->face_iterators())
        {
          face_values.reinit(dofs.begin_active(), face);
          check_values(face_values);
          for (const unsigned int q : face_values.quadrature_point_indices())
            twice_area +=
              face_values.quadrature_point(q) * face_values.normal_vector(q) * face_values.JxW(q);
        }
      check_close(twice_area, 2 * mesh.begin_active()->measure(), 1e-13, "the flux of x");
    }
}

void
auxiliary_projector()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 5);
  VEMValues<2> auxiliary(FE_VEM<2>(4), update_values, {0, ValueProjection::auxiliary});
  auxiliary.reinit(mesh.begin_active());
  // The images of the moment DoFs are the orthonormal polynomials, and those of all others are
  // zero.
  for (const unsigned int i : auxiliary.dof_indices())
    {
      double square = 0;
      for (const unsigned int q : auxiliary.quadrature_point_indices())
        square += std::pow(auxiliary.shape_value(i, q), 2) * auxiliary.JxW(q) /
                  mesh.begin_active()->measure();
      check_close(square, i + 6 >= auxiliary.dofs_per_cell ? 1 : 0, 1e-12, "a mean square");
    }
}

void
patch_tests()
{
  for (const Family family : {Family::u_like, Family::jenga, Family::slices})
    for (const auto &[length, shift] : {std::pair(1., 0.), {1e-6, 0.}, {1e6, 0.}, {1., 1000.}})
      {
        Mesh mesh;
        PolygonalGridGenerator::distorted(mesh, family, 2, 3);
        const Point<2> origin(shift, shift);
        PolygonalGridTools::transform(
          [&, scale = length](const Point<2> &x) { return origin + scale * x; }, mesh);
        for (unsigned int degree = 1; degree <= 12; degree += thorough ? 1 : 9)
          check_below(
            patch_test_error(mesh, FE_VEM<2>(degree), length, origin),
            1e-9,
            concat("the error at degree ", degree, ", length ", length, ", shift ", shift));
      }
}

void
stabilizations()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 12);
  for (const Moments moments : {Moments::scaled, Moments::orthonormal, Moments::monomial})
    for (const Stabilization stabilization :
         {Stabilization::dof_by_dof, Stabilization::auxiliary, Stabilization::diagonal})
      check_below(
        patch_test_error(mesh, FE_VEM<2>(4, 1, {moments, stabilization})), 1e-10, "the error");

  VEMOptions<2> own;
  own.user_stabilization = [](const StabilizationInput<2> &cell, FullMatrix<double> &form) {
    for (unsigned int i = 0; i < form.m(); ++i)
      form(i, i) = std::max(1., cell.consistency_diagonal[i]);
  };
  VEMValues<2> by_user(FE_VEM<2>(3, 1, own), update_gradients),
    built_in(FE_VEM<2>(3, 1, {Moments::scaled, Stabilization::diagonal}), update_gradients);
  by_user.reinit(mesh.begin_active());
  built_in.reinit(mesh.begin_active());
  check(by_user.stabilization() == built_in.stabilization(),
        "a user's D-recipe is the built-in one");

  // On the unit square, v = (1, -1, 1, -1) has Π∇v = 0 and ∮ v² = 4/3.
  PolygonalGridGenerator::squares(mesh, 1);
  VEMValues<2> auxiliary(FE_VEM<2>(1, 1, {Moments::scaled, Stabilization::auxiliary}),
                         update_gradients);
  auxiliary.reinit(mesh.begin_active());
  check_close(auxiliary.stabilization().matrix_norm_square(Vector<double>{1, -1, 1, -1}),
              4. / 3 / std::sqrt(2.),
              1e-14,
              "the auxiliary form");
  check_refused([&] { auxiliary.shape_value(0, 0); }, "update_values");
  check_refused([] { FE_VEM<2>(0); }, "between 1 and 16");
}

void
reference_errors()
{
  const WaveSolution exact;
  Mesh               mesh;
  for (const auto &row : read_table("errors.tsv"))
    if (row[0].rfind("generated/", 0) == 0 && (thorough || std::stoi(row[2]) < 400))
      {
        PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
        Handler dofs(mesh);
        dofs.distribute_dofs(FE_VEM<2>(std::stoi(row[1])));
        const Solved solved = solve_and_compare(dofs, poisson(mesh, exact.rhs, exact), exact);
        check(dofs.n_dofs() == std::stoul(row[2]), "the number of DoFs agrees");
        check_close(solved.l2,
                    std::stod(row[3]),
                    std::max(1e-3 * std::stod(row[3]), 1e-10),
                    "the L2 error of " + row[0] + ' ' + row[1]);
        check_close(solved.h1,
                    std::stod(row[4]),
                    std::max(1e-3 * std::stod(row[4]), 1e-10),
                    "the H1 error of " + row[0] + ' ' + row[1]);
      }
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"linear triangles", linear_triangles},
                       {"projections keep polynomials", projections_keep_polynomials},
                       {"auxiliary projector", auxiliary_projector},
                       {"patch tests", patch_tests},
                       {"stabilisations", stabilizations},
                       {"reference errors", reference_errors}});
}
