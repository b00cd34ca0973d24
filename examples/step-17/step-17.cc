// Step 17: the natural frequencies and modes of a steel plate, as a body in space.
//
// Sample runs:
//   build/step-17
//   build/step-17 2    (another degree)

#include <deal.II/lac/arpack_solver.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/linear_operator.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparse_matrix.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_tools.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

// In SI units. The plate is one metre square.
constexpr double thickness = 0.01, youngs_modulus = 210e9, poisson_ratio = 0.3, density = 7850;

class Step17
{
public:
  explicit Step17(const unsigned int degree)
    : fe(degree, 3)
  {}

  void
  run();

private:
  void
  make_mesh();
  void
  setup_system();
  void
  assemble_system();
  void
  solve();
  void
  output_results() const;

  PolygonalTriangulation<3> mesh;
  FE_VEM<3>                 fe;
  PolygonalDoFHandler<3>    dof_handler{mesh};
  AffineConstraints<double> constraints;
  SparsityPattern           pattern;
  SparseMatrix<double>      stiffness, mass;

  // The frequency in Hz, and the displacement.
  std::multimap<double, Vector<double>> modes;
};

// One layer of prisms over Voronoi cells. The sides at x = 0 and 1 get the id 1, and those at y = 0
// and 1 the id 2.
void
Step17::make_mesh()
{
  PolygonalTriangulation<2> plan;
  PolygonalGridGenerator::voronoi(plan, 25);
  const PolygonalMeshData<2> polygons = plan.gather_mesh_data();
  const unsigned int         n        = polygons.vertices.size();

  PolygonalMeshData<3> prisms;
  for (const double z : {0., thickness})
    for (const Point<2> &point : polygons.vertices)
      prisms.vertices.emplace_back(point[0], point[1], z);
  for (unsigned int cell = 0; cell < plan.n_active_cells(); ++cell)
    {
      const unsigned int first = polygons.cell_offsets[cell], end = polygons.cell_offsets[cell + 1];
      std::vector<std::vector<unsigned int>> faces(2);
      for (unsigned int k = first; k < end; ++k)
        {
          const unsigned int a = polygons.cell_vertices[k],
                             b = polygons.cell_vertices[k + 1 < end ? k + 1 : first];
          faces[0].push_back(a);
          faces[1].push_back(a + n);
          faces.push_back({a, b, b + n, a + n});
        }
      prisms.add_cell(faces);
    }
  mesh.create_triangulation(prisms);
  PolygonalGridTools::set_boundary_ids(
    mesh, ScalarFunctionFromFunctionObject<3>([](const Point<3> &x) {
      const auto is_at_end = [](const double s) { return std::abs(s - 0.5) > 0.5 - 1e-9; };
      return is_at_end(x[0]) ? 1 : is_at_end(x[1]) ? 2 : 0;
    }));
}

// A simple support holds all components but the one normal to the side, so the edge can turn.
void
Step17::setup_system()
{
  dof_handler.distribute_dofs(fe);
  for (const unsigned int normal : {0, 1})
    {
      ComponentMask held(3, true);
      held.set(normal, false);
      VEMVectorTools::interpolate_boundary_values(
        dof_handler, 1 + normal, Functions::ZeroFunction<3>(3), constraints, held);
    }
  constraints.close();

  DynamicSparsityPattern couplings(dof_handler.n_dofs());
  PolygonalDoFTools::make_sparsity_pattern(dof_handler, couplings, constraints, false);
  pattern.copy_from(couplings);
  stiffness.reinit(pattern);
  mass.reinit(pattern);
}

