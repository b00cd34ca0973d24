#ifndef dealvem_geometry_hilbert_curve_h
#define dealvem_geometry_hilbert_curve_h

#include <deal.II/base/point.h>

#include <array>
#include <cstdint>
#include <vector>

namespace dealvem::internal
{
  /// The square at position @p index on the Hilbert curve through a grid of 2^levels squares a
  /// side.
  std::array<std::uint64_t, 2>
  hilbert_square(std::uint64_t index, unsigned int levels);

  /// The indices of @p points in the order in which a Hilbert curve visits them.
  std::vector<unsigned int>
  hilbert_order(const std::vector<dealii::Point<2>> &points);
  std::vector<unsigned int>
  hilbert_order(const std::vector<dealii::Point<3>> &points);

  /// The cube that the curve visits at step @p index, among 2^levels in each direction.
  std::array<std::uint64_t, 3>
  hilbert_cube(std::uint64_t index, unsigned int levels);
} // namespace dealvem::internal

#endif
