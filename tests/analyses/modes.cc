// Eigenvalues against exact ones and against FE_Q, with all their copies.

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/lapack_full_matrix.h>

#include <dealvem/numerics/modes.h>

#include "both_dimensions.h"

template <int dim>
std::vector<double>
eigenvalues_of(const PolygonalTriangulation<dim> &mesh,
               const FE_VEM<dim>                 &fe,
               const VEMForm<dim>                &form,
               const unsigned int                 n)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(fe);
  std::vector<Solution> modes(n, Solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD));
  std::vector<double>   eigenvalues;
  const VEMSolverReport report = compute_modes(dofs, form, eigenvalues, modes);
  check(report.history.status == SolveStatus::converged && report.warnings.empty(), report.failure);
  // Equal eigenvalues must have different modes.
  for (unsigned int k = 1; k < n && fe.n_components() == 1; ++k)
    {
      Solution sum = modes[k];
      sum += modes[k - 1];
      check_close(std::pow(l2_error(dofs, sum, Functions::ZeroFunction<dim>()), 2),
                  2,
                  0.05,
                  "orthonormal modes");
    }
  return eigenvalues;
}

template <int dim>
VEMForm<dim>
laplacian()
{
  VEMForm<dim> form;
  form.add_diffusion(1.);
  form.add_mass(1.);
  return form;
}

void
check_cube()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, 27);
  VEMForm<3> form = laplacian<3>();
  form.add_dirichlet(0, 7.);
  const std::vector<double> exact  = {3, 6, 6, 6, 9, 9, 9, 11, 11, 11, 12},
                            values = eigenvalues_of(mesh, FE_VEM<3>(5), form, 11);
  for (unsigned int k = 0; k < 11; ++k)
    check_close(
      values[k] / (exact[k] * std::pow(numbers::PI, 2)), 1, 1e-3, "an eigenvalue of the cube");
  print("the cube has its first 11 eigenvalues");
}

/// Six free squares have the eigenvalue 0 six times, and π² twelve times.
void
check_equal_parts()
{
  PolygonalMeshData<2> data;
  for (unsigned int k = 0; k < 6; ++k)
    {
      for (const Point<2> &corner :
           {Point<2>(0, 0), Point<2>(1, 0), Point<2>(1, 1), Point<2>(0, 1)})
        data.vertices.emplace_back(corner[0] + 2 * k, corner[1]);
      data.add_cell({4 * k, 4 * k + 1, 4 * k + 2, 4 * k + 3});
    }
  Mesh mesh(MPI_COMM_WORLD);
  mesh.create_triangulation(data);
  VEMForm<2> form = laplacian<2>();
  form.add_reaction(-3.);
  const std::vector<double> values = eigenvalues_of(mesh, FE_VEM<2>(7), form, 19);
  for (unsigned int k = 0; k < 19; ++k)
    check_close(values[k] + 3,
                (k < 6  ? 0 :
                 k < 18 ? 1 :
                          2) *
                  std::pow(numbers::PI, 2),
                2e-3,
                concat("eigenvalue ", k));
  print("a twelvefold eigenvalue is found twelve times, above a negative one");
  show_refusal(
    [&] {
      form.add_dirichlet(0, 0.);
      eigenvalues_of(mesh, FE_VEM<2>(2), form, 7);
    },
    "There are only 6 modes");
}

/// For λ = 1.5, μ = 1 and ρ = 1, clamped at the id 0.
std::vector<double>
eigenvalues_by_finite_elements(const Triangulation<3> &triangulation)
{
  const FE_Q<3> fe(3);
  DoFHandler<3> dofs(triangulation);
  dofs.distribute_dofs(fe);
  const IndexSet           clamped = DoFTools::extract_boundary_dofs(dofs, {}, {0});
  const unsigned int       n       = 3 * dofs.n_dofs();
  LAPACKFullMatrix<double> stiffness(n), mass(n);
  FEValues<3> values(fe, QGauss<3>(4), update_values | update_gradients | update_JxW_values);
  values.reinit(dofs.begin_active());
  std::vector<types::global_dof_index> indices(fe.dofs_per_cell);
  for (const unsigned int i : values.dof_indices())
    for (const unsigned int j : values.dof_indices())
      {
        // All cells are equal.
        Tensor<2, 3> gradients;
        double       product = 0;
        for (const unsigned int q : values.quadrature_point_indices())
          {
            gradients +=
              outer_product(values.shape_grad(i, q), values.shape_grad(j, q) * values.JxW(q));
            product += values.shape_value(i, q) * values.shape_value(j, q) * values.JxW(q);
          }
        for (const auto &cell : dofs.active_cell_iterators())
          {
            cell->get_dof_indices(indices);
            const bool is_free = !clamped.is_element(indices[i]) && !clamped.is_element(indices[j]);
            for (unsigned int c = 0; c < 3 && (is_free || i == j); ++c)
              {
                mass(3 * indices[i] + c, 3 * indices[j] + c) += is_free ? product : 0;
                for (unsigned int d = 0; d < 3; ++d)
                  stiffness(3 * indices[i] + c, 3 * indices[j] + d) +=
                    1.5 * gradients[c][d] + gradients[d][c] + (c == d ? trace(gradients) : 0);
              }
          }
      }
  std::vector<Vector<double>> none;
  mass.compute_generalized_eigenvalues_symmetric(stiffness, none);
  return {1 / mass.eigenvalue(n - 1).real(),
          1 / mass.eigenvalue(n - 2).real(),
          1 / mass.eigenvalue(n - 3).real()};
}

void
check_cantilever()
{
  Triangulation<3> triangulation;
  GridGenerator::subdivided_hyper_rectangle(triangulation, {10, 1, 1}, {}, {0.3, 0.03, 0.02}, true);
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  VEMForm<3> form;
  form.add_solid(2.6 * 8e10, 0.3);
  form.add_mass(7850., FEValuesExtractors::Vector(0));
  form.add_dirichlet(0, 0., FEValuesExtractors::Vector(0));
  const std::vector<double> reference = eigenvalues_by_finite_elements(triangulation);
  for (const FE_VEM<3> &fe : {FE_VEM<3>(3, 3), solid_element<3>(mesh, 3, 0.5)})
    {
      const std::vector<double> values = eigenvalues_of(mesh, fe, form, 3);
      for (unsigned int k = 0; k < 3; ++k)
        {
          const double frequency = std::sqrt(values[k]) / (2 * numbers::PI),
                       by_fe_q   = std::sqrt(reference[k] * 8e10 / 7850) / (2 * numbers::PI);
          check_close(frequency / by_fe_q, 1, 3e-3, "the frequency over that of FE_Q");
          print(fe.n_fields() == 1 ? "displacement" : "with a pressure",
                ": ",
                decimals(frequency, 1),
                " Hz, and by FE_Q ",
                decimals(by_fe_q, 1));
        }
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, [] {
    check_cube();
    check_equal_parts();
    check_cantilever();
  });
}
