// The errors of the reference table on curved faces, their orders, and the iterations beside those
// on the chords.

#include "curved_solids.h"

void
make_named_mesh(Solid &mesh, const std::string &name)
{
  const unsigned int n = std::stoi(name.substr(name.find(':') + 1));
  if (name[0] == 'b')
    make_mapped_cubes(mesh, n);
  else
    make_shell(mesh, name[0] == 'h' ? ShellCells::hexahedra : ShellCells::prisms, n, n / 2);
}

Solved
solve_problem(const Solid        &mesh,
              const char          problem,
              const unsigned int  degree,
              const Stabilization stabilization)
{
  const ShellWave     exact(problem == 'I');
  const SolidFunction k([&](const Point<3> &x) { return exact.is_outside(x) ? 10 : 1; }),
    flux([&](const Point<3> &x) { return exact.gradient(x) * x / x.norm(); });
  DiffusionEquation<3> equation = poisson(mesh, exact.rhs, exact);
  if (problem == 'I')
    equation.diffusion = &k;
  if (problem == 'N')
    {
      equation.dirichlet.erase(1);
      equation.neumann[1] = &flux;
    }
  VEMOptions<3> options;
  options.stabilization = stabilization;
  return solve_and_compare(
    mesh, FE_VEM<3>(degree, 1, options), equation, exact, DiffusionSolverOptions());
}

void
check_reference_errors()
{
  std::map<std::string, Solid>  meshes;
  std::map<std::string, Solved> coarse;
  for (const std::vector<std::string> &row : read_table("curved_errors.tsv"))
    {
      const unsigned int degree  = std::stoi(row[2]);
      const bool         is_fine = row[1].back() == '8';
      if (meshes.count(row[1]) == 0)
        make_named_mesh(meshes.try_emplace(row[1], MPI_COMM_WORLD).first->second, row[1]);
      SolidHandler dofs(meshes.at(row[1]));
      dofs.distribute_dofs(FE_VEM<3>(degree));
      const std::string name =
        concat(row[0], " on ", row[1].substr(0, row[1].size() - 2), ", p = ", degree);
      check(dofs.n_dofs() == std::stoul(row[3]), "each face stays whole for " + name);
      const Solved found =
        solve_problem(meshes.at(row[1]), row[0].back(), degree, Stabilization::weighted);
      check_close(found.l2 / std::stod(row[4]), 1, 5e-3, "the L2 error of " + name);
      check_close(found.h1 / std::stod(row[5]), 1, 5e-3, "the H1 error of " + name);
      if (!is_fine)
        {
          coarse[name] = found;
          continue;
        }
      const double l2_order = std::log2(coarse.at(name).l2 / found.l2),
                   h1_order = std::log2(coarse.at(name).h1 / found.h1);
      check_close(l2_order, degree + 1, 0.3, "the L2 order of " + name);
      check_close(h1_order, degree, 0.3, "the H1 order of " + name);
      print(name, ": orders ", decimals(l2_order, 2), " and ", decimals(h1_order, 2));
    }
}

void
compare_iterations(const std::string &name, const Solid &mesh)
{
  MeshRepairOptions straight;
  straight.curved_edges = CurvedEdges::straighten;
  Solid chords(MPI_COMM_WORLD);
  chords.create_triangulation(mesh.gather_mesh_data(), straight);
  check(PolygonalGridTools::statistics(chords).n_curved_faces == 0, "the chords are flat");
  for (const unsigned int degree : {2, 3, 4})
    check_below(
      solve_problem(mesh, 'D', degree, Stabilization::shape_aware).report.history.n_iterations,
      solve_problem(chords, 'D', degree, Stabilization::shape_aware).report.history.n_iterations +
        2.5,
      concat("the iterations on ", name, " at degree ", degree));
  print(name, ": at most 2 iterations more than on the chords");
}

/// -Δu = 6 with the flux -2 balances on the sphere, and on no polynomial that stands for it.
void
check_pure_neumann()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::ball(mesh, 32);
  const SolidFunction                  exact([](const Point<3> &x) { return 0.6 - x.square(); });
  const Functions::ConstantFunction<3> six(6), flux(-2), wrong_flux(-2.001);
  DiffusionEquation<3>                 equation;
  equation.rhs = &six;
  for (const unsigned int degree : {2, 4})
    {
      SolidHandler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<3>(degree));
      Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      equation.neumann[0] = &flux;
      solve_diffusion(dofs, equation, solution);
      const double error =
        VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm);
      check_below(error, std::pow(0.1, degree), "the error of the pure Neumann problem");
      print("pure Neumann at degree ", degree, ": log10 of the error ", log10_of(error));
      equation.neumann[0] = &wrong_flux;
      check_refused([&] { solve_diffusion(dofs, equation, solution); }, "incompatible");
    }
}

void
test()
{
  check_pure_neumann();
  Solid mesh(MPI_COMM_WORLD);
  make_shell(mesh, ShellCells::hexahedra, 6, 3);
  compare_iterations("hexahedra", mesh);
  make_shell(mesh, ShellCells::prisms, 4, 2);
  compare_iterations("Voronoi prisms", mesh);
  check_reference_errors();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
