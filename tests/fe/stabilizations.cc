// Each stabilisation passes the patch test and has the value that its formula gives.

#include "tests.h"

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
  print("norm of the D-recipe's matrix: ", decimals(by_user.stabilization().frobenius_norm(), 3));

  // On the unit square, v = (1, -1, 1, -1) has Π∇v = 0 and ∮ v² = 4/3.
  PolygonalGridGenerator::squares(mesh, 1);
  VEMValues<2> auxiliary(FE_VEM<2>(1, 1, {Moments::scaled, Stabilization::auxiliary}),
                         update_gradients);
  auxiliary.reinit(mesh.begin_active());
  check_close(auxiliary.stabilization().matrix_norm_square(Vector<double>{1, -1, 1, -1}),
              4. / 3 / std::sqrt(2.),
              1e-14,
              "the auxiliary form");
  print("auxiliary form of the hourglass mode: ",
        decimals(auxiliary.stabilization().matrix_norm_square(Vector<double>{1, -1, 1, -1}), 5));
  show_refusal([&] { auxiliary.shape_value(0, 0); }, "update_values");
  show_refusal([] { FE_VEM<2>(0); }, "between 1 and 16");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, stabilizations);
}
