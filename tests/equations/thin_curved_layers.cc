// Thin layers on a sphere are as accurate as thick ones, although they sag by many thicknesses.

#include "curved_solids.h"

/// The L2 error over the root of the thickness. A solution that varies across is held inside.
double
layer_error(const Solid       &mesh,
            const double       thickness,
            const unsigned int degree,
            const bool         varies_across)
{
  const LayerSolution exact(1 - thickness, varies_across ? numbers::PI / thickness : 0);
  VEMForm<3>          form;
  form.add_diffusion(1.);
  form.add_reaction(1.);
  form.add_load(exact.rhs);
  if (varies_across)
    form.add_dirichlet(0, exact);
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(degree));
  Solution solution(dofs.locally_owned_dofs(), mesh.get_communicator());
  check(solve(dofs, form, solution).history.status == SolveStatus::converged,
        "the solver converges");
  return VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm) /
         std::sqrt(thickness);
}

void
test()
{
  for (const ShellCells kind : {ShellCells::hexahedra, ShellCells::prisms, ShellCells::wedges})
    {
      const std::array<double, 3> thicknesses = {{0.4, 0.02, 1e-3}};
      std::array<Solid, 3>        meshes;
      for (unsigned int k = 0; k < 3; ++k)
        make_shell(meshes[k], kind, kind == ShellCells::wedges ? 2 : 3, 2, 1 - thicknesses[k]);
      for (unsigned int degree = 1; degree <= (kind == ShellCells::hexahedra ? 4U : 3U); ++degree)
        for (const bool varies_across : {false, true})
          {
            const double thick = layer_error(meshes[0], thicknesses[0], degree, varies_across);
            std::string  line  = concat(name_of(kind),
                                      ", p = ",
                                      degree,
                                      varies_across ? ", varying across:" : ", constant across:");
            for (const unsigned int k : {1, 2})
              {
                const double ratio =
                  layer_error(meshes[k], thicknesses[k], degree, varies_across) / thick;
                check_below(ratio, 2.5, "the error over that of a thick shell, for " + line);
                line += ' ' + decimals(ratio, 1);
              }
            print(line);
          }
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
