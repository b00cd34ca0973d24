#ifndef dealvem_parallel_distributed_vector_h
#define dealvem_parallel_distributed_vector_h

#include <dealvem/base/vector_view.h>

namespace dealvem::internal
{
  /// The vector of all solvers.
  using DistributedVector = dealii::LinearAlgebra::distributed::Vector<double>;
  using Partitioner       = dealii::Utilities::MPI::Partitioner;

  /// The functions of the views, but they throw on all ranks if the vector does not fit on one.
  dealii::ArrayView<const double>
  owned_entries(const ConstVectorView &vector, const Partitioner &layout);
  dealii::ArrayView<double>
  writable_entries(const VectorView &vector, const Partitioner &layout);

} // namespace dealvem::internal

#endif
