// The tools in space: point values, transfers between degrees and to finite elements, and the
// estimator.

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/numerics/vector_tools_interpolate.h>

#include <dealvem/multigrid/mg_transfer_vem.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/fe_transfer.h>
#include <dealvem/numerics/solution_transfer.h>

#include "solid_problems.h"

Vector<double>
interpolant(const SolidHandler &dofs, const Function<3> &u)
{
  Vector<double> vector(dofs.n_dofs());
  VEMVectorTools::interpolate(dofs, u, vector);
  return vector;
}

void
check_transfers()
{
  Triangulation<3> graded;
  make_graded_cube(graded);
  Solid                  mesh;
  const OriginalCells<3> originals = PolygonalGridAdaptor::adapt(graded, mesh);
  SolidHandler           dofs(mesh), finer(mesh);
  distribute_random_degrees(dofs, 2, 3);
  finer.distribute_dofs(FE_VEM<3>(4));
  const SolidPolynomial u(2);
  const Vector<double>  coarse = interpolant(dofs, u), fine = interpolant(finer, u);

  // A vertex, and points on an edge, on a face and inside.
  const std::vector<Point<3>> points = {
    {0.5, 0.5, 0.5}, {0.25, 0.1, 0.25}, {0.5, 0.3, 0.1}, {0.7, 0.2, 0.9}};
  const std::vector<double> values = VEMVectorTools::point_values(dofs, coarse, points);
  for (unsigned int i = 0; i < points.size(); ++i)
    check_close(values[i], u.value(points[i]), 1e-13, "a point value");
  const SolidWave wave;
  check_close(VEMVectorTools::point_value(dofs, interpolant(dofs, wave), points[0]),
              wave.value(points[0]),
              1e-14,
              "the value at a vertex");
  show_refusal([&] { VEMVectorTools::point_value(dofs, coarse, Point<3>(0.5, 0.5, 1.1)); },
               "outside");

  const AffineConstraints<double>  none;
  MGTransferVEM<3, Vector<double>> transfer;
  transfer.build({{dofs, none}, {finer, none}}, TransferRule::projection);
  Vector<double> result(finer.n_dofs());
  transfer.prolongate(1, result, coarse);
  check_below((result -= fine).linfty_norm(), 1e-12, "the error of the prolongation");

  DoFHandler<3> fe_dofs(graded);
  fe_dofs.distribute_dofs(FE_Q<3>(2));
  Vector<double> on_fe(fe_dofs.n_dofs()), expected(on_fe);
  VEMVectorTools::interpolate_to_fe(originals, dofs, coarse, fe_dofs, on_fe);
  VectorTools::interpolate(fe_dofs, u, expected);
  VEMVectorTools::interpolate_from_fe(originals, fe_dofs, on_fe, finer, result);
  check_below((expected -= on_fe).linfty_norm(), 1e-12, "the error on the finite elements");
  check_below((result -= fine).linfty_norm(), 1e-11, "the error on the way back");

  const VEMSolutionTransfer<3> stored(dofs, coarse);
  distribute_random_degrees(dofs, 4, 4);
  stored.interpolate(result);
  check_below((result -= fine).linfty_norm(), 1e-12, "the error after a change of degrees");
}

void
check_estimator()
{
  const SolidWave u;
  Solid           mesh;
  for (const auto &[n_cells, degree] : {std::pair(27, 1), {216, 1}, {27, 2}, {216, 2}, {27, 4}})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      SolidHandler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<3>(degree));
      Vector<double> solution(dofs.n_dofs()), indicators;
      solve_diffusion(dofs, poisson(mesh, u.rhs, u), solution);
      VEMErrorEstimator::estimate(dofs, poisson(mesh, u.rhs, u), solution, indicators);
      const double ratio = indicators.l2_norm() / VEMVectorTools::compute_error(
                                                    dofs, solution, u, VectorTools::H1_seminorm);
      check(ratio > 1 && ratio < 15, "the estimate bounds the error");
      print(n_cells, " cells, degree ", degree, ": estimate / error ", decimals(ratio, 1));

      const SolidPolynomial polynomial(degree);
      VEMErrorEstimator::estimate(
        dofs, poisson(mesh, polynomial.rhs, polynomial), interpolant(dofs, polynomial), indicators);
      check_below(indicators.l2_norm(), 1e-7, "the estimate for a polynomial");
    }
}

void
test()
{
  check_transfers();
  check_estimator();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
