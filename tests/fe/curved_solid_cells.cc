// On curved polyhedra of all kinds, linear functions and rigid motions are reproduced, by the forms
// and in a user's loop, and the tools agree with the exact geometry.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/fe/fe_nonconforming_vem.h>
#include <dealvem/fe/vem_interface_values.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "curved_solids.h"
#include "flow_problems.h"

void
check_rigid_motion(const Solid &mesh, const unsigned int degree, const double tolerance)
{
  const ComponentFunction<3> motion(3, [](const Point<3> &x, const unsigned int c) {
    return 0.3 + cross_product_3d(Point<3>(1, -2, 0.5), x)[c];
  });
  const FE_VEM<3>            fe(degree, 3);
  SolidHandler               dofs(mesh);
  dofs.distribute_dofs(fe);
  const Solution nodes = interpolant<3>(dofs, motion);
  nodes.update_ghost_values();
  VEMValues<3> values(fe, update_values | update_gradients | update_quadrature_points);
  const FEValuesExtractors::Vector   displacement(0);
  std::vector<SymmetricTensor<2, 3>> strains;
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned() && cell->index() % 7 == 0)
      {
        values.reinit(cell);
        strains.resize(values.n_quadrature_points);
        values[displacement].get_function_symmetric_gradients(nodes, strains);
        for (const SymmetricTensor<2, 3> &strain : strains)
          check_below(strain.norm(), tolerance, "the strain of a rigid motion");
        const FullMatrix<double> matrix = values.stabilization(identity_tensor<3>());
        Vector<double>           own(values.dofs_per_cell), forces(own);
        cell->get_dof_values(nodes, own);
        matrix.vmult(forces, own);
        check_below(forces.linfty_norm(),
                    tolerance * matrix.linfty_norm(),
                    concat("the stabilisation of a rigid motion at degree ", degree));
      }
}

/// At degree 1, the values between the vertices of a bent plate do not follow its sag.
double
nodal_patch_test_error(const SolidHandler &dofs)
{
  const SolidPolynomial  exact(1);
  Solution               solution(dofs.locally_owned_dofs(), dofs.get_communicator());
  DiffusionSolverOptions options;
  options.tolerance = 1e-13;
  solve_diffusion(dofs, poisson(dofs.get_triangulation(), exact.rhs, exact), solution, options);
  const double of_gradient =
    VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::H1_seminorm);
  solution.zero_out_ghost_values();
  solution -= interpolant<3>(dofs, exact);
  return std::max(of_gradient, solution.linfty_norm());
}

/// With the rule of VEMValues, which must agree with the projections.
double
patch_test_in_a_loop(const Solid &mesh, const unsigned int degree)
{
  const SolidPolynomial exact(1);
  const FE_VEM<3>       fe(degree);
  SolidHandler          dofs(mesh);
  dofs.distribute_dofs(fe);
  VEMForm<3> form;
  form.add_cell_term([values = VEMValues<3>(fe, update_gradients | update_JxW_values)](
                       const auto &cell, FullMatrix<double> &matrix, Vector<double> &) mutable {
    values.reinit(cell);
    matrix = values.stabilization(1.);
    FullMatrix<double> gradients(values.dofs_per_cell, 3 * values.n_quadrature_points),
      fluxes = gradients;
    for (const unsigned int i : values.dof_indices())
      for (unsigned int k = 0; k < gradients.n(); ++k)
        fluxes(i, k) = values.JxW(k / 3) * (gradients(i, k) = values.shape_grad(i, k / 3)[k % 3]);
    gradients.mTmult(matrix, fluxes, true);
  });
  for (const types::boundary_id id : mesh.get_boundary_ids())
    form.add_dirichlet(id, exact);
  Solution         solution(dofs.locally_owned_dofs(), mesh.get_communicator());
  VEMSolverOptions options;
  options.tolerance = 1e-13;
  solve(dofs, form, solution, options);
  return l2_error<3>(dofs, solution, exact);
}

