// A polynomial goes to FE_Q and back, and a flow to an FESystem.

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <dealvem/numerics/fe_transfer.h>

#include "flow_problems.h"

void
to_and_from_fe_q()
{
  Triangulation<2> triangulation;
  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(2);
  triangulation.begin_active()->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  DoFHandler<2> fe_dofs(triangulation);
  fe_dofs.distribute_dofs(FE_Q<2>(3));
  const PolynomialSolution exact(3);
  for (const unsigned int n_polygons : {100, has_metis ? 4 : 1})
    {
      Mesh                   mesh;
      const OriginalCells<2> originals =
        PolygonalGridAdaptor::agglomerate(triangulation, n_polygons, mesh);
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(3));
      Vector<double> vem(dofs.n_dofs()), back = vem, fe(fe_dofs.n_dofs()), errors;
      VEMVectorTools::interpolate(dofs, exact, vem);
      VEMVectorTools::interpolate_to_fe(originals, dofs, vem, fe_dofs, fe);
      VectorTools::integrate_difference(
        fe_dofs, fe, exact, errors, QGauss<2>(5), VectorTools::H1_norm);
      check_below(errors.l2_norm(), 1e-11, "the error of the FE_Q field");
      VEMVectorTools::interpolate_from_fe(originals, fe_dofs, fe, dofs, back);
      check_below((back -= vem).linfty_norm(), 1e-10, "the error of the round trip");
      print("a cubic survives the way to ",
            fe.size(),
            " DoFs of FE_Q and back; its norm there is ",
            decimals(fe.l2_norm(), 4));
    }

  fe_dofs.distribute_dofs(FESystem<2>(FE_Q<2>(3), 2, FE_DGQ<2>(2), 1));
  ExactFlow<2> flow;
  flow.degree = 3;
  Mesh                   mesh;
  const OriginalCells<2> originals = PolygonalGridAdaptor::adapt(triangulation, mesh);
  Handler                dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(3));
  Vector<double> fe(fe_dofs.n_dofs()), back(dofs.n_dofs()), errors;
  VEMVectorTools::interpolate_to_fe(originals, dofs, interpolant(dofs, flow), fe_dofs, fe);
  VectorTools::integrate_difference(fe_dofs, fe, flow, errors, QGauss<2>(5), VectorTools::L2_norm);
  check_below(errors.l2_norm(), 1e-11, "the error of the FESystem");
  VEMVectorTools::interpolate_from_fe(originals, fe_dofs, fe, dofs, back);
  check_below(l2_error(dofs, back, flow), 1e-10, "the error of the system's round trip");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, to_and_from_fe_q);
}
