// All projections and traces reproduce polynomials, on random polygons at random degrees.

#include "tests.h"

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
      print(mesh.begin_active()->n_vertices(),
            " vertices, degree ",
            fe.degree,
            ": ",
            values.dofs_per_cell,
            " DoFs, ",
            values.n_quadrature_points,
            " points, area ",
            decimals(twice_area / 2, 4));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, projections_keep_polynomials);
}
