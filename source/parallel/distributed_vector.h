#ifndef dealvem_parallel_distributed_vector_h
#define dealvem_parallel_distributed_vector_h

#include <dealvem/base/internal/indices.h>
#include <dealvem/base/vector_view.h>

namespace dealvem::internal
{
  /// The vector of all solvers.
  using DistributedVector = dealii::LinearAlgebra::distributed::Vector<double>;
  using Partitioner       = dealii::Utilities::MPI::Partitioner;

} // namespace dealvem::internal

#endif
