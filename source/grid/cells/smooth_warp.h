#ifndef dealvem_grid_cells_smooth_warp_h
#define dealvem_grid_cells_smooth_warp_h

#include <unordered_map>

#include "grid/cells/cell_record.h"

namespace dealvem::internal
{
  /**
   * Tells whether a mesh's quadrilaterals are twisted as those of a smoothly mapped grid are. Their
   * twist x₀ - x₁ + x₂ - x₃ then shrinks like h², and as bilinear faces they keep the order. The
   * sign of it is that neighboring cells have nearly the same second derivatives of the map.
   */
  class WarpSurvey
  {
  public:
    void
    add(const CellRecord<3> &cell);

    /// It is collective if there is a @p comm.
    bool
    is_smooth(std::optional<MPI_Comm> comm);

  private:
    /// The second derivatives that a cell's twists show, times its size, and the logarithm of that.
    struct Bending
    {
      dealii::Tensor<3, 3, float> hessian;
      float                       log_size;
    };

    /// Compare with the other cell of the face with this @p hash, once both are known.
    void
    meet(std::uint64_t hash, const Bending &own);

    std::unordered_map<std::uint64_t, Bending> open_faces;
    /// Over the pairs of neighbors: their number, and the sums of the squared differences and of
    /// the mean squares.
    double n_pairs = 0, differences = 0, squares = 0;
  };

  /// Whether a @p loop is a quadrilateral whose twist is small beside its edges.
  bool
  is_mildly_twisted(const Loop &loop);
} // namespace dealvem::internal

#endif
