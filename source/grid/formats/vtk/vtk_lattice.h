#ifndef dealvem_grid_formats_vtk_vtk_lattice_h
#define dealvem_grid_formats_vtk_vtk_lattice_h

#include <array>
#include <optional>
#include <vector>

namespace dealvem::internal
{
  /// The shape of a structured data set, whose points and cells are numbered with x running
  /// fastest.
  struct VTKLattice
  {
    enum class Kind
    {
      /// Point (i, j, k) is at #origin + #direction (#spacing ∘ (i, j, k)).
      image,
      /// The #coordinates give the planes along each axis.
      rectilinear,
      /// The file lists the points.
      curvilinear
    };

    /// The first and the last index of the points along each axis.
    using Extent = std::array<double, 6>;

    /// Throws unless the @p new_extent is of whole numbers and within the limit on cells.
    void
    set_extent(const Extent &new_extent);

    double
    n_points(const std::size_t axis) const
    {
      return std::max(extent[2 * axis + 1] - extent[2 * axis] + 1, 0.);
    }

    double
    n_points() const
    {
      return n_points(0) * n_points(1) * n_points(2);
    }

    /// An axis with one point counts as one layer.
    double
    n_cells() const;

    Kind   kind;
    Extent extent = {{0, -1, 0, -1, 0, -1}};
    /// Of all pieces, if the file tells.
    std::optional<Extent> whole_extent = {};

    std::array<double, 3>              origin = {}, spacing = {{1, 1, 1}};
    std::array<double, 9>              direction   = {{1, 0, 0, 0, 1, 0, 0, 0, 1}};
    std::array<std::vector<double>, 3> coordinates = {};
  };
} // namespace dealvem::internal

#endif
