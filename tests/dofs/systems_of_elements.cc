// Each field of a VEMSystem behaves as it does in a handler of its own: its DoFs, values and tools,
// with random degrees and after a renumbering. A system survives refinement, a checkpoint and an
// archive.

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>

#include "flow_problems.h"

/// A velocity, a pressure and a temperature.
template <int dim>
VEMSystem<dim>
three_fields(const unsigned int p)
{
  return {stokes_pair<dim>(p), 1, FE_VEM<dim>(p == 2 ? 3 : 1), 1};
}

template <int dim>
void
distribute(PolygonalDoFHandler<dim> &dofs, const std::function<FE_VEM<dim>(unsigned int)> &element)
{
  VEMCollection<dim> elements(element(2));
  elements.push_back(element(3));
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(static_cast<unsigned int>(1e3 * cell->center().norm()) % 2);
  dofs.distribute_dofs(elements);
}

/// With all entries, since a renumbering by component breaks up a rank's range.
template <int dim>
Vector<double>
whole_interpolant(const PolygonalDoFHandler<dim> &dofs, const Function<dim> &function)
{
  TrilinosVector vector(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMVectorTools::interpolate(dofs, function, vector);
  return Vector<double>(vector);
}

template <int dim>
void
compare_component(const PolygonalDoFHandler<dim> &dofs,
                  const Function<dim>            &function,
                  const unsigned int              c)
{
  PolygonalDoFHandler<dim> alone(dofs.get_triangulation());
  distribute<dim>(alone, [c](const unsigned int p) -> FE_VEM<dim> {
    return c < dim ? FE_VEM<dim>(p) : three_fields<dim>(p).get_field(c - dim + 1);
  });
  const ComponentFunction<dim> part(
    1, [&](const Point<dim> &x, unsigned int) { return function.value(x, c); });
  const Vector<double> all = whole_interpolant(dofs, function),
                       own = whole_interpolant(alone, part);
  const FEValuesExtractors::Scalar scalar(c);
  const ComponentMask              mask = dofs.get_fe().component_mask(scalar);
  const auto same = [&](const double a, const double b, const std::string &what) {
    check_close(a, b, 1e-10, concat(what, " of component ", c));
  };
  same(PolygonalDoFTools::count_dofs_per_fe_component(dofs)[c], alone.n_dofs(), "the DoFs");
  same(PolygonalDoFTools::extract_dofs(dofs, mask).n_elements(),
       alone.n_locally_owned_dofs(),
       "the owned DoFs");
  same(PolygonalDoFTools::extract_boundary_dofs(dofs, mask).n_elements(),
       PolygonalDoFTools::extract_boundary_dofs(alone).n_elements(),
       "the boundary DoFs");
  same(VEMVectorTools::compute_error(dofs, all, function, VectorTools::L2_norm, mask),
       l2_error(alone, own, part),
       "the error");
  same(VEMVectorTools::compute_mean_value(dofs, all, c),
       VEMVectorTools::compute_mean_value(alone, own),
       "the mean");
  const Point<dim> x = Point<dim>::unit_vector(0) / 3 + Point<dim>::unit_vector(1) / 7;
  same(VEMVectorTools::point_value(dofs, all, x, c),
       VEMVectorTools::point_value(alone, own, x),
       "a value");
  same(VEMVectorTools::point_gradient(dofs, all, x, c)[1],
       VEMVectorTools::point_gradient(alone, own, x)[1],
       "a gradient");
  Vector<double> indicators, own_indicators;
  VEMKellyErrorEstimator<dim>::estimate(dofs, {}, all, indicators, mask);
  VEMKellyErrorEstimator<dim>::estimate(alone, {}, own, own_indicators);
  same(indicators.l2_norm(), own_indicators.l2_norm(), "the indicators");

  // The rules differ, but each is exact for the squares.
  const UpdateFlags  flags = update_values | update_gradients | update_hessians;
  VEMValues<dim>     values(dofs.get_fe(), flags), own_values(alone.get_fe(), flags);
  VEMFaceValues<dim> faces(dofs.get_fe(), flags), own_faces(alone.get_fe(), flags);
  const auto         energy = [](const VEMValuesBase<dim> &at,
                         const unsigned int        component,
                         const Vector<double>     &u) {
    std::vector<double>         numbers;
    std::vector<Tensor<1, dim>> gradients;
    std::vector<Tensor<2, dim>> hessians;
    const auto                  view = at[FEValuesExtractors::Scalar(component)];
    view.get_function_values(u, numbers);
    view.get_function_gradients(u, gradients);
    view.get_function_hessians(u, hessians);
    double sum = 0;
    for (const unsigned int q : at.quadrature_point_indices())
      sum +=
        (numbers[q] * numbers[q] + gradients[q].norm_square() + 1e-2 * hessians[q].norm_square()) *
        at.JxW(q);
    return sum;
  };
  for (unsigned int k = 0;
       k < std::min(dofs.get_triangulation().n_locally_owned_active_cells(), 2U);
       ++k)
    {
      values.reinit(dofs.cell(k));
      own_values.reinit(alone.cell(k));
      faces.reinit(dofs.cell(k), 1);
      own_faces.reinit(alone.cell(k), 1);
      same(energy(values, c, all), energy(own_values, 0, own), "the cell's values");
      same(energy(faces, c, all), energy(own_faces, 0, own), "the face's values");
      same(values.apply_stabilization(1., all, mask).l1_norm(),
           own_values.apply_stabilization(1., own).l1_norm(),
           "the stabilisation");
    }
}

template <int dim>
void
check_changes()
{
  const ComponentFunction<dim> linear(
    dim + 2, [](const Point<dim> &x, const unsigned int c) { return c + x[c % dim] - 2 * x[0]; });
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD), loaded(MPI_COMM_WORLD),
    archived(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 9);
  PolygonalDoFHandler<dim> dofs(mesh), loaded_dofs(loaded), archived_dofs(archived);
  distribute<dim>(dofs, three_fields<dim>);
  VEMCollection<dim> elements(dofs.get_fe(0));
  elements.push_back(dofs.get_fe(1));
  Solution                       u = interpolant(dofs, linear);
  const VEMSolutionTransfer<dim> transfer(dofs, u);
  if (dim == 2)
    mesh.refine_global();
  distribute<dim>(dofs, three_fields<dim>);
  u.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  transfer.interpolate(u);
  check_below(l2_error(dofs, u, linear), 1e-11, "the transfer");

  dofs.prepare_for_serialization_of_active_fe_indices();
  VEMSolutionTransfer<dim>(dofs).prepare_for_serialization(u);
  mesh.save("system.checkpoint");
  loaded.load("system.checkpoint");
  loaded_dofs.deserialize_active_fe_indices();
  loaded_dofs.distribute_dofs(elements);
  Solution v(loaded_dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMSolutionTransfer<dim>(loaded_dofs).deserialize(v);
  check_below(l2_error(loaded_dofs, v, linear), 1e-11, "the checkpoint");

  std::stringstream stream;
  {
    boost::archive::text_oarchive out(stream);
    out << mesh << dofs;
  }
  boost::archive::text_iarchive in(stream);
  in >> archived >> archived_dofs;
  check(archived_dofs.get_fe(1) == dofs.get_fe(1), "the archive's elements");
  check_below(l2_error(archived_dofs, u, linear), 1e-11, "the archive");

  AffineConstraints<double> none;
  none.close();
  VEMVectorTools::project(dofs, none, linear, u = 0.);
  check_below(l2_error(dofs, u, linear), 1e-9, "the projection");
  VEMVectorTools::add_constant(dofs, u, 1., dim);
  check_close(l2_error(dofs, u, linear), 1, 1e-9, "a constant in one component");

  VEMDataOut<dim> data_out;
  data_out.attach_dof_handler(dofs);
  data_out.add_data_vector(u, "u");
  data_out.build_patches();
  std::ostringstream file;
  data_out.write_vtu(file);
  check(file.str().find(concat("u_", dim + 1)) != std::string::npos,
        "the last component is written");
}

template <int dim>
void
run()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, dim == 2 ? 20 : 6);
  PolygonalDoFHandler<dim> dofs(mesh);
  distribute<dim>(dofs, three_fields<dim>);
  const ComponentFunction<dim> function(dim + 2, [](const Point<dim> &x, const unsigned int c) {
    return std::pow(0.3 * c + x[c % dim] - x[(c + 1) % dim] / 2, 3) + x[0] * x[1] * x[1] * x[1];
  });
  for (unsigned int c = 0; c < dim + 2; ++c)
    {
      if (c == 1)
        PolygonalDoFRenumbering::component_wise(dofs);
      compare_component(dofs, function, c);
    }
  const auto counts = PolygonalDoFTools::count_dofs_per_fe_component(dofs);
  for (const auto dof : PolygonalDoFTools::extract_dofs(
         dofs, dofs.get_fe().component_mask(FEValuesExtractors::Scalar(dim))))
    check(dof >= dim * counts[0] && dof < dim * counts[0] + counts[dim], "the pressure's block");
  print(dofs.get_fe(1).get_name(),
        ": ",
        counts[0],
        ", ",
        counts[dim],
        " and ",
        counts[dim + 1],
        " DoFs");
  check_changes<dim>();
}

void
test()
{
  run<2>();
  run<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
