// FE_NonconformingVEM is Crouzeix and Raviart's element on simplices, reproduces polynomials under
// all boundary conditions, and converges with the optimal orders, also on curved and thin cells.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/fe/fe_nonconforming_vem.h>

#include "flow_problems.h"
#include "thin_problems.h"

// There the shape function of a face F has the gradient |F| n / |E|, and needs no stabilisation.
template <int dim>
void
check_simplex()
{
  Triangulation<dim> original;
  GridGenerator::reference_cell(original, ReferenceCells::get_simplex<dim>());
  for (const unsigned int v : original.begin()->vertex_indices())
    original.begin()->vertex(v)[0] += 0.3 * v * v;
  PolygonalTriangulation<dim> mesh(MPI_COMM_SELF);
  PolygonalGridAdaptor::adapt(original, mesh);
  const FE_NonconformingVEM<dim> fe(1);
  const auto                     cell = mesh.begin_active();
  VEMValues<dim>                 values(fe, update_gradients);
  VEMFaceValues<dim>             face(fe, update_values);
  values.reinit(cell);
  check(values.dofs_per_cell == dim + 1, "one DoF for each face");
  for (const unsigned int f : cell->face_indices())
    {
      face.reinit(cell, f);
      check_below((values.shape_grad(f, 0) -
                   cell->face(f)->measure() / cell->measure() * face.normal_vector(0))
                    .norm(),
                  1e-12,
                  "the gradient");
      for (const unsigned int q : face.quadrature_point_indices())
        check_close(face.shape_value(f, q), 1, 1e-12, "the trace on its own face");
    }
  check_below(values.stabilization().frobenius_norm(), 1e-12, "the stabilisation");
}

template <int dim>
Solution
solved(const PolygonalDoFHandler<dim> &dofs, const VEMForm<dim> &form)
{
  Solution solution(
    dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), dofs.get_communicator());
  const VEMSolverReport report = solve(dofs, form, solution);
  check(report.history.status == SolveStatus::converged, report.failure);
  solution.update_ghost_values();
  return solution;
}

// Neumann on the side x = 0, Robin on x = 1, and Dirichlet elsewhere.
template <int dim>
void
check_patch_test(const unsigned int degree)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12, {degree, 0});
  colorize(mesh);
  VEMCollection<dim> elements(FE_NonconformingVEM<dim>{degree});
  elements.push_back(FE_NonconformingVEM<dim>(degree + 1));
  PolygonalDoFHandler<dim> dofs(mesh);
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(cell->global_active_cell_index() % 2);
  dofs.distribute_dofs(elements);

  const Polynomial<dim> u(degree);
  VEMForm<dim>          form;
  form.add_diffusion(1.);
  form.add_reaction(3.);
  form.add_load([&](const Point<dim> &x) { return u.rhs.value(x) + 3 * u.value(x); });
  form.add_boundary_load(0, [&](const Point<dim> &x) { return -u.gradient(x)[0]; });
  form.add_boundary_load(1, [&](const Point<dim> &x) { return u.gradient(x)[0] + 2 * u.value(x); });
  form.add_boundary_reaction(1, 2.);
  for (types::boundary_id id = 2; id < 2 * dim; ++id)
    form.add_dirichlet(id, u);
  Solution solution = solved(dofs, form);
  check_below(l2_error(dofs, solution, u), 1e-10, "the error of the patch test");
  Solution difference(solution);
  VEMVectorTools::interpolate(dofs, u, difference);
  difference -= solution;
  check_below(difference.linfty_norm(), 1e-9, "the distance from the interpolant");
}

template <int dim>
void
check_orders(const std::string                                                      &name,
             const unsigned int                                                      degree,
             const std::function<void(PolygonalTriangulation<dim> &, unsigned int)> &generate,
             const unsigned int                                                      n_cells)
{
  const Wave<dim>                    u;
  std::vector<std::array<double, 3>> runs;
  for (const unsigned int n : {n_cells, (dim == 2 ? 16 : 8) * n_cells})
    {
      PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
      generate(mesh, n);
      PolygonalDoFHandler<dim> dofs(mesh);
      dofs.distribute_dofs(FE_NonconformingVEM<dim>(degree));
      const Solution solution = solved<dim>(dofs, poisson(mesh, u.rhs, u));
      runs.push_back(
        {{std::pow(mesh.n_global_active_cells(), -1. / dim),
          l2_error(dofs, solution, u),
          VEMVectorTools::compute_error(dofs, solution, u, VectorTools::H1_seminorm)}});
    }
  const auto order = [&](const unsigned int k) {
    return std::log(runs[1][k] / runs[0][k]) / std::log(runs[1][0] / runs[0][0]);
  };
  check(order(1) > degree + 0.75 && order(2) > degree - 0.2,
        concat("the orders ", order(1), " and ", order(2)));
  print(dim,
        "D, ",
        name,
        ", degree ",
        degree,
        ": orders ",
        decimals(order(1), 1),
        " and ",
        decimals(order(2), 1),
        ", log10 of the L2 error ",
        log10_of(runs[1][1]));
}

template <int dim>
void
check_thin_cells(const unsigned int degree)
{
  const FE_NonconformingVEM<dim> fe(degree);
  Layers                         layers;
  layers.pattern     = Pattern::voronoi;
  const double round = LayerProblem<dim>(layers).solve_built_in(fe);
  layers.aspect      = 1000;
  for (const bool is_anisotropic : {false, true})
    {
      layers.is_anisotropic = is_anisotropic;
      const double ratio    = LayerProblem<dim>(layers).solve_built_in(fe) / round;
      check_below(ratio, 3, "the error on thin cells over that on round ones");
      print(dim,
            "D, degree ",
            degree,
            is_anisotropic ? ", anisotropic" : ", thin",
            " over round: ",
            decimals(ratio, 1));
    }
}

// Degree 1 with constant pressures is the classical stable pair.
template <int dim>
void
check_flow(const unsigned int degree)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(
    VEMSystem<dim>(FE_NonconformingVEM<dim>(degree), dim, FE_PolygonalDGP<dim>(degree - 1), 1));
  ExactFlow<dim> exact;
  exact.degree = static_cast<int>(degree);
  exact.stress = degree == 1 ? ViscousStress::gradient : ViscousStress::symmetric_gradient;
  const FlowErrors errors =
    flow_errors(dofs, solved<dim>(dofs, exact.equation()), exact, PressureLevel::floating);
  check_below(errors.velocity, 1e-9, "the error of a polynomial flow");
}

void
test()
{
  check_simplex<2>();
  check_simplex<3>();
  const auto voronoi = [](auto &mesh, const unsigned int n) {
    PolygonalGridGenerator::voronoi(mesh, n);
  };
  for (const unsigned int degree : {1, 2, 3, 4})
    {
      check_patch_test<2>(degree);
      check_patch_test<3>(degree);
      check_orders<2>("Voronoi", degree, voronoi, 64);
      check_orders<2>(
        "disk",
        degree,
        [](Mesh &mesh, const unsigned int n) { PolygonalGridGenerator::disk(mesh, n); },
        100);
    }
  check_patch_test<2>(9);
  for (const unsigned int degree : {1, 2, 3})
    {
      check_orders<3>("Voronoi", degree, voronoi, 50);
      check_thin_cells<2>(degree);
      check_thin_cells<3>(degree);
      check_flow<2>(degree);
      check_flow<3>(degree);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
