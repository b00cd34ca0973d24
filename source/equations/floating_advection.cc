#include "equations/diffusion_assembly.h"
#include "equations/floating_advection.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  double
  residual_of_first_dof(const PolygonalDoFHandler<dim> &dof_handler,
                        const DiffusionEquation<dim>   &equation,
                        const DistributedVector        &solution)
  {
    AffineConstraints<double> periodic;
    start_constraints(dof_handler, equation, periodic);
    periodic.close();
    const DistributedVector          ghosted = ghosted_copy(dof_handler, solution);
    FullKernel<DiffusionKernel<dim>> kernel  = {DiffusionKernel<dim>(equation)};
    FullMatrix<double>               matrix;
    Vector<double>                   load;
    std::vector<DoFIndex>            indices;
    double                           sum = 0;
    collectively(dof_handler.get_communicator(), [&] {
      for (unsigned int c = 0; c < dof_handler.get_triangulation().n_locally_owned_active_cells();
           ++c)
        {
          dof_handler.cell(c)->get_dof_indices(indices);
          for (unsigned int i = 0; i < indices.size(); ++i)
            for_each_master(periodic, indices[i], [&](const DoFIndex master, double) {
              if (master != 0)
                return;
              kernel(dof_handler.cell(c), matrix, load);
              sum -= load[i];
              for (unsigned int j = 0; j < indices.size(); ++j)
                sum += matrix(i, j) * ghosted(indices[j]);
            });
        }
    });
    return Utilities::MPI::sum(sum, dof_handler.get_communicator());
  }

  template double
  residual_of_first_dof(const PolygonalDoFHandler<2> &,
                        const DiffusionEquation<2> &,
                        const DistributedVector &);
  template double
  residual_of_first_dof(const PolygonalDoFHandler<3> &,
                        const DiffusionEquation<3> &,
                        const DistributedVector &);
} // namespace dealvem::internal