/// Traces are continuous, they are the values of a linear function at their points, and each cell's
/// normals close up.
void
check_faces(const SolidHandler &dofs)
{
  const SolidPolynomial linear(1);
  const Solution smooth = interpolant<3>(dofs, SolidWave()), nodes = interpolant<3>(dofs, linear);
  smooth.update_ghost_values();
  nodes.update_ghost_values();
  VEMFaceValues<3>      face(dofs.get_fe_collection(),
                        update_values | update_quadrature_points | update_JxW_values |
                          update_normal_vectors);
  VEMInterfaceValues<3> both(dofs.get_fe_collection(), update_values);
  std::vector<double>   found;
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned() && cell->index() % 5 == 0)
      {
        Tensor<1, 3> opening;
        for (const unsigned int f : cell->face_indices())
          {
            face.reinit(cell, f);
            found.resize(face.n_quadrature_points);
            face.get_function_values(nodes, found);
            double area = 0;
            for (const unsigned int q : face.quadrature_point_indices())
              {
                check_close(
                  found[q], linear.value(face.quadrature_point(q)), 1e-11, "a linear trace");
                opening += face.JxW(q) * face.normal_vector(q);
                area += face.JxW(q);
              }
            check_close(area / cell->face(f)->measure(), 1, 1e-8, "the area of a face");
            if (cell->at_boundary(f))
              continue;
            constexpr unsigned int none = numbers::invalid_unsigned_int;
            both.reinit(cell, f, none, cell->neighbor(f), cell->neighbor_of_neighbor(f), none);
            found.resize(both.n_quadrature_points);
            both.get_jump_in_function_values(smooth, found);
            for (const double jump : found)
              check_close(jump, 0, 1e-11, "the jump of a conforming function");
          }
        check_below(opening.norm(), 1e-7, "the sum of a cell's normals");
      }
  Vector<float> indicators;
  VEMKellyErrorEstimator<3>::estimate(dofs, {}, nodes, indicators);
  check_below(indicators.linfty_norm(), 1e-8, "Kelly's indicator of a linear function");
}

void
check_mesh(const std::string &name,
           const Solid       &mesh,
           const unsigned int max_degree,
           const double       tolerance = 1e-10)
{
  SolidHandler dofs(mesh);
  for (unsigned int degree = 1; degree <= max_degree; ++degree)
    {
      dofs.distribute_dofs(FE_VEM<3>(degree));
      check_below(degree == 1 ? nodal_patch_test_error(dofs) : patch_test_error(dofs, 1),
                  tolerance,
                  concat("the patch test on ", name, " at degree ", degree));
      if (degree <= 3)
        check_rigid_motion(mesh, degree, 10 * tolerance);
    }
  check_below(patch_test_in_a_loop(mesh, 2), tolerance, "the patch test in a loop on " + name);
  distribute_random_degrees(dofs, 2, 4);
  check_below(patch_test_error(dofs, 1), tolerance, "the patch test with mixed degrees on " + name);
  check_faces(dofs);
  print(name, ": ", PolygonalGridTools::statistics(mesh).n_curved_faces, " curved faces");
}

/// Points in the bulge of a face belong to the domain, and those just beyond it do not.
void
check_point_values(const Solid &mesh, const double inner)
{
  const SolidPolynomial linear(1);
  SolidHandler          dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(3));
  const Solution                   nodes = interpolant<3>(dofs, linear);
  std::mt19937                     random(1);
  std::normal_distribution<double> normal;
  std::vector<Point<3>>            inside, on_spheres;
  for (unsigned int k = 0; k < 20; ++k)
    {
      Point<3> direction;
      for (unsigned int d = 0; d < 3; ++d)
        direction[d] = normal(random);
      direction /= direction.norm();
      inside.insert(inside.end(), {(1 - 1e-7) * direction, (inner + 1e-7) * direction});
      on_spheres.insert(on_spheres.end(), {direction, inner * direction});
      for (const auto &cell : mesh.active_cell_iterators())
        for (const double radius : {1 + 1e-7, inner - 1e-7})
          check(cell->center().distance(direction) > 0.7 || !cell->point_inside(radius * direction),
                "a point beyond a sphere is outside");
    }
  // On a face the value is the trace, which belongs to a surface of the element's degree.
  for (const auto &[points, tolerance] : {std::pair(inside, 1e-10), std::pair(on_spheres, 3e-3)})
    {
      const std::vector<double> found = VEMVectorTools::point_values(dofs, nodes, points);
      for (unsigned int k = 0; k < points.size(); ++k)
        check_close(found[k], linear.value(points[k]), tolerance, "the value at a point");
    }
}