void
Step17::assemble_system()
{
  const double mu     = youngs_modulus / (2 + 2 * poisson_ratio),
               lambda = 2 * mu * poisson_ratio / (1 - 2 * poisson_ratio);
  const SymmetricTensor<4, 3> elasticity =
    lambda * outer_product(unit_symmetric_tensor<3>(), unit_symmetric_tensor<3>()) +
    2 * mu * identity_tensor<3>();

  const FEValuesExtractors::Vector     displacement(0);
  VEMValues<3>                         values(fe, update_gradients | update_JxW_values);
  std::vector<types::global_dof_index> indices;
  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      values.reinit(cell);
      // With the whole tensor, the stabilisation knows that this is a solid, which may bend.
      FullMatrix<double> matrix = values.stabilization(elasticity);

      // A thin cell has many points, so the sum over them is one product of matrices.
      FullMatrix<double> strains(values.dofs_per_cell, 9 * values.n_quadrature_points),
        stresses = strains;
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int q : values.quadrature_point_indices())
          {
            const SymmetricTensor<2, 3> strain = values[displacement].symmetric_gradient(i, q),
                                        stress = elasticity * strain;
            for (unsigned int k = 0; k < 9; ++k)
              {
                strains(i, 9 * q + k)  = strain[k / 3][k % 3];
                stresses(i, 9 * q + k) = stress[k / 3][k % 3] * values.JxW(q);
              }
          }
      strains.mTmult(matrix, stresses, true);
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(matrix, indices, stiffness);
    }
  const Functions::ConstantFunction<3> rho(density);
  VEMMatrixTools::create_mass_matrix(dof_handler, mass, &rho, constraints);
}

// ARPACK finds the largest eigenvalues of K⁻¹M. Each product with K⁻¹ is a solve by CG, and one
// preconditioner serves them all.
void
Step17::solve()
{
  PMGOptions options;
  options.near_null_space = NearNullSpace::rigid_body_modes;
  PreconditionPMG<3> preconditioner;
  preconditioner.initialize(dof_handler, constraints, stiffness, options);
  ReductionControl         inner_control(200, 0, 1e-10);
  SolverCG<Vector<double>> cg(inner_control);
  const auto inverse = inverse_operator(linear_operator(stiffness), cg, preconditioner);

  constexpr unsigned int            n_modes = 6;
  std::vector<std::complex<double>> eigenvalues(n_modes);
  std::vector<Vector<double>>       eigenvectors(n_modes, Vector<double>(dof_handler.n_dofs()));
  SolverControl                     control(100, 1e-8);
  ArpackSolver(control, ArpackSolver::AdditionalData(20, ArpackSolver::largest_magnitude, true))
    .solve(stiffness, mass, inverse, eigenvalues, eigenvectors, n_modes);
  for (unsigned int k = 0; k < n_modes; ++k)
    {
      constraints.distribute(eigenvectors[k]);
      modes.emplace(std::sqrt(eigenvalues[k].real()) / (2 * numbers::PI), eigenvectors[k]);
    }
}

// Kirchhoff's thin plate has the modes sin(mπx) sin(nπy).
void
Step17::output_results() const
{
  const double unit =
    numbers::PI / 2 * thickness *
    std::sqrt(youngs_modulus / (12 * density * (1 - poisson_ratio * poisson_ratio)));
  VEMDataOut<3> data_out;
  data_out.attach_dof_handler(dof_handler);
  std::printf(
    "%u cells, %u DoFs\n", mesh.n_active_cells(), static_cast<unsigned int>(dof_handler.n_dofs()));
  std::printf(" m  n  computed  Kirchhoff\n");
  auto mode = modes.begin();
  for (const auto &[m, n] : {std::pair(1, 1), {1, 2}, {2, 1}, {2, 2}, {1, 3}, {3, 1}})
    {
      const auto &[frequency, shape] = *mode++;
      const double expected          = unit * (m * m + n * n);
      std::printf("%2d %2d  %5.1f Hz   %5.1f Hz\n", m, n, frequency, expected);
      AssertThrow(fe.degree < 3 || std::abs(frequency / expected - 1) < 0.02,
                  ExcMessage("A frequency is off."));
      data_out.add_data_vector(
        shape,
        std::vector(3, "mode_" + std::to_string(std::distance(modes.begin(), mode))),
        std::vector(3, DataComponentInterpretation::component_is_part_of_vector));
    }
  data_out.write("modes.vtu");
}

void
Step17::run()
{
  make_mesh();
  setup_system();
  assemble_system();
  solve();
  output_results();
}

int
main(int argc, char **argv)
{
  const unsigned int                     degree = argc > 1 ? std::stoi(argv[1]) : 3;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  Step17(degree).run();
}
