// Each term of a form gives the matrix of a loop over VEMValues. Terms add up, and all ways to
// write a coefficient agree.

#include <dealvem/base/material_function.h>

#include "flow_problems.h"
#include "thin_problems.h"

/// A v and the right-hand side, for a fixed random v.
template <int dim>
std::array<TrilinosVector, 2>
action_of(const PolygonalDoFHandler<dim> &dofs, const VEMForm<dim> &form)
{
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, form, constraints);
  TrilinosWrappers::SparseMatrix matrix;
  TrilinosVector                 rhs;
  VEMMatrixTools::assemble(dofs, form, constraints, matrix, rhs);
  TrilinosVector v(rhs), product(rhs);
  for (const types::global_dof_index i : dofs.locally_owned_dofs())
    v[i] = std::sin(1.7 * i * i);
  v.compress(VectorOperation::insert);
  matrix.vmult(product, v);
  return {{product, rhs}};
}

template <int dim>
void
check_same(const PolygonalDoFHandler<dim> &dofs,
           const VEMForm<dim>             &form,
           const VEMForm<dim>             &other,
           const std::string              &what)
{
  std::array<TrilinosVector, 2>       found    = action_of(dofs, form);
  const std::array<TrilinosVector, 2> expected = action_of(dofs, other);
  check(expected[0].l2_norm() + expected[1].l2_norm() > 0, what + " is not empty");
  for (unsigned int k = 0; k < 2; ++k)
    check_below((found[k] -= expected[k]).l2_norm(), 1e-11 * expected[k].l2_norm() + 1e-300, what);
  print(dim, "D, ", dofs.get_fe().get_name(), ": ", what, " agree");
}

/// The coefficients are linear, so that both quadratures are exact.
template <int dim>
void
test_against_loop(const PolygonalTriangulation<dim> &mesh, const unsigned int degree)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  const VEMSystem<dim>     fe = stokes_pair<dim>(degree);
  dofs.distribute_dofs(fe);
  const FEValuesExtractors::Vector u(0);
  const FEValuesExtractors::Scalar p(dim), last(dim - 1);
  const auto                       mu     = [](const Point<dim> &x) { return 2 + x[0]; };
  const auto                       lambda = [](const Point<dim> &x) { return 3 - x[1]; };
  const auto                       wind   = [](const Point<dim> &x) { return Tensor<1, dim>(x); };

  VEMForm<dim> form;
  form.extra_quadrature_degree = 2;
  form.add_elasticity(lambda, mu, u);
  form.add_pressure(u, p, mu);
  form.add_diffusion(lambda, last, GradientProjection::l2);
  form.add_advection(wind, u, Upwinding::none);
  form.add_mass(mu, u);
  form.add_load(wind, u);
  form.add_load(lambda, p);
  form.add_boundary_load(0, wind, u);
  form.add_boundary_reaction(0, mu, last);

  const UpdateFlags  flags = update_values | update_gradients;
  VEMValues<dim>     values(fe, flags, {2});
  VEMFaceValues<dim> face(fe, flags, {2});
  VEMForm<dim>       loop;
  loop.add_cell_term(
    [=](const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
      values.reinit(cell);
      const Point<dim> center = cell->center();
      matrix                  = values.stabilization(2 * mu(center) * identity_tensor<dim>());
      matrix.add(1,
                 values.stabilization(lambda(center), fe.component_mask(last)),
                 1,
                 values.mass_stabilization(mu(center)));
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          {
            const Point<dim> &x      = values.quadrature_point(q);
            const auto        v      = values[u].value(i, q);
            const auto        strain = values[u].symmetric_gradient(i, q);
            const auto        slope  = values[last].gradient(i, q);
            const double      test   = values[p].value(i, q);
            rhs[i] += (wind(x) * v + lambda(x) * test) * values.JxW(q);
            for (const unsigned int j : values.dof_indices())
              {
                const Tensor<2, dim> gradient = values[u].gradient(j, q);
                const double         trial    = values[p].value(j, q);
                matrix(i, j) += (2 * mu(x) * scalar_product(strain, gradient) +
                                 (lambda(x) * trace(gradient) - trial) * trace(strain) -
                                 (trace(gradient) + mu(x) * trial) * test +
                                 lambda(x) * slope * gradient[dim - 1] +
                                 (gradient * wind(x) + mu(x) * values[u].value(j, q)) * v) *
                                values.JxW(q);
              }
          }
      for (const unsigned int f : cell->face_indices())
        if (cell->at_boundary(f))
          {
            face.reinit(cell, f);
            for (const unsigned int q : face.quadrature_point_indices())
              for (const unsigned int i : face.dof_indices())
                {
                  const Point<dim> &x = face.quadrature_point(q);
                  rhs[i] += wind(x) * face[u].value(i, q) * face.JxW(q);
                  for (const unsigned int j : face.dof_indices())
                    matrix(i, j) +=
                      mu(x) * face[last].value(i, q) * face[last].value(j, q) * face.JxW(q);
                }
          }
    });
  check_same(dofs, form, loop, "all terms and a loop");
}

