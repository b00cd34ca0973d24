// Step 19: a CAD part from Gmsh to its stresses. The part is a cross-bored cylinder under pressure.
//
// Sample runs:
//   gmsh -3 cross-bore.geo && build/step-19
//   build/step-19 other.msh    (another mesh with the same names)

#include <dealvem/grid/grid_in.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/results.h>
#include <dealvem/numerics/solve.h>

#include <cstdio>
#include <fstream>

using namespace dealii;
using namespace dealvem;

constexpr double inner = 0.05, outer = 0.1, hole = 0.005, pressure = 50e6, poisson_ratio = 0.3;

// Lamé's stresses in a closed cylinder without the hole: along it, and around it at the bore.
constexpr double axial_stress = pressure * inner * inner / (outer * outer - inner * inner),
                 hoop_stress  = axial_stress * (1 + outer * outer / (inner * inner));

// Returns the hoop stress at the bore, far from the hole.
double
analyse(const std::string &path, const CurvedEdges shape, const unsigned int degree)
{
  MeshRepairOptions options;
  options.curved_edges = shape;
  PolygonalTriangulation<3> mesh;
  PolygonalGridIn::read(mesh, path, options);
  PolygonalDoFHandler<3> dof_handler(mesh);
  dof_handler.distribute_dofs(solid_element<3>(mesh, degree, poisson_ratio));

  VEMForm<3> form;
  form.add_solid(210e9, poisson_ratio);
  form.add_slip(mesh.get_boundary_id("symmetry"));
  form.add_boundary_pressure(mesh.get_boundary_id("wet"), pressure);
  form.add_boundary_pressure(mesh.get_boundary_id("end"), -axial_stress);
  Vector<double>        displacement(dof_handler.n_dofs());
  const VEMSolverReport report = solve(dof_handler, form, displacement);
  AssertThrow(report.history.status == SolveStatus::converged, ExcMessage(report.failure));

  // The stresses around the cylinder: at the bore, and just inside the hole's inner rim.
  const VEMResults<3> results(dof_handler, form, displacement);
  const Tensor<1, 3>  outward({0.6, 0.8, 0}), around({-0.8, 0.6, 0});
  const auto          states =
    results.evaluate({Point<3>(0, 0, 0.25) + inner * outward, Point<3>(inner + hole / 5, 0, hole)});
  const double at_bore = around * states[0].value().stress * around,
               at_hole = states[1].value().stress[1][1];
  std::printf("%s, degree %u: %.1f MPa at the bore, and %.2f times Lamé's value at the hole\n",
              shape == CurvedEdges::keep ? "curved" : "chords",
              degree,
              at_bore / 1e6,
              at_hole / hoop_stress);

  VEMDataOut<3> data_out;
  data_out.attach_dof_handler(dof_handler);
  results.add_solution_to(data_out, "displacement");
  results.add_derived_fields_to(data_out);
  data_out.build_patches();
  std::ofstream file(shape == CurvedEdges::keep ? "curved.vtu" : "chords.vtu");
  data_out.write_vtu(file);
  return at_bore;
}

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  const std::string                      path = argc > 1 ? argv[1] : "cross-bore.msh";
  std::printf("Lamé: %.1f MPa at the bore\n", hoop_stress / 1e6);
  const double curved = analyse(path, CurvedEdges::keep, 3),
               chords = analyse(path, CurvedEdges::straighten, 3);
  AssertThrow(std::abs(curved / hoop_stress - 1) < 5e-3, ExcMessage("The stress is not Lamé's."));
  if (std::abs(chords - hoop_stress) > 10 * std::abs(curved - hoop_stress))
    std::printf("The chords miss it by over ten times as much.\n");
}
