// Hessians, vector-valued evaluation, projection, loads, norms, gradients and postprocessors are
// exact for polynomials.

#include <deal.II/numerics/data_postprocessor.h>

#include <dealvem/fe/vem_system.h>
#include <dealvem/numerics/data_out.h>

#include <fstream>

#include "both_dimensions.h"
#include "trilinos_helpers.h"

/// u_c = (1 + c) (x² y + x_last): with `dim` components, or with one.
template <int dim>
struct Cubic : Function<dim>
{
  using Function<dim>::Function;

  double
  value(const Point<dim> &x, const unsigned int c = 0) const override
  {
    return (1 + c) * (x[0] * x[0] * x[1] + x[dim - 1]);
  }

  Tensor<1, dim>
  gradient(const Point<dim> &x, const unsigned int c = 0) const override
  {
    Tensor<1, dim> g = Point<dim>::unit_vector(dim - 1);
    g[0] += 2 * x[0] * x[1];
    g[1] += x[0] * x[0];
    return (1. + c) * g;
  }

  SymmetricTensor<2, dim>
  hessian(const Point<dim> &x, const unsigned int c = 0) const override
  {
    SymmetricTensor<2, dim> h;
    h[0][0] = 2 * x[1];
    h[0][1] = 2 * x[0];
    return (1. + c) * h;
  }
};

/// As in deal.II's tutorial, it has no value() for one component.
template <int dim>
struct WholeVector : Function<dim>
{
  WholeVector()
    : Function<dim>(dim)
  {}

  void
  vector_value(const Point<dim> &x, Vector<double> &values) const override
  {
    values    = 0.;
    values[1] = x[0];
  }
};

template <int dim>
struct CheckingPostprocessor : DataPostprocessorTensor<dim>
{
  CheckingPostprocessor()
    : DataPostprocessorTensor<dim>(
        "slopes", update_values | update_gradients | update_hessians | update_quadrature_points)
  {}

  void
  evaluate_vector_field(const DataPostprocessorInputs::Vector<dim> &input,
                        std::vector<Vector<double>>                &output) const override
  {
    const Cubic<dim> exact(dim);
    for (unsigned int q = 0; q < output.size(); ++q, ++n_points)
      for (unsigned int c = 0; c < dim; ++c)
        {
          const Point<dim> &x = input.evaluation_points[q];
          check_below(std::abs(input.solution_values[q][c] - exact.value(x, c)) +
                        (input.solution_gradients[q][c] - exact.gradient(x, c)).norm() +
                        (input.solution_hessians[q][c] - exact.hessian(x, c)).norm(),
                      1e-9,
                      "a postprocessor's input");
          for (unsigned int d = 0; d < dim; ++d)
            output[q][c * dim + d] = input.solution_gradients[q][c][d];
        }
  }

  mutable std::atomic<unsigned int> n_points = 0;
};

template <int dim>
void
check_values(const PolygonalDoFHandler<dim> &dofs, const Solution &u)
{
  const Cubic<dim>                 exact(dim);
  const FEValuesExtractors::Vector all(0);
  VEMValues<dim>     values(dofs.get_fe(), update_values | update_gradients | update_hessians);
  VEMFaceValues<dim> face_values(dofs.get_fe(), update_hessians);
  std::vector<Vector<double>>                                  components, laplacians;
  std::vector<std::vector<Tensor<2, dim>>>                     hessians;
  std::vector<double>                                          divergences, last;
  std::vector<typename VEMValuesViews::Vector<dim>::curl_type> curls;
  u.update_ghost_values();
  for (const auto &cell : dofs.active_cell_iterators())
    {
      values.reinit(cell);
      check(values.get_cell() == cell && *values.dof_indices_starting_at(2).begin() == 2 &&
              values.dof_indices_ending_at(2).size() == 3,
            "the cell and the ranges");
      values.get_function_values(u, components);
      values.get_function_hessians(u, hessians);
      values.get_function_laplacians(u, laplacians);
      values[all].get_function_divergences(u, divergences);
      values[all].get_function_curls(u, curls);
      for (const unsigned int q : values.quadrature_point_indices())
        {
          const Point<dim> &x = values.quadrature_point(q);
          double            defect =
            curls[q][curls[q].dimension - 1] - exact.gradient(x, 1)[0] + exact.gradient(x, 0)[1];
          for (unsigned int c = 0; c < dim; ++c)
            {
              divergences[q] -= exact.gradient(x, c)[c];
              defect = std::abs(defect) + std::abs(components[q][c] - exact.value(x, c)) +
                       (hessians[q][c] - exact.hessian(x, c)).norm() +
                       std::abs(laplacians[q][c] - trace(exact.hessian(x, c)));
            }
          check_below(defect + std::abs(divergences[q]), 1e-9, "values and derivatives in a cell");
        }
      face_values.reinit(cell, 1);
      face_values[FEValuesExtractors::Scalar(1)].get_function_laplacians(u, last);
      check_close(last[0],
                  trace(exact.hessian(face_values.quadrature_point(0), 1)),
                  1e-8,
                  "the Laplacian on a face");
      check(face_values.get_normal_vectors().size() == face_values.get_JxW_values().size(),
            "the normals");
    }
}

