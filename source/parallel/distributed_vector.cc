#include "parallel/collective.h"
#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  dealii::ArrayView<const double>
  owned_entries(const ConstVectorView &vector, const Partitioner &layout)
  {
    collectively(layout.get_mpi_communicator(), [&] { vector.owned_entries(layout); });
    return vector.owned_entries(layout);
  }

  dealii::ArrayView<double>
  writable_entries(const VectorView &vector, const Partitioner &layout)
  {
    owned_entries(vector, layout);
    return vector.writable_entries(layout);
  }

} // namespace dealvem::internal
