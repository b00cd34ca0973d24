// Arrays follow their cells through repair, distribution, changes and files, and serve as
// coefficients. Floating parts can be removed.

#include <dealvem/grid/mesh_array_function.h>
#include <dealvem/numerics/floating_parts.h>
#include <dealvem/numerics/solve.h>

#include "grid/mapped_blocks.h"

template <int dim>
double
linear(const Point<dim> &x)
{
  return 1 + 2 * x[0] - x[1] / 2 + x[dim - 1] / 4;
}

/// Two blocks whose faces do not match, with a conductivity and a linear point array.
template <int dim>
PolygonalMeshData<dim>
two_blocks(const double gap = 0)
{
  PolygonalMeshData<dim> data;
  for (const unsigned int k : {0, 1})
    add_block<dim>(
      data,
      {{2, 2 + k, 2}},
      [=](Point<dim> x) {
        x[0] = (x[0] + k + 0.2 * x[0] * (1 - x[0]) * x[1] * x[dim - 1]) / 2 + k * gap;
        return x;
      },
      k);
  data.cell_arrays = {{"k"}, {"pair", 2}};
  for (const unsigned int material : data.material_ids)
    {
      data.cell_arrays[0].values.push_back(material == 0 ? 1e-13 : 3e-13);
      data.cell_arrays[1].values.insert(data.cell_arrays[1].values.end(), {-1., 1. * material});
    }
  data.point_arrays = {{"head"}};
  for (const Point<dim> &vertex : data.vertices)
    data.point_arrays[0].values.push_back(linear(vertex));
  return data;
}

template <int dim>
void
check_arrays(const PolygonalTriangulation<dim> &mesh,
             const std::string                 &when,
             const double                       sign = 1)
{
  const Vector<double> k      = PolygonalGridTools::get_cell_array(mesh, "k"),
                       second = PolygonalGridTools::get_cell_array(mesh, "pair", 1),
                       head   = PolygonalGridTools::get_point_array(mesh, "head");
  const MeshArrayFunction<dim> function(mesh, "head");
  const auto                   original = [sign](Point<dim> x) {
    x[0] *= sign;
    x[1] *= sign;
    return linear(x);
  };
  for (const auto &cell : mesh.active_cell_iterators())
    {
      check(k[cell->active_cell_index()] == (cell->material_id() == 0 ? 1e-13 : 3e-13) &&
              second[cell->active_cell_index()] == cell->material_id(),
            "the cell values " + when);
      for (const unsigned int v : cell->vertex_indices())
        {
          check_close(
            head[cell->vertex_index(v)], original(cell->vertex(v)), 1e-13, "a point value " + when);
          const Point<dim> x = 0.3 * cell->center() + 0.7 * cell->vertex(v);
          check_close(
            function.on_cell(*cell)->value(x), original(x), 1e-13, "the function " + when);
        }
    }
  print("dim ", dim, ": right ", when);
}

template <int dim>
void
check_changes()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD), other(MPI_COMM_WORLD);
  create_quietly(mesh, two_blocks<dim>());
  check_arrays(mesh, "after the repair");
  if constexpr (dim == 2)
    {
      mesh.refine_global(2);
      check_arrays(mesh, "after refinement");
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned() && cell->center()[1] < 0.6)
          cell->set_coarsen_flag();
      mesh.execute_coarsening_and_refinement();
      check_arrays(mesh, "after coarsening");
    }
  mesh.save("arrays");
  other.load("arrays");
  check_arrays(other, "after a checkpoint");
  PolygonalGridOut::write(mesh, "arrays.vtu");
  PolygonalGridIn::read(other, "arrays.vtu");
  check_arrays(other, "after a file");
  create_quietly(other, mesh.gather_mesh_data());
  check_arrays(other, "after gathering");
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (std::abs(face->center()[0] - 0.5) < 1e-9 && !face->at_boundary())
        face->set_interface_id(4);
  PolygonalGridTools::open_walls(mesh, {4});
  PolygonalGridTools::transform(
    [](Point<dim> x) {
      x[0] *= -1;
      x[1] *= -1;
      return x;
    },
    mesh);
  check_arrays(mesh, "after a wall and a turn", -1);
  if (dim == 2)
    show_refusal([&] { MeshArrayFunction<dim>(mesh, "K"); }, "'k', 'pair', 'head'");
}