template <int dim>
void
check_output(const PolygonalDoFHandler<dim> &dofs, const Solution &u)
{
  const CheckingPostprocessor<dim> postprocessor;
  PolygonalDoFHandler<dim>         linear(dofs.get_triangulation());
  linear.distribute_dofs(FE_VEM<dim>(1));
  Vector<float>   per_cell(dofs.get_triangulation().n_active_cells());
  VEMDataOut<dim> data_out;
  data_out.attach_dof_handler(dofs);
  data_out.add_data_vector(linear, interpolant(linear, Cubic<dim>()), "linear");
  data_out.add_data_vector(u, postprocessor);
  data_out.add_data_vector(per_cell, "indicator");
  check_refused([&] { data_out.add_data_vector(u, "u", VEMDataOut<dim>::type_cell_data); },
                "cell data");
  std::ostringstream stream;
  data_out.write_vtu(stream << std::hex);
  check(postprocessor.n_points > 0 &&
          stream.str().find("Name=\"slopes\" NumberOfComponents=\"9\"") <
            stream.str().find("<CellData>") &&
          stream.str().find("<CellData>") < stream.str().find("indicator"),
        "the arrays");
  check(data_out.write_vtu_with_pvtu_record("./", "u", 7, MPI_COMM_WORLD, 2) == "u_07.pvtu",
        "the record's name");
  std::ifstream file(concat("u_07.", Utilities::MPI::this_mpi_process(MPI_COMM_WORLD), ".vtu"));
  check(std::string(std::istreambuf_iterator<char>(file), {}) == stream.str(),
        "the stream has what the file has");
  std::ofstream closed;
  closed.setstate(std::ios::failbit);
  check_refused([&] { data_out.write_vtu(closed); }, "stream");
}

template <int dim>
void
check_tools()
{
  using namespace VEMVectorTools;
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12 - 2 * dim);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(3, dim));
  const Cubic<dim>                       exact(dim);
  const Functions::ZeroFunction<dim>     zero(dim);
  const Functions::ConstantFunction<dim> one(1., dim);
  const Solution expected = interpolant(dofs, exact), ones = interpolant(dofs, one);
  check_values(dofs, expected);
  check_output(dofs, expected);

  AffineConstraints<double> none;
  none.close();
  Solution u = ones;
  project(dofs, none, exact, u);
  check_below(l2_error(dofs, u, exact), 1e-12, "the projection");
  {
    // Condensation leaves nothing of this element.
    PolygonalDoFHandler<dim> broken(dofs.get_triangulation());
    broken.distribute_dofs(FE_PolygonalDGP<dim>(3, dim));
    Solution v(broken.locally_owned_dofs(), MPI_COMM_WORLD);
    project(broken, none, exact, v);
    check_below(l2_error(broken, v, exact), 1e-12, "the discontinuous projection");
  }
  VEMVectorTools::interpolate(dofs, WholeVector<dim>(), u);
  check_close(compute_mean_value(dofs, u, 1) - compute_mean_value(dofs, u, 0),
              0.5,
              1e-13,
              "a function of several components");
  const double sum_of_factors = dim * (dim + 1) / 2., integral = 1. / 6 + 0.5;
  create_right_hand_side(dofs, exact, u);
  check_close(u * ones, sum_of_factors * integral, 1e-12, "the load");
  TrilinosWrappers::SparseMatrix mass;
  PolygonalDoFTools::initialize_matrix(dofs, none, mass);
  const Functions::ConstantFunction<dim> two(2);
  VEMMatrixTools::create_mass_matrix(dofs, mass, &two);
  const Solution product = product_of(mass, expected);
  for (const auto i : dofs.locally_owned_dofs())
    check_below(
      std::abs(product(i) - 2 * u(i)), 1e-12, "the mass matrix times a polynomial is its load");
  create_boundary_right_hand_side(dofs, one, u);
  check_close(u * ones, 2 * dim * dim, 1e-12, "the load on the boundary");

  Point<dim> point;
  for (unsigned int d = 0; d < dim; ++d)
    point[d] = 0.3 + 0.2 * d;
  check_below((point_gradient(dofs, expected, point, 1) - exact.gradient(point, 1)).norm(),
              1e-11,
              "the gradient at a point");
  Vector<float>                      errors;
  const ComponentSelectFunction<dim> second(1, dim);
  integrate_difference(dofs, expected, zero, errors, VectorTools::L1_norm, &second);
  check_close(compute_global_error(mesh, errors, VectorTools::L1_norm),
              2 * integral,
              1e-6,
              "the L1 norm of one component");
  check_close(compute_error(dofs, ones, zero, VectorTools::Linfty_norm),
              1,
              1e-11,
              "the maximum of a constant");
  const double largest = compute_error(dofs, expected, zero, VectorTools::Linfty_norm);
  check(largest <= 2 * dim && largest > 1.8 * dim, "the maximum, which lies in a corner");

  const auto points = PolygonalDoFTools::map_dofs_to_support_points(dofs);
  check(points.size() == dofs.locally_relevant_dofs().n_elements(), "each DoF has a point");
  for (const auto &cell : dofs.active_cell_iterators())
    check_below(points.at(cell->vertex_dof_index(1, 1)).distance(cell->vertex(1)),
                1e-15,
                "the point of a vertex");

  Vector<double> local, whole(dofs.n_dofs()), doubled;
  dofs.begin()->get_dof_values(expected, local);
  dofs.begin()->set_dof_values(local, whole);
  dofs.begin()->distribute_local_to_global(local, whole);
  dofs.begin()->get_dof_values(whole, doubled);
  check(doubled == (local *= 2), "setting and adding a cell's values");
  local.reinit(1);
  check_refused([&] { dofs.begin()->set_dof_values(local, u); }, "Resize it");
  print(dim, "D: ", dofs.n_dofs(), " DoFs, largest value ", decimals(largest, 2));
}

void
test()
{
  check_tools<2>();
  check_tools<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
