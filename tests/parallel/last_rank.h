#ifndef dealvem_tests_parallel_last_rank_h
#define dealvem_tests_parallel_last_rank_h

#include "tests.h"

using DistributedVector = LinearAlgebra::distributed::Vector<double>;

inline bool
is_last_rank()
{
  return Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) + 1 ==
         Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
}

inline double
fail_on_last_rank(const Point<2> & = {})
{
  if (is_last_rank())
    throw std::runtime_error("the user's own error");
  return 1;
}

inline void
check_all(const std::string &phrase, const std::vector<std::function<void()>> &calls)
{
  for (const auto &call : calls)
    check_refused(call, phrase);
  print("all ranks throw in ", calls.size(), " calls: ", phrase);
}

struct Setup
{
  explicit Setup(const VEMOptions<2> &options = {})
  {
    PolygonalGridGenerator::squares(mesh, 64);
    colorize(mesh);
    dofs.distribute_dofs(FE_VEM<2>(2, 1, options));
    u.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    none.close();
  }

  Mesh                      mesh{MPI_COMM_WORLD};
  Handler                   dofs{mesh};
  DistributedVector         u;
  AffineConstraints<double> none;
  Vector<double>            per_cell;
};

#endif
