// Properties of the default stabilisation on random thin cells, for numbers and tensors.

#include <deal.II/lac/lapack_full_matrix.h>

#include "fe/conforming/locking.h"
#include "thin_problems.h"

template <int dim>
FullMatrix<double>
stiffness_of(VEMValues<dim> &values, const Tensor<2, dim> &k)
{
  FullMatrix<double> matrix = values.stabilization(k);
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      for (const unsigned int j : values.dof_indices())
        matrix(i, j) += values.shape_grad(i, q) * k * values.shape_grad(j, q) * values.JxW(q);
  return matrix;
}

/// In rising order, over the largest.
std::vector<double>
spectrum_of(const FullMatrix<double> &matrix)
{
  LAPACKFullMatrix<double> copy(matrix.m());
  copy = matrix;
  Vector<double>     values;
  FullMatrix<double> vectors;
  copy.compute_eigenvalues_symmetric(-1e300, 1e300, 0, values, vectors);
  values /= values.linfty_norm();
  return {values.begin(), values.end()};
}

double
distance(FullMatrix<double> a, const FullMatrix<double> &b)
{
  a.add(-1, b);
  return a.frobenius_norm() / b.frobenius_norm();
}

/// A thin polygon with a number is a round one with a tensor. Degree 2 has the same DoFs on both.
void
check_affine_invariance(std::mt19937 &random)
{
  const Tensor<2, 2>    map     = oblique_rotation<2>() * Tensor<2, 2>({{1, 0.3}, {0, 1e-2}});
  std::vector<Point<2>> polygon = random_polygon(random, 7);
  Mesh                  round, thin;
  single_cell(round, polygon);
  for (Point<2> &vertex : polygon)
    vertex = Point<2>(map * vertex);
  single_cell(thin, polygon);
  VEMValues<2> values(FE_VEM<2>(2), update_gradients);
  values.reinit(round.begin_active());
  const FullMatrix<double> on_round =
    stiffness_of(values, determinant(map) * invert(transpose(map) * map));
  values.reinit(thin.begin_active());
  check_below(
    distance(stiffness_of<2>(values, unit_symmetric_tensor<2>()), on_round), 1e-2, "invariance");
}

/// Only constants and rigid motions have no energy, and the overloads agree where they should.
void
check_prism(std::mt19937 &random, const unsigned int degree)
{
  PolygonalMeshData<2> base;
  base.vertices = random_polygon(random, 5);
  base.add_cell({0, 1, 2, 3, 4});
  Solid mesh;
  mesh.create_triangulation(extruded(base, 1, [](const Point<2> &x, const unsigned int level) {
    return Point<3>(oblique_rotation<3>() * Point<3>(x[0], x[1], level * (0.02 + 0.005 * x[0])));
  }));
  VEMValues<3> values(FE_VEM<3>(degree), update_gradients);
  values.reinit(mesh.begin_active());
  const FullMatrix<double> plain = values.stabilization(2.5);
  for (const Tensor<2, 3> &k : {Tensor<2, 3>(unit_symmetric_tensor<3>()),
                                Tensor<2, 3>({{1, 0, 0}, {0, 300, 10}, {0, 10, 1}})})
    {
      const std::vector<double> spectrum = spectrum_of(stiffness_of(values, k));
      check(std::abs(spectrum[0]) < 1e-13 && spectrum[1] > 1e-11,
            "the constant alone has no energy");
    }
  check_below(distance(values.stabilization(2.5 * unit_symmetric_tensor<3>()), plain),
              1e-12,
              "a multiple of the identity");

  VEMValues<3> vector(FE_VEM<3>(degree, 3), update_gradients);
  vector.reinit(mesh.begin_active());
  const auto law = [](const double lambda) {
    return lambda * outer_product(unit_symmetric_tensor<3>(), unit_symmetric_tensor<3>()) +
           2 * identity_tensor<3>();
  };
  FullMatrix<double> matrix = vector.stabilization(law(0));
  check_below(
    distance(vector.stabilization(law(1e4)), matrix), 1e-10, "the bulk modulus does not count");
  const auto &field = vector[FEValuesExtractors::Vector(0)];
  for (const unsigned int q : vector.quadrature_point_indices())
    for (const unsigned int i : vector.dof_indices())
      for (const unsigned int j : vector.dof_indices())
        matrix(i, j) +=
          2 * field.symmetric_gradient(i, q) * field.symmetric_gradient(j, q) * vector.JxW(q);
  const std::vector<double> spectrum = spectrum_of(matrix);
  check(std::abs(spectrum[0]) < 1e-13 && std::abs(spectrum[5]) < 1e-13 && spectrum[6] > 1e-12,
        "six rigid motions");
}

template <int dim>
void
check_patch_test_and_locking()
{
  for (const Pattern pattern : {Pattern::boxes, Pattern::bricks, Pattern::hexagons})
    {
      Layers layers = {pattern, 300};
      layers.taper  = 1;
      layers.n      = 2;
      LayerProblem<dim> problem(layers);
      check(dealvem::internal::count_locking_cells(problem.mesh) == 0, "layers do not lock");
      PolygonalGridTools::set_boundary_ids(problem.mesh, Functions::ZeroFunction<dim>());
      PolygonalDoFHandler<dim> dofs(problem.mesh);
      distribute_random_degrees(dofs, 2, 3);
      const Polynomial<dim> exact(2);
      check_below(solve_and_compare(dofs, poisson(problem.mesh, exact.rhs, exact), exact).l2,
                  1e-10,
                  "the patch test with mixed degrees");
    }
  PolygonalTriangulation<dim> mesh;
  PolygonalGridGenerator::voronoi(mesh, 30);
  check(dealvem::internal::count_locking_cells(mesh) == 0, "round cells do not lock");
  PolygonalGridTools::transform(
    [](Point<dim> x) {
      x[0] *= 1000;
      return x;
    },
    mesh);
  print("of 30 stretched Voronoi cells in ",
        dim,
        "D, ",
        dealvem::internal::count_locking_cells(mesh),
        " lock");
  check(dealvem::internal::count_locking_cells(mesh) >= 28, "stretched Voronoi cells lock");
}

void
test()
{
  std::mt19937 random(5);
  for (unsigned int round = 0; round < 6; ++round)
    {
      check_affine_invariance(random);
      check_prism(random, 1 + round % 2);
    }
  check_patch_test_and_locking<2>();
  check_patch_test_and_locking<3>();

  Mesh squares;
  PolygonalGridGenerator::squares(squares, 4);
  VEMValues<2> values(FE_VEM<2>(3), update_default),
    published(FE_VEM<2>(3, 1, {Moments::scaled, Stabilization::dof_by_dof}), update_default);
  values.reinit(squares.begin_active());
  published.reinit(squares.begin_active());
  check_below(distance(values.stabilization(), published.stabilization()),
              1e-13,
              "a square has the weight 1");
  check_below(
    distance(values.streamline_stabilization(2, Point<2>(3, 4)), values.stabilization(50)),
    1e-13,
    "streamline diffusion on a square");
  check_below(
    distance(published.stabilization(Tensor<2, 2>({{1, 0}, {0, 99}})), published.stabilization(50)),
    1e-13,
    "another stabilisation takes the trace");
  show_refusal(
    [&] {
      values.stabilization(Tensor<2, 2>({{1, 2}, {2, 1}}));
    },
    "positive semidefinite");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
