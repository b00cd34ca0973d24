#include "lac/sparse/cell_operator.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  CellOperator::multiply(DistributedVector       &dst,
                         const DistributedVector &src,
                         const Digits             digits,
                         const double             skew_factor) const
  {
    src.update_ghost_values();
    dst = 0.;
    cells.vmult_add(dst.begin(), src.begin(), digits);
    rest.vmult_add(dst.begin(), src.begin());
    if (skew_factor != 0)
      for (const CellMatrices *matrices : {&cells, &rest})
        matrices->skew_vmult_add(dst.begin(), skew_factor, src.begin());
    dst.compress(VectorOperation::add);
    src.zero_out_ghost_values();
  }

  void
  CellOperator::vmult_skew_part(DistributedVector       &dst,
                                const DistributedVector &src,
                                const Orientation        orientation) const
  {
    src.update_ghost_values();
    dst = 0.;
    for (const CellMatrices *matrices : {&cells, &rest})
      matrices->skew_vmult_add(
        dst.begin(), orientation == Orientation::plain ? 1 : -1, src.begin());
    dst.compress(VectorOperation::add);
    src.zero_out_ghost_values();
  }

  std::vector<double>
  CellOperator::diagonal() const
  {
    DistributedVector sums(partitioner);
    cells.add_diagonal(sums.begin());
    rest.add_diagonal(sums.begin());
    sums.compress(VectorOperation::add);
    return {sums.begin(), sums.end()};
  }

  // Cut-off entries no longer cancel on a constant. For n unknowns and a contrast c, that error has
  // about 1e-13 n c of the energy of a smooth function.
  Digits
  CellOperator::digits_for_smoothing(const std::vector<float> &scales,
                                     const bool                needs_all_digits) const
  {
    if (needs_all_digits)
      return Digits::all;
    float least = std::numeric_limits<float>::max(), most = 0;
    for (const float scale : scales)
      {
        least = std::min(least, scale > 0 ? scale : std::numeric_limits<float>::max());
        most  = std::max(most, scale);
      }
    const MPI_Comm comm = partitioner->get_mpi_communicator();
    const double   ratio =
      Utilities::MPI::max<double>(most, comm) / Utilities::MPI::min<double>(least, comm);
    constexpr double max_size_times_contrast = 1e11;
    return ratio * ratio * static_cast<double>(partitioner->size()) < max_size_times_contrast ?
             Digits::six :
             Digits::all;
  }
} // namespace dealvem::internal
