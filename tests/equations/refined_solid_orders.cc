// Refined polyhedra converge at the full order, and adaptivity restores it at the Fichera corner.

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/error_estimator.h>

#include "refined_solids.h"

void
check_global_orders(const std::string &name,
                    Solid             &mesh,
                    const Function<3> &exact,
                    const Function<3> &rhs)
{
  std::array<std::vector<Solved>, 2> errors;
  std::array<double, 2>              n_cells = {};
  for (const unsigned int level : {0, 1})
    {
      mesh.refine_global();
      n_cells[level] = 1. * mesh.n_global_active_cells();
      for (unsigned int degree = 1; degree <= 3; ++degree)
        errors[level].push_back(
          solve_and_compare(mesh, FE_VEM<3>(degree), poisson(mesh, rhs, exact), exact));
    }
  const auto order = [&](const double coarse, const double fine) {
    return 3 * std::log(coarse / fine) / std::log(n_cells[1] / n_cells[0]);
  };
  for (unsigned int k = 0; k < 3; ++k)
    {
      const double l2 = order(errors[0][k].l2, errors[1][k].l2),
                   h1 = order(errors[0][k].h1, errors[1][k].h1);
      check(l2 > k + 1.7 && h1 > k + 0.7, concat("the orders ", l2, " and ", h1, " on ", name));
      print(name, ", p = ", k + 1, ": orders ", decimals(l2, 1), " and ", decimals(h1, 1));
    }
}

/// Seven mirror images of a Voronoi mesh of the unit cube.
void
make_voronoi_fichera(Solid &mesh)
{
  Solid cube(MPI_COMM_SELF);
  PolygonalGridGenerator::voronoi(cube, 10);
  const PolygonalMeshData<3> one = cube.gather_mesh_data();
  PolygonalMeshData<3>       all;
  for (unsigned int octant = 1; octant < 8; ++octant)
    {
      const unsigned int first = all.vertices.size();
      for (Point<3> x : one.vertices)
        {
          for (unsigned int d = 0; d < 3; ++d)
            x[d] *= (octant >> d) % 2 == 1 ? -1 : 1;
          all.vertices.push_back(x);
        }
      for (unsigned int cell = 0; cell < one.material_ids.size(); ++cell)
        {
          std::vector<std::vector<unsigned int>> faces;
          for (unsigned int f = one.cell_offsets[cell]; f < one.cell_offsets[cell + 1]; ++f)
            {
              faces.emplace_back();
              for (unsigned int k = one.face_offsets[f]; k < one.face_offsets[f + 1]; ++k)
                faces.back().push_back(first + one.face_vertices[k]);
            }
          all.add_cell(faces);
        }
    }
  mesh.create_triangulation(all);
  check_filling(mesh, 7, 24);
}

struct SquareRoot : Function<3>
{
  double
  value(const Point<3> &x, unsigned int) const override
  {
    return std::sqrt(x.norm());
  }

  Tensor<1, 3>
  gradient(const Point<3> &x, unsigned int) const override
  {
    return 0.5 * std::pow(x.norm(), -1.5) * x;
  }
};

void
check_adaptive_rate(const unsigned int degree)
{
  Solid mesh(MPI_COMM_WORLD);
  make_voronoi_fichera(mesh);
  const SquareRoot    exact;
  const SolidFunction rhs([](const Point<3> &x) { return -0.75 * std::pow(x.norm(), -1.5); });
  const DiffusionEquation<3> equation = poisson(mesh, rhs, exact);
  SolidHandler               dofs(mesh);
  // The numbers of DoFs and the errors, from the first round with enough DoFs on.
  std::vector<std::pair<double, double>> rounds;
  while (true)
    {
      dofs.distribute_dofs(FE_VEM<3>(degree));
      Solution                    solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      const DiffusionSolverReport report = solve_diffusion(dofs, equation, solution);
      check_below(report.history.n_iterations, 20, "the number of iterations");
      const bool is_last = dofs.n_dofs() > 20000 * degree;
      if (is_last || (rounds.empty() && dofs.n_dofs() > 2000 * degree))
        rounds.emplace_back(
          dofs.n_dofs(),
          VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::H1_seminorm));
      if (is_last)
        break;
      Vector<double> indicators;
      VEMErrorEstimator::estimate(dofs, equation, solution, indicators);
      PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.5);
      mesh.execute_coarsening_and_refinement();
    }
  const double rate =
    std::log(rounds[0].second / rounds[1].second) / std::log(rounds[1].first / rounds[0].first);
  check(rate > 0.9 * degree / 3, concat("the adaptive rate ", rate));
  print("the Fichera corner from Voronoi cells, p = ", degree, ": the optimal rate");
}

void
test()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 27);
  const SolidWave wave;
  check_global_orders("Voronoi cells", mesh, wave, wave.rhs);
  make_shell(mesh, ShellCells::prisms, 2, 1);
  const ShellWave on_shell;
  check_global_orders("curved prisms", mesh, on_shell, on_shell.rhs);
  PolygonalGridGenerator::ball(mesh, 7);
  mesh.refine_global();
  check_global_orders("a ball of hexahedra", mesh, on_shell, on_shell.rhs);
  for (const unsigned int degree : {1, 2})
    check_adaptive_rate(degree);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