template <int dim>
void
test_coefficients(PolygonalTriangulation<dim> &mesh, const unsigned int degree)
{
  Vector<double> by_cell(mesh.n_active_cells());
  for (const auto &cell : mesh.active_cell_iterators())
    {
      cell->set_material_id(cell->center()[0] > 0.5 ? 1 : 0);
      by_cell[cell->active_cell_index()] = 2 + 3 * cell->material_id();
    }
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(degree));
  const Tensor<1, dim> wind    = 300 * Point<dim>::unit_vector(0);
  const auto           form_of = [&](const std::vector<VEMCoefficient<dim>> &parts) {
    VEMForm<dim> form;
    form.add_advection(wind);
    for (const VEMCoefficient<dim> &part : parts)
      {
        form.add_load(part);
        form.add_boundary_load(0, part);
        form.add_boundary_reaction(0, part);
        form.add_reaction(part);
        form.add_diffusion(part);
      }
    return form;
  };
  const Functions::ConstantFunction<dim> two(2), five(5);
  const MaterialFunction<dim>            by_material({{0, &two}, {1, &five}});
  const VEMForm<dim>                     expected = form_of({by_material});
  check_same(dofs, form_of({by_cell}), expected, "cell values and materials");
  const auto on_cell = [](const auto &cell, const Point<dim> &) {
    return 1 + 3 * cell->material_id();
  };
  check_same(dofs, form_of({1., on_cell}), expected, "a sum with a lambda and materials");
}

/// Each component with its own tensor, in either order, and a tensor as a sum.
template <int dim>
void
test_tensors(const PolygonalTriangulation<dim> &mesh)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(2, 2));
  const FEValuesExtractors::Scalar first(0), second(1);
  const Tensor<1, dim>             along  = oblique_rotation<dim>()[0];
  const Tensor<2, dim>             strong = 1e3 * outer_product(along, along),
                       unit               = unit_symmetric_tensor<dim>();
  VEMForm<dim> form, loop;
  form.add_diffusion(strong, first);
  form.add_diffusion(1., {}, GradientProjection::l2);
  loop.add_cell_term([=, values = VEMValues<dim>(dofs.get_fe(), update_gradients)](
                       const auto &cell, FullMatrix<double> &matrix, Vector<double> &) mutable {
    values.reinit(cell);
    matrix = values.stabilization(strong + unit, values.get_fe().component_mask(first));
    matrix.add(1, values.stabilization(1, values.get_fe().component_mask(second)));
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          matrix(i, j) +=
            (values[first].gradient(i, q) * (strong + unit) * values[first].gradient(j, q) +
             values[second].gradient(i, q) * values[second].gradient(j, q)) *
            values.JxW(q);
  });
  check_same(dofs, form, loop, "a tensor on one component and a loop");
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12);
  test_against_loop(mesh, 3);
  test_coefficients(mesh, 3);
  test_tensors(mesh);

  Solid solid(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(solid, 1);
  test_against_loop(solid, 2);
  test_tensors(solid);
  PolygonalGridGenerator::voronoi(solid, 8);
  test_coefficients(solid, 2);

  PolygonalMeshData<2> bricks = layered_section(Pattern::bricks, 4, 3);
  for (Point<2> &vertex : bricks.vertices)
    vertex[1] /= 100;
  mesh.create_triangulation(bricks);
  test_coefficients(mesh, 1);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