template <int dim>
void
check_coefficients()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalDoFHandler<dim>    dofs(mesh);
  const auto                  error_for = [&](const VEMForm<dim>                              &form,
                             const std::function<double(const Point<dim> &)> &exact) {
    dofs.distribute_dofs(FE_VEM<dim>(2));
    Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    check(solve(dofs, form, solution).history.status == SolveStatus::converged, "the solve");
    return l2_error(dofs, solution, ScalarFunctionFromFunctionObject<dim>(exact));
  };
  const ScalarFunctionFromFunctionObject<dim> ends([](const Point<dim> &x) {
    return x[0] < 1e-9 ? 1 : std::abs(x[0] - 1) < 1e-9 ? 2 : 0;
  });
  create_quietly(mesh, two_blocks<dim>());
  const MeshArrayFunction<dim> k(mesh, "k"), head(mesh, "head");
  VEMForm<dim>                 given;
  given.add_diffusion(1.);
  given.add_reaction(head);
  given.add_load([](const Point<dim> &x) { return std::pow(linear(x), 2); });
  given.add_dirichlet(0, head);
  check_below(error_for(given, linear<dim>), 1e-9, "the error with a point array");

  PolygonalGridTools::set_boundary_ids(mesh, ends);
  VEMForm<dim> layers;
  layers.add_diffusion(k);
  layers.add_dirichlet(1, 1.);
  VEMForm<dim> one_end = layers;
  layers.add_dirichlet(2, 0.);
  check_below(
    error_for(layers,
              [](const Point<dim> &x) { return std::max(1 - 1.5 * x[0], 0.5 - 0.5 * x[0]); }),
    1e-8,
    "the error with a cell array");

  create_quietly(mesh, two_blocks<dim>(0.3));
  PolygonalGridTools::set_boundary_ids(mesh, ends);
  check_refused([&] { error_for(one_end, linear<dim>); }, "floats");
  const RemovedParts removed = remove_floating_parts(mesh, FE_VEM<dim>(1), one_end);
  check_close(PolygonalGridTools::statistics(mesh).volume, 0.5, 1e-13, "the volume that is held");
  check_below(error_for(one_end, [](const Point<dim> &) { return 1.; }),
              1e-8,
              "the error without the floating part");
  check_arrays(
    mesh, concat("without ", removed.n_parts, " floating part of ", removed.n_cells, " cells"));
}

/// Two layers in series, with the pressures 1 and 0 at their ends.
void
check_an_equation()
{
  PolygonalMeshData<3> data = two_blocks<3>();
  data.cell_arrays[0].name  = "PERMX";
  Solid mesh(MPI_COMM_WORLD);
  create_quietly(mesh, data);
  PolygonalGridTools::set_boundary_ids(mesh,
                                       ScalarFunctionFromFunctionObject<3>([](const Point<3> &x) {
                                         return x[0] < 1e-9 || x[0] > 1 - 1e-9 ? 1 : 0;
                                       }));
  const ScalarFunctionFromFunctionObject<3> pressure(
    [](const Point<3> &x) { return std::max(1 - 1.5 * x[0], 0.5 - 0.5 * x[0]); });
  DiffusionEquation<3> equation;
  equation.dirichlet[1] = &pressure;
  const MeshArrayFunction<3> permeability(mesh, "PERMX");
  equation.diffusion = &permeability;
  PolygonalDoFHandler<3> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(1));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  solve_diffusion(dofs, equation, solution);
  check_below(l2_error(dofs, solution, pressure), 1e-7, "the error of an equation with an array");
}

void
test()
{
  check_changes<2>();
  check_changes<3>();
  check_coefficients<2>();
  check_coefficients<3>();
  check_an_equation();
  Solid stored(MPI_COMM_WORLD);
  stored.load(TEST_DATA "/checkpoints/version-2-arrays.dealvem");
  check_arrays(stored, "in a stored checkpoint");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
