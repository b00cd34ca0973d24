// Effective tensors of uniform boxes and of a laminate, whose values are known.

#include <dealvem/numerics/effective_tensor.h>

#include "both_dimensions.h"

/// The opposite sides of Voronoi cells do not match.
FullMatrix<double>
tensor_of_voronoi_box(const FE_VEM<3> &fe, VEMForm<3> form)
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 20);
  SolidHandler         dof_handler(mesh);
  FullMatrix<double>   tensor;
  const PeriodicBox<3> box = PolygonalGridTools::make_box_periodic(mesh);
  for (const PeriodicBoundaries &pair : box.pairs)
    form.add_periodicity(pair);
  dof_handler.distribute_dofs(fe);
  compute_effective_tensor(dof_handler, form, tensor, box.volume());
  return tensor;
}

void
check_uniform_boxes()
{
  const SymmetricTensor<2, 3> k({4., 3., 2., 1., -0.5, 0.25});
  VEMForm<3>                  conductor, solid;
  conductor.add_diffusion(k);
  const FullMatrix<double> conductivity = tensor_of_voronoi_box(FE_VEM<3>(2), conductor);
  for (unsigned int i = 0; i < 9; ++i)
    check_close(conductivity(i / 3, i % 3), k[i / 3][i % 3], 1e-10, "a conductivity");

  constexpr double lambda = 5, mu = 2;
  solid.add_elasticity(lambda, mu);
  const FullMatrix<double> stiffness = tensor_of_voronoi_box(FE_VEM<3>(1, 3), solid);
  for (unsigned int i = 0; i < 6; ++i)
    for (unsigned int j = 0; j < 6; ++j)
      check_close(stiffness(i, j),
                  (std::max(i, j) < 3 ? lambda : 0) + (i != j ? 0 :
                                                       i < 3  ? 2 * mu :
                                                                mu),
                  1e-10,
                  "a stiffness");
  print("a uniform box has its own tensor");
}

void
check_laminate()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 16);
  VEMForm<2> form;
  form.add_diffusion([](const Point<2> &point) { return point[0] < 0.25 ? 1. : 3.; });
  for (const PeriodicBoundaries &pair : PolygonalGridTools::make_box_periodic(mesh).pairs)
    form.add_periodicity(pair);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  FullMatrix<double>    tensor;
  std::vector<Solution> solutions(2, Solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD));
  compute_effective_tensor(dofs, form, tensor, solutions);
  check_close(tensor(0, 0), 2, 1e-12, "the harmonic mean");
  check_close(tensor(1, 1), 2.5, 1e-12, "the arithmetic mean");
  const auto value_at = [&](const double x) {
    return VEMVectorTools::point_value(dofs, solutions[0], Point<2>(x, 0.4));
  };
  check_close(value_at(0.2) - value_at(0.1), 0.2, 1e-9, "the rise in the weak layer");
  print("a laminate has the harmonic and the arithmetic mean");
}

void
test()
{
  check_uniform_boxes();
  check_laminate();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
