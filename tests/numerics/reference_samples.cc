// The samples of the reference, one after the other. doc/check_samples.py compares them with the
// headers.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>

#include <dealvem/fe/vem_interface_values.h>
#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "flow_problems.h"

void
test()
{
  PolygonalTriangulation<2> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 100);
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && cell->at_boundary())
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();

  const FE_VEM<2> fe(3);
  const FE_VEM<2> displacement_fe(2, 2, {Moments::scaled, Stabilization::diagonal});

  PolygonalDoFHandler<2> dof_handler(mesh);
  dof_handler.distribute_dofs(fe);
  LinearAlgebra::distributed::Vector<double> solution(dof_handler.locally_owned_dofs(),
                                                      dof_handler.get_communicator());

  AffineConstraints<double> constraints;
  PolygonalDoFTools::make_zero_boundary_constraints(dof_handler, constraints);
  constraints.close();

  VEMValues<2> values(fe, update_gradients | update_JxW_values);
  const auto   worker = [values](const auto &cell, auto &matrix, auto &) mutable {
    values.reinit(cell);
    matrix = values.stabilization();
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
  };

  VEMFaceValues<2> face_values(fe, update_JxW_values);
  double           perimeter = 0;
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->is_locally_owned() && cell->at_boundary(f))
        {
          face_values.reinit(cell, f);
          for (const unsigned int q : face_values.quadrature_point_indices())
            perimeter += face_values.JxW(q);
        }

  CondensedSystem<2> system;
  system.reinit(dof_handler, constraints);
  system.assemble(worker);
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system);
  CondensedSystem<2>::VectorType x;
  system.initialize_vector(x);
  ReductionControl                         control(100, 0, 1e-10);
  SolverCG<CondensedSystem<2>::VectorType> cg(control);
  cg.solve(system, x, system.get_rhs(), preconditioner);
  system.recover_solution(x, solution);

  const Functions::ConstantFunction<2> one(1), zero(0);
  DiffusionEquation<2>                 equation;
  equation.rhs          = &one;
  equation.dirichlet[0] = &zero;

  TrilinosWrappers::SparseMatrix matrix;
  TrilinosWrappers::MPI::Vector  rhs;
  VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
  VEMMatrixTools::assemble(dof_handler, equation, constraints, matrix, rhs);

  PreconditionPMG<2> pmg;
  pmg.initialize(dof_handler, constraints, matrix);
  TrilinosWrappers::MPI::Vector u(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
  ConvergenceMonitor            monitor(100, 1e-10);
  SolverCG<TrilinosWrappers::MPI::Vector>(monitor).solve(matrix, u, rhs, pmg);
  constraints.distribute(u);

  PreconditionPublishedMG<2> cycle;
  cycle.initialize(dof_handler, constraints, matrix, [&](auto &dofs, auto &c, auto &a) {
    TrilinosWrappers::MPI::Vector unused;
    VEMMatrixTools::make_constraints(dofs, equation, c);
    VEMMatrixTools::assemble(dofs, equation, c, a, unused);
  });

  PolygonalDoFHandler<2> coarse(mesh);
  coarse.distribute_dofs(FE_VEM<2>(1));
  AffineConstraints<double> coarse_constraints;
  VEMMatrixTools::make_constraints(coarse, equation, coarse_constraints);
  MGTransferVEM<2, TrilinosWrappers::MPI::Vector> transfer;
  transfer.build({{coarse, coarse_constraints}, {dof_handler, constraints}});

  VEMForm<2> form;
  form.add_diffusion(1.);
  form.add_reaction([](const Point<2> &point) { return point[0]; });
  form.add_load(1.);
  form.add_dirichlet(0, 0.);
  const VEMSolverReport result = solve(dof_handler, form, solution);
  // To first order the reaction takes ∫ x u² = 0.00085 from the mean of Poisson's problem.
  check_close(VEMVectorTools::compute_mean_value(dof_handler, solution),
              0.03514425 - 0.00085,
              3e-5,
              result.failure);

  const DiffusionSolverReport report = solve_diffusion(dof_handler, equation, solution);
  AssertThrow(report.history.status == SolveStatus::converged, ExcInternalError());

  const double mean = VEMVectorTools::compute_mean_value(dof_handler, solution);
  const double peak = VEMVectorTools::point_value(dof_handler, solution, Point<2>(0.5, 0.5));

  // The mean and the peak of the exact solution come from its Fourier series.
  check_close(mean, 0.03514425, 1e-6, "the mean");
  check_close(peak, 0.07367135, 1e-5, "the peak");
  check_close(perimeter, 4, 1e-13, "the perimeter");
  check_close(VEMVectorTools::compute_mean_value(dof_handler, u),
              mean,
              1e-10,
              "the mean from the assembled matrix");
  print(displacement_fe.get_name(), ", mean ", decimals(mean, 5), ", peak ", decimals(peak, 5));

  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "u");
  data_out.write("u.vtu");

  Vector<double> indicators;
  VEMErrorEstimator::estimate(dof_handler, equation, solution, indicators);
  PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.5);

  {
    Vector<float> indicators;
    VEMKellyErrorEstimator<2>::estimate(dof_handler, {}, solution, indicators);
    PolygonalGridRefinement::refine_and_coarsen_fixed_number(mesh, indicators, 0.3, 0.03);

    VEMSolutionTransfer<2> transfer(dof_handler);
    transfer.prepare_for_coarsening_and_refinement(solution);
    mesh.execute_coarsening_and_refinement();
    dof_handler.distribute_dofs(fe);
    solution.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
    transfer.interpolate(solution);
    check_close(VEMVectorTools::compute_mean_value(dof_handler, solution),
                mean,
                1e-13,
                "the mean after a transfer");
  }

  VEMInterfaceValues<2> interface(fe, update_gradients | update_JxW_values);
  const auto            cell = dof_handler.begin_active();
  const unsigned int    none = numbers::invalid_unsigned_int;
  if (!cell->at_boundary(0))
    interface.reinit(cell, 0, none, cell->neighbor(0), cell->neighbor_of_neighbor(0), none);

  VEMCollection<2> elements;
  for (unsigned int degree = 2; degree <= 6; ++degree)
    elements.push_back(FE_VEM<2>(degree));
  dof_handler.distribute_dofs(elements);

  Triangulation<2> triangulation;
  GridGenerator::subdivided_hyper_cube(triangulation, 4);
  const OriginalCells<2> originals = PolygonalGridAdaptor::adapt(triangulation, mesh);

  PolygonalGridOut::write(mesh, "mesh.vtu");

  for (const std::string &repair : PolygonalGridIn::read(mesh, "mesh.vtu").descriptions())
    std::cout << repair << std::endl;
  print(originals.size(), " cells from deal.II, read back with ", describe(mesh));

  const auto path = [](const double t) { return Point<2>(2 * std::cos(t), std::sin(t)); };
  const BoundaryCurve<2> ellipse(path, 0, 2 * numbers::PI);
  const CurvedDomain<2>  domain({ellipse}, {{BoundaryCurve<2>::circle({0.5, 0}, 0.3)}});
  PolygonalGridGenerator::voronoi(mesh, domain, 200);
  check_close(
    PolygonalGridTools::statistics(mesh).area, 1.91 * numbers::PI, 1e-12, "the ellipse's area");

  PolygonalGridGenerator::disk(mesh, 10);
  mesh.reset_all_manifolds();
  mesh.set_all_manifold_ids_on_boundary(0);
  mesh.set_manifold(0, SphericalManifold<2>());
  check_close(PolygonalGridTools::statistics(mesh).area, numbers::PI, 1e-12, "the disk's area");

  // At rest, the pressure balances the gravity.
  const VEMSystem<2>                   stokes_fe(FE_VEM<2>(3), 2, FE_PolygonalDGP<2>(2), 1);
  const Functions::ConstantFunction<2> gravity(std::vector{0., -1.}), wall(0., 2);
  StokesEquation<2>                    stokes;
  stokes.rhs          = &gravity;
  stokes.dirichlet[0] = &wall;
  Handler flow_dofs(mesh);
  flow_dofs.distribute_dofs(stokes_fe);
  solve_flow(flow_dofs, stokes, solution);
  check_close(VEMVectorTools::point_value(flow_dofs, solution, Point<2>(0.1, 0.4), 2),
              -0.4,
              1e-9,
              "the hydrostatic pressure");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
