// Coefficients by material, and conditions on inner faces.

#include <dealvem/base/material_function.h>

#include "tests.h"

void
a_line_source_between_two_materials()
{
  PolygonalMeshData<2> data;
  data.vertices = {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}};
  data.add_cell({0, 1, 4, 3}, 3);
  data.add_cell({1, 2, 5, 4}, 4);
  data.boundary_edges = {{0, 3, 1}, {2, 5, 1}, {1, 4, 8}};
  data.names          = {{{"well", 9}}, {{"rock", 4}}};
  Mesh mesh(MPI_COMM_WORLD);
  mesh.create_triangulation(data);
  check(mesh.get_interface_ids().empty(), "a boundary edge that is none is passed over");
  data.boundary_edges.pop_back();
  data.interface_edges = {{4, 1, 9}};
  mesh.create_triangulation(data);
  mesh.refine_global(2);
  check(mesh.get_interface_ids() == std::vector<types::boundary_id>{9},
        "refinement keeps the interface");
  show_refusal([&] { mesh.get_material_id("sand"); }, "'rock'");

  // u = min(x, 2 - x) with k = 1 and 10 needs a source of 11.
  const Functions::ConstantFunction<2> zero(0), one(1), ten(10), source(11);
  const ScalarFunction                 left([](const Point<2> &x) { return x[0]; }),
    right([](const Point<2> &x) { return 2 - x[0]; });
  const MaterialFunction<2> k({{mesh.get_material_id("rock"), &ten}}, &one);
  const MaterialFunction<2> exact({{3, &left}, {4, &right}});
  Handler                   dofs(mesh);
  distribute_random_degrees(dofs, 1, 3);
  TrilinosVector u(dofs.locally_owned_dofs(), MPI_COMM_WORLD), interpolant = u;
  VEMVectorTools::interpolate(dofs, exact, interpolant);
  for (const bool as_source : {true, false})
    {
      DiffusionEquation<2> equation;
      equation.diffusion    = &k;
      equation.dirichlet[1] = &zero;
      (as_source ? equation.neumann : equation.dirichlet)[mesh.get_boundary_id("well")] =
        as_source ? &source : &one;
      solve_diffusion(dofs, equation, u);
      print(as_source ? "a source" : "a value",
            " on the line: u = ",
            decimals(VEMVectorTools::point_value(dofs, u, Point<2>(1.25, 0.3)), 5),
            " at x = 1.25");
      check_below(
        VEMVectorTools::compute_error(dofs, u, exact, VectorTools::L2_norm), 1e-9, "the error");
      check_below((u -= interpolant).linfty_norm(), 1e-9, "the difference from the interpolant");
    }
  show_refusal([&] { static_cast<const Function<2> &>(k).value({}); }, "on_material()");
  show_refusal(
    [&] {
      VEMVectorTools::interpolate(dofs, MaterialFunction<2>({{3, &one}}), u);
    },
    "material id 4");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, a_line_source_between_two_materials);
}
