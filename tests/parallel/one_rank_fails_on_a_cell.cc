// When one rank cannot compute a space, all ranks throw. If not, this test hangs.

#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>

#include "parallel/last_rank.h"
#include "tests.h"

/// One corner cell is so thin that its space cannot be computed.
void
a_cell_without_a_space()
{
  Setup                s;
  PolygonalMeshData<2> data = s.mesh.gather_mesh_data();
  const auto           n    = static_cast<unsigned int>(data.vertices.size());
  data.vertices.insert(data.vertices.end(), {{2, 2}, {3, 3}, {2.5, 2.5 + 1e-12}});
  data.add_cell({n, n + 1, n + 2});
  s.mesh.create_triangulation(data);
  s.dofs.distribute_dofs(FE_VEM<2>(6));
  s.u.reinit(s.dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(s.dofs);
  check_all("too thin",
            {[&] { VEMVectorTools::compute_mean_value(s.dofs, s.u); },
             [&] { VEMVectorTools::point_value(s.dofs, s.u, Point<2>(2, 2)); },
             [&] { VEMVectorTools::add_constant(s.dofs, s.u, 1); },
             [&] { VEMErrorEstimator::coefficient_decay(s.dofs, s.u, s.per_cell); },
             [&] { data_out.write("never.vtu"); }});
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, a_cell_without_a_space);
}