void
check_transfer()
{
  Triangulation<3> triangulation;
  GridGenerator::hyper_shell(triangulation, Point<3>(), 0.5, 1, 6);
  triangulation.refine_global(1);
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(3));
  const ShellWave        exact;
  const Solution         old    = interpolant<3>(dofs, exact);
  const double           before = l2_error<3>(dofs, old, exact);
  VEMSolutionTransfer<3> transfer(dofs);
  transfer.prepare_for_coarsening_and_refinement(old);
  triangulation.begin_active()->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  dofs.distribute_dofs(FE_VEM<3>(3));
  Solution next(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  transfer.interpolate(next);
  check_below(l2_error<3>(dofs, next, exact), 1.2 * before, "the error after a transfer");
}

/// The other elements have true polynomials on the true cells.
void
check_other_elements()
{
  const ShellWave     exact;
  std::vector<Solved> errors;
  for (const unsigned int n : {3, 6})
    {
      Solid mesh(MPI_COMM_WORLD);
      make_shell(mesh, ShellCells::hexahedra, n, n / 3);
      errors.push_back(
        solve_and_compare(mesh, FE_NonconformingVEM<3>(3), poisson(mesh, exact.rhs, exact), exact));
      SolidHandler dofs(mesh);
      dofs.distribute_dofs(FE_PolygonalDGP<3>(2));
      check_below(l2_error<3>(dofs, interpolant<3>(dofs, SolidPolynomial(2)), SolidPolynomial(2)),
                  n == 3 ? 1e-4 : 1e-6,
                  "a polynomial of FE_PolygonalDGP");
    }
  const double order = std::log2(errors[0].l2 / errors[1].l2);
  check_close(order, 4, 0.4, "the L2 order of the nonconforming element");
  print("nonconforming, p = 3: order ", decimals(order, 1));
}

void
test()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::ball(mesh, 32);
  check_mesh("a ball", mesh, 6);
  PolygonalGridGenerator::cylinder(mesh, 24);
  check_mesh("a cylinder", mesh, 4);
  make_shell(mesh, ShellCells::prisms, 2, 1);
  check_mesh("Voronoi prisms", mesh, 4);
  check_point_values(mesh, 0.5);
  make_shell(mesh, ShellCells::hexahedra, 3, 2, 0.99);
  check_mesh("thin hexahedra", mesh, 4, 1e-9);
  check_point_values(mesh, 0.99);
  make_shell(mesh, ShellCells::wedges, 2, 1, 0.98);
  check_mesh("thin wedges", mesh, 3, 1e-9);
  make_mapped_cubes(mesh, 4);
  check_mesh("bilinear faces", mesh, 3);

  Triangulation<3> triangulation;
  make_graded_shell(triangulation);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_mesh("hanging faces", mesh, 3);
  std::vector<unsigned int> labels(triangulation.n_active_cells());
  for (const auto &cell : triangulation.active_cell_iterators())
    labels[cell->active_cell_index()] = cell->active_cell_index() / 3;
  PolygonalGridAdaptor::agglomerate(triangulation, labels, mesh);
  check_mesh("agglomerates", mesh, 2);

  triangulation.clear();
  GridGenerator::torus(triangulation, 1, 0.4, 8);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_mesh("a torus", mesh, 3);

  check_transfer();
  check_other_elements();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
