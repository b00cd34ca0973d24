// A reference from get_fe() outlasts distribute_dofs().

#include "tests.h"

void
references_to_elements_stay_valid()
{
  VEMOptions<2> custom;
  custom.user_stabilization = [](const StabilizationInput<2> &, FullMatrix<double> &form) {
    form.diagadd(1);
  };
  for (const VEMOptions<2> &options : {VEMOptions<2>(), custom})
    {
      Mesh mesh(MPI_COMM_WORLD);
      PolygonalGridGenerator::squares(mesh, 4);
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(3, 1, options));
      const FE_VEM<2> &fe = dofs.get_fe();
      mesh.refine_global();
      dofs.distribute_dofs(fe);
      check(&fe == &dofs.get_fe() && dofs.n_dofs() == 25 + 2 * 40 + 3 * 16,
            "the element keeps its address");
      print(fe.get_name(), " after refinement: ", dofs.n_dofs(), " DoFs");
      dofs.distribute_dofs(FE_VEM<2>(3, 1, {Moments::monomial}));
      check(dofs.get_fe().get_options().moments == Moments::monomial,
            "another element replaces it");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, references_to_elements_stay_valid);
}
