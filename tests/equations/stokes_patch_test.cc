// A StokesEquation reproduces polynomial flows and displacements, for random degrees, meshes, units
// and boundary conditions. Its kernel gives what loops over VEMValues give.

#include "flow_problems.h"

template <int dim>
void
check_patch(std::mt19937 &random)
{
  const unsigned int degree = 2 + random() % (dim == 2 ? 5 : 2);
  ExactFlow<dim>     exact;
  exact.degree          = static_cast<int>(degree);
  exact.length          = std::array{1e-6, 1., 1e5}[random() % 3];
  exact.viscosity       = std::array{1e-9, 1., 1e21}[random() % 3];
  exact.compressibility = std::array{0., 0., 1e-3, 2.}[random() % 4] / exact.viscosity;
  exact.stress = random() % 2 == 0 ? ViscousStress::gradient : ViscousStress::symmetric_gradient;
  const bool is_open = random() % 2 == 0;

  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  VoronoiOptions<dim>         options;
  options.seed               = random();
  options.n_lloyd_iterations = 1 + random() % 5;
  PolygonalGridGenerator::voronoi(mesh, 1 + random() % (dim == 2 ? 20 : 6), options);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (is_open && face->at_boundary() && face->center()[0] > 1 - 1e-12)
        face->set_boundary_id(1);
  PolygonalGridTools::transform([&](const Point<dim> &x) { return exact.length * x; }, mesh);
  StokesEquation<dim> equation = exact.equation();
  if (is_open)
    equation.traction[1] = &exact.traction;

  // Some cells have a higher degree.
  VEMCollection<dim> elements(stokes_pair<dim>(degree));
  elements.push_back(stokes_pair<dim>(degree + (dim == 2 ? 1 : 0)));
  PolygonalDoFHandler<dim> dofs(mesh);
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(cell->center()[1] > 0.6 * exact.length ? 1 : 0);
  dofs.distribute_dofs(elements);
  Solution solution;
  solve_flow(dofs, equation, solution);
  const FlowErrors errors = flow_errors(
    dofs,
    solution,
    exact,
    is_open || exact.compressibility > 0 ? PressureLevel::fixed : PressureLevel::floating);
  check_below(std::max({errors.velocity, errors.pressure, errors.divergence}),
              1e-8,
              concat(dim,
                     "D, degree ",
                     degree,
                     ", length ",
                     exact.length,
                     ", viscosity ",
                     exact.viscosity,
                     ", compressibility ",
                     exact.compressibility));
}

// The viscosity is linear, so both rules are exact.
template <int dim>
void
compare_with_loops(const PolygonalTriangulation<dim> &mesh, const unsigned int degree)
{
  ExactFlow<dim> exact;
  exact.compressibility = 0.3;
  exact.mu.formula      = [](const Point<dim> &x, unsigned int) { return 2 + x[0]; };
  exact.force.formula   = [](const Point<dim> &, const unsigned int c) { return 1. + c; };
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(degree));
  AffineConstraints<double> none;
  none.close();
  FullMatrix<double> matrix(dofs.n_dofs());
  Vector<double>     rhs(dofs.n_dofs());
  VEMMatrixTools::assemble(dofs, exact.equation(), none, matrix, rhs);
  const double                         size = matrix.frobenius_norm();
  OseenWorker<dim>                     worker(dofs.get_fe(), exact);
  std::vector<types::global_dof_index> indices;
  for (const auto &cell : dofs.active_cell_iterators())
    {
      FullMatrix<double> cell_matrix(cell->n_dofs());
      Vector<double>     load(cell->n_dofs());
      worker(cell, cell_matrix, load);
      cell->get_dof_indices(indices);
      none.distribute_local_to_global(cell_matrix *= -1, load *= -1, indices, matrix, rhs);
    }
  check_below(matrix.frobenius_norm(), 1e-10 * size, "the matrices' difference");
  check_below(rhs.l2_norm(), 1e-10, "the loads' difference");
}

// Poiseuille's flow between two walls, which a force drives.
void
check_periodic()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 30);
  colorize(mesh);
  PolygonalGridTools::make_periodic(mesh, {0, 1, 0});
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const Functions::ConstantFunction<2> force(std::vector{2., 0.}), wall(0., 2);
  StokesEquation<2>                    equation;
  equation.rhs       = &force;
  equation.dirichlet = {{2, &wall}, {3, &wall}};
  equation.periodic  = {{0, 1, 0}};
  Solution solution;
  solve_flow(dofs, equation, solution);
  const ComponentFunction<2> exact(
    3, [](const Point<2> &x, const unsigned int c) { return c == 0 ? x[1] * (1 - x[1]) : 0; });
  check_below(l2_error(dofs, solution, exact), 1e-10, "the periodic channel");
}

void
test()
{
  std::mt19937 random(18);
  for (unsigned int trial = 0; trial < 30; ++trial)
    check_patch<2>(random);
  for (unsigned int trial = 0; trial < 6; ++trial)
    check_patch<3>(random);
  check_periodic();
  Mesh  disk;
  Solid solid;
  PolygonalGridGenerator::disk(disk, 7);
  PolygonalGridGenerator::voronoi(solid, 2);
  compare_with_loops(disk, 3);
  compare_with_loops(solid, 2);
  print("30 flows in the plane and 6 in space are reproduced");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
