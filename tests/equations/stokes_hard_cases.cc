// Enclosed flows whose data leak a little, Newton's method on them, separate cavities, a free body,
// and a curved file of Gmsh in other units.

#include "curved_meshes.h"
#include "flow_problems.h"

// The rim of an ellipse turns, and its interpolant is not quite tangential.
void
check_turning_rim()
{
  Mesh           mesh(MPI_COMM_WORLD);
  const Boundary ellipse(
    [](const double t) { return Point<2>(2 * std::cos(t), std::sin(t)); }, 0, 2 * pi);
  PolygonalGridGenerator::voronoi(mesh, CurvedDomain<2>({ellipse}), 60);
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const ComponentFunction<2> exact(3, [](const Point<2> &x, const unsigned int c) {
    return std::array{-2 * x[1], x[0] / 2, 0.}[c];
  });
  StokesEquation<2>          equation;
  equation.dirichlet[0] = &exact;
  Solution solution;
  solve_flow(dofs, equation, solution);
  check_below(l2_error(dofs, solution, exact), 1e-9, "the turning rim");
}

// The residual's net flux stays while the rest of it falls.
void
check_corrections()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 60);
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const ExactFlow<2>        exact;
  AffineConstraints<double> values, zeros;
  VEMMatrixTools::make_constraints(dofs, exact.equation(), values);
  start_constraints(dofs, zeros);
  PolygonalDoFTools::make_zero_boundary_constraints(dofs, zeros);
  zeros.close();
  Solution solution(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), MPI_COMM_WORLD),
    update = solution;
  values.distribute(solution);
  CondensedSystem<2> system;
  system.reinit(dofs, zeros);
  std::ostringstream    warnings;
  std::streambuf *const errors = std::cerr.rdbuf(warnings.rdbuf());
  for (unsigned int step = 0; step < 4; ++step)
    {
      solution.update_ghost_values();
      system.assemble([&solution, worker = OseenWorker<2>(dofs.get_fe(), exact)](
                        const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
        worker(cell, matrix, rhs);
        Vector<double> own(rhs.size());
        cell->get_dof_values(solution, own);
        matrix.vmult_add(rhs, own *= -1);
      });
      solve_saddle_point(system, update, 1e-5);
      solution.zero_out_ghost_values();
      solution += update;
    }
  std::cerr.rdbuf(errors);
  check(warnings.str().empty(), "there is no warning: " + warnings.str());
  system.reinit(dofs, values);
  system.assemble(OseenWorker<2>(dofs.get_fe(), exact));
  solve_saddle_point(system, update);
  check_below((solution -= update).linfty_norm(), 1e-9, "the corrections' sum");
}

// At rest in each, the pressure is -y up to a constant.
void
check_separate_cavities()
{
  PolygonalMeshData<2> data;
  for (const unsigned int n : {1, 5, 12})
    for (unsigned int j = 0; j <= n; ++j)
      for (unsigned int i = 0; i <= n; ++i)
        {
          const unsigned int k = data.vertices.size();
          data.vertices.emplace_back(n + 1. * i / n, 1. * j / n);
          if (i < n && j < n)
            data.add_cell({k, k + 1, k + n + 2, k + n + 1});
        }
  Mesh mesh(MPI_COMM_WORLD);
  mesh.create_triangulation(data);
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const Functions::ConstantFunction<2> gravity(std::vector{0., -1.}), wall(0., 2);
  StokesEquation<2>                    equation;
  equation.rhs          = &gravity;
  equation.dirichlet[0] = &wall;
  Solution solution;
  check_below(solve_flow(dofs, equation, solution, 1e-10), 30, "the count for separate cavities");
  for (const double x : {1.3, 5.3, 12.3})
    {
      const auto p = VEMVectorTools::point_values(dofs, solution, {{x, 0.13}, {x + 0.4, 0.83}}, 2);
      check_close(p[0] - p[1], 0.7, 1e-8, "the hydrostatic pressure");
    }
}

// A rubber block that nothing holds, pulled at both ends.
void
check_free_body()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 1000);
  colorize(mesh);
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const Functions::ConstantFunction<2> left(std::vector{-1., 0.}), right(std::vector{1., 0.});
  StokesEquation<2>                    equation;
  equation.traction = {{0, &left}, {1, &right}};
  Solution solution;
  check_below(solve_flow(dofs, equation, solution, 1e-8), 40, "the count for a free body");
  check_close(VEMVectorTools::point_gradient(dofs, solution, Point<2>(0.3, 0.6))[0],
              0.25,
              1e-6,
              "the strain");
}

void
check_gmsh_disk()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridIn::read(mesh, TEST_DATA "/curved/disk_order4.msh");
  ExactFlow<2> exact;
  exact.length    = 1e-4;
  exact.viscosity = 1e-3;
  PolygonalGridTools::transform([](const Point<2> &x) { return 1e-4 * x; }, mesh);
  PolygonalGridTools::set_boundary_ids(mesh, Functions::ZeroFunction<2>());
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(4));
  Solution solution;
  check_below(solve_flow(dofs, exact.equation(), solution, 1e-8), 40, "the count on the disk");
  const FlowErrors errors = flow_errors(dofs, solution, exact, PressureLevel::floating);
  check_below(std::max(errors.velocity, errors.pressure), 2e-3, "the error on the disk");
  print("a disk of 0.1 mm: ", log10_of(errors.velocity), " and ", log10_of(errors.pressure));
}

void
test()
{
  check_turning_rim();
  check_corrections();
  check_separate_cavities();
  check_free_body();
  check_gmsh_disk();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
