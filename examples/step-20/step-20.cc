// Step 20: hp-adaptivity in 3D, for the lowest eigenvalue of the Fichera corner.
//
// Sample runs:
//   build/step-20
//   mpirun -np 2 build/step-20

#include <deal.II/lac/la_parallel_vector.h>

#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/modes.h>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

// From hp finite elements.
constexpr double lowest_eigenvalue = 10.5320;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  const bool is_first_rank = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;

  // (-1, 1)³ without the octant x, y, z > 0.
  PolygonalTriangulation<3> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::fichera(mesh, 7);
  VEMCollection<3> elements;
  for (unsigned int degree = 2; degree <= 7; ++degree)
    elements.push_back(FE_VEM<3>(degree));
  PolygonalDoFHandler<3> dof_handler(mesh);

  VEMForm<3> laplace;
  laplace.add_diffusion(1.);
  laplace.add_dirichlet(0, 0.);
  VEMForm<3> with_mass = laplace;
  with_mass.add_mass(1.);

  std::vector<double>                                     eigenvalues;
  std::vector<LinearAlgebra::distributed::Vector<double>> modes(1);
  Vector<double>                                          indicators, decay;
  while (true)
    {
      dof_handler.distribute_dofs(elements);
      modes[0].reinit(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
      compute_modes(dof_handler, with_mass, eigenvalues, modes);
      if (is_first_rank)
        std::printf("%5u cells, %6u DoFs, eigenvalue %.5f\n",
                    static_cast<unsigned int>(mesh.n_global_active_cells()),
                    static_cast<unsigned int>(dof_handler.n_dofs()),
                    eigenvalues[0]);
      if (dof_handler.n_dofs() > 100000)
        break;

      // The mode solves -Δu - λu = 0, and the residual of that equation tells where it is poor.
      VEMForm<3> shifted = laplace;
      shifted.add_reaction(-eigenvalues[0]);
      VEMErrorEstimator::estimate(dof_handler, shifted, modes[0], indicators);
      PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.7);
      VEMErrorEstimator::coefficient_decay(dof_handler, modes[0], decay);
      VEMErrorEstimator::choose_p_over_h(dof_handler, decay);
      mesh.execute_coarsening_and_refinement();
    }

  VEMDataOut<3> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(modes[0], "mode");
  Vector<double> degrees(mesh.n_active_cells());
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
      degrees[cell->active_cell_index()] = cell->get_fe().degree;
  data_out.add_cell_data(degrees, "degree_of_cell");
  data_out.write("fichera.vtu");
  if (is_first_rank)
    std::printf("The lowest eigenvalue is %.3f.\n", eigenvalues[0]);
  AssertThrow(std::abs(eigenvalues[0] - lowest_eigenvalue) < 1e-3,
              ExcMessage("The eigenvalue is not the known one."));
}
