#ifndef dealvem_grid_repair_common_gap_warnings_h
#define dealvem_grid_repair_common_gap_warnings_h

#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /// Two faces without a neighbor that look at each other.
  template <int dim>
  struct FacingFaces
  {
    std::array<unsigned int, 2> cells;
    dealii::Point<dim>          place;
    double                      width;
    /// Of the whole gap that they belong to.
    unsigned int n_faces = 1;
  };

  /// One warning for each of the first few @p gaps.
  template <int dim>
  std::vector<std::string>
  describe_gaps(const std::map<unsigned int, FacingFaces<dim>> &gaps, const MeshSource &source);

  /// Append the warnings of @p gaps to the @p repairs, and print what the repair has added to them
  /// if the @p options say so.
  void
  add_gap_warnings(const std::vector<std::string> &gaps,
                   const MeshSource               &source,
                   const MeshRepairOptions        &options,
                   MeshRepairs                    &repairs);
} // namespace dealvem::internal

#endif
