// Step 9: a disk with a circular inclusion, on curved edges and on their chords.
//
// Sample runs:
//   build/step-9
//   build/step-9 1000    (another conductivity of the inclusion)

#include <deal.II/grid/manifold_lib.h>

#include <dealvem/base/material_function.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/vector_tools.h>

#include <complex>
#include <cstdio>

using namespace dealii;
using namespace dealvem;

constexpr double             inner_radius = 0.5;
constexpr types::material_id matrix = 0, inclusion = 1;

// Re(a z³ + b / z³) with z = x + iy, which is harmonic.
class Harmonic : public Function<2>
{
public:
  Harmonic(const double a, const double b)
    : a(a)
    , b(b)
  {}

  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    const std::complex<double> z(x[0], x[1]), cube = z * z * z;
    return (a * cube + (b != 0 ? b / cube : 0)).real();
  }

private:
  double a, b;
};

// An octagon for the inclusion, and eight quadrilaterals around it.
void
make_mesh(PolygonalTriangulation<2> &mesh, const unsigned int n_refinements)
{
  PolygonalMeshData<2> data;
  for (const double radius : {inner_radius, 1.})
    for (unsigned int k = 0; k < 8; ++k)
      data.vertices.emplace_back(radius * std::cos(k * numbers::PI / 4),
                                 radius * std::sin(k * numbers::PI / 4));
  data.add_cell({0, 1, 2, 3, 4, 5, 6, 7}, inclusion);
  for (unsigned int k = 0; k < 8; ++k)
    data.add_cell({k, 8 + k, 8 + (k + 1) % 8, (k + 1) % 8}, matrix);
  mesh.create_triangulation(data);

  // Both circles have the same centre, so one manifold serves. It curves the boundary and the
  // interface; edges within one material gain nothing from a curve.
  mesh.set_manifold(0, SphericalManifold<2>());
  mesh.set_all_manifold_ids_on_boundary(0);
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->material_id() == inclusion)
      cell->set_all_manifold_ids(0);

  // The new vertices lie on the circles, and the new edges along them inherit the manifold.
  mesh.refine_global(n_refinements);
}

// Returns the L2 error.
double
solve(const PolygonalTriangulation<2> &mesh,
      const unsigned int               degree,
      const double                     conductivity,
      const std::string               &output = "")
{
  // u and k ∂u/∂r are continuous across the interface for these two factors.
  const double contrast = (1 - conductivity) / (1 + conductivity),
               b        = contrast * std::pow(inner_radius, 6);
  const Harmonic            inside(1 + contrast, 0), outside(1, b);
  const MaterialFunction<2> exact({{inclusion, &inside}, {matrix, &outside}});

  // The data belong to the circle, and depend on the angle alone, as measured data would. The exact
  // solution in their place would hide the error of the chords.
  const ScalarFunctionFromFunctionObject<2> on_circle(
    [&](const Point<2> &x) { return outside.value(x / x.norm()); });
  const Functions::ConstantFunction<2> k_inside(conductivity), k_outside(1);
  const MaterialFunction<2>            k({{inclusion, &k_inside}, {matrix, &k_outside}});

  // From here on nothing mentions a curve: there is no mapping to pass around.
  DiffusionEquation<2> equation;
  equation.diffusion    = &k;
  equation.dirichlet[0] = &on_circle;
  PolygonalDoFHandler<2> dof_handler(mesh);
  dof_handler.distribute_dofs(FE_VEM<2>(degree));
  Vector<double>         solution(dof_handler.n_dofs());
  DiffusionSolverOptions options;
  options.tolerance = 1e-12;
  solve_diffusion(dof_handler, equation, solution, options);

  if (!output.empty())
    {
      VEMDataOut<2> data_out;
      data_out.attach_dof_handler(dof_handler);
      data_out.add_data_vector(solution, "u");
      data_out.write(output);
    }
  return VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::L2_norm);
}

int
main(int argc, char **argv)
{
  const double                           conductivity = argc > 1 ? std::stod(argv[1]) : 10;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  PolygonalTriangulation<2> coarse, fine;
  make_mesh(coarse, 1);
  solve(coarse, 6, conductivity, "inclusion.vtu");
  make_mesh(coarse, 2);
  make_mesh(fine, 3);
  std::printf("%u and %u cells\n", coarse.n_active_cells(), fine.n_active_cells());

  for (const bool is_curved : {true, false})
    {
      // The same vertices, joined by chords.
      if (!is_curved)
        {
          coarse.reset_all_manifolds();
          fine.reset_all_manifolds();
        }
      for (const unsigned int degree : {1, 2, 4, 6})
        {
          const double error = solve(fine, degree, conductivity),
                       order = std::log2(solve(coarse, degree, conductivity) / error);
          std::printf("%-8s degree %u: L2 error %.1e, order %.1f\n",
                      is_curved ? "curved" : "straight",
                      degree,
                      error,
                      order);
          AssertThrow(std::abs(order - (is_curved ? degree + 1 : 2)) < 0.4,
                      ExcMessage("The order is not the expected one."));
        }
    }
}
